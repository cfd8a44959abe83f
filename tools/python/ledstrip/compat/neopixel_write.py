# SPDX-License-Identifier: GPL-2.0-only
"""Stand-in for Blinka's neopixel_write."""
from __future__ import annotations

from collections.abc import Iterable

from . import pins
from .wiring import RawLine

__all__ = ["neopixel_write"]

_lines: dict[str, RawLine] = {}


def neopixel_write(gpio: object, buf: Iterable[int]) -> None:
    """Send bytes that are in the order of the wire."""
    name = pins.name_of(gpio)
    if name not in _lines:
        _lines[name] = RawLine(gpio)
    _lines[name].show(bytes(buf))
