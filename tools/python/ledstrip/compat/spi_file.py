# SPDX-License-Identifier: GPL-2.0-only
"""An open spidev device whose place a strip has taken, as a descriptor and as a file object."""
from __future__ import annotations

import errno
import io
import os
import struct
import sys
from typing import IO, Any
from weakref import WeakSet

from .. import session
from . import spi_devices

# From <linux/spi/spidev.h>: the ioctls' type, their numbers, and struct spi_ioc_transfer.
_IOCTL_TYPE = ord("k")
_MESSAGE, _BITS_PER_WORD, _MAX_SPEED_HZ = 0, 3, 4
_TRANSFER = struct.Struct("=QQIIH6x")
_IOC_READ = 1 << 30 if os.uname().machine.startswith(("mips", "ppc", "sparc")) else 1 << 31

_descriptors: dict[int, Descriptor] = {}
_files: WeakSet[IO[Any]] = WeakSet()


class Descriptor:
    """Its number belongs to the reading end of a pipe. So a write that gets past us fails."""

    def __init__(self, path: str) -> None:
        self.path = path
        self._settings = {_BITS_PER_WORD: 8}
        self.number, writer = os.pipe()
        os.close(writer)
        self._status = os.fstat(self.number)
        _descriptors[self.number] = self

    def is_open(self) -> bool:
        try:
            return os.path.samestat(self._status, os.fstat(self.number))
        except OSError:
            return False

    def write(self, data: Any, hz: int = 0) -> int:
        data = memoryview(data).tobytes()
        spi_devices.receiver(self.path).write(data, hz or self._settings.get(_MAX_SPEED_HZ, 0))
        return len(data)

    def _transfer(self, message: bytes) -> None:
        import ctypes

        for sent, received, length, hz, delay_us in _TRANSFER.iter_unpack(message):
            self.write(ctypes.string_at(sent, length) if sent else bytes(length), hz)
            spi_devices.receiver(self.path).pause(delay_us)
            if received:
                ctypes.memset(received, 0, length)

    def ioctl(self, request: int, argument: Any = 0, mutate: bool = True) -> int | bytes:
        """Act as fcntl.ioctl() does. The settings are kept, and only the rate has an effect."""
        number, size = request & 0xff, request >> 16 & 0x1fff
        if request >> 8 & 0xff != _IOCTL_TYPE:
            raise OSError(errno.ENOTTY, os.strerror(errno.ENOTTY))
        if isinstance(argument, int):  # It is an address.
            import ctypes

            argument = (ctypes.c_char * size).from_address(argument)
        view = memoryview(argument)
        data = view.tobytes().ljust(size, b"\0")
        setting = struct.Struct("I" if size == 4 else "B")
        if number == _MESSAGE:
            self._transfer(data[:size])
        elif request & _IOC_READ:
            data = setting.pack(self._settings.get(number, 0)) + data[size:]
        else:
            self._settings[number], = setting.unpack_from(data)
        if view.readonly or not mutate:
            return data[:view.nbytes]
        view.cast("B")[:] = data[:view.nbytes]
        return 0


def find(file: object) -> Descriptor | None:
    """Return what stands behind a descriptor's number, if it is one of ours."""
    found = _descriptors.get(file) if isinstance(file, int) else None
    return found if found and found.is_open() else None


class _Raw(io.RawIOBase):
    # While Python shuts down, this module may be gone before the file is.
    _is_finalizing = staticmethod(sys.is_finalizing)

    def __init__(self, descriptor: Descriptor, closefd: bool) -> None:
        self._descriptor, self._closefd = descriptor, closefd
        self.name = descriptor.path

    def fileno(self) -> int:
        return self._descriptor.number

    def writable(self) -> bool:
        return True

    def readinto(self, buffer: object) -> int:
        return 0

    def write(self, data: Any) -> int:
        if self.closed:
            raise ValueError("I/O operation on closed file")
        return self._descriptor.write(data)

    def close(self) -> None:
        was_open = not self.closed
        super().close()
        if was_open and not self._is_finalizing():
            if self._closefd and self._descriptor.is_open():
                os.close(self.fileno())
            spi_devices.closed(self.name)


def open_file(descriptor: Descriptor, mode: str = "r", buffering: int = -1,
              encoding: str | None = None, errors: str | None = None, newline: str | None = None,
              closefd: bool = True, opener: object = None) -> object:
    """Act as open() does. The file can always be written."""
    raw = _Raw(descriptor, closefd)
    if buffering == 0:
        return raw
    file: IO[Any] = io.BufferedWriter(raw, buffering if buffering > 1 else io.DEFAULT_BUFFER_SIZE)
    if "b" not in mode:
        file = io.TextIOWrapper(file, encoding, errors, newline, buffering == 1)
    _files.add(file)
    return file


def _flush_files() -> None:
    """Python would flush a file that is left open only after the strip has been closed."""
    for file in list(_files):
        if not file.closed:
            file.flush()


session.flushers.append(_flush_files)
