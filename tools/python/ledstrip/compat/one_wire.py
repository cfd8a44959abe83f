# SPDX-License-Identifier: GPL-2.0-only
"""Decodes the SPI symbols for chips that measure pulses on one wire, such as WS2812.

Scripts use many rates and symbols. All that they share is that a 1 is a longer pulse than a 0.
"""
from __future__ import annotations

import re
from collections.abc import Iterator

from ..chips import Chip
from .decoder import Decoder, WrongData

# A low of this many SPI bits, and of this many nanoseconds, is no part of a symbol but a reset.
_RESET_BITS = 40
_RESET_NS = 9000
_INVERT = bytes(range(255, -1, -1))


def unpack(chip: Chip, width: int, payload: bytes) -> bytearray:
    """Return a byte for each colour of the whole pixels among a chip's data bytes."""
    step = chip.bits // 8
    size = width * step + chip.spare_bytes
    payload = payload[chip.header_bytes:]
    count = len(payload) // size
    colors = bytearray(count * width)
    for place in range(width):
        colors[place::width] = payload[place * step:count * size:size]
    return colors


class OneWire(Decoder):
    def __init__(self, chip: Chip, width: int) -> None:
        self._chip = chip
        self._width = width
        self._pixel_pulses = width * chip.bits + 8 * chip.spare_bytes
        self._inverted: bool | None = None
        self._hz = 0
        self._known: dict[str, str] = {}  # The pulses of earlier frames at this rate, as bits.
        self._levels = ""  # The line's level during each SPI bit of the frame.
        self._pulses = 0

    def feed(self, data: bytes, hz: int) -> Iterator[None]:
        if self._inverted is None and data:
            # A script that opens with the resting level shows whether it inverts the signal.
            self._inverted = (data.startswith(b"\xff" * (_RESET_BITS // 8))
                              or self._chip.inverted and data[0] != 0)
        if hz != self._hz:
            self._hz, self._known = hz, {}
        if self._inverted:
            data = data.translate(_INVERT)

        levels = bin(int.from_bytes(b"\1" + data, "big"))[3:]
        reset = "0" * max(_RESET_BITS, hz * _RESET_NS // 10**9)
        if not self._levels and levels.startswith(reset):
            yield
        while levels := levels if self._levels else levels.lstrip("0"):
            old = len(self._levels)
            self._levels += levels
            end = self._levels.find(reset, max(0, old - len(reset)))
            self._pulses += self._levels.count("10", max(0, old - 1), None if end < 0 else end + 1)
            if end < 0:
                return
            self._levels, levels = self._levels[:end + 1], self._levels[end + 1:]
            yield

    def rest(self) -> None:
        if self._levels.endswith("1"):
            self._levels += "0"
            self._pulses += 1

    def clear(self) -> None:
        self._levels, self._pulses = "", 0

    @property
    def pixels(self) -> int:
        return max(0, self._pulses - 8 * self._chip.header_bytes) // self._pixel_pulses

    @property
    def between_pixels(self) -> bool:
        extra = 8 * (self._chip.header_bytes + self._chip.trailer_bytes)
        return not self._levels or (self._levels.endswith("0")
                                    and not (self._pulses - extra) % self._pixel_pulses)

    def _is_one(self, pulse: str) -> bool:
        """Judge a pulse without another to compare it with, as in a frame that is all dark."""
        ns = len(pulse) * 10**9 / self._hz if self._hz else 0
        if self._chip.longest_0_ns / 2 < ns <= self._chip.longest_0_ns:
            return False
        if self._chip.shortest_1_ns <= ns < 2 * self._chip.shortest_1_ns:
            return True
        # The rate is unset, or makes up for a clock that runs wrong. So go by the symbol's shape.
        symbol = re.match("1+0*", self._levels)
        return symbol is not None and 2 * len(pulse) >= len(symbol[0])

    def colors(self) -> bytearray:
        count = self._pulses // 8
        pulses = self._levels.replace("0", " ").split()[:8 * count]
        kinds = sorted(set(pulses))
        if len(kinds) > 2:
            raise WrongData
        if len(kinds) == 2:
            self._known = dict(zip(kinds, "01"))
        elif kinds and kinds[0] not in self._known:
            self._known[kinds[0]] = "1" if self._is_one(kinds[0]) else "0"
        bits = "".join(map(self._known.__getitem__, pulses))
        return unpack(self._chip, self._width, int("0" + bits, 2).to_bytes(count, "big"))
