# SPDX-License-Identifier: GPL-2.0-only
"""python3 -m ledstrip: run a script that was written for another LED library."""
from __future__ import annotations

import argparse
import atexit
import os
import sys
from importlib.machinery import SourceFileLoader
from pathlib import Path
from types import ModuleType, TracebackType

from . import output
from .compat import importer
from .compat.notes import say_once

FORMATS = {"rgb": 3, "rgbw": 4, "rgbwa": 5}
MAX_PIXELS = 1 << 20


def pixel_count(text: str) -> int:
    if not text.isdecimal() or not 1 <= int(text) <= MAX_PIXELS:
        raise argparse.ArgumentTypeError(f"give a number from 1 to {MAX_PIXELS}, not '{text}'")
    return int(text)


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="python3 -m ledstrip",
        allow_abbrev=False,  # Otherwise a script's own --out would be refused as ambiguous.
        usage="%(prog)s [--strip NAME | --output FILE --pixels N] SCRIPT [ARGS]",
        description="Run a script for rpi_ws281x, neopixel, neopixel_spi, adafruit_dotstar or "
                    "adafruit_ws2801 on a strip of the leds-strip driver.")
    where = parser.add_mutually_exclusive_group()
    where.add_argument("--strip", metavar="NAME", action="append", default=[],
                       help="the strip or group, if there are several; "
                            "repeat it for a script that uses several pins")
    where.add_argument("--output", metavar="FILE",
                       help="write the frames to FILE, or - for standard output")
    parser.add_argument("--pixels", metavar="N", type=pixel_count,
                        help="the length of a frame in FILE")
    parser.add_argument("--output-format", choices=FORMATS, help="the channels in FILE (rgb)")
    parser.add_argument("command", nargs=argparse.REMAINDER, help=argparse.SUPPRESS)

    options = parser.parse_args()
    if options.command[:1] == ["--"]:
        del options.command[0]
    if not options.command:
        parser.error("name the script to run")
    if options.output is None and (options.pixels or options.output_format):
        parser.error("--pixels and --output-format go with --output FILE")
    if options.output is not None and not options.pixels:
        parser.error("--output needs --pixels N, the length of a frame")
    if options.output == "-" and os.isatty(1):
        parser.error("frames are binary; send them to a file or a pipe")
    if len(set(options.strip)) < len(options.strip):
        parser.error("--strip names the same strip twice")
    return options


def open_file(path: str, pixels: int, channels: tuple[str, ...], script: Path) -> output.Output:
    if path == "-":
        fd = os.dup(1)
        os.dup2(2, 1)  # What the script prints must stay out of the frames.
        return output.Output("standard output", fd, pixels, channels)

    if os.path.exists(path) and script.samefile(path):
        raise output.Error(f"--output would overwrite the script, {script}")
    try:
        fd = os.open(path, os.O_WRONLY | os.O_CREAT | os.O_TRUNC, 0o666)
    except OSError as error:
        raise output.Error(f"cannot open {path}: {error.strerror}") from error
    return output.Output(path, fd, pixels, channels)


def report(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
    """Print a strip's failure as a message, and anything else as "python3 SCRIPT" would."""
    if isinstance(error, output.Error):
        say_once(str(error))
        return
    while trace and trace.tb_frame.f_globals is not vars(sys.modules["__main__"]):
        trace = trace.tb_next
    sys.__excepthook__(kind, error.with_traceback(trace), trace)


def run(script: Path, source: bytes, argv: list[str]) -> None:
    """Run the script as __main__, and leave it there for its threads and exit handlers."""
    module = ModuleType("__main__")
    module.__file__ = str(script.absolute())
    module.__loader__ = SourceFileLoader("__main__", module.__file__)
    sys.modules["__main__"] = module
    sys.argv[:] = argv
    if not (sys.flags.isolated or getattr(sys.flags, "safe_path", False)):
        sys.path[0] = str(script.resolve().parent)
    exec(compile(source, module.__file__, "exec", dont_inherit=True), vars(module))


def close_outputs() -> None:
    for each in output.chosen:
        try:
            each.close()
        except output.Error as error:
            say_once(str(error))


def main() -> None:
    options = parse_options()
    sys.excepthook = report
    script = Path(options.command[0])
    try:
        source = script.read_bytes()
    except OSError as error:
        raise output.Error(f"cannot read {script}: {error.strerror}") from error

    output.chosen.extend(output.Device(name) for name in options.strip)
    if options.output is not None:
        channels = output.CHANNELS[:FORMATS[options.output_format or "rgb"]]
        output.chosen.append(open_file(options.output, options.pixels, channels, script))
    # Register this first, so that it runs after the script's handlers, which may blank the strip.
    atexit.register(close_outputs)

    importer.install()
    try:
        run(script, source, options.command)
    except SystemExit as ending:
        if ending.code not in (None, 0):
            raise
    # An exit handler cannot set the exit status, so look for the bus's errors here too.
    for each in output.chosen:
        each.wait()


if __name__ == "__main__":
    main()
