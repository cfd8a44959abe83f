# SPDX-License-Identifier: GPL-2.0-only
"""Maps each pin that a script opens to a range of pixels on a strip.

Each new pin takes the next strip that the user chose. When there are no more strips, further
pins take the next pixels of the last strip, end to end like the members of a group.
"""
from __future__ import annotations

from .. import output, session
from ..chips import letters
from ..sysfs import Wire
from . import pins, shared
from .notes import say_once
from .one_wire import unpack

# Stand-ins keep red, green, blue and white for every pixel, whatever the strip has.
RGBW = 4


def _reorder(data: bytes | bytearray, have: str, want: str) -> bytearray:
    """Return whole pixels with their colours in another order. Missing colours are 0."""
    count = len(data) // len(have)
    result = bytearray(count * len(want))
    for place, color in enumerate(want):
        if color in have:
            result[place::len(want)] = data[have.index(color):count * len(have):len(have)]
    return result


def _place(pin: str, count: int = 0) -> tuple[str, int]:
    """Give a pin at least `count` pixels. Return its strip, and its first pixel there."""
    with shared.table() as table:
        used = table["used"]
        if pin not in table["pins"]:
            names = session.chosen() or (output.only_name("choose a strip with --strip NAME,"),)
            name = next((name for name in names if name not in used), names[-1])
            table["pins"][pin] = name, used.get(name, 0)
        name, start = table["pins"][pin]
        used[name] = max(used.get(name, 0), start + count)
        return name, start


def warn_of_length(name: str, pixels: int, wanted: int) -> None:
    if wanted != pixels:
        result = "the surplus is left out" if wanted > pixels else "the rest stay dark"
        say_once(f"the script has {wanted} pixels and {name} has {pixels}; {result}",
                 topic=f"{name}: {result}")


class Canvas:
    """The picture on one output, of which each of the script's pins paints a part."""

    def __init__(self, name: str) -> None:
        self.target = session.output(name)
        self.order = letters(self.target.channels)
        with shared.table() as table:
            table["used"].setdefault(name, 0)
            self._number = list(table["used"]).index(name)

    def convert(self, data: bytes | bytearray, order: str) -> bytearray:
        """Turn pixels that have their colours in `order` into a part of a frame."""
        for color in ("white", "amber"):
            letter = letters([color])
            if (letter in order and letter not in self.order
                    and any(data[order.index(letter)::len(order)])):
                say_once(f"{self.target.name} has no {color} channel; "
                         f"the script's {color} is left out")
        return _reorder(data, order, self.order)

    def show(self, first: int, part: bytes | bytearray) -> None:
        """Change the pixels from `first` on, and send the whole picture."""
        width = len(self.order)
        with shared.picture(self._number, self.target.pixels * width) as frame:
            frame[first * width:first * width + len(part)] = part
            self.target.write(frame)


class _Line:
    """The pixels on one pin. A pin that is opened again gets the same pixels."""

    def __init__(self, pin: object) -> None:
        self._pin = pins.name_of(pin)
        self._name, self._start = _place(self._pin)
        self._canvas = Canvas(self._name)
        self._wires = session.wires(self._name)
        self._count = self._visible = 0
        self._length_checked = False
        if not session.options.file:
            for wire in self._wires_under(1):
                pins.check(pin, wire)

    def _wires_under(self, count: int) -> list[Wire]:
        return [wire for wire in self._wires
                if self._start - wire.pixels < wire.first < self._start + count]

    def _resize(self, count: int) -> None:
        _place(self._pin, count)
        self._count = count
        self._visible = max(0, min(count, self._canvas.target.pixels - self._start))
        self._length_checked = False

    def _show(self, part: bytes | bytearray) -> None:
        if not self._length_checked:  # By now the script has opened its other pins.
            self._length_checked = True
            pixels = self._canvas.target.pixels
            with shared.table() as table:
                wanted = table["used"].get(self._name, pixels)
            warn_of_length(self._name, pixels, wanted)
        self._canvas.show(self._start, part)

    def _show_as_wired(self, data: bytes | bytearray) -> None:
        """Show what the strip's chips would make of these bytes."""
        part = bytearray()
        for wire in self._wires_under(self._visible):
            count = min(wire.first + wire.pixels - self._start, self._visible)
            done, width = len(part) // len(self._canvas.order), len(wire.order)
            part += self._canvas.convert(data[done * width:count * width], wire.order)
        self._show(part)


class Segment(_Line):
    """A pin with `count` pixels, whose library would send their colours in `order`."""

    def __init__(self, pin: object, count: int, order: str) -> None:
        super().__init__(pin)
        self._order = order
        self._as_wired = session.options.wire_order
        self.takes_white = self._as_wired or "W" in self._canvas.order
        if self._as_wired:
            self._resize(count * len(order) // self._wire_width())
            return
        self._resize(count)
        for wire in self._wires_under(self._visible):
            # A colour that only one of them has does not make the orders differ.
            if [c for c in order if c in wire.order] != [c for c in wire.order if c in order]:
                say_once(f"the script's colour order is {order}, and that of {wire.strip} is "
                         f"{wire.order}; if the colours come out wrong, add --wire-order",
                         topic=f"{wire.strip}: order")

    def _wire_width(self) -> int:
        if not all(wire.order for wire in self._wires):
            raise output.Error(f"--wire-order cannot work: the order of {self._name} is not known")
        width = len(self._wires[0].order)
        if width != len(self._order):
            say_once(f"the script sends {len(self._order)} colours for a pixel and {self._name} "
                     f"takes {width}, so with --wire-order its pixels do not line up")
        return width

    def show(self, rgbw: bytes | bytearray) -> None:
        if self._as_wired:
            self._show_as_wired(_reorder(rgbw, "RGBW", self._order))
        else:
            self._show(self._canvas.convert(rgbw[:self._visible * RGBW], "RGBW"))


class RawLine(_Line):
    """A pin that is given the data bytes of one-wire chips."""

    def __init__(self, pin: object) -> None:
        super().__init__(pin)
        # A file without --chip stands for NeoPixels.
        self._wires = [wire._replace(order=wire.order or "GRB" + self._canvas.order[3:])
                       for wire in self._wires]

    def show(self, data: bytes | bytearray) -> None:
        wire = (self._wires_under(1) or self._wires)[0]
        if wire.chip and wire.chip.one_wire:
            data = unpack(wire.chip, len(wire.order), bytes(data))
        if (count := len(data) // len(wire.order)) > self._count:
            self._resize(count)
        self._show_as_wired(data)
