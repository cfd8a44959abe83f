# SPDX-License-Identifier: GPL-2.0-only
"""Prints each message for the user only once, however often a script's loop causes it."""
from __future__ import annotations

import sys

_said: set[str] = set()


def say_once(message: str) -> None:
    if message not in _said:
        _said.add(message)
        print(f"ledstrip: {message}", file=sys.stderr)
