# SPDX-License-Identifier: GPL-2.0-only
"""Sets up a process for a script: first the runner's own, and then each Python that it starts.

A fork has everything already. A new Python finds the runner's options in the environment, and
startup/sitecustomize.py at the front of PYTHONPATH, which calls join().
"""
from __future__ import annotations

import atexit
import json
import os
import sys
from collections.abc import Callable, Sequence
from functools import cache

from .. import session
from ..handle import Handle
from ..output import Error
from . import device_files, importer, shared
from .notes import say_once

_VARIABLE = "LEDSTRIP_SESSION"
_STARTUP = os.path.join(os.path.dirname(os.path.abspath(__file__)), "startup")


def _attempt(action: Callable[[], None]) -> None:
    try:
        action()
    except Error as error:
        say_once(str(error))


def _finish() -> None:
    """The outputs stay open, for an object that blanks the strip when Python deletes it."""
    _attempt(session.flush)
    for output in session.outputs.values():
        _attempt(output.wait)


def _run_startup_in_multiprocessing() -> None:
    """multiprocessing passes -E, -I and -S on, and with those no sitecustomize of ours is run."""
    from multiprocessing import util

    spawn = vars(util)["spawnv_passfds"]
    startup = f"import runpy; runpy.run_path({os.path.join(_STARTUP, 'sitecustomize.py')!r}); "

    def spawn_with_startup(path: bytes, args: Sequence[str], passfds: Sequence[int]) -> object:
        return spawn(path, [startup + word if before == "-c" else word
                            for before, word in zip(("", *args), args)], passfds)

    vars(util)["spawnv_passfds"] = spawn_with_startup


@cache
def _install() -> None:
    # Register this first, so that it runs after the script's handlers, which may blank the strip.
    atexit.register(_finish)
    importer.install()
    device_files.install()
    if sys.flags.no_site or sys.flags.ignore_environment:
        _run_startup_in_multiprocessing()


def start(options: session.Options) -> None:
    """Set up the runner's process, and prepare the environment for its children."""
    session.options = options
    os.environ[_VARIABLE] = json.dumps([shared.start(), *options])
    os.environ["PYTHONPATH"] = os.pathsep.join(
        filter(None, (_STARTUP, os.environ.get("PYTHONPATH"))))
    _install()


def join() -> None:
    """Set up a child process as the runner's was."""
    if _VARIABLE not in os.environ:
        return
    memory, strips, file, wire_order = json.loads(os.environ[_VARIABLE])
    if file:
        name, handle, pixels, channels, chip = file
        file = session.File(name, Handle(*handle), pixels, tuple(channels), chip)
    session.options = session.Options(tuple(strips), file, wire_order)
    shared.join(Handle(*memory))
    _install()
