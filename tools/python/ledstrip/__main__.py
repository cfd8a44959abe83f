# SPDX-License-Identifier: GPL-2.0-only
"""python3 -m ledstrip: run a script that was written for another LED library."""
from __future__ import annotations

import argparse
import fcntl
import os
import sys
from importlib.machinery import SourceFileLoader
from pathlib import Path
from types import ModuleType, TracebackType

from . import output, session
from .chips import CHIPS
from .compat import process
from .compat.notes import say_once
from .handle import Handle

FORMATS = {"rgb": 3, "rgbw": 4, "rgbwa": 5}
MAX_PIXELS = 1 << 20


def pixel_count(text: str) -> int:
    if not text.isdecimal() or not 1 <= int(text) <= MAX_PIXELS:
        raise argparse.ArgumentTypeError(f"give a number from 1 to {MAX_PIXELS}, not '{text}'")
    return int(text)


def chip_name(text: str) -> str:
    """Take a chip's name, or its compatible."""
    name = text.lower().rpartition(",")[2].removesuffix("-spi")
    if name not in CHIPS:
        raise argparse.ArgumentTypeError(f"no chip is named '{text}'; choose from: "
                                         + " ".join(CHIPS))
    return name


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="python3 -m ledstrip",
        allow_abbrev=False,  # Otherwise a script's own --out would be refused as ambiguous.
        usage="%(prog)s [--strip NAME | --output FILE --pixels N] [OPTIONS] SCRIPT [ARGS]",
        description="Run a script for rpi_ws281x, Adafruit's LED libraries or spidev on a strip of "
                    "the leds-strip driver.")
    where = parser.add_mutually_exclusive_group()
    where.add_argument("--strip", metavar="NAME", action="append", default=[],
                       help="the strip, group or zone, unless it is the only strip; "
                            "repeat it for a script that uses several pins")
    where.add_argument("--output", metavar="FILE",
                       help="write the frames to FILE, or - for standard output")
    parser.add_argument("--pixels", metavar="N", type=pixel_count,
                        help="the length of a frame in FILE")
    parser.add_argument("--output-format", choices=FORMATS, help="the channels in FILE (rgb)")
    parser.add_argument("--chip", metavar="NAME", type=chip_name,
                        help="the chip that FILE stands for, such as ws2812b or apa102")
    parser.add_argument("--wire-order", action="store_true",
                        help="send the colours in the script's order, as its library would")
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
    if options.output is None and options.chip:
        parser.error("--chip goes with --output FILE; a strip's chip is in its description")
    if options.output is not None and options.wire_order and not options.chip:
        parser.error("with --output, --wire-order needs --chip NAME, which gives the strip's order")
    if options.output == "-" and os.isatty(1):
        parser.error("frames are binary; send them to a file or a pipe")
    if len(set(options.strip)) < len(options.strip):
        parser.error("--strip names the same strip twice")
    return options


def open_file(path: str, script: Path) -> int:
    """Open the file of --output for appending, since child processes may write to it too."""
    if path == "-":
        fd = os.dup(1)
        os.dup2(2, 1)  # What the script prints must stay out of the frames.
        fcntl.fcntl(fd, fcntl.F_SETFL, fcntl.fcntl(fd, fcntl.F_GETFL) | os.O_APPEND)
        return fd

    if os.path.exists(path) and script.samefile(path):
        raise output.Error(f"--output would overwrite the script, {script}")
    try:
        return os.open(path, os.O_WRONLY | os.O_CREAT | os.O_TRUNC | os.O_APPEND, 0o666)
    except OSError as error:
        raise output.Error(f"cannot open {path}: {error.strerror}") from error


def open_outputs(options: argparse.Namespace, script: Path) -> session.Options:
    """Open what the options name. A runner that names nothing keeps what its parent chose."""
    if options.output is not None:
        fd = open_file(options.output, script)
        file = session.File("standard output" if options.output == "-" else options.output,
                            Handle.of(fd), options.pixels,
                            output.CHANNELS[:FORMATS[options.output_format or "rgb"]], options.chip)
        session.outputs[file.name] = session.open_file(file, fd)
        return session.Options(file=file, wire_order=options.wire_order)
    if options.strip:
        session.outputs.update((name, output.Device(name)) for name in options.strip)
        return session.Options(tuple(options.strip), wire_order=options.wire_order)
    return session.options._replace(wire_order=options.wire_order or session.options.wire_order)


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


def main() -> None:
    options = parse_options()
    sys.excepthook = report
    script = Path(options.command[0])
    try:
        source = script.read_bytes()
    except OSError as error:
        raise output.Error(f"cannot read {script}: {error.strerror}") from error

    process.start(open_outputs(options, script))
    try:
        run(script, source, options.command)
    except SystemExit as ending:
        if ending.code not in (None, 0):
            raise
    # An exit handler cannot set the exit status, so look for the bus's errors here too.
    session.flush()
    for each in list(session.outputs.values()):
        each.wait()


if __name__ == "__main__":
    main()
