/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LEDSTRIP_PICTURE_COLOR_H
#define LEDSTRIP_PICTURE_COLOR_H

#include <linux/string.h>

#include "pixels.h"
#include "white.h"

/* Gamma is kept in hundredths. */
#define LEDSTRIP_GAMMA_ONE	100
#define LEDSTRIP_GAMMA_MAX	300

/**
 * struct ledstrip_settings - how a strip turns its picture into light
 * @gamma: each channel's exponent, in hundredths
 * @warm_kelvin: the temperature of the warm white LED, on a strip with two
 * @cold_kelvin: that of the cold one
 * @brightness: applied before gamma, like a pixel's own
 * @balance: applied after gamma, per channel
 * @auto_white: move the common part of red, green and blue to white
 * @high_depth: use the global field
 * @dither: spread fractions of a step over frames
 */
struct ledstrip_settings {
	u16 gamma[LEDSTRIP_MAX_CHANNELS];
	u16 warm_kelvin;
	u16 cold_kelvin;
	u8 brightness;
	u8 balance[LEDSTRIP_MAX_CHANNELS];
	bool auto_white;
	bool high_depth;
	bool dither;
};

/**
 * struct ledstrip_color - settings, and the tables made from them
 * @settings: see there
 * @channels: 3 to 5
 * @order: the channel at each position on the wire
 * @least: the lowest level that gives any light
 * @curve: each value to the power of the first channel's gamma, as a fraction
 * @curves: the same by position on the wire; room that the owner provides once the
 *	channels' gammas differ
 * @split: they do
 * @level: by position on the wire and intensity, for a pixel at full brightness
 */
struct ledstrip_color {
	struct ledstrip_settings settings;
	u8 channels;
	u8 order[LEDSTRIP_MAX_CHANNELS];
	u16 least;
	u32 curve[LEDSTRIP_FULL + 1];
	u32 (*curves)[LEDSTRIP_FULL + 1];
	bool split;
	u16 level[LEDSTRIP_MAX_CHANNELS][LEDSTRIP_FULL + 1];
};

static inline bool ledstrip_gammas_differ(const struct ledstrip_settings *settings, u8 channels)
{
	return memcmp(settings->gamma, settings->gamma + 1, (channels - 1) * sizeof(u16));
}

void ledstrip_color_init(struct ledstrip_color *color, u8 channels, const u8 *order);
void ledstrip_color_update(struct ledstrip_color *color, const struct ledstrip_settings *settings,
			   u16 least);
u64 ledstrip_color_apply(const struct ledstrip_color *color, struct ledstrip_pixels from,
			 u32 count, const u8 *balance, u16 *levels);

#endif
