// SPDX-License-Identifier: GPL-2.0-only
/*
 * The driver multiplies a pixel's colour by its brightness with 16 bits of precision,
 * and never rounds a channel at 255 down to black. So a dimmed pixel has its strongest
 * channel at 255, and all of the dimming is in its brightness.
 */
#include "dimmer.h"

/* Takes each channel's level, from 0 to 255 and not yet rounded. Any light at all stays lit. */
static struct tint tint_of_levels(const double *levels)
{
	struct tint tint = {};
	double peak = 0;

	for (unsigned int i = 0; i < FORMAT_MAX; i++)
		peak = MAX(peak, levels[i]);
	if (!peak)
		return tint;

	for (unsigned int i = 0; i < FORMAT_MAX; i++)
		tint.value[i] = levels[i] * 255 / peak + 0.5;
	tint.brightness = MIN(MAX(peak, 1), 255) + 0.5;
	return tint;
}

static void add_pixel(double *levels, const struct picture *picture, size_t index, double factor)
{
	const uint8_t *pixel = picture_pixel(picture, index);

	factor *= picture->brightness[index] / 255.0;
	for (unsigned int i = 0; i < picture->format; i++)
		levels[i] += pixel[i] * factor;
}

/* A dark pixel keeps its colour, which a trigger on it may be using. */
static void put_tint(struct picture *picture, size_t index, struct tint tint)
{
	picture->brightness[index] = tint.brightness;
	if (tint.brightness)
		picture_fill(picture, index, 1, tint.value);
}

static struct tint at_least(struct tint tint, uint8_t floor)
{
	if (tint.brightness)
		tint.brightness = MAX(tint.brightness, floor);
	return tint;
}

struct tint tint_of_color(const struct color *color, uint8_t brightness)
{
	struct color copy = *color;

	return tint_of_pixel(&(struct picture){ copy.value, 1, FORMAT_MAX, &brightness }, 0);
}

struct tint tint_of_pixel(const struct picture *picture, size_t index)
{
	double levels[FORMAT_MAX] = {};

	add_pixel(levels, picture, index, 1);
	return tint_of_levels(levels);
}

struct tint brightest_tint(const struct picture *picture)
{
	struct tint brightest = {};

	for (size_t i = 0; i < picture->pixels; i++) {
		struct tint tint = tint_of_pixel(picture, i);

		if (tint.brightness > brightest.brightness)
			brightest = tint;
	}
	return brightest;
}

size_t count_tint(const struct picture *picture, struct tint wanted)
{
	size_t count = 0;

	for (size_t i = 0; i < picture->pixels; i++) {
		struct tint tint = tint_of_pixel(picture, i);

		count += !memcmp(&tint, &wanted, sizeof(tint));
	}
	return count;
}

void dimmer_scale(struct picture *picture, double factor)
{
	for (size_t i = 0; i < picture->pixels; i++) {
		double levels[FORMAT_MAX] = {};

		add_pixel(levels, picture, i, factor);
		put_tint(picture, i, tint_of_levels(levels));
	}
}

/* Brings each lit pixel up to its floor. */
void dimmer_raise(struct picture *picture, const uint8_t *floors)
{
	for (size_t i = 0; i < picture->pixels; i++) {
		struct tint tint = tint_of_pixel(picture, i);

		if (tint.brightness < floors[i])
			put_tint(picture, i, at_least(tint, floors[i]));
	}
}

/*
 * Draws the moment @share, from 0 to 1, of a fade that ends at what @picture holds.
 * On the way a lit pixel keeps to its floor, or to a lit end of the fade that is lower.
 */
void dimmer_fade(struct picture *picture, const struct picture *from, double share,
		 const uint8_t *floors)
{
	for (size_t i = 0; i < picture->pixels; i++) {
		double levels[FORMAT_MAX] = {};
		uint8_t floor = floors[i];

		if (floor) {
			uint8_t start = tint_of_pixel(from, i).brightness;
			uint8_t end = tint_of_pixel(picture, i).brightness;

			floor = MIN(floor, MIN(start ?: floor, end ?: floor));
		}
		add_pixel(levels, from, i, 1 - share);
		add_pixel(levels, picture, i, share);
		put_tint(picture, i, at_least(tint_of_levels(levels), floor));
	}
}
