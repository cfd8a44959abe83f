# SPDX-License-Identifier: GPL-2.0-only
"""Where frames go: the device of a strip or group, a zone on it, or a file."""
from __future__ import annotations

import errno
import fcntl
import os
import struct
from array import array
from contextlib import closing, suppress
from pathlib import Path

from . import sysfs
from .source import Source
from .sysfs import names
from .writer import Writer

DEVICES = Path("/dev/ledstrip")

# A frame has the first three, four or five of these for each pixel.
CHANNELS = ("red", "green", "blue", "white", "amber")

# From drivers/class/ioctl.h.
_IOC_WRITE_PIXELS = 0xc0204c41
_IOC_PIXELS = struct.Struct("=IIIIQQ")
_SKIP_TRIGGERED = 0x1

_ADVICE = {
    errno.EACCES: "Join the leds group: 'sudo usermod -aG leds $USER', then log in again.",
    errno.ENOENT: "Check that devtmpfs is on /dev, or that the container has the device.",
    errno.ENODEV: "It has gone away; 'ledstrip list' shows what is left.",
}


class Error(OSError):
    """A strip cannot be found, opened or written. The message says what to do."""


class Output:
    """An open file that takes frames of one size."""

    def __init__(self, name: str, fd: int, pixels: int, channels: tuple[str, ...]) -> None:
        self.name = name
        self.pixels = pixels
        self.channels = channels
        self._file = Writer(fd)

    def _failure(self, error: OSError) -> Error:
        return Error(f"cannot write to {self.name}: {error.strerror}")

    def _send(self, frame: bytearray) -> None:
        rest = memoryview(frame)
        while rest:
            rest = rest[os.write(self._file.fileno(), rest):]

    def write(self, frame: bytearray) -> None:
        """Send a frame. The driver takes all of it or, if a signal comes first, none."""
        try:
            self._send(frame)
        except OSError as error:
            if error.errno is None:  # Raised by a signal handler, as timeouts are.
                raise
            raise self._failure(error) from error

    def wait(self) -> None:
        """Return once all that was written is shown, which in a file is at once."""

    def close(self) -> None:
        """Wait, then close. The picture stays."""
        if not self._file.closed:
            with closing(self._file):
                self.wait()


class Device(Output):
    """The strip, group or zone of that name or, without a name, the only strip."""

    def __init__(self, name: str | None) -> None:
        if name is None:
            name = only_name(f"there are {len(names())} strips; choose")
        zone = self._zone = _find_zone(name)
        strip = zone.strip if zone else name
        try:
            pixels, channels = zone.pixels if zone else sysfs.pixels(strip), sysfs.channels(strip)
            self._source = Source(_members(strip), zone)
            fd = os.open(DEVICES / strip, os.O_WRONLY)
        except OSError as error:
            raise _advise(f"cannot open {DEVICES / strip}", error) from error
        super().__init__(name, fd, pixels, channels)

    def _send(self, frame: bytearray) -> None:
        if not (zone := self._zone):
            super()._send(frame)
            return
        colors = array("B", frame)  # An array tells its address.
        # A status pixel inside a zone carries on, unless it is that pixel which was named.
        pixels = _IOC_PIXELS.pack(zone.first, zone.pixels,
                                  0 if zone.named_pixel else _SKIP_TRIGGERED, 0,
                                  colors.buffer_info()[0], 0)
        while True:
            with suppress(InterruptedError):  # Python repeats a write after a signal, but not this.
                fcntl.ioctl(self._file, _IOC_WRITE_PIXELS, pixels)
                return

    def _failure(self, error: OSError) -> Error:
        return _advise(f"cannot write to {self.name}", error)

    def write(self, frame: bytearray) -> None:
        """Every frame ends a running effect, since one may start at any time."""
        self._source.displace()
        super().write(frame)

    def wait(self) -> None:
        try:
            os.fsync(self._file)
        except OSError as error:
            raise self._failure(error) from error

    def close(self) -> None:
        self._source.close()
        super().close()


def _members(name: str) -> list[Path]:
    """Return the devices of a group's strips, if the user may write them, or else its own."""
    members = [DEVICES / member for member in sysfs.members(name)]
    writable = members and all(os.access(member, os.W_OK) for member in members)
    return members if writable else [DEVICES / name]


def _advise(what: str, error: OSError) -> Error:
    advice = _ADVICE.get(error.errno or 0, "'sudo dmesg' may say why.")
    return Error(f"{what}: {error.strerror}\n{advice}")


def _all_names() -> list[str]:
    if not (found := names()):
        raise Error("no strip found; 'ledstrip doctor' says why")
    return found


def only_name(advice: str) -> str:
    """Return the name of the only strip. If there are several, fail with `advice` and the names."""
    if len(found := _all_names()) > 1:
        raise Error(f"{advice} from: {' '.join(found)}")
    return found[0]


def _find_zone(name: str) -> sysfs.Zone | None:
    """Return None if the name is that of a strip or group, and fail if it is nothing's."""
    if name in (strips := _all_names()):
        return None
    if len(found := sysfs.zones_named(name)) > 1:
        raise Error(f"several strips have a zone named '{name}'; choose from: "
                    + " ".join(f"{zone.strip}/{name}" for zone in found))
    if not found:
        zones = [f"{zone.strip}/{zone.name}" for zone in sysfs.zones()]
        raise Error(f"no strip is named '{name}'; choose from: {' '.join(strips)}"
                    + (f"\nThe zones are: {' '.join(zones)}" if zones else ""))
    return found[0]
