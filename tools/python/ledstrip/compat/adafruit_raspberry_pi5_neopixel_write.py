# SPDX-License-Identifier: GPL-2.0-only
"""Stand-in for adafruit_raspberry_pi5_neopixel_write."""
from .neopixel_write import neopixel_write

__all__ = ["neopixel_write", "free_pio"]


def free_pio() -> None:
    """There is nothing to release."""
