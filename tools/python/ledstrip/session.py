# SPDX-License-Identifier: GPL-2.0-only
"""What the options of "python3 -m ledstrip" chose, and the outputs that are open for it."""
from __future__ import annotations

import os
from collections.abc import Callable
from typing import NamedTuple

from . import sysfs
from .chips import CHIPS
from .handle import Handle
from .output import Device, Error, Output


class File(NamedTuple):
    """The file of --output."""

    name: str
    handle: Handle
    pixels: int
    channels: tuple[str, ...]
    chip: str | None


class Options(NamedTuple):
    strips: tuple[str, ...] = ()
    file: File | None = None
    wire_order: bool = False


options = Options()
outputs: dict[str, Output] = {}
# Each of these sends what a stand-in still holds. They run in this order when the script ends.
flushers: list[Callable[[], None]] = []


def chosen() -> tuple[str, ...]:
    """Return the names of the outputs for a script that names none."""
    return (options.file.name,) if options.file else options.strips


def output(name: str) -> Output:
    """Return the output of that name, which stays open until the process ends."""
    if name not in outputs:
        outputs[name] = open_file(options.file) if options.file else Device(name)
    return outputs[name]


def wires(name: str) -> list[sysfs.Wire]:
    """Return the data lines of an output, without opening it. A file counts as spi0.0."""
    if not (file := options.file):
        return sysfs.wires(name)
    chip = CHIPS.get(file.chip or "")
    return [sysfs.Wire(name, 0, file.pixels, chip,
                       chip.usual_order(file.channels) if chip else "", "spi0.0")]


def open_file(file: File, fd: int | None = None) -> Output:
    if fd is None:
        fd = file.handle.open(os.O_WRONLY | os.O_APPEND)
    if fd is None:
        raise Error(f"this child process cannot reach {file.name}; give --output a regular file "
                    "that it may write")
    return Output(file.name, fd, file.pixels, file.channels)


def flush() -> None:
    for flusher in flushers:
        flusher()
