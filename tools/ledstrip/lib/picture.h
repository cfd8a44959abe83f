/* SPDX-License-Identifier: GPL-2.0-only */
/* A frame in memory, in the driver's format: red, green, blue (white, amber) a pixel. */
#ifndef LEDSTRIP_PICTURE_H
#define LEDSTRIP_PICTURE_H

#include "util.h"

/* A format's value is its number of bytes a pixel. */
enum format {
	FORMAT_RGB = 3,
	FORMAT_RGBW = 4,
	FORMAT_RGBWA = 5,
};

#define FORMAT_MAX FORMAT_RGBWA

/* @brightness has a byte for each pixel, which the driver applies at full precision. Or NULL. */
struct picture {
	uint8_t *bytes;
	size_t pixels;
	enum format format;
	uint8_t *brightness;
};

static inline size_t picture_size(const struct picture *picture)
{
	return picture->pixels * picture->format;
}

static inline uint8_t *picture_pixel(const struct picture *picture, size_t index)
{
	return picture->bytes + index * picture->format;
}

const char *format_name(enum format format);
const char *channel_name(unsigned int channel);

bool picture_init(struct picture *picture, size_t pixels, enum format format);
bool picture_add_brightness(struct picture *picture);
void picture_free(struct picture *picture);
void picture_clear(struct picture *picture);
void picture_fill(struct picture *picture, size_t first, size_t count, const uint8_t *color);
bool picture_copy(struct picture *picture, const struct picture *from);
void picture_flatten(struct picture *picture, const struct picture *from);
void picture_blend(struct picture *picture, const struct picture *from, const struct picture *to,
		   double share);
void picture_import(struct picture *picture, enum format format, size_t offset,
		    const uint8_t *data, size_t length);

#endif
