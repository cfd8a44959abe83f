/* SPDX-License-Identifier: GPL-2.0-only */
/* The forms that a picture takes on its way to the wire. */
#ifndef LEDSTRIP_PICTURE_PIXELS_H
#define LEDSTRIP_PICTURE_PIXELS_H

#include "../wire/encode.h"

/* The pixels from @first up to, but without, @end. */
struct ledstrip_span {
	u32 first;
	u32 end;
};

/* Pixels as users set them: an intensity per channel, and a brightness. */
struct ledstrip_pixels {
	u8 *intensity;
	u8 *brightness;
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
