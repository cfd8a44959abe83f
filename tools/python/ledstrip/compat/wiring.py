# SPDX-License-Identifier: GPL-2.0-only
"""Maps each pin that a script opens to a range of pixels on a strip.

Each new pin takes the next strip that the user chose. When there are no more strips, further
pins take the next pixels of the last strip, end to end like the members of a group.
"""
from __future__ import annotations

from .. import output
from .notes import say_once

# Stand-ins keep red, green, blue and white for every pixel, whatever the strip has.
RGBW = 4


class _StripFrame:
    """A strip's frame, and how many of its pixels the script has asked for."""

    def __init__(self, target: output.Output) -> None:
        self.target = target
        self.frame = bytearray(target.pixels * len(target.channels))
        self.used = 0
        self._last_warning = ""

    def warn_of_length(self) -> None:
        name, pixels = self.target.name, self.target.pixels
        result = "the surplus is left out" if self.used > pixels else "the rest stay dark"
        if self.used != pixels and result != self._last_warning:
            self._last_warning = result
            say_once(f"the script has {self.used} pixels and {name} has {pixels}; {result}")


_strips: list[_StripFrame] = []
_pins: dict[str, tuple[_StripFrame, int]] = {}


def _next_place() -> tuple[_StripFrame, int]:
    if not output.chosen:
        if len(found := output.names()) > 1:
            raise output.Error(f"choose a strip with --strip NAME, from: {' '.join(found)}")
        output.chosen.append(output.Device(None))
    if len(_strips) < len(output.chosen):
        _strips.append(_StripFrame(output.chosen[len(_strips)]))
    return _strips[-1], _strips[-1].used


class Segment:
    """The pixels on one pin. A pin that is opened again gets the same pixels."""

    def __init__(self, pin: object, count: int) -> None:
        if repr(pin) not in _pins:
            _pins[repr(pin)] = _next_place()
        self._strip, self._start = _pins[repr(pin)]
        self._strip.used = max(self._strip.used, self._start + count)
        self._visible = max(0, min(count, self._strip.target.pixels - self._start))
        self.has_white = "white" in self._strip.target.channels

    def show(self, rgbw: bytes | bytearray) -> None:
        """Copy these pixels into the strip's frame, and send the frame."""
        target, width = self._strip.target, len(self._strip.target.channels)
        first, end = self._start * width, (self._start + self._visible) * width

        self._strip.warn_of_length()
        rgbw = rgbw[:self._visible * RGBW]
        if not self.has_white and any(rgbw[3::RGBW]):
            say_once(f"{target.name} has no white channel; the script's white is left out")
        for channel in range(min(width, RGBW)):
            self._strip.frame[first + channel:end:width] = rgbw[channel::RGBW]
        target.write(self._strip.frame)
