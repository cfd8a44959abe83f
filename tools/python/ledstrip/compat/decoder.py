# SPDX-License-Identifier: GPL-2.0-only
"""What the decoders of clocked and one-wire chips have in common."""
from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator


class WrongData(Exception):
    """The bytes mean nothing to the strip's chip."""


class Decoder(ABC):
    """Gathers the bytes that a script sends to a chip, and turns them back into colours."""

    @abstractmethod
    def feed(self, data: bytes, hz: int) -> Iterator[None]:
        """Take bytes that are sent at `hz`, which is 0 if the script has set no rate.

        This yields wherever the data ends a frame. The caller then reads the frame, and clears it.
        """

    def rest(self) -> None:
        """Take note that the line has gone idle."""

    @abstractmethod
    def clear(self) -> None:
        """Begin a new frame."""

    @property
    @abstractmethod
    def pixels(self) -> int:
        """How many whole pixels the frame has so far."""

    @property
    @abstractmethod
    def between_pixels(self) -> bool:
        """Whether the frame could end here."""

    @abstractmethod
    def colors(self) -> bytes | bytearray:
        """Return a byte for each colour of those pixels, in wire order."""
