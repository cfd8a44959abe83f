# SPDX-License-Identifier: GPL-2.0-only
"""Supplies the part of Blinka's "digitalio" that neopixel_write needs."""
from __future__ import annotations

from enum import Enum
from types import ModuleType
from typing import NoReturn

from .. import session
from ..output import Error
from . import blinka, pins, spi_devices

Direction = Enum("Direction", "INPUT OUTPUT")
DriveMode = Enum("DriveMode", "PUSH_PULL OPEN_DRAIN")
Pull = Enum("Pull", "UP DOWN")


class StripPin:
    """A DigitalInOut that touches no hardware. Any use but for a strip gets an error."""

    def __init__(self, pin: object, reason: str = blinka.NEEDS_BLINKA) -> None:
        pins.stand_for(self, pin)
        self._reason = reason

    def _refuse(self, *arguments: object, **options: object) -> NoReturn:
        raise Error(f"cannot read or set {pins.name_of(self)}: {self._reason}")

    def _set(self, value: object) -> None:
        if value:  # A strip's line is low already.
            self._refuse()

    value = property(_refuse, _set)
    switch_to_input = _refuse

    def switch_to_output(self, value: object = False, drive_mode: object = None) -> None:
        self._set(value)

    def deinit(self) -> None:
        """There is nothing to release."""

    def __enter__(self) -> StripPin:
        return self

    def __exit__(self, *exception: object) -> None:
        self.deinit()


def _why_not_real(pin: object) -> str | None:
    if isinstance(pin, blinka.Pin):
        return "the board has no such pin"
    # The real class would take the pin away from the SPI controller.
    if not session.options.file:
        for _, wire in spi_devices.replaced().values():
            if pins.carries(pin, wire):
                return f"it is the data pin of {wire.strip}"
    return None


def complete(digitalio: ModuleType) -> None:
    names = vars(digitalio)
    if "DigitalInOut" not in names:
        names.update(DigitalInOut=StripPin, Direction=Direction, DriveMode=DriveMode, Pull=Pull)
    if (real := names["DigitalInOut"]) is StripPin:
        return
    open_pin = real.__init__

    def init(self: StripPin, pin: object, *arguments: object, **options: object) -> None:
        if reason := _why_not_real(pin):
            self.__class__ = StripPin
            StripPin.__init__(self, pin, reason)
        else:
            open_pin(self, pin, *arguments, **options)
            pins.stand_for(self, pin)

    real.__init__ = init
