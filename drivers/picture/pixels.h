/* SPDX-License-Identifier: GPL-2.0-only */
/* The forms that a picture takes on its way to the wire. */
#ifndef LEDSTRIP_PICTURE_PIXELS_H
#define LEDSTRIP_PICTURE_PIXELS_H

#include <linux/minmax.h>

#include "../wire/encode.h"

/* The pixels from @first up to, but without, @end. */
struct ledstrip_span {
	u32 first;
	u32 end;
};

/* The pixels that two spans share. If there are none, its end is not above its start. */
static inline struct ledstrip_span ledstrip_span_overlap(struct ledstrip_span a,
							 struct ledstrip_span b)
{
	return (struct ledstrip_span){ max(a.first, b.first), min(a.end, b.end) };
}

/* Pixels as users set them: an intensity per channel, and a brightness. */
struct ledstrip_pixels {
	u8 *intensity;
	u8 *brightness;
};

/**
 * struct ledstrip_update - a frame for some or all of the pixels
 * @span: those pixels
 * @intensity: their colours
 * @brightness: one for each, or NULL to give them and their zones full brightness
 * @skip_triggered: leave alone any pixel that has a trigger of its own
 * @merge: the frame need not be shown by itself, so it takes no turn
 */
struct ledstrip_update {
	struct ledstrip_span span;
	const u8 *intensity;
	const u8 *brightness;
	bool skip_triggered;
	bool merge;
};

/**
 * struct ledstrip_levels - the light that every pixel is to give
 * @values: by position on the wire, each pixel's in the strip's wire order
 * @count: the number of positions, skipped and hidden ones included
 * @sum: of @values
 */
struct ledstrip_levels {
	u16 *values;
	u32 count;
	u64 sum;
};

#endif
