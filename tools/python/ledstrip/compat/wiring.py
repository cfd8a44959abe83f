# SPDX-License-Identifier: GPL-2.0-only
"""Maps each pin that a script opens to a range of pixels on a strip.

Each new pin takes the next strip that the user chose. When there are no more strips, further
pins take the next pixels of the last strip, end to end like the members of a group.
"""
from __future__ import annotations

from .. import output, session
from . import shared
from .notes import say_once

# Stand-ins keep red, green, blue and white for every pixel, whatever the strip has.
RGBW = 4


def _place(pin: str, count: int) -> tuple[str, int, int]:
    """Return the strip of a pin, that strip's number, and the pin's first pixel."""
    with shared.table() as table:
        used = table["used"]
        if pin not in table["pins"]:
            names = session.chosen() or (output.only_name("choose a strip with --strip NAME,"),)
            name = next((name for name in names if name not in used), names[-1])
            table["pins"][pin] = name, used.get(name, 0)
        name, start = table["pins"][pin]
        used[name] = max(used.get(name, 0), start + count)
        return name, list(used).index(name), start


def _warn_of_length(name: str, pixels: int, wanted: int) -> None:
    if wanted != pixels:
        result = "the surplus is left out" if wanted > pixels else "the rest stay dark"
        say_once(f"the script has {wanted} pixels and {name} has {pixels}; {result}",
                 topic=f"{name}: {result}")


class Segment:
    """The pixels on one pin. A pin that is opened again gets the same pixels."""

    def __init__(self, pin: object, count: int) -> None:
        name, self._number, self._start = _place(repr(pin), count)
        self._target = session.output(name)
        self._visible = max(0, min(count, self._target.pixels - self._start))
        self._checked = False
        self.has_white = "white" in self._target.channels

    def show(self, rgbw: bytes | bytearray) -> None:
        """Copy these pixels into the strip's frame, and send the frame."""
        target, width = self._target, len(self._target.channels)
        first, end = self._start * width, (self._start + self._visible) * width

        if not self._checked:  # By now the script has opened its other pins.
            self._checked = True
            with shared.table() as table:
                wanted = table["used"].get(target.name, target.pixels)
            _warn_of_length(target.name, target.pixels, wanted)
        rgbw = rgbw[:self._visible * RGBW]
        if not self.has_white and any(rgbw[3::RGBW]):
            say_once(f"{target.name} has no white channel; the script's white is left out")
        with shared.picture(self._number, target.pixels * width) as frame:
            for channel in range(min(width, RGBW)):
                frame[first + channel:end:width] = rgbw[channel::RGBW]
            target.write(frame)
