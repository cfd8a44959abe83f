// SPDX-License-Identifier: GPL-2.0-only
/* Properties of colour, limit and encoding, on random strips and pictures. */

#include "../picture/color.h"
#include "../picture/current.h"
#include "chance.h"

#define ROUNDS	200

struct sample {
	struct ledstrip_encoder encoder;
	struct ledstrip_levels picture;
	u32 values;
};

static struct sample roll_sample(struct kunit *test, const struct ledstrip_chip *chip)
{
	struct sample sample = {
		.encoder = { chip->format, strlen(chip->order), roll(test, 0, 1) * 0xff,
			  .channel_ua = { [0 ... LEDSTRIP_MAX_CHANNELS - 1] = 20000 } },
		.picture.count = roll(test, 1, 70),
	};
	struct ledstrip_symbol *symbol = &sample.encoder.symbol;
	u32 i;

	if (chip->pulses) {
		symbol->bits = 4 << roll(test, 0, 2);
		symbol->high1 = roll(test, 2, min(symbol->bits - 1, 7));
		symbol->high0 = roll(test, 1, symbol->high1 - 1);
		sample.encoder.reset_bytes = roll(test, 1, 200);
		sample.encoder.table =
			kunit_kmalloc(test, ledstrip_encoder_table_size(&sample.encoder),
				      GFP_KERNEL);
		KUNIT_ASSERT_NOT_NULL(test, sample.encoder.table);
		ledstrip_encoder_fill_table(&sample.encoder);
	}

	sample.values = sample.picture.count * sample.encoder.channels;
	sample.picture.values = kunit_kcalloc(test, sample.values, sizeof(u16), GFP_KERNEL);
	KUNIT_ASSERT_NOT_NULL(test, sample.picture.values);
	for (i = 0; i < sample.values; i++) {
		sample.picture.values[i] = roll(test, 0, 7) ? roll(test, 0, 65535) :
					   roll(test, 0, 1) * 65535;
		sample.picture.sum += sample.picture.values[i];
	}

	return sample;
}

/* The buffer is no longer than promised, so that KASAN sees any overrun. */
static u8 *encode(struct kunit *test, const struct sample *sample, struct ledstrip_scale scale,
		  u8 fill)
{
	u32 length = ledstrip_encoder_frame_bytes(&sample->encoder, sample->picture.count);
	u8 *frame = kunit_kmalloc(test, length, GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, frame);
	memset(frame, fill, length);
	KUNIT_ASSERT_EQ(test, length,
			ledstrip_encode(&sample->encoder, frame, sample->picture.values,
					sample->picture.count, scale));

	return frame;
}

static void every_byte_is_written_and_inverting_complements_it(struct kunit *test)
{
	unsigned int round, i;

	for (round = 0; round < ROUNDS; round++) {
		struct sample sample = roll_sample(test, roll_chip(test));
		struct ledstrip_scale scale = ledstrip_encoder_full_scale(&sample.encoder, false);
		u8 *plain = encode(test, &sample, scale, 0x5a), *inverted;

		sample.encoder.idle ^= 0xff;
		if (sample.encoder.table)
			ledstrip_encoder_fill_table(&sample.encoder);
		inverted = encode(test, &sample, scale, 0x5a);

		for (i = 0; i < ledstrip_encoder_frame_bytes(&sample.encoder, sample.picture.count);
		     i++)
			if ((plain[i] ^ inverted[i]) != 0xff)
				KUNIT_FAIL_AND_ABORT(test, "round %u, byte %u", round, i);
	}
}

/* Reads the next symbol: whether it is a one, or -1 if it is neither that nor a zero. */
static int read_symbol(const struct ledstrip_encoder *encoder, const u8 *frame, u32 *at)
{
	u32 length = encoder->symbol.bits, end = *at + length, bits = 0;

	for (; *at < end; ++*at)
		bits = bits << 1 | ((frame[*at / 8] ^ encoder->idle) >> (7 - *at % 8) & 1);

	if (bits == GENMASK(length - 1, length - encoder->symbol.high0))
		return 0;

	return bits == GENMASK(length - 1, length - encoder->symbol.high1) ? 1 : -1;
}

/* Negative if a symbol is unreadable. */
static int read_value(const struct ledstrip_encoder *encoder, const u8 *frame, u32 *at, u32 bits)
{
	int value = 0;

	while (bits--)
		value = value * 2 | read_symbol(encoder, frame, at);

	return value;
}

static void pulses_decode_to_the_nearest_step_between_two_resets(struct kunit *test)
{
	unsigned int round, i;

	for (round = 0; round < ROUNDS; round++) {
		struct sample sample = roll_sample(test, roll_one_wire_chip(test));
		const struct ledstrip_encoder *encoder = &sample.encoder;
		u8 *frame =
			encode(test, &sample, ledstrip_encoder_full_scale(encoder, false), 0x5a);
		u32 length = ledstrip_encoder_frame_bytes(encoder, sample.picture.count);
		u32 at = 8 * encoder->reset_bytes, depth = encoder->format->depth;
		u32 spare = 8 * encoder->format->spare_bytes;

		KUNIT_ASSERT_NULL(test, memchr_inv(frame, encoder->idle, encoder->reset_bytes));
		at += 8 * encoder->format->settings_before * encoder->symbol.bits;

		for (i = 0; i < sample.values; i++) {
			u32 level = sample.picture.values[i];
			u32 step = depth == 16 ? level : (level + 128) / 257;

			if (encoder->format == &ledstrip_format_tm1829 && i % 3 == 0)
				step = min(step, 0xfeU);
			KUNIT_ASSERT_EQ(test, read_value(encoder, frame, &at, depth), step);
			if ((i + 1) % encoder->channels == 0)
				KUNIT_ASSERT_EQ(test, read_value(encoder, frame, &at, spare), 0);
		}

		at += 8 * encoder->format->settings_after * encoder->symbol.bits;
		KUNIT_ASSERT_GE(test, length - at / 8, encoder->reset_bytes);
		KUNIT_ASSERT_NULL(test, memchr_inv(frame + at / 8, encoder->idle, length - at / 8));
	}
}

static void no_apa102_frame_exceeds_its_budget_or_falls_far_short(struct kunit *test)
{
	const struct ledstrip_chip chip = { &ledstrip_format_apa102, "BGR" };
	unsigned int round, p;

	for (round = 0; round < 5 * ROUNDS; round++) {
		struct sample sample = roll_sample(test, &chip);
		u32 count = sample.picture.count;
		u64 limit_ua = roll(test, 1000 * count, 40000 * count);
		u64 wanted_ua = 1000 * count + div_u64(20000 * sample.picture.sum, 65535);
		u64 lit = 0, draw_ua;
		struct ledstrip_scale scale;
		struct ledstrip_current_model model;
		u8 *pixel;

		sample.encoder.idle = 0;
		ledstrip_current_init(&model, &chip, &sample.encoder, count);
		scale = ledstrip_encoder_full_scale(&sample.encoder, round % 2);
		scale = ledstrip_current_limit(&model, &sample.picture, scale, false, limit_ua);
		pixel = 4 + encode(test, &sample, scale, 0);
		for (p = 0; p < count; p++, pixel += 4)
			lit += (pixel[0] & 31) * (pixel[1] + pixel[2] + pixel[3]);
		draw_ua = 1000 * count + DIV_ROUND_UP_ULL(20000 * lit, 31 * 255);

		/* One step of a channel is 78.4 uA. */
		KUNIT_ASSERT_LE(test, draw_ua, limit_ua);
		KUNIT_ASSERT_GE(test, draw_ua + 79 * (sample.values + 1), min(wanted_ua, limit_ua));
	}
}

static void more_input_never_gives_less_light(struct kunit *test)
{
	struct ledstrip_color *color = kunit_kzalloc(test, sizeof(*color), GFP_KERNEL);
	static const u8 order[] = { LEDSTRIP_RED, LEDSTRIP_GREEN, LEDSTRIP_BLUE };
	struct ledstrip_settings settings = {
		.gamma = { 100, 100, 100 },
		.brightness = 255,
		.balance = { 255, 255, 255 },
	};
	unsigned int round, i;

	KUNIT_ASSERT_NOT_NULL(test, color);
	ledstrip_color_init(color, 3, order);
	ledstrip_color_update(color, &settings, 129);

	for (round = 0; round < 30; round++) {
		u8 intensity[] = { 255, roll(test, 1, 254), 0 }, brightness;
		struct ledstrip_pixels pixel = { intensity, &brightness };
		u16 levels[3], before[3] = {};

		for (i = 0; i <= 255; i++) {
			brightness = i;
			ledstrip_color_apply(color, pixel, 1, NULL, levels);
			KUNIT_ASSERT_TRUE(test, i ? levels[0] >= 129 : !levels[0]);
			KUNIT_ASSERT_TRUE(test, levels[0] >= before[0] && levels[1] >= before[1]);
			KUNIT_ASSERT_TRUE(test, levels[0] >= levels[1] && !levels[2]);
			if (!round)
				KUNIT_ASSERT_EQ(test, levels[0], 257 * i);
			memcpy(before, levels, sizeof(before));
		}

		memset16(settings.gamma, roll(test, 100, 300), ARRAY_SIZE(settings.gamma));
		settings.brightness = roll(test, 1, 255);
		memset(settings.balance, roll(test, 1, 255), sizeof(settings.balance));
		ledstrip_color_update(color, &settings, 129);
	}
}

static struct kunit_case encoding_cases[] = {
	KUNIT_CASE(every_byte_is_written_and_inverting_complements_it),
	KUNIT_CASE(pulses_decode_to_the_nearest_step_between_two_resets),
	KUNIT_CASE(no_apa102_frame_exceeds_its_budget_or_falls_far_short),
	KUNIT_CASE(more_input_never_gives_less_light),
	{}
};

static struct kunit_suite encoding_suite = {
	.name = "ledstrip-encoding",
	.init = chance_init,
	.test_cases = encoding_cases,
};

kunit_test_suite(encoding_suite);
