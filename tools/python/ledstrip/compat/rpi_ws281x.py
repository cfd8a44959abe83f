# SPDX-License-Identifier: GPL-2.0-only
"""Stand-in for rpi_ws281x."""
from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import repeat
from operator import index

from . import _rpi_ws281x as ws
from .notes import say_once

__all__ = ["PixelStrip", "Adafruit_NeoPixel", "Color", "RGBW", "ws"]
__all__ += ws.__all__
globals().update({name: getattr(ws, name) for name in ws.__all__})

# The release whose behaviour this follows.
__version__ = "5.0.0"


class RGBW(int):
    """A colour as 0xWWRRGGBB. Give either that number or the separate values."""

    def __new__(cls, r: int, g: int | None = None, b: int | None = None,
                w: int | None = None) -> RGBW:
        if g is None and b is None and w is None:
            return super().__new__(cls, r)
        white, red, green, blue = index(w or 0), index(r), index(g or 0), index(b or 0)
        return super().__new__(cls, white << 24 | red << 16 | green << 8 | blue)

    w = property(lambda self: self >> 24 & 0xff)
    r = property(lambda self: self >> 16 & 0xff)
    g = property(lambda self: self >> 8 & 0xff)
    b = property(lambda self: self & 0xff)


def Color(red: int, green: int, blue: int, white: int = 0) -> RGBW:
    return RGBW(red, green, blue, white)


class PixelStrip:
    _DEFAULT_TYPE = ws.WS2812_STRIP

    def __init__(self, num: int, pin: int, freq_hz: int = 800000, dma: int = 10,
                 invert: bool = False, brightness: int = 255, channel: int = 0,
                 strip_type: int | Sequence[int] | None = None,
                 gamma: Sequence[int] | None = None) -> None:
        self.size = num
        self._leds = ws.new_ws2811_t()
        self._channel = ws.ws2811_channel_get(self._leds, channel)
        self._channel.count, self._channel.gpionum = num, pin
        self._channel.brightness = brightness
        self._channel.strip_type = strip_type if isinstance(strip_type, int) else self._DEFAULT_TYPE
        # Early releases took the gamma table where strip_type is now.
        if gamma is None and isinstance(strip_type, Sequence):
            gamma = strip_type
        if gamma is not None:
            self.setGamma(gamma)

    def begin(self) -> None:
        ws.ws2811_init(self._leds)

    def show(self) -> None:
        if self.size and not self._channel.segment:
            raise RuntimeError("call begin() before show()")
        ws.ws2811_render(self._leds)

    def _cleanup(self) -> None:
        ws.ws2811_fini(self._leds)

    def __len__(self) -> int:
        return self._channel.count

    def __iter__(self) -> Iterator[int]:
        return iter(self._channel.leds)

    def __getitem__(self, pos: int | slice) -> int | list[int]:
        if isinstance(pos, slice):
            return self._channel.leds[pos].tolist()
        return ws.ws2811_led_get(self._channel, pos)

    def __setitem__(self, pos: int | slice, value: int | Sequence[int]) -> None:
        if not isinstance(pos, slice):
            ws.ws2811_led_set(self._channel, pos, value)  # type: ignore[arg-type]
            return
        colors = value if isinstance(value, Sequence) else repeat(value)
        for number, color in zip(range(len(self))[pos], colors):
            ws.ws2811_led_set(self._channel, number, color)

    @property
    def _led_data(self) -> PixelStrip:
        """This was a private attribute before release 5, but many scripts write to it."""
        return self

    def numPixels(self) -> int:
        return len(self)

    def getPixels(self) -> list[int]:
        return self._channel.leds.tolist()

    def setPixelColor(self, n: int | slice, color: int) -> None:
        self[n] = color

    def setPixelColorRGB(self, n: int | slice, red: int, green: int, blue: int,
                         white: int = 0) -> None:
        self.setPixelColor(n, Color(red, green, blue, white))

    def getPixelColor(self, n: int) -> int:
        return ws.ws2811_led_get(self._channel, n)

    def getPixelColorRGBW(self, n: int) -> RGBW:
        return RGBW(self.getPixelColor(n))

    getPixelColorRGB = getPixelColorRGBW

    def getBrightness(self) -> int:
        return self._channel.brightness

    def setBrightness(self, brightness: int) -> None:
        self._channel.brightness = brightness

    def setGamma(self, gamma: Sequence[int]) -> None:
        if hasattr(gamma, "__len__") and len(gamma) == 256:
            self._channel.gamma = list(gamma)
        else:
            say_once("the script's gamma is no table of 256 values, and is left out")


class Adafruit_NeoPixel(PixelStrip):
    """The earlier name of PixelStrip."""
