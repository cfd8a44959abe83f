/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LEDSTRIP_PICTURE_WHITE_H
#define LEDSTRIP_PICTURE_WHITE_H

#include <linux/types.h>

/* The temperatures that a white LED may have, and those that it has at first. */
#define LEDSTRIP_KELVIN_MIN	1800
#define LEDSTRIP_KELVIN_MAX	10000
#define LEDSTRIP_KELVIN_WARM	2700
#define LEDSTRIP_KELVIN_COLD	6500

#define LEDSTRIP_SHARE_ALL	4096

/**
 * struct ledstrip_white - a white that a warm and a cold LED give together
 * @rgb: the intensities of red, green and blue that stand for it; the largest is 255
 * @intensity: how much of it a pixel has, where 255 is all of @rgb
 * @warm_share: how much of its light comes from the warm LED, out of LEDSTRIP_SHARE_ALL
 */
struct ledstrip_white {
	u8 rgb[3];
	u8 intensity;
	u16 warm_share;
};

struct ledstrip_white ledstrip_white_in(const u8 *rgb, u16 warm_kelvin, u16 cold_kelvin);

#endif
