# SPDX-License-Identifier: GPL-2.0-only
"""Stand-in for Adafruit's neopixel, and for the module of that name in early rpi_ws281x."""
from __future__ import annotations

from collections.abc import Sequence

from . import rpi_ws281x
from .pixels import Pixels, one_wire_order
from .rpi_ws281x import Color, ws

__all__ = ["NeoPixel", "RGB", "GRB", "BGR", "RGBW", "GRBW", "Adafruit_NeoPixel", "Color", "ws"]

RGB, GRB, BGR, RGBW, GRBW = "RGB", "GRB", "BGR", "RGBW", "GRBW"


class Adafruit_NeoPixel(rpi_ws281x.Adafruit_NeoPixel):
    """The early releases sent red first by default, so many of their scripts swap the colours."""

    _DEFAULT_TYPE = vars(ws)["WS2811_STRIP_RGB"]


class NeoPixel(Pixels):
    def __init__(self, pin: object, n: int, *, bpp: int = 3, brightness: float = 1.0,
                 auto_write: bool = True, pixel_order: str | Sequence[int] | None = None) -> None:
        super().__init__(pin, n, one_wire_order(pixel_order, bpp), brightness, auto_write)
        self.pin = pin

    def write(self) -> None:
        """The earlier name of show()."""
        self.show()
