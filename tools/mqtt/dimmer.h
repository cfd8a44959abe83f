/* SPDX-License-Identifier: GPL-2.0-only */
/* Dimming and fading pictures that have a brightness for each pixel. */
#ifndef LEDSTRIP_DIMMER_H
#define LEDSTRIP_DIMMER_H

#include "lib/color.h"

/* What a pixel shows: a colour whose strongest channel is at 255, and how bright that is. */
struct tint {
	uint8_t value[FORMAT_MAX];
	uint8_t brightness;
};

struct tint tint_of_color(const struct color *color, uint8_t brightness);
struct tint tint_of_pixel(const struct picture *picture, size_t index);
struct tint brightest_tint(const struct picture *picture);
size_t count_tint(const struct picture *picture, struct tint wanted);

void dimmer_scale(struct picture *picture, double factor);
void dimmer_raise(struct picture *picture, const uint8_t *floors);
void dimmer_fade(struct picture *picture, const struct picture *from, double share,
		 const uint8_t *floors);

#endif
