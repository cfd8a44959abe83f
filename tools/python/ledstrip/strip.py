# SPDX-License-Identifier: GPL-2.0-only
"""The interface for new programs."""
from __future__ import annotations

from collections.abc import Iterator, Sequence

from . import output, session


class Strip:
    """A picture for a strip, group or zone. It starts dark, and show() sends it.

    A colour has a value from 0 to 255 for each of `channels`; white and amber may be left out.
    `frame` is the picture's bytes, for programs that compute whole frames.
    """

    def __init__(self, name: str | None = None) -> None:
        """Open what has that name. The default is --strip or --output, or else the only strip."""
        chosen = session.chosen() if name is None else ()
        self._borrowed = bool(chosen)
        self._output = session.output(chosen[0]) if chosen else output.Device(name)
        self.name: str = self._output.name
        self.channels: tuple[str, ...] = self._output.channels
        self._frame = bytearray(len(self) * len(self.channels))

    @property
    def frame(self) -> memoryview:
        """The picture's bytes, which can be changed but not resized."""
        return memoryview(self._frame)

    def _slice_of(self, index: int) -> slice:
        if not -len(self) <= index < len(self):
            raise IndexError(f"{self.name} has no pixel {index}; its last is {len(self) - 1}")
        start = index % len(self) * len(self.channels)
        return slice(start, start + len(self.channels))

    def _pixel(self, color: Sequence[int]) -> bytes:
        if not 3 <= len(color) <= len(self.channels) or not all(0 <= v <= 255 for v in color):
            raise ValueError(f"{color!r} is no colour for {self.name}, which takes "
                             f"{', '.join(self.channels)} from 0 to 255")
        # Without iter(), bytes() would copy the raw memory of an array of wider numbers.
        return bytes(iter(color)).ljust(len(self.channels), b"\0")

    def __len__(self) -> int:
        return self._output.pixels

    def __iter__(self) -> Iterator[tuple[int, ...]]:
        return (self[index] for index in range(len(self)))

    def __getitem__(self, index: int) -> tuple[int, ...]:
        return tuple(self._frame[self._slice_of(index)])

    def __setitem__(self, index: int, color: Sequence[int]) -> None:
        self._frame[self._slice_of(index)] = self._pixel(color)

    def fill(self, color: Sequence[int]) -> None:
        """Give every pixel that colour."""
        self._frame[:] = self._pixel(color) * len(self)

    def show(self) -> None:
        """Queue the picture. This blocks while the queue is full, which paces the program."""
        self._output.write(self._frame)

    def wait(self) -> None:
        """Return once the strip shows all that was queued, or raise the bus's error."""
        self._output.wait()

    def close(self) -> None:
        """Wait for the queued frames, then close the strip. It keeps showing the picture."""
        if self._borrowed:
            self._output.wait()
        else:
            self._output.close()

    def __enter__(self) -> Strip:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()
