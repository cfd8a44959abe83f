# SPDX-License-Identifier: GPL-2.0-only
"""Stops the effect that is running on a strip, using the locks of the command's lib/source.c.

A script asks other programs to stop, but never registers as the running source itself. It could
not answer such a request between frames, and it may have other work that must go on.
"""
from __future__ import annotations

import fcntl
import os
import struct
import sys
import time
from io import FileIO
from pathlib import Path

# The byte ranges to lock on the device, as (length, start). A length of 0 means to the end.
_TURN = (1, 0)
_LEAVE = (1, 1)
_RUNNING = (0, 16)

_TIMEOUT_S = 3.0
_RETRY_TIMEOUT_S = 0.1
_POLL_S = 0.002

_FLOCK = struct.Struct("hhqqi")
_RUNNING_QUERY = _FLOCK.pack(fcntl.F_WRLCK, 0, _RUNNING[1], _RUNNING[0], 0)


def _is_busy(device: FileIO) -> bool:
    kind: int = _FLOCK.unpack(fcntl.fcntl(device, fcntl.F_OFD_GETLK, _RUNNING_QUERY))[0]
    return kind != fcntl.F_UNLCK


def _lock_before(device: FileIO, byte_range: tuple[int, int], deadline: float) -> bool:
    """Take a POSIX lock. It belongs to the process, so a killed fork leaves none behind."""
    while True:
        try:
            fcntl.lockf(device, fcntl.LOCK_EX | fcntl.LOCK_NB, *byte_range)
            return True
        except BlockingIOError:
            if time.monotonic() >= deadline:
                return False
        time.sleep(_POLL_S)


def _ask_to_leave(device: FileIO, deadline: float) -> bool:
    try:
        return all(_lock_before(device, byte_range, deadline)
                   for byte_range in (_TURN, _LEAVE, _RUNNING))
    finally:
        fcntl.lockf(device, fcntl.LOCK_UN)


class Source:
    """Takes over a strip, or each member of a group, from other programs."""

    def __init__(self, devices: list[Path]) -> None:
        self._devices = {path.name: FileIO(os.open(path, os.O_WRONLY), "w") for path in devices}
        self._retry_at = 0.0

    def displace(self) -> None:
        """Ask the running program to stop, and wait until it has.

        If it does not answer, as after Ctrl-Z, later calls retry now and then, with a short wait.
        """
        busy = [name for name, device in self._devices.items() if _is_busy(device)]
        if not busy:
            self._retry_at = 0.0
        if not busy or time.monotonic() < self._retry_at:
            return

        deadline = time.monotonic() + (_RETRY_TIMEOUT_S if self._retry_at else _TIMEOUT_S)
        stuck = [name for name in busy if not _ask_to_leave(self._devices[name], deadline)]
        if stuck and not self._retry_at:
            print(f"ledstrip: another program is lighting {stuck[0]} and does not answer; "
                  "is it suspended?", file=sys.stderr)
        self._retry_at = time.monotonic() + _TIMEOUT_S if stuck else 0.0

    def close(self) -> None:
        for device in self._devices.values():
            device.close()
