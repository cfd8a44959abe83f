# SPDX-License-Identifier: GPL-2.0-only
"""Memory that a script shares with its child processes, so that they act as one script.

It is a file without a name, cut into slots that each have a lock. Slot 0 holds a table in JSON,
and each further slot holds the picture of a strip. A process never holds two slots at once.
"""
from __future__ import annotations

import errno
import fcntl
import json
import os
import time
from collections.abc import Iterator
from contextlib import contextmanager
from threading import RLock
from typing import TypedDict

from ..handle import Handle

# The longest frame fits. The file is sparse, so only what is written takes memory.
_SLOT_BYTES = 1 << 24


class Table(TypedDict):
    said: list[str]  # The notes that have been printed.
    pins: dict[str, tuple[str, int]]  # Each pin's strip, and its first pixel there.
    used: dict[str, int]  # How many pixels of each strip the pins have, in the order of the slots.


_fd = -1
_handle: Handle | None = None
# A lock on a file keeps out other processes, but not other threads.
_thread_locks: dict[int, RLock] = {}
os.register_at_fork(after_in_child=_thread_locks.clear)


def start() -> Handle:
    """Begin with empty memory, and return the way to it for join()."""
    global _fd, _handle

    try:
        _fd = os.memfd_create("ledstrip")
    except (AttributeError, OSError):  # Conda's Python lacks the call, and so may a small kernel.
        from tempfile import mkstemp

        _fd, path = mkstemp(dir="/dev/shm" if os.access("/dev/shm", os.W_OK) else None)
        os.unlink(path)
    _handle = Handle.of(_fd)
    return _handle


def join(handle: Handle | None) -> None:
    """Use the script's memory or, if the script has ended, new memory."""
    global _fd, _handle

    if handle and (fd := handle.open(os.O_RDWR)) is not None:
        _fd, _handle = fd, handle
    else:
        start()


def _lock(slot: int) -> None:
    while True:
        try:
            fcntl.lockf(_fd, fcntl.LOCK_EX, 1, slot)
            return
        except OSError as error:
            # The kernel takes two threads that each want one slot for a process that wants both.
            if error.errno != errno.EDEADLK:
                raise
        time.sleep(0.001)


@contextmanager
def _locked(slot: int) -> Iterator[int]:
    """Lock a slot, and give its offset."""
    with _thread_locks.setdefault(slot, RLock()):
        # A script that becomes a daemon closes every descriptor, and then uses the numbers anew.
        if not (_handle and _handle.is_same(_fd)):
            join(_handle)
        try:
            _lock(slot)
            yield slot * _SLOT_BYTES
        finally:
            fcntl.lockf(_fd, fcntl.LOCK_UN, 1, slot)


@contextmanager
def table() -> Iterator[Table]:
    """Lock the table, and store the changes that are made to it."""
    with _locked(0):
        size = int.from_bytes(os.pread(_fd, 4, 0), "big")
        content: Table = (json.loads(os.pread(_fd, size, 4)) if size
                          else Table(said=[], pins={}, used={}))
        yield content
        text = json.dumps(content).encode()
        os.pwrite(_fd, len(text).to_bytes(4, "big") + text, 0)


@contextmanager
def picture(number: int, size: int) -> Iterator[bytearray]:
    """Lock a strip's picture, which starts dark, and store the changes that are made to it."""
    with _locked(1 + number) as offset:
        frame = bytearray(os.pread(_fd, size, offset).ljust(size, b"\0"))
        yield frame
        os.pwrite(_fd, frame, offset)
