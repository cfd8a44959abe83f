# SPDX-License-Identifier: GPL-2.0-only
"""Stand-in for _rpi_ws281x, the C interface that scripts know as "ws"."""
from __future__ import annotations

from array import array
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import permutations
from struct import pack

from .wiring import Segment

WS2811_SUCCESS = 0
WS2811_TARGET_FREQ = 800000
SK6812_SHIFT_WMASK = 0xf0000000
WS2812_STRIP = SK6812_STRIP = 0x00081000
SK6812W_STRIP = 0x18081000


@dataclass
class _Channel:
    count: int = 0
    gpionum: int = 0
    invert: int = 0
    brightness: int = 0
    strip_type: int = 0
    gamma: Sequence[int] = range(256)

    def __post_init__(self) -> None:
        self.leds = array("I")
        self.segment: Segment | None = None


class _Controller:
    def __init__(self) -> None:
        self.freq = self.dmanum = 0
        self.channels = (_Channel(), _Channel())


def new_ws2811_t() -> _Controller:
    return _Controller()


def ws2811_channel_get(controller: _Controller, number: int) -> _Channel:
    return controller.channels[number]


def _order_of(strip_type: int) -> str:
    """A strip type holds, for each place on the wire, that colour's shift in 0xWWRRGGBB."""
    if not strip_type:
        return "RGB"
    places = (16, 8, 0, 24) if strip_type & SK6812_SHIFT_WMASK else (16, 8, 0)
    return "".join("BGRW"[(strip_type >> place) // 8 % 4] for place in places)


def ws2811_init(controller: _Controller) -> int:
    for channel in controller.channels:
        if channel.count:
            channel.leds = array("I", [0]) * channel.count
            channel.segment = Segment(channel.gpionum, channel.count, _order_of(channel.strip_type))
    return WS2811_SUCCESS


def ws2811_led_set(channel: _Channel, number: int, color: int) -> int:
    """Ignore a pixel outside the strip, as the real library does. Scripts rely on that."""
    if not 0 <= number < len(channel.leds):
        return -1
    channel.leds[number] = color
    return 0


def ws2811_led_get(channel: _Channel, number: int) -> int:
    return channel.leds[number] if 0 <= number < len(channel.leds) else 0xffffffff


def ws2811_render(controller: _Controller) -> int:
    for channel in controller.channels:
        if channel.segment:
            scale = (channel.brightness & 0xff) + 1
            curve = bytes(channel.gamma[level * scale >> 8] for level in range(256))
            # 0xWWRRGGBB, low byte first, is blue, green, red, white.
            rgbw = bytearray(pack(f"<{len(channel.leds)}I", *channel.leds)).translate(curve)
            rgbw[0::4], rgbw[2::4] = rgbw[2::4], rgbw[0::4]
            channel.segment.show(rgbw)
    return WS2811_SUCCESS


def ws2811_set_custom_gamma_factor(controller: _Controller, factor: float) -> None:
    for channel in controller.channels:
        channel.gamma = [int(255 * (level / 255) ** factor + 0.5) if factor > 0 else level
                         for level in range(256)]


def ws2811_wait(controller: _Controller) -> int:
    """The driver copies each frame, so there is nothing to wait for."""
    return WS2811_SUCCESS


def ws2811_fini(controller: _Controller) -> None:
    """The strip keeps its picture, and stays open until the script ends."""


delete_ws2811_t = ws2811_fini


def ws2811_get_return_t_str(status: int) -> str:
    return "Success" if status == WS2811_SUCCESS else "Generic failure"


def _define_accessors(structure: str, field: str) -> None:
    globals()[f"{structure}_{field}_get"] = lambda owner: getattr(owner, field)
    globals()[f"{structure}_{field}_set"] = lambda owner, value: setattr(owner, field, value)


for _field in ("count", "gpionum", "invert", "brightness", "strip_type", "gamma"):
    _define_accessors("ws2811_channel_t", _field)
for _field in ("freq", "dmanum"):
    _define_accessors("ws2811_t", _field)

for _order in map("".join, permutations("RGB")):
    _shifts = int.from_bytes(bytes(8 * "BGR".index(color) for color in _order), "big")
    globals()[f"WS2811_STRIP_{_order}"] = _shifts
    globals()[f"SK6812_STRIP_{_order}W"] = 24 << 24 | _shifts

__all__ = [name for name in globals() if "WS281" in name.upper() or name.startswith("SK6812")]
