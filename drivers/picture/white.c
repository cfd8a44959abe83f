// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finding the white in a pixel, for strips that have a warm and a cold white LED.
 *
 * The temperature is read from the intensities, which senders give in sRGB, so it
 * does not change with the strip's gamma or brightness.
 */

#include <linux/kernel.h>

#include "../wire/encode.h"
#include "white.h"

/* Whites mix nearly in proportion to their mireds. These are kept in sixteenths. */
#define LEDSTRIP_MIREDS(kelvin)	(16 * 1000000 / (kelvin))

struct ledstrip_black_body {
	u16 mireds;
	u8 rgb[3];
};

/* A black body's colour in sRGB, from warm to cold. Plain white counts as 6500 K. */
static const struct ledstrip_black_body ledstrip_black_bodies[] = {
	{ LEDSTRIP_MIREDS(LEDSTRIP_KELVIN_MIN), { 255, 126, 0 } },
	{ LEDSTRIP_MIREDS(1900), { 255, 132, 1 } },
	{ LEDSTRIP_MIREDS(2000), { 255, 139, 22 } },
	{ LEDSTRIP_MIREDS(2200), { 255, 150, 47 } },
	{ LEDSTRIP_MIREDS(2400), { 255, 160, 65 } },
	{ LEDSTRIP_MIREDS(2700), { 255, 173, 88 } },
	{ LEDSTRIP_MIREDS(3000), { 255, 184, 109 } },
	{ LEDSTRIP_MIREDS(3500), { 255, 199, 139 } },
	{ LEDSTRIP_MIREDS(4000), { 255, 211, 165 } },
	{ LEDSTRIP_MIREDS(5000), { 255, 230, 208 } },
	{ LEDSTRIP_MIREDS(6000), { 255, 243, 241 } },
	{ LEDSTRIP_MIREDS(6500), { 255, 255, 255 } },
	{ LEDSTRIP_MIREDS(8000), { 227, 231, 255 } },
	{ LEDSTRIP_MIREDS(LEDSTRIP_KELVIN_MAX), { 205, 217, 255 } },
};

/* The value that lies @part out of @whole of the way from @from to @to. */
static int ledstrip_white_between(int from, int to, int part, int whole)
{
	return from + DIV_ROUND_CLOSEST((to - from) * part, whole);
}

/* Above 0 if @rgb has more blue for its red than @body has. */
static int ledstrip_white_bluer(const u8 *rgb, const struct ledstrip_black_body *body)
{
	return rgb[LEDSTRIP_BLUE] * body->rgb[LEDSTRIP_RED] -
	       rgb[LEDSTRIP_RED] * body->rgb[LEDSTRIP_BLUE];
}

/* The temperature at which a black body has the same ratio of blue to red, within the table. */
static int ledstrip_white_mireds(const u8 *rgb)
{
	const struct ledstrip_black_body *body = ledstrip_black_bodies;
	int before = ledstrip_white_bluer(rgb, body), after;

	for (; before && body[0].mireds > LEDSTRIP_MIREDS(LEDSTRIP_KELVIN_MAX); body++) {
		after = ledstrip_white_bluer(rgb, body + 1);
		if (after < 0)
			return ledstrip_white_between(body[0].mireds, body[1].mireds, before,
						      before - after);
		before = after;
	}

	return body->mireds;
}

/**
 * ledstrip_white_in() - find the white in a pixel, of those that two LEDs can mix
 * @rgb: the pixel's intensities
 * @warm_kelvin: the temperature of the warm LED
 * @cold_kelvin: that of the cold one; the two may be equal, or the wrong way round
 *
 * Return: the white that is nearest to the pixel's own temperature.
 */
struct ledstrip_white ledstrip_white_in(const u8 *rgb, u16 warm_kelvin, u16 cold_kelvin)
{
	const struct ledstrip_black_body *body = ledstrip_black_bodies;
	int warm = LEDSTRIP_MIREDS(warm_kelvin), cold = LEDSTRIP_MIREDS(cold_kelvin);
	int lowest = min(warm, cold), highest = max(warm, cold);
	int mireds = clamp(ledstrip_white_mireds(rgb), lowest, highest);
	struct ledstrip_white white = { .intensity = LEDSTRIP_FULL };
	unsigned int i, fits;

	white.warm_share = warm == cold ? LEDSTRIP_SHARE_ALL / 2 :
			   LEDSTRIP_SHARE_ALL * (mireds - cold) / (warm - cold);

	while (body[1].mireds > mireds)
		body++;
	for (i = LEDSTRIP_RED; i <= LEDSTRIP_BLUE; i++) {
		white.rgb[i] = ledstrip_white_between(body[0].rgb[i], body[1].rgb[i],
						      body[0].mireds - mireds,
						      body[0].mireds - body[1].mireds);
		if (!white.rgb[i])
			continue;

		/* The sender and the table both round, which may cost a lit channel a step. */
		fits = rgb[i] + (rgb[i] && white.rgb[i] < LEDSTRIP_FULL);
		white.intensity = min_t(u32, white.intensity, fits * LEDSTRIP_FULL / white.rgb[i]);
	}

	return white;
}
