# SPDX-License-Identifier: GPL-2.0-only
"""Opens one of our files again, in a child process or after the script has closed it."""
from __future__ import annotations

import os
from contextlib import suppress
from typing import NamedTuple


class Handle(NamedTuple):
    """The ways to a file, and the numbers that tell it from a later one of the same name."""

    paths: list[str]
    device: int
    inode: int

    @classmethod
    def of(cls, fd: int) -> Handle:
        """The link in /proc reaches a pipe too, but only for as long as this process lives."""
        link, status = f"/proc/{os.getpid()}/fd/{fd}", os.fstat(fd)
        return cls([link, os.path.realpath(link)], status.st_dev, status.st_ino)

    def is_same(self, file: int | str) -> bool:
        try:
            status = os.fstat(file) if isinstance(file, int) else os.stat(file)
        except OSError:
            return False
        return (status.st_dev, status.st_ino) == (self.device, self.inode)

    def open(self, flags: int) -> int | None:
        """Return a new descriptor, or None if the file is out of reach."""
        for path in filter(self.is_same, self.paths):
            with suppress(OSError):
                fd = os.open(path, flags | os.O_NONBLOCK)  # A pipe may have lost its reader.
                os.set_blocking(fd, True)
                return fd
        return None
