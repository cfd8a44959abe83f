# SPDX-License-Identifier: GPL-2.0-only
"""The pins that scripts name, and the pins that strips are really on."""
from __future__ import annotations

import json
import re
import sys
from functools import cache

from ..sysfs import Wire
from .notes import say_once

# What Blinka calls the data pins of a Raspberry Pi's first two buses.
_PI_NAMES = {"MOSI": "GPIO 10", "MOSI_1": "GPIO 20"}


def stand_for(owner: object, pin: object) -> None:
    """Record that a bus or a DigitalInOut sends its data on `pin`."""
    vars(owner)["_ledstrip_pin"] = pin


def _names(pin: object) -> list[str]:
    """Return the names of a pin, with the best first. 18 and board.D18 are both "GPIO 18"."""
    pin = getattr(pin, "_ledstrip_pin", pin)
    if isinstance(pin, int):
        return [f"GPIO {pin}"]
    board = vars(sys.modules["board"]) if "board" in sys.modules else {}
    names = sorted(name for name, value in list(board.items()) if value is pin and name.isupper())
    gpios = [f"GPIO {name[1:]}" for name in names if re.fullmatch(r"D\d+", name)]
    gpios += [_PI_NAMES[name] for name in names if name in _PI_NAMES]
    return gpios + names or [repr(pin)]


def name_of(pin: object) -> str:
    """Return a name that is the same for all libraries, and in all processes."""
    return _names(pin)[0]


@cache
def _listed() -> dict[str, dict[str, str]]:
    """Ask the ledstrip command, which knows the boards' headers."""
    import subprocess

    try:
        text = subprocess.run(["ledstrip", "list", "--json"], stdin=subprocess.DEVNULL,
                              capture_output=True, check=True).stdout
        return {strip["name"]: strip for strip in json.loads(text)}
    except (OSError, ValueError, subprocess.CalledProcessError):
        return {}


def _data_pin(wire: Wire) -> str:
    """Return words such as "pin 19 (GPIO 10)", "P9_18" or "the MOSI pin of spi0"."""
    return (_listed().get(wire.strip, {}).get("data_pin")
            or f"the MOSI pin of {wire.device.partition('.')[0]}")


def carries(pin: object, wire: Wire) -> bool:
    """Tell whether `pin` is known to be the data pin of `wire`."""
    place = _data_pin(wire).replace(".", "_")
    return any(place == name or f"({name})" in place for name in _names(pin))


def check(pin: object, wire: Wire) -> None:
    """Say where the strip's wires belong, unless the script's pin may be the right one."""
    names, place = _names(pin), _data_pin(wire)
    is_spi = _PI_NAMES["MOSI"] in names or any("MOSI" in name for name in names)
    is_gpio = names[0].startswith("GPIO ")
    # Only on a Raspberry Pi is it known which bus a script means by MOSI.
    if carries(pin, wire) or (is_spi and not place.startswith("pin ")):
        return
    if not is_gpio and ("MOSI" in place or names == [repr(pin)]):
        return
    clock = _listed().get(wire.strip, {}).get("clock_pin")
    say_once(f"the script names {names[0]}, but the data wire of {wire.strip} belongs on {place}"
             + (f", and its clock on {clock}" if clock else ""), topic=f"{wire.strip}: pin")
