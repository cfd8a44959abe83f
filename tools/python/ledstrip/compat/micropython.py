# SPDX-License-Identifier: GPL-2.0-only
"""Stand-in for Blinka's micropython. Its compiler hints do nothing in CPython."""
from typing import TypeVar

_T = TypeVar("_T")


def const(value: _T) -> _T:
    return value


native = const
