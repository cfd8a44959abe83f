/* SPDX-License-Identifier: GPL-2.0-only */
/* Colour temperatures on strips that have white LEDs. */
#ifndef LEDSTRIP_WHITE_H
#define LEDSTRIP_WHITE_H

#include "color.h"
#include "strip.h"

#define WHITE_WARM_KELVIN	2700
#define WHITE_COLD_KELVIN	6500

/* The temperatures of a strip's own LEDs. */
struct whites {
	unsigned int warm_kelvin;
	unsigned int cold_kelvin;
};

struct whites white_leds(const struct strip *strip);
struct color white_fit(const struct strip *strip, struct color color);
struct color white_extract(const struct strip *strip, struct color color);
void white_fill(struct picture *picture, const struct strip *strip, struct color color);

#endif
