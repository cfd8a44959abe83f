// SPDX-License-Identifier: GPL-2.0-only
/* A frame in memory, and conversion between formats. */
#include <string.h>

#include "failure.h"
#include "picture.h"

const char *format_name(enum format format)
{
	static const char *const names[] = { "RGB", "RGBW", "RGBWA" };

	return names[format - FORMAT_RGB];
}

const char *channel_name(unsigned int channel)
{
	static const char *const names[FORMAT_MAX] = { "red", "green", "blue", "white", "amber" };

	return names[channel];
}

/* The picture starts black. It may be freed even if this fails. */
bool picture_init(struct picture *picture, size_t pixels, enum format format)
{
	*picture = (struct picture){
		.bytes = calloc(pixels, format),
		.pixels = pixels,
		.format = format,
	};
	return picture->bytes || fail_memory();
}

/* Every pixel starts at full brightness. */
bool picture_add_brightness(struct picture *picture)
{
	picture->brightness = malloc(picture->pixels);
	if (!picture->brightness)
		return fail_memory();
	memset(picture->brightness, UINT8_MAX, picture->pixels);
	return true;
}

void picture_free(struct picture *picture)
{
	free(picture->bytes);
	free(picture->brightness);
	picture->bytes = NULL;
	picture->brightness = NULL;
}

void picture_clear(struct picture *picture)
{
	memset(picture->bytes, 0, picture_size(picture));
}

void picture_fill(struct picture *picture, size_t first, size_t count, const uint8_t *color)
{
	while (count--)
		memcpy(picture_pixel(picture, first++), color, picture->format);
}

/* The two are alike in size and format. Afterwards @picture has a brightness if @from has. */
bool picture_copy(struct picture *picture, const struct picture *from)
{
	memcpy(picture->bytes, from->bytes, picture_size(picture));
	if (!from->brightness) {
		free(picture->brightness);
		picture->brightness = NULL;
		return true;
	}

	if (!picture->brightness && !picture_add_brightness(picture))
		return false;
	memcpy(picture->brightness, from->brightness, picture->pixels);
	return true;
}

/* Copies the colours of @from, each multiplied by its pixel's brightness. */
void picture_flatten(struct picture *picture, const struct picture *from)
{
	for (size_t i = 0; i < picture_size(picture); i++)
		picture->bytes[i] = (from->bytes[i] * from->brightness[i / from->format] +
				     127) / 255;
}

/* Draws the moment @share, from 0 to 1, of a fade. The three are alike in size and format. */
void picture_blend(struct picture *picture, const struct picture *from, const struct picture *to,
		   double share)
{
	for (size_t i = 0; i < picture_size(picture); i++)
		picture->bytes[i] = from->bytes[i] + (to->bytes[i] - from->bytes[i]) * share + 0.5;
}

/*
 * Copies in bytes that stand at @offset in a frame of @format; they may start
 * and end inside a pixel. Channels that the data lacks are turned off, and those
 * that the picture lacks are left out. The caller checks that the pixels exist.
 */
void picture_import(struct picture *picture, enum format format, size_t offset,
		    const uint8_t *data, size_t length)
{
	uint8_t *pixel = picture_pixel(picture, offset / format);
	unsigned int channel = offset % format;

	if (format == picture->format) {
		memcpy(pixel + channel, data, length);
		return;
	}

	for (; length; length--, data++) {
		if (channel < picture->format)
			pixel[channel] = *data;
		for (unsigned int i = format; i < picture->format; i++)
			pixel[i] = 0;
		if (++channel == format) {
			channel = 0;
			pixel += picture->format;
		}
	}
}
