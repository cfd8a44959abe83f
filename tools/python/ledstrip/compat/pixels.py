# SPDX-License-Identifier: GPL-2.0-only
"""What the stand-ins for Adafruit's four strip libraries share."""
from __future__ import annotations

from collections.abc import Sequence

from .adafruit_pixelbuf import PixelBuf
from .wiring import RGBW, Segment


def one_wire_order(pixel_order: str | Sequence[int] | None, bpp: int) -> str:
    """Older scripts give an order as a tuple of indexes into red, green, blue and white."""
    if not pixel_order:
        return "GRB" if bpp == 3 else "GRBW"
    if isinstance(pixel_order, str):
        return pixel_order
    return "".join("RGBW"[index] for index in pixel_order)


class Pixels(PixelBuf):
    """A PixelBuf that is shown on a strip.

    The driver does the reordering. So without --wire-order, `order` only decides what a colour's
    fourth value means.
    """

    def __init__(self, pin: object, n: int, order: str, brightness: float,
                 auto_write: bool) -> None:
        super().__init__(n, byteorder=order, brightness=brightness, auto_write=auto_write)
        self._segment = Segment(pin, n, order.replace("P", ""))
        self._grey_is_white &= self._segment.takes_white

    @property
    def n(self) -> int:
        return len(self)

    def show(self) -> None:
        rgbw = self._rgbw.translate(self._dimming)
        for position, level in enumerate(self._levels):
            if level < 1:
                pixel = slice(position * RGBW, (position + 1) * RGBW)
                rgbw[pixel] = bytes(int(value * level) for value in rgbw[pixel])
        self._segment.show(rgbw)

    def deinit(self) -> None:
        """Blank the pixels."""
        self._rgbw[:] = bytes(len(self._rgbw))
        self.show()

    def __enter__(self) -> Pixels:
        return self

    def __exit__(self, *exception: object) -> None:
        self.deinit()
