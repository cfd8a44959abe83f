/* SPDX-License-Identifier: GPL-2.0-only */
/* How far a colour can be dimmed before a chip's steps lose its hue. */
#ifndef LEDSTRIP_HUE_H
#define LEDSTRIP_HUE_H

#include "lib/strip.h"

void hue_floors(const struct strip *strip, const struct picture *picture, uint8_t *floors);

#endif
