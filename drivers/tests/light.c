// SPDX-License-Identifier: GPL-2.0-only
/* Properties of dithering, on random pictures. */

#include "../picture/current.h"
#include "../picture/dither.h"
#include "chance.h"

#define ROUNDS		300
#define PIXELS		20
#define VALUES		(3 * PIXELS)

static void roll_levels(struct kunit *test, struct ledstrip_levels *levels)
{
	u32 top = roll(test, 1, LEDSTRIP_LEVEL_MAX), i;

	for (levels->sum = 0, i = 0; i < VALUES; i++) {
		levels->values[i] = roll(test, 0, top);
		levels->sum += levels->values[i];
	}
}

static void a_cycle_averages_to_the_nearest_fraction(struct kunit *test)
{
	const struct ledstrip_encoder encoder = { &ledstrip_format_pulse8, 3 };
	u16 values[VALUES], out[VALUES];
	struct ledstrip_levels levels = { values, PIXELS };
	unsigned int round, frame, i;

	for (round = 0; round < ROUNDS; round++) {
		struct ledstrip_dither dither = { roll(test, 1, 3), roll(test, 0, 255) };
		struct ledstrip_scale scale = ledstrip_dither_full_scale(&dither, &encoder);
		int frames = BIT(dither.bits), sums[VALUES] = {};

		roll_levels(test, &levels);
		for (frame = 0; frame < frames; frame++) {
			ledstrip_dither_apply(&dither, &encoder, &levels, scale, out);
			for (i = 0; i < VALUES; i++)
				sums[i] += out[i];
		}

		/* A step is 257 levels. */
		for (i = 0; i < VALUES; i++)
			KUNIT_ASSERT_LE(test, abs(sums[i] - frames * values[i]), 257 / 2 + 1);
	}
}

static u64 frame_ua(const struct ledstrip_encoder *encoder, bool series, const u16 *levels)
{
	u64 sum = 0, pixel, load;
	unsigned int p, c;

	for (p = 0; p < PIXELS; p++, sum += pixel) {
		for (pixel = 0, c = 0; c < 3; c++) {
			load = (u64)encoder->channel_ua[c] * *levels++;
			pixel = series ? max(pixel, load) : pixel + load;
		}
	}

	return 1000 * PIXELS + DIV_ROUND_UP_ULL(sum, LEDSTRIP_LEVEL_MAX);
}

static void no_dithered_frame_exceeds_its_limit(struct kunit *test)
{
	struct ledstrip_encoder encoder = { &ledstrip_format_pulse8, 3 };
	u16 values[VALUES], out[VALUES];
	struct ledstrip_levels levels = { values, PIXELS };
	unsigned int round, frame, i;

	for (round = 0; round < ROUNDS; round++) {
		struct ledstrip_chip chip = { .series = roll(test, 0, 1) };
		struct ledstrip_dither dither = { roll(test, 1, 3) };
		struct ledstrip_scale scale = ledstrip_dither_full_scale(&dither, &encoder);
		struct ledstrip_current_model model;
		u32 limit_ua;

		for (i = 0; i < 3; i++)
			encoder.channel_ua[i] = round % 2 ? roll(test, 1, 30000) : 20000;
		ledstrip_current_init(&model, &chip, &encoder, PIXELS);
		roll_levels(test, &levels);

		/* Around the picture's own draw, where the calls are close, and below. */
		limit_ua = frame_ua(&encoder, chip.series, values) + 2000;
		limit_ua -= roll(test, 0, round % 3 ? 2000 : limit_ua - 1000 * PIXELS);
		scale = ledstrip_current_limit(&model, &levels, scale, true, limit_ua);
		for (frame = 0; frame < BIT(dither.bits); frame++) {
			ledstrip_dither_apply(&dither, &encoder, &levels, scale, out);
			KUNIT_ASSERT_LE(test, frame_ua(&encoder, chip.series, out), (u64)limit_ua);
		}
	}
}

static struct kunit_case light_cases[] = {
	KUNIT_CASE(a_cycle_averages_to_the_nearest_fraction),
	KUNIT_CASE(no_dithered_frame_exceeds_its_limit),
	{}
};

static struct kunit_suite light_suite = {
	.name = "ledstrip-light",
	.init = chance_init,
	.test_cases = light_cases,
};

kunit_test_suite(light_suite);
