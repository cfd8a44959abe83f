// SPDX-License-Identifier: GPL-2.0-only
/* Shows that the chip models reject the same bad frames as real chips. The driver is not used. */

#include "test.h"

static void send_bytes(struct model *model, uint32_t hz, const void *bytes, size_t size)
{
	struct sim_record record = { .hz = hz, .length = size, .kept = size };

	record.start_ns = model->last_end_ns;
	record.end_ns = model->last_end_ns;
	model_feed(model, &record, bytes);
}

static void repeat(struct model *model, uint32_t hz, const char *bytes, size_t size, int times)
{
	while (times--)
		send_bytes(model, hz, bytes, size);
}

static void zeros(struct model *model, int count)
{
	repeat(model, 3000000, "", 1, count);
}

/* Sends each pixel the same word, and returns the last one's red. */
static unsigned int last_red(struct model *model, int header, const char *word, size_t size,
			     int trailer)
{
	zeros(model, header);
	repeat(model, 3000000, word, size, model->fitted);
	zeros(model, trailer);

	return model_value(model, model->fitted - 1, 0);
}

TEST(lpd8806_with_too_few_zeros_drops_the_far_end_from_the_second_frame)
{
	struct model *enough = model_new("lpd8806", 65), *few = model_new("lpd8806", 66);

	ASSERT_EQ(1, last_red(enough, 0, "\x81\x81\x81", 3, 3));
	ASSERT_EQ(2, last_red(enough, 0, "\x82\x82\x82", 3, 3));

	ASSERT_EQ(1, last_red(few, 0, "\x81\x81\x81", 3, 2));
	ASSERT_EQ(1, last_red(few, 0, "\x82\x82\x82", 3, 2));
	ASSERT_EQ(2, model_value(few, 63, 0));
}

TEST(lpd8806_shows_a_byte_only_when_another_follows)
{
	struct model *model = model_new("lpd8806", 1);

	last_red(model, 0, "\x81\x82\x83", 3, 0);
	ASSERT_EQ(0, model_value(model, 0, 2));
	zeros(model, 1);
	ASSERT_EQ(3, model_value(model, 0, 2));
}

TEST(apa102_datasheet_trailer_is_too_short_for_a_long_strip)
{
	ASSERT_EQ(9, last_red(model_new("apa102", 64), 4, "\xff\0\0\x09", 4, 4));
	ASSERT_EQ(0, last_red(model_new("apa102", 66), 4, "\xff\0\0\x09", 4, 4));
	ASSERT_EQ(0, last_red(model_new("apa102", 8), 3, "\xff\0\0\x09", 4, 1));
}

TEST(apa102_trailer_of_ones_lights_a_surplus_pixel)
{
	struct model *model = model_new("apa102", 2);

	send_bytes(model, 1, "\0\0\0\0\xff\0\0\0\xff\xff\xff\xff\xff", 13);
	ASSERT_EQ(255, model_value(model, 1, 0));
}

TEST(sk9822_and_p9813_wait_for_32_zeros)
{
	ASSERT_EQ(0, last_red(model_new("sk9822", 1), 4, "\xff\0\0\x09", 4, 3));
	ASSERT_EQ(9, last_red(model_new("sk9822", 1), 4, "\xff\0\0\x09", 4, 4));
	ASSERT_EQ(0, last_red(model_new("p9813", 1), 4, "\xff\0\0\x09", 4, 3));
	ASSERT_EQ(9, last_red(model_new("p9813", 1), 4, "\xff\0\0\x09", 4, 4));
}

TEST(p9813_checks_its_flag)
{
	struct model *model = model_new("p9813", 1);

	last_red(model, 4, "\xff\0\0\xc0", 4, 4);
	ASSERT_EQ(1, model->faults);
}

TEST(lpd6803_and_hd108_need_a_trailing_clock_a_pixel)
{
	ASSERT_EQ(31, last_red(model_new("lpd6803", 16), 4, "\xff\xff", 2, 2));
	ASSERT_EQ(0, last_red(model_new("lpd6803", 17), 4, "\xff\xff", 2, 2));
	ASSERT_EQ(258, last_red(model_new("hd108", 8), 16, "\xff\xff\1\2\0\0\0\0", 8, 1));
	ASSERT_EQ(0, last_red(model_new("hd108", 9), 16, "\xff\xff\1\2\0\0\0\0", 8, 1));
}

TEST(ws2801_skips_a_frame_that_follows_too_soon)
{
	struct model *model = model_new("ws2801", 1);

	send_bytes(model, 1, "\1\1\1", 3);
	model_rest(model, 400000);
	ASSERT_EQ(0, model_value(model, 0, 0));
	send_bytes(model, 1, "\2\2\2", 3);
	model_rest(model, 500000);
	ASSERT_EQ(1, model_value(model, 0, 0));
}

static struct model *pulses(uint32_t hz, const char *symbols, int reset_bytes)
{
	struct model *model = model_new("ws2812b", 1);

	repeat(model, hz, symbols, 1, 12);
	zeros(model, reset_bytes);

	return model;
}

TEST(one_wire_measures_pulses)
{
	ASSERT_EQ(0x55, model_value(pulses(3000000, "\x8c", 150), 0, 0));
	ASSERT_EQ(0, pulses(3000000, "\x8c", 150)->faults);
	ASSERT_EQ(0, pulses(3000000, "\x8c", 150)->marginal);
	ASSERT_EQ(24, pulses(2400000, "\x8c", 150)->marginal);
	ASSERT_NE(0, pulses(1800000, "\x88", 150)->faults);
	ASSERT_NE(0, pulses(3500000, "\x88", 150)->faults);
	ASSERT_EQ(0xff, model_value(pulses(1500000, "\x88", 150), 0, 0));
}

TEST(one_wire_needs_a_full_reset)
{
	struct model *model = pulses(3000000, "\xcc", 140);

	ASSERT_EQ(0, model_value(model, 0, 0));
	send_bytes(model, 3000000, "\x88", 1);
	ASSERT_EQ(1, model->faults);
}

/* Sends each data bit as four SPI bits, 1000 for a 0 and @one for a 1, and then a reset. */
static struct model *one_wire(const char *chip, unsigned int fitted, uint8_t one, const char *data,
			      size_t size)
{
	struct model *model = model_new(chip, fitted);

	model->inverter = model->part.inverted;
	for (size_t bit = 0; bit < 8 * size; bit += 2) {
		unsigned int pair = data[bit / 8] >> (6 - bit % 8);
		uint8_t byte = (pair & 2 ? one : 8) << 4 | (pair & 1 ? one : 8);

		send_bytes(model, 3000000, &byte, 1);
	}
	zeros(model, 250);

	return model;
}

TEST(tm1914_wants_its_mode_first)
{
	struct model *model = one_wire("tm1914", 1, 0xc, "\xff\xff\xff\0\0\0\7\0\0", 9);

	ASSERT_EQ(0, model->faults);
	ASSERT_EQ(7, model_value(model, 0, 0));
	ASSERT_NE(0, one_wire("tm1914", 1, 0xc, "\xff\xff\xff\0\0\1\7\0\0", 9)->faults);
}

TEST(tm1829_takes_ff_for_a_command)
{
	ASSERT_EQ(0, one_wire("tm1829", 1, 0xc, "\xfe\xff\xff", 3)->faults);
	ASSERT_EQ(1, one_wire("tm1829", 1, 0xc, "\xff\0\0", 3)->faults);
}

TEST(fw1906_needs_a_sixth_byte)
{
	ASSERT_EQ(5, model_value(one_wire("fw1906", 1, 0xc, "\1\2\3\4\5\0", 6), 0, 4));
	ASSERT_EQ(0, model_value(one_wire("fw1906", 1, 0xc, "\1\2\3\4\5", 5), 0, 4));
}

TEST(sm16825_needs_long_ones_and_its_gains_after_the_last_pixel)
{
	static const char frame[] = "\0\1\0\2\0\3\0\4\0\5\x08\0\0\x9f";
	struct model *model = one_wire("sm16825", 1, 0xe, frame, 14);

	ASSERT_EQ(0, model->faults);
	ASSERT_EQ(5, model_value(model, 0, 4));
	ASSERT_EQ(0, memcmp("\1\0\0\0\1", model->currents, 5));
	ASSERT_NE(0, one_wire("sm16825", 1, 0xc, frame, 14)->faults);
	ASSERT_NE(0, one_wire("sm16825", 2, 0xe, frame, 14)->faults);
}

TEST(one_wire_takes_a_line_resting_high_for_a_green_bit)
{
	struct sim_record record = { .start_ns = 1000000, .end_ns = 1000000, .hz = 3000000,
				     .flags = SIM_IDLE_HIGH };
	struct model *model = model_new("ws2812b", 1);

	model_feed(model, &record, NULL);
	repeat(model, 3000000, "\x88", 1, 12);
	zeros(model, 150);
	ASSERT_EQ(0x80, model_value(model, 0, 1));
}

TEST_HARNESS_MAIN
