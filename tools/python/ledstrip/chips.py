# SPDX-License-Identifier: GPL-2.0-only
"""What the stand-ins need to know about the driver's chips."""
from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from .chip_list import ROWS


class Chip(NamedTuple):
    name: str
    format: str
    order: str
    optional_white: bool
    bits: int  # For each colour.
    reset_us: int  # The pause that ends a frame, or 0 if the data does that.
    # The rest applies to one-wire chips only.
    longest_0_ns: int
    shortest_1_ns: int
    inverted: bool
    header_bytes: int
    trailer_bytes: int
    spare_bytes: int  # After the colours of each pixel.

    @property
    def one_wire(self) -> bool:
        return self.shortest_1_ns > 0

    def usual_order(self, channels: tuple[str, ...]) -> str:
        return self.order + ("W" if self.optional_white and "white" in channels else "")


CHIPS = {row[0]: Chip(*row) for row in ROWS}


def letters(colors: Iterable[str]) -> str:
    """Turn "green", "red" and "blue" into "GRB"."""
    return "".join(color[0].upper() for color in colors)
