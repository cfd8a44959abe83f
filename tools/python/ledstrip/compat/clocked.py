# SPDX-License-Identifier: GPL-2.0-only
"""Decodes the bytes for chips that have a clock line."""
from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from functools import cache
from math import ceil
from struct import iter_unpack
from typing import NamedTuple

from ..chips import Chip
from .decoder import Decoder, WrongData

_END_FRAME_BYTES = b"\xff\0"  # Libraries use ones, zeros or both.
_FIVE_BITS = (10, 5, 0)  # Where three such fields lie in a word.
# Repeating the top bits makes full scale 255, and the driver gets back the script's own value.
_FROM_7_BITS = bytes((byte & 0x7f) << 1 | byte >> 6 & 1 for byte in range(256))
_FROM_5_BITS = bytes(value << 3 | value >> 2 for value in range(32))


@cache
def _dimming(field: int) -> bytes:
    """Return the table that applies a brightness field of five bits."""
    return bytes(round(level * field / 31) for level in range(256))


def _apa102(data: bytes) -> bytes:
    return b"".join(data[at + 1:at + 4].translate(_dimming(data[at] & 31))
                    for at in range(0, len(data), 4))


def _hd108(data: bytes) -> bytes:
    return bytes(_dimming(gains >> shift & 31)[level >> 8]
                 for gains, *levels in iter_unpack(">4H", data)
                 for shift, level in zip(_FIVE_BITS, levels))


def _lpd6803(data: bytes) -> bytes:
    return bytes(_FROM_5_BITS[word >> shift & 31]
                 for word, in iter_unpack(">H", data) for shift in _FIVE_BITS)


def _lpd8806(data: bytes) -> bytes:
    return data.translate(_FROM_7_BITS)


def _p9813(data: bytes) -> bytes:
    return b"".join(data[at + 1:at + 4] for at in range(0, len(data), 4))


class _Format(NamedTuple):
    """A frame is a run of words, and zeros between words mean nothing until there are enough."""

    pixel_bytes: int
    word_bytes: int
    marker: int  # The top bits that are set in a word's first byte. With none, zeros are data.
    start_zeros: int  # So many zero bytes end a frame.
    unpack: Callable[[bytes], bytes]


_FORMATS = {
    "apa102": _Format(4, 4, 0xe0, 4, _apa102),
    "hd108": _Format(8, 8, 0x80, 8, _hd108),
    "lpd6803": _Format(2, 2, 0x80, 4, _lpd6803),
    "lpd8806": _Format(3, 1, 0x80, 1, _lpd8806),
    "p9813": _Format(4, 4, 0xc0, 4, _p9813),
    "ws2801": _Format(3, 1, 0, 0, bytes),
}


class Clocked(Decoder):
    def __init__(self, chip: Chip, length: int) -> None:
        self._format = _FORMATS[chip.format]
        self._length = length
        self._words = re.compile(rb"(?:[\x%02x-\xff].{%d})+"
                                 % (self._format.marker, self._format.word_bytes - 1), re.DOTALL)
        self._frame = bytearray()
        self._rest = b""  # The start of a word.
        self._zeros = 0  # How many zero bytes in a row came last.

    def feed(self, data: bytes, hz: int) -> Iterator[None]:
        # An end frame need not be whole words. A start frame shows that this was one, unless it
        # stands where the strip's last pixel belongs.
        if (data.startswith(bytes(self._format.start_zeros)) and self.pixels != self._length - 1
                and not self._rest.strip(_END_FRAME_BYTES)):
            self._rest = b""
        data, self._rest = self._rest + data, b""
        while data:
            if words := self._words.match(data):
                self._frame += words[0]
                self._zeros = words.end() - len(words[0].rstrip(b"\0"))
                data = data[words.end():]
            elif data[0] >= self._format.marker:
                data, self._rest = b"", data
            elif data[0]:
                raise WrongData
            else:
                size, data = len(data), data.lstrip(b"\0")
                self._zeros += size - len(data)
                if self._zeros >= self._format.start_zeros:
                    yield

    def clear(self) -> None:
        self._frame.clear()

    @property
    def pixels(self) -> int:
        size = self._format.pixel_bytes
        count = len(self._frame) // size
        if count > self._length and self._format.word_bytes > 1:
            # Beyond the strip's end, do not take an end frame for pixels.
            surplus = self._frame[self._length * size:].rstrip(_END_FRAME_BYTES)
            return self._length + ceil(len(surplus) / size)
        return count

    @property
    def between_pixels(self) -> bool:
        return not self._rest and not len(self._frame) % self._format.pixel_bytes

    def colors(self) -> bytes:
        return self._format.unpack(bytes(self._frame[:self.pixels * self._format.pixel_bytes]))
