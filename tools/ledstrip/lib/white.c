// SPDX-License-Identifier: GPL-2.0-only
/* Colour temperatures on strips that have white LEDs. */
#include "white.h"

enum { RED, GREEN, BLUE, WHITE, COLD = WHITE, WARM };

/* A group has no settings of its own, so its first member's stand for it. */
static struct strip first_member(const struct strip *strip)
{
	struct strip first = *strip, *members;
	size_t count;

	if (*strip->name && strip_members(strip, &members, &count)) {
		first = *members;
		free(members);
	}
	return first;
}

/* A file, which has an empty name, and the strips of an older driver get the defaults. */
struct whites white_leds(const struct strip *strip)
{
	struct strip first = first_member(strip);
	double warm, cold;

	strip_read_numbers(&first, "warm_white_kelvin", WHITE_WARM_KELVIN, &warm, 1);
	strip_read_numbers(&first, "cold_white_kelvin", WHITE_COLD_KELVIN, &cold, 1);
	return (struct whites){ warm, cold };
}

/* The two LEDs share the light of one by mireds, as they do for the driver's auto_white. */
static void mix_between(struct whites leds, double kelvin, double *light)
{
	double warm = 1.0 / leds.warm_kelvin, cold = 1.0 / leds.cold_kelvin;

	light[WARM] = warm == cold ? 0.5 : (1 / kelvin - cold) / (warm - cold);
	light[COLD] = 1 - light[WARM];
}

/*
 * The nearer white LED gives what it can, and the colour LEDs add the rest. It gives a
 * candle's colour a little too much blue, since it could otherwise give none of it.
 */
static void mix_beyond(unsigned int led, unsigned int led_kelvin, unsigned int kelvin,
		       double *light)
{
	double has[FORMAT_RGB], wanted[FORMAT_RGB], most;

	color_black_body(led_kelvin, has);
	color_black_body(kelvin, wanted);
	light[led] = MIN(wanted[RED] / has[RED], wanted[GREEN] / has[GREEN]);
	most = light[led];
	for (unsigned int i = RED; i <= BLUE; i++) {
		light[i] = MAX(wanted[i] - light[led] * has[i], 0);
		most = MAX(most, light[i]);
	}

	/* With one channel at full intensity, the driver keeps it lit however dim it is. */
	for (unsigned int i = 0; i < FORMAT_RGBWA; i++)
		light[i] /= most;
}

static void mix(struct whites leds, unsigned int kelvin, double *light)
{
	unsigned int nearest = MAX(kelvin, MIN(leds.warm_kelvin, leds.cold_kelvin));

	nearest = MIN(nearest, MAX(leds.warm_kelvin, leds.cold_kelvin));
	if (kelvin == nearest)
		mix_between(leds, kelvin, light);
	else
		mix_beyond(nearest == leds.warm_kelvin ? WARM : COLD, nearest, kelvin, light);
}

/*
 * Returns the bytes that show @color on the strip with its present settings. They differ from
 * those of @color only for a temperature on two whites.
 */
struct color white_fit(const struct strip *strip, struct color color)
{
	double light[FORMAT_RGBWA] = {}, gamma[FORMAT_RGBWA], balance[FORMAT_RGBWA];
	struct strip first;

	if (!color.kelvin || strip->format != FORMAT_RGBWA)
		return color;

	/* A white with a balance of 0 is not fitted, or not wanted. */
	first = first_member(strip);
	strip_read_numbers(&first, "white_balance", UINT8_MAX, balance, ARRAY_SIZE(balance));
	if (!balance[COLD] || !balance[WARM])
		return color_of_temperature(color.kelvin);

	mix(white_leds(&first), color.kelvin, light);
	strip_read_numbers(&first, "gamma", 1, gamma, ARRAY_SIZE(gamma));
	for (size_t i = 0; i < ARRAY_SIZE(light); i++)
		color.value[i] = color_intensity(light[i], gamma[i]);
	return color;
}

/*
 * On a strip with one white, moves the light that red, green and blue share to it, as auto_white
 * would. The strongest channel is then raised to full intensity, which the driver keeps lit.
 */
struct color white_extract(const struct strip *strip, struct color color)
{
	double light[FORMAT_RGBW], gamma[FORMAT_RGBW], shared, most = 0;
	struct strip first;

	if (strip->format != FORMAT_RGBW)
		return color;

	first = first_member(strip);
	strip_read_numbers(&first, "gamma", 1, gamma, ARRAY_SIZE(gamma));
	for (size_t i = 0; i < ARRAY_SIZE(light); i++)
		light[i] = color_light(color.value[i], gamma[i]);
	shared = MIN(light[RED], MIN(light[GREEN], light[BLUE]));
	for (size_t i = 0; i < ARRAY_SIZE(light); i++) {
		light[i] += i == WHITE ? shared : -shared;
		most = MAX(most, light[i]);
	}
	for (size_t i = 0; i < ARRAY_SIZE(light) && most; i++)
		color.value[i] = color_intensity(light[i] / most, gamma[i]);
	return color;
}

/* Fills the strip's picture with @color. Each member of a group gets the bytes that it needs. */
void white_fill(struct picture *picture, const struct strip *strip, struct color color)
{
	struct strip *members;
	size_t count, first = 0;

	picture_fill(picture, 0, picture->pixels, white_fit(strip, color).value);
	if (!color.kelvin || !*strip->name || !strip_members(strip, &members, &count))
		return;
	for (size_t i = 1; i < count; i++) {
		first += members[i - 1].pixels;
		if (first + members[i].pixels <= picture->pixels)
			picture_fill(picture, first, members[i].pixels,
				     white_fit(&members[i], color).value);
	}
	free(members);
}
