// SPDX-License-Identifier: GPL-2.0-only
/*
 * Near black a chip has few steps, and the driver keeps only a colour's strongest channel
 * lit, so orange turns red. A colour's floor is the lowest brightness at which its other
 * channels are lit too, and those that are clearly weaker are on a lower step.
 */
#include <math.h>

#include "cli/chip.h"
#include "cli/find.h"
#include "dimmer.h"
#include "hue.h"

/* A channel below a sixth does not count. At gamma 1.0, all others are lit at 1%. */
#define NEGLIGIBLE	(255 / 6)

/* Nor does one that would take the strongest past this step, or this share of full light. */
#define MOST_STEPS	8
#define MOST_LIGHT	0.1

/* With less than this share of the strongest channel's light, 1 to 2 is nearer than 1 to 1. */
#define WEAK_LIGHT	0.75

/* The most parts into which the driver's dithering cuts a step. */
#define DITHER_PARTS	8

/* The pixel brightnesses at which each channel, at full intensity, reaches the chip's steps. */
struct steps {
	double first[FORMAT_MAX];
	double second[FORMAT_MAX];
	double weak[FORMAT_MAX];	/* The intensity that gives WEAK_LIGHT. */
	double most;			/* The highest floor. */
};

/* Returns 0 if the strip lacks the setting. */
static double read_setting(const struct strip *strip, const char *file)
{
	double value;

	strip_read_numbers(strip, file, 0, &value, 1);
	return value;
}

/* The least share of full light that rounds to @step. A step is @size of an 8-bit chip's. */
static double step_light(unsigned int step, double size)
{
	return (step * size - MIN(size, 1) / 2) / 255;
}

/* Returns false if the strip needs no floor, or is dark whatever its pixels are. */
static bool read_steps(const struct strip *strip, struct steps *steps)
{
	const struct chip *chip = chip_find(strip->chip);
	double strip_share = read_setting(strip, "brightness") / 255, size, most_light;
	double gammas[FORMAT_MAX], balances[FORMAT_MAX];

	if (!chip || chip->bits > 8 || read_setting(strip, "high_depth") || !strip_share)
		return false;
	size = 1 << (8 - chip->bits);
	if (read_setting(strip, "dither"))
		size /= DITHER_PARTS;
	most_light = MIN(step_light(MOST_STEPS + 1, size), MOST_LIGHT);

	strip_read_numbers(strip, "gamma", 0, gammas, strip->format);
	strip_read_numbers(strip, "white_balance", 0, balances, strip->format);
	steps->most = 255;
	for (unsigned int i = 0; i < strip->format; i++) {
		double root = 1 / gammas[i];
		double balance = balances[i] / 255;
		double full = balance ? 255 / strip_share / pow(balance, root) : INFINITY;

		steps->first[i] = full * pow(step_light(1, size), root);
		steps->second[i] = full * pow(step_light(2, size), root);
		steps->weak[i] = 255 * pow(WEAK_LIGHT, root);
		steps->most = MIN(steps->most, floor(full * pow(most_light, root)));
	}
	return true;
}

static uint8_t floor_of(const struct steps *steps, enum format format, struct tint tint)
{
	unsigned int strongest = 0;
	double least = 0;

	for (unsigned int i = 0; i < format; i++)
		if (tint.value[i] > tint.value[strongest])
			strongest = i;

	for (unsigned int i = 0; i < format; i++) {
		double needed;

		if (tint.value[i] <= NEGLIGIBLE || tint.value[i] == 255)
			continue;
		needed = steps->first[i] * 255 / tint.value[i];
		if (tint.value[i] < steps->weak[i])
			needed = MAX(needed, steps->second[strongest]);
		if (needed <= steps->most)
			least = MAX(least, needed);
	}
	return ceil(least);
}

/*
 * Gives the floor for the tint of each pixel, or 0, with the present settings of @strip
 * or of its members. @strip is NULL for a file, which has no floors.
 */
void hue_floors(const struct strip *strip, const struct picture *picture, uint8_t *floors)
{
	struct strip *members;
	size_t count, first = 0;

	memset(floors, 0, picture->pixels);
	if (!strip)
		return;

	count = find_members(strip, &members);
	for (const struct strip *member = members; member < members + count; member++) {
		size_t end = MIN(first + member->pixels, picture->pixels);
		struct steps steps;

		if (read_steps(member, &steps))
			for (size_t i = first; i < end; i++)
				floors[i] = floor_of(&steps, member->format,
						     tint_of_pixel(picture, i));
		first = end;
	}
	free(members);
}
