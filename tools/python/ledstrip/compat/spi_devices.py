# SPDX-License-Identifier: GPL-2.0-only
"""Finds the spidev devices whose place the script's strips have taken."""
from __future__ import annotations

import os
from contextlib import suppress
from typing import TYPE_CHECKING

from .. import session, sysfs
from .notes import say_once

if TYPE_CHECKING:
    from .receiver import Receiver

PREFIX = "/dev/spidev"

_receivers: dict[str, Receiver] = {}
# This is the real one, since device_files.py replaces it only later.
_access = os.access


def replaced() -> dict[str, tuple[str, sysfs.Wire]]:
    """Return the paths of those devices, each with its output and the data line there."""
    found: dict[str, tuple[str, sysfs.Wire]] = {}
    for name in session.chosen() or [name for name in sysfs.names() if not sysfs.members(name)]:
        with suppress(OSError):  # The strip has gone away.
            for wire in session.wires(name):
                path = PREFIX + wire.device.removeprefix("spi")
                # A file without --chip does not hide a real device.
                if wire.device.startswith("spi") and (wire.chip or not _access(path, os.F_OK)):
                    found.setdefault(path, (name, wire))
    return found


def is_replaced(path: str) -> bool:
    return path in _receivers or path in replaced()


def receiver(path: str) -> Receiver:
    """Return what takes the bytes for a replaced device. Opening that again changes nothing."""
    if path not in _receivers:
        from .receiver import Receiver  # Most processes never need the decoders.

        _receivers[path] = Receiver(*replaced()[path])
    return _receivers[path]


def closed(path: str) -> None:
    """Closing the device counts as a pause, however little time it takes here."""
    if path in _receivers:
        _receivers[path].pause(float("inf"))


def explain_missing(path: str) -> None:
    """If a script wants a device that is not there, say which one it may have meant."""
    if not _access(path, os.F_OK):
        for ours, (_, wire) in replaced().items():
            say_once(f"the script opens {path}, but {wire.strip} is on {ours}")
