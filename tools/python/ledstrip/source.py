# SPDX-License-Identifier: GPL-2.0-only
"""Stops the effects that are running on some pixels. Documentation/interface.md has the locks.

A script asks other programs to stop, but never registers as the running source itself. It could
not answer such a request between frames, and it may have other work that must go on.
"""
from __future__ import annotations

import fcntl
import os
import struct
import sys
import time
from pathlib import Path
from threading import RLock

from .sysfs import Zone
from .writer import Writer

# The bytes to lock on the device. A zone uses a byte for each pixel from each of the last three on.
_TURN = 0
_LEAVE = 1
_RESTORE = 2
_RUNNING = 16
_LEAVE_PIXELS = 1 << 24
_JOINED_ROWS = range(3 << 24, 19 << 24, 1 << 24)

_TIMEOUT_S = 3.0
_RETRY_TIMEOUT_S = 0.1
_POLL_S = 0.002

_FLOCK = struct.Struct("hhqqi")


class _Turn:
    """The locks belong to the process, so its threads must take turns as well."""

    lock = RLock()


os.register_at_fork(after_in_child=lambda: setattr(_Turn, "lock", RLock()))


def _is_locked(device: Writer, start: int, length: int) -> bool:
    query = _FLOCK.pack(fcntl.F_WRLCK, 0, start, length, 0)
    kind: int = _FLOCK.unpack(fcntl.fcntl(device, fcntl.F_OFD_GETLK, query))[0]
    return kind != fcntl.F_UNLCK


def _lock_before(device: Writer, start: int, length: int, deadline: float) -> bool:
    """Take a POSIX lock. It belongs to the process, so a killed fork leaves none behind."""
    while True:
        try:
            fcntl.lockf(device, fcntl.LOCK_EX | fcntl.LOCK_NB, length, start)
            return True
        except BlockingIOError:
            if time.monotonic() >= deadline:
                return False
        time.sleep(_POLL_S)


class Source:
    """Takes over a strip, a zone or each member of a group from other programs."""

    def __init__(self, devices: list[Path], zone: Zone | None) -> None:
        self._devices = {path.name: Writer(os.open(path, os.O_WRONLY)) for path in devices}
        self._zone = zone
        # A length of 0 means to the end.
        self._running = (_RUNNING + zone.first, zone.pixels) if zone else (_RUNNING, 0)
        self._joined = [(row + zone.first, zone.pixels) for row in _JOINED_ROWS] if zone else []
        self._retry_at = 0.0

    def _is_busy(self, device: Writer) -> bool:
        if _is_locked(device, *self._running):
            return True
        return (bool(self._joined) and _is_locked(device, _JOINED_ROWS[0], 0)
                and any(_is_locked(device, *row) for row in self._joined))

    def _ask(self, device: Writer, deadline: float) -> bool:
        if not (zone := self._zone):
            return _lock_before(device, _LEAVE, 1, deadline)
        # Only a source on the whole strip holds these bytes. It has other pixels to put back.
        return (_lock_before(device, _LEAVE_PIXELS + zone.first, zone.pixels, 0)
                or _lock_before(device, _RESTORE, 1, deadline))

    def _take_over(self, device: Writer, deadline: float) -> bool:
        with _Turn.lock:
            try:
                return (_lock_before(device, _TURN, 1, deadline) and self._ask(device, deadline)
                        and all(_lock_before(device, *pixels, deadline)
                                for pixels in (*self._joined, self._running)))
            finally:
                fcntl.lockf(device, fcntl.LOCK_UN)

    def displace(self) -> None:
        """Ask the running program to stop, and wait until it has.

        If it does not answer, as after Ctrl-Z, later calls retry now and then, with a short wait.
        """
        busy = [name for name, device in self._devices.items() if self._is_busy(device)]
        if not busy:
            self._retry_at = 0.0
        if not busy or time.monotonic() < self._retry_at:
            return

        deadline = time.monotonic() + (_RETRY_TIMEOUT_S if self._retry_at else _TIMEOUT_S)
        stuck = [name for name in busy if not self._take_over(self._devices[name], deadline)]
        if stuck and not self._retry_at:
            print(f"ledstrip: another program is lighting {stuck[0]} and does not answer; "
                  "is it suspended?", file=sys.stderr)
        self._retry_at = time.monotonic() + _TIMEOUT_S if stuck else 0.0

    def close(self) -> None:
        for device in self._devices.values():
            device.close()
