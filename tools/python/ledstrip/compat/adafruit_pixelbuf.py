# SPDX-License-Identifier: GPL-2.0-only
"""Stand-in for adafruit_pixelbuf, the sequence of colours behind Adafruit's libraries."""
from __future__ import annotations

from collections.abc import Sequence, Sized
from numbers import Integral, Real
from operator import index as as_index
from typing import Union, cast

Color = Union[int, Sequence[float]]


def _is_one_color(value: object) -> bool:
    """Tell one colour from a sequence of colours. A slice can be assigned either."""
    return isinstance(value, Integral) or (
        isinstance(value, tuple) and len(value) in (3, 4)
        and all(isinstance(part, Real) and float(part) < 256 for part in value))


class PixelBuf:
    """Colours for `size` pixels. With "P" in `byteorder`, a fourth value is a brightness.

    Scripts subclass this, so the helper methods start with two underscores to avoid clashes.
    """

    def __init__(self, size: int, *, byteorder: str = "BGR", brightness: float = 1.0,
                 auto_write: bool = False, header: bytes | None = None,
                 trailer: bytes | None = None) -> None:
        if "".join(sorted(byteorder)) not in ("BGR", "BGRW", "BGPR"):
            raise ValueError(f"{byteorder!r} is no colour order, such as 'GRB' or 'GRBW'")
        self._byteorder = byteorder
        self._header, self._trailer = header or b"", trailer or b""
        self._rgbw = bytearray(4 * size)
        self._levels = [1.0] * size if "P" in byteorder else []
        self._grey_is_white = "W" in byteorder
        self.__set_brightness(brightness)
        self.auto_write = auto_write

    @property
    def byteorder(self) -> str:
        return self._byteorder

    @property
    def bpp(self) -> int:
        return len(self._byteorder)

    @property
    def brightness(self) -> float:
        return self._brightness

    @brightness.setter
    def brightness(self, value: float) -> None:
        self.__set_brightness(value)
        self.__changed()

    def __set_brightness(self, value: float) -> None:
        self._brightness = min(max(value, 0.0), 1.0)
        self._dimming = bytes(int(level * self._brightness) for level in range(256))

    def __changed(self) -> None:
        if self.auto_write:
            self.show()

    def __parse(self, color: Color) -> tuple[bytes, float]:
        """Return a colour's red, green, blue and white, and its own brightness."""
        try:
            parts: list[float] = list(
                color if isinstance(color, Sized) else as_index(color).to_bytes(3, "big"))
            level = parts.pop() if self._levels and len(parts) == 4 else 1.0
            if len(parts) == 3:
                grey = self._grey_is_white and parts[0] == parts[1] == parts[2]
                parts = [0, 0, 0, parts[0]] if grey else parts + [0]
            red, green, blue, white = parts
            return bytes((int(red), int(green), int(blue), int(white))), min(max(level, 0.0), 1.0)
        except (OverflowError, ValueError):
            raise ValueError(f"{color!r} is no colour: give 0xRRGGBB, or three or four values "
                             "from 0 to 255") from None

    def __position(self, index: int) -> int:
        size = len(self._rgbw) // 4
        if not -size <= index < size:
            raise IndexError(f"there is no pixel {index} among {size}")
        return as_index(index) % size

    def __set(self, position: int, color: Color) -> None:
        self._rgbw[4 * position:4 * position + 4], level = self.__parse(color)
        if self._levels:
            self._levels[position] = level

    def __get(self, position: int) -> list[float]:
        rgbw = self._rgbw[4 * position:4 * position + 4]
        return [*rgbw[:3], float(self._levels[position])] if self._levels else [*rgbw[:self.bpp]]

    def __len__(self) -> int:
        return len(self._rgbw) // 4

    def __getitem__(self, index: int | slice) -> list[float] | list[list[float]]:
        if isinstance(index, slice):
            return [self.__get(position) for position in range(len(self))[index]]
        return self.__get(self.__position(index))

    def __setitem__(self, index: int | slice, value: Color | Sequence[Color]) -> None:
        if isinstance(index, slice):
            positions = range(len(self))[index]
            colors = cast("Sequence[Color]",
                          [value] * len(positions) if _is_one_color(value) else value)
            if len(colors) < len(positions):
                raise IndexError(f"{len(colors)} colours do not fill {len(positions)} pixels")
            for position, color in zip(positions, colors):
                self.__set(position, color)
        else:
            self.__set(self.__position(index), cast(Color, value))
        self.__changed()

    def __repr__(self) -> str:
        return repr(self[:])

    def fill(self, color: Color) -> None:
        rgbw, level = self.__parse(color)
        self._rgbw[:] = rgbw * (len(self._rgbw) // 4)
        self._levels = [level] * len(self._levels)
        self.__changed()

    def show(self) -> None:
        """Give the bytes, in `byteorder`, to a subclass that has a device of its own."""
        dimmed = self._rgbw.translate(self._dimming)
        wire = bytearray(len(dimmed) // 4 * self.bpp)
        for place, channel in enumerate(self._byteorder):
            wire[place::self.bpp] = (bytes(0xe0 | int(31 * level) for level in self._levels)
                                     if channel == "P" else dimmed["RGBW".index(channel)::4])
        self._transmit(bytearray(self._header + wire + self._trailer))

    def _transmit(self, buffer: bytearray) -> None:
        raise NotImplementedError("a subclass of PixelBuf must define _transmit()")
