# SPDX-License-Identifier: GPL-2.0-only
"""Supplies the parts of Blinka's "board" and "busio" that a strip needs, if they are missing."""
from __future__ import annotations

import re
from types import ModuleType
from typing import NoReturn

from ..output import Error
from . import pins

# What "from board import *" gives. Other boards' pins are made when a script names them.
_PINS = ([f"D{number}" for number in range(28)] + [f"A{number}" for number in range(8)]
         + ["SCK", "SCLK", "MOSI", "MISO", "CE0", "CE1", "NEOPIXEL"])
_OTHER_PINS = re.compile(r"[A-Z]+\d+(_\d+)?|\w*(SCK|SCLK|MOSI|MISO|NEOPIXEL|DOTSTAR)\w*|[RT]X")

NEEDS_BLINKA = "devices other than strips need Adafruit Blinka"


class Pin:
    """A pin without hardware. It serves only to tell a script's strips apart."""

    def __init__(self, name: str) -> None:
        self._name = name

    def __repr__(self) -> str:
        return f"board.{self._name}"

    def __getattr__(self, name: str) -> NoReturn:
        raise AttributeError(f"{self!r} has no '{name}': this pin can only stand for a strip")


class MissingBus:
    """An SPI bus that cannot be opened, as when a strip has taken spidev's place.

    A strip accepts it. Any other device that uses it gets an error with the reason.
    """

    def __init__(self, clock: object = None, MOSI: object = None, *others: object,
                 **options: object) -> None:
        self._clock = clock
        if MOSI is not None:
            pins.stand_for(self, MOSI)
        self.reason = NEEDS_BLINKA

    def __repr__(self) -> str:
        return f"SPI({self._clock!r})"

    def __getattr__(self, name: str) -> NoReturn:
        if name.startswith("_"):
            raise AttributeError(name)
        raise Error(f"cannot use the SPI bus for '{name}': {self.reason}")

    def deinit(self) -> None:
        """There is nothing to release."""

    def __enter__(self) -> MissingBus:
        return self

    def __exit__(self, *exception: object) -> None:
        self.deinit()


def complete_board(board: ModuleType) -> None:
    names = vars(board)
    open_spi = names.get("SPI")
    installed_getattr = names.get("__getattr__")

    def spi() -> object:
        bus = MissingBus(names["SCLK"], names["MOSI"])
        try:
            return open_spi() if open_spi else bus
        except Exception as error:
            bus.reason = str(error)
            return bus

    def other_name(name: str) -> object:
        if installed_getattr:
            try:
                return installed_getattr(name)
            except AttributeError:
                pass
        if _OTHER_PINS.fullmatch(name):
            return names.setdefault(name, Pin(name))
        raise AttributeError(f"module 'board' has no attribute '{name}'"
                             + ("" if "I2C" in names else f"; {NEEDS_BLINKA}"))

    for name in _PINS:
        if name not in names:
            names[name] = other_name(name)
    names.update(SPI=spi, __getattr__=other_name)


def complete_busio(busio: ModuleType) -> None:
    spi = vars(busio).setdefault("SPI", MissingBus)
    if spi is MissingBus:
        return
    open_spi = spi.__init__

    # Changing the class in place keeps isinstance() true for the buses that do open.
    def init(bus: MissingBus, *arguments: object, **options: object) -> None:
        try:
            open_spi(bus, *arguments, **options)
            if (data := arguments[1] if len(arguments) > 1 else options.get("MOSI")) is not None:
                pins.stand_for(bus, data)
        except Exception as error:
            bus.__class__ = MissingBus
            MissingBus.__init__(bus, *arguments, **options)
            bus.reason = str(error)

    spi.__init__ = init
