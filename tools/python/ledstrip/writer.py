# SPDX-License-Identifier: GPL-2.0-only
"""A file that stays open for writing, even in a script that closes all descriptors."""
from __future__ import annotations

import errno
import os
import sys

from .handle import Handle


class Writer:
    """A script that becomes a daemon closes our descriptor, and may then use its number anew."""

    # While Python shuts down, this module may be gone before the last Writer is.
    _is_finalizing = staticmethod(sys.is_finalizing)

    def __init__(self, fd: int) -> None:
        self._fd, self._handle = fd, Handle.of(fd)
        self.closed = False

    def fileno(self) -> int:
        if self.closed:
            raise ValueError("I/O operation on closed file")
        if not self._handle.is_same(self._fd):
            if (fd := self._handle.open(os.O_WRONLY | os.O_APPEND)) is None:
                raise OSError(errno.EBADF, "the script has closed it, and it cannot be reopened")
            self._fd = fd
        return self._fd

    def close(self) -> None:
        was_open, self.closed = not self.closed, True
        if was_open and self._handle.is_same(self._fd):
            os.close(self._fd)

    def __del__(self) -> None:
        if not self._is_finalizing():
            self.close()
