# SPDX-License-Identifier: GPL-2.0-only
"""Addressable LED strips, through the leds-strip kernel driver.

    with ledstrip.Strip("shelf") as strip:
        strip.fill((255, 64, 0))
        strip[0] = (0, 0, 255)
        strip.show()
"""
from .output import Error
from .strip import Strip
from .sysfs import names

__all__ = ["Error", "Strip", "names"]
