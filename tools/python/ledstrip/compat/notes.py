# SPDX-License-Identifier: GPL-2.0-only
"""Prints each message for the user only once, however many loops and processes cause it."""
from __future__ import annotations

import sys

from . import shared

_said: set[str] = set()


def say_once(message: str, topic: str = "") -> None:
    """Of the messages that have the same `topic`, only the first is printed."""
    topic = topic or message
    if topic in _said:
        return
    _said.add(topic)
    with shared.table() as table:
        if topic in table["said"]:
            return
        table["said"].append(topic)
    print(f"ledstrip: {message}", file=sys.stderr)
