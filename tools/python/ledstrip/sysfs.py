# SPDX-License-Identifier: GPL-2.0-only
"""What the driver says about its strips, groups and zones. Anyone may read this."""
from __future__ import annotations

import os
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from .chips import CHIPS, Chip, letters

CLASS = Path("/sys/class/ledstrip")


class Wire(NamedTuple):
    """The pixels of an output that are on one data line. A group has several such runs."""

    strip: str
    first: int
    pixels: int
    chip: Chip | None
    order: str  # Such as "GRB", or empty if it is not known.
    device: str  # Such as "spi0.0".


class Zone(NamedTuple):
    strip: str
    name: str
    first: int
    pixels: int
    named_pixel: bool


def names() -> list[str]:
    """Return the labels of all strips and groups, sorted."""
    return sorted(path.parent.name for path in CLASS.glob("*/pixels"))


def _read_optional(name: str, file: str) -> str:
    try:
        return os.fsdecode((CLASS / name / file).read_bytes())
    except FileNotFoundError:
        return ""


def pixels(name: str) -> int:
    return int((CLASS / name / "pixels").read_text())


def channels(name: str) -> tuple[str, ...]:
    return tuple((CLASS / name / "channels").read_text().split())


def members(name: str) -> list[str]:
    """Return the strips of a group. A strip has none."""
    return _read_optional(name, "members").splitlines()


def zones() -> list[Zone]:
    found = []
    for path in sorted(CLASS.glob("*/zones/*")):
        with suppress(OSError):  # The strip has just gone away.
            first, dash, last = path.read_text().partition("-")
            found.append(Zone(path.parent.parent.name, path.name, int(first),
                              int(last or first) - int(first) + 1, not dash))
    return found


def zones_named(name: str) -> list[Zone]:
    """Take "ZONE" or "STRIP/ZONE". The name of a strip or group means no zone."""
    if name in names():
        return []
    return [zone for zone in zones() if name in (zone.name, f"{zone.strip}/{zone.name}")]


def wires(name: str) -> list[Wire]:
    for zone in zones_named(name):
        return [wires(zone.strip)[0]._replace(pixels=zone.pixels)]
    found: list[Wire] = []
    for strip in members(name) or [name]:
        chip = CHIPS.get(_read_optional(strip, "chip").strip())
        # An older driver does not give the order.
        order = letters(_read_optional(strip, "order").split())
        if chip and not order:
            order = chip.usual_order(channels(strip))
        found.append(Wire(strip, sum(wire.pixels for wire in found), pixels(strip), chip, order,
                          (CLASS / strip / "device").resolve().name))
    return found
