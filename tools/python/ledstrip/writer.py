# SPDX-License-Identifier: GPL-2.0-only
"""A descriptor that may stay open until the process ends."""
from io import FileIO


class Writer(FileIO):
    """Unlike a plain file, it closes without a warning, which can crash Python 3.9 as it exits."""

    def __init__(self, fd: int) -> None:
        super().__init__(fd, "w")

    def __del__(self) -> None:
        self.close()
