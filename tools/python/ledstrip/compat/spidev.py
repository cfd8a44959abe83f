# SPDX-License-Identifier: GPL-2.0-only
"""Stand-in for spidev. It serves a strip's device, and hands all others to the installed module."""
from __future__ import annotations

import errno
import os
from collections.abc import Callable, Iterable
from operator import index
from types import ModuleType
from typing import Any

from . import spi_devices

_SETTINGS = {"max_speed_hz": 0, "mode": 0, "bits_per_word": 8, "cshigh": False, "loop": False,
             "lsbfirst": False, "no_cs": False, "read0": False, "threewire": False}
_METHODS = ("fileno", "readbytes", "writebytes", "writebytes2", "xfer", "xfer2", "xfer3")


def _as_bytes(values: Iterable[int]) -> bytes:
    """Keep the low byte of each number, as the real module does."""
    values = list(values)
    if not values:
        raise TypeError("there are no bytes to send")
    try:
        return bytes(values)
    except ValueError:
        return bytes(index(value) & 0xff for value in values)


class _Closed:
    """No device. Its settings can be read and written, and have no effect."""

    def __init__(self) -> None:
        vars(self).update(_SETTINGS)

    def __getattr__(self, name: str) -> object:
        raise OSError(errno.EBADF, os.strerror(errno.EBADF))

    def fileno(self) -> int:
        return -1

    def close(self) -> None:
        """There is nothing to release."""


class _Strip:
    """A strip's device. Reading gives zeros, since a strip sends nothing back."""

    max_speed_hz: int

    def __init__(self, path: str) -> None:
        vars(self).update(_SETTINGS)
        self._path = path
        self._file = open(path, "wb", buffering=0)

    def _send(self, data: bytes, speed_hz: int = 0) -> int:
        spi_devices.receiver(self._path).write(data, int(speed_hz or self.max_speed_hz))
        return len(data)

    def fileno(self) -> int:
        return self._file.fileno()

    def close(self) -> None:
        self._file.close()

    def readbytes(self, count: int) -> list[int]:
        return [0] * self._send(bytes(count))

    def writebytes(self, values: Iterable[int]) -> None:
        self._send(_as_bytes(values))

    def writebytes2(self, values: Any) -> None:
        """A buffer in one piece is sent as its raw memory, and anything else as numbers."""
        try:
            view = memoryview(values)
        except TypeError:
            view = None
        self._send(view.tobytes() if view is not None and view.c_contiguous else _as_bytes(values))

    def xfer(self, values: Iterable[int], speed_hz: int = 0, delay_usecs: int = 0,
             bits_per_word: int = 0) -> list[int]:
        count = self._send(_as_bytes(values), speed_hz)
        spi_devices.receiver(self._path).pause(delay_usecs)
        return [0] * count

    xfer2 = xfer

    def xfer3(self, values: Iterable[int], *settings: int) -> tuple[int, ...]:
        return tuple(self.xfer(values, *settings))


class SpiDev:
    """Passes each call on to the device that it has open.

    Scripts subclass this, so its own attributes start with two underscores to avoid clashes.
    """

    _installed: Callable[[], Any] | None = None

    def __new__(cls, *arguments: object, **options: object) -> SpiDev:
        self = super().__new__(cls)
        self.__device = _Closed()
        return self

    def __init__(self, bus: int = -1, client: int = -1) -> None:
        self.__device: Any
        if bus >= 0:
            SpiDev.open(self, bus, client)

    def __open(self, path: str, open_real: Callable[[Any], object]) -> None:
        SpiDev.close(self)
        if spi_devices.is_replaced(path):
            self.__device = _Strip(path)
            return
        spi_devices.explain_missing(path)
        if not SpiDev._installed:
            raise FileNotFoundError(errno.ENOENT, "devices other than strips need the spidev "
                                    "module, which is not installed", path)
        device = SpiDev._installed()
        open_real(device)
        self.__device = device

    def open(self, bus: int, device: int) -> None:
        self.__open(f"{spi_devices.PREFIX}{index(bus)}.{index(device)}",
                    lambda real: real.open(bus, device))

    def open_path(self, path: str | bytes | os.PathLike[str]) -> None:
        self.__open(os.fsdecode(path), lambda real: real.open_path(path))

    def close(self) -> None:
        device, self.__device = self.__device, _Closed()
        device.close()

    def __enter__(self) -> SpiDev:
        return self

    def __exit__(self, *exception: object) -> None:
        SpiDev.close(self)

    @staticmethod
    def _pass_on_method(name: str) -> None:
        setattr(SpiDev, name, lambda self, *arguments: getattr(self.__device, name)(*arguments))

    @staticmethod
    def _pass_on_setting(name: str) -> None:
        setattr(SpiDev, name, property(lambda self: getattr(self.__device, name),
                                       lambda self, value: setattr(self.__device, name, value)))


for _name in _METHODS:
    SpiDev._pass_on_method(_name)
for _name in _SETTINGS:
    SpiDev._pass_on_setting(_name)


def complete(module: ModuleType) -> None:
    names = vars(module)
    if names.get("SpiDev") is not SpiDev:
        SpiDev._installed = names.get("SpiDev")
    names["SpiDev"] = SpiDev
    names.setdefault("__version__", "3.8")  # The release whose behaviour this follows.
