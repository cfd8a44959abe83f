# SPDX-License-Identifier: GPL-2.0-only
"""Plays the part of a strip's chips for a script that writes to spidev.

A frame may come in any number of writes. It is shown once: when it ends, when it fills the strip,
or when it is as long as the last one. Failing that, it is shown a little later.

Some chips see the end of a frame in the data. One-wire chips and WS2801 also see it in a pause.
"""
from __future__ import annotations

import os
import resource
import sys
import time
from threading import RLock, Timer, get_ident
from typing import NamedTuple

from .. import session
from ..output import Error
from ..sysfs import Wire
from .clocked import Clocked
from .decoder import Decoder, WrongData
from .notes import say_once
from .one_wire import OneWire
from .wiring import Canvas, warn_of_length

# How long an unfinished frame waits for the rest before it is shown.
WAIT_S = 0.1
# The driver's resets have a wide margin. A script may rest for only this part of one.
_LEAST_PAUSE = 1 / 8
# The kernel, or a virtual machine's host, can stall a script in a way that looks like a pause.
# After so many frames of one length, a gap of under so many seconds within the next is a stall.
_STEADY_FRAMES = 4
_STALL_S = 0.02
# No frame is longer than this. It bounds the memory if a script never ends one.
_MAX_PIXELS = 1 << 21


class _Moment(NamedTuple):
    """With these, a pause that the script makes can be told from one that a busy CPU causes."""

    seconds: float
    cpu_seconds: float
    sleeps: int
    thread: int

    @classmethod
    def now(cls) -> _Moment:
        return cls(time.monotonic(), time.thread_time(),
                   resource.getrusage(resource.RUSAGE_THREAD).ru_nvcsw, get_ident())


class Receiver:
    def __init__(self, name: str, wire: Wire) -> None:
        if not wire.chip:
            raise Error(f"cannot decode what the script writes to spidev for {wire.strip}: "
                        + ("add --chip NAME" if session.options.file else "its chip is unknown"))
        self._wire, self._chip = wire, wire.chip
        self._canvas = Canvas(name)
        self._name = name if wire.pixels == self._canvas.target.pixels else wire.strip
        self._decoder: Decoder = (OneWire(wire.chip, len(wire.order)) if wire.chip.one_wire
                                  else Clocked(wire.chip, wire.pixels))
        self._usual = self._longest = 0  # The lengths of the last frame and of the longest.
        self._steady = 0  # How many frames in a row had the usual length, in several writes.
        self._reset()
        os.register_at_fork(after_in_child=self._reset)
        session.flushers.append(self.flush)

    def _reset(self) -> None:
        self._lock = RLock()
        self._timer: Timer | None = None
        self._last_write: _Moment | None = None
        self._writing = False
        self._drop_frame()

    def _drop_frame(self) -> None:
        # The last frame filled the strip in several writes, so more of it may be on the way.
        self._may_overrun = False
        self._begin_frame()

    def _begin_frame(self) -> None:
        self._decoder.clear()
        self._shown = self._writes = 0

    def _has_paused(self, now: _Moment) -> bool:
        then, reset_s = self._last_write, self._chip.reset_us / 1e6
        if not then or not reset_s:
            return False
        seconds = now.seconds - then.seconds
        if (now.thread, now.sleeps) != (then.thread, then.sleeps):
            paused = seconds >= reset_s * _LEAST_PAUSE
        else:
            paused = now.cpu_seconds - then.cpu_seconds >= reset_s and (
                self._decoder.between_pixels or self._decoder.pixels >= self._wire.pixels)
        if paused and self._is_stall(seconds):
            self._steady = 0  # If the frames have become shorter, the next pause shows that.
            return False
        return paused

    def _is_stall(self, seconds: float) -> bool:
        return (self._steady >= _STEADY_FRAMES and seconds < _STALL_S
                and self._writes > 0 and self._decoder.pixels < self._usual)

    def _refuse(self) -> None:
        say_once(f"the script writes bytes to spidev that are not for {self._chip.name}, "
                 f"the chip of {self._wire.strip}; they are left out")

    def _show(self) -> None:
        """Show the frame's pixels, if some are new. As on a real strip, the rest stay the same."""
        count = min(self._decoder.pixels, self._wire.pixels)
        if count <= self._shown or self._may_overrun:
            return
        self._shown = count
        try:
            colors = self._decoder.colors()[:count * len(self._wire.order)]
        except WrongData:
            self._refuse()
            return
        self._canvas.show(self._wire.first, self._canvas.convert(colors, self._wire.order))

    def _end_frame(self) -> None:
        self._decoder.rest()
        try:
            if count := self._decoder.pixels:
                if self._may_overrun:
                    count += self._wire.pixels
                self._longest = max(self._longest, count)
                warn_of_length(self._name, self._wire.pixels, self._longest)
                self._show()
                self._steady = self._steady + 1 if count == self._usual and self._writes > 1 else 0
                self._usual = count
        finally:
            self._drop_frame()

    def _end_write(self) -> None:
        count, length = self._decoder.pixels, self._wire.pixels
        if count or not self._decoder.between_pixels:
            self._writes += 1
        # A script that sends frame after frame may leave no pause that can be measured.
        if (self._chip.reset_us and self._decoder.between_pixels
                and (count == length or count > length and self._writes == 1)):
            several, self._may_overrun = self._writes > 1, False
            self._end_frame()
            self._may_overrun = several
        elif count > _MAX_PIXELS:
            self._end_frame()
        elif count >= length or count == self._usual:
            self._show()

    def _show_late(self) -> None:
        try:
            with self._lock:
                self._timer = None
                self._decoder.rest()
                self._show()
        except Error as error:
            say_once(str(error))

    def _update_timer(self) -> Timer | None:
        """Keep the timer running while pixels wait. Return it if it has been stopped."""
        waiting = (not self._may_overrun
                   and min(self._decoder.pixels, self._wire.pixels) > self._shown)
        if self._timer and not waiting:
            timer, self._timer = self._timer, None
            timer.cancel()
            return timer
        # Once Python is finalizing, it would wait forever for a thread to start.
        if waiting and not self._timer and not sys.is_finalizing():
            # It is no daemon, so that a child of multiprocessing waits for it before it exits.
            timer = Timer(WAIT_S, self._show_late)
            timer.daemon = False
            try:
                timer.start()
                self._timer = timer
            except RuntimeError:  # This is an exit handler, and flush() is still to come.
                pass
        return None

    def write(self, data: bytes, hz: int) -> None:
        now = _Moment.now()
        with self._lock:
            # A signal has cut the last write short. The script may now blank the strip.
            if self._writing:
                self._drop_frame()
            self._writing = True
            if self._has_paused(now):
                self._end_frame()
            try:
                for _ in self._decoder.feed(data, hz):
                    if self._decoder.pixels >= self._wire.pixels:
                        self._may_overrun = False
                    self._end_frame()
            except WrongData:
                self._refuse()
                self._begin_frame()
            self._end_write()
            self._writing = False
            stopped = self._update_timer()
        if stopped:
            # If its thread ended later, ours would wait for the interpreter, and seem to pause.
            stopped.join(WAIT_S)
        self._last_write = _Moment.now()

    def pause(self, microseconds: float) -> None:
        """Take a pause that is not measured, such as a delay that the kernel is asked for."""
        if self._chip.reset_us and microseconds >= self._chip.reset_us * _LEAST_PAUSE:
            self.flush()

    def flush(self) -> None:
        """End the frame, and show what is left of it."""
        with self._lock:
            self._end_frame()
            self._update_timer()
