// SPDX-License-Identifier: GPL-2.0-only
/* Dim light, dithering, the white LED, and strips that are strung otherwise. */

#include "test.h"

#define ALL	"/sys/class/leds/s:rgb:all/"

/* Whether the wire stays still, once the frames under way have gone. */
static bool goes_idle(struct rig *rig)
{
	sleep_ms(100);
	rig_settle(rig);
	sleep_ms(200);

	return !rig_drain(rig);
}

TEST(full_intensity_never_rounds_to_black)
{
	static const char * const chips[] = { "ws2812b", "lpd6803", "hd108" };

	for (size_t i = 0; i < ARRAY_SIZE(chips); i++) {
		struct rig *rig = rig_start(chips[i], 2, "", "");

		put(rig_file(rig, "gamma"), "2.2");
		rig_write(rig, "\xff\xff\xff\xff\0\0", 6, 0);
		put(rig_pixel(rig, 1, "brightness"), "1");
		for (int brightness = 0; brightness <= 14; brightness++) {
			put(rig_file(rig, "brightness"), str("%d", brightness));
			rig_settle(rig);
			for (int c = 0; c < 3; c++)
				ASSERT_EQ(!brightness, !model_value(rig->model, 0, c));
			ASSERT_EQ(!!brightness << 16, rig_rgb(rig, 1));
		}

		put(rig_file(rig, "white_balance"), "1 0 255");
		rig_settle(rig);
		ASSERT_TRUE(model_value(rig->model, 0, 0) && !model_value(rig->model, 0, 1));

		put(rig_file(rig, "current_limit_ua"), "2000");
		rig_settle(rig);
		ASSERT_TRUE(rig_shows(rig, rig_plain(rig, 0)));
	}
}

TEST(dithering_brings_the_average_within_an_eighth_of_a_step)
{
	static const struct {
		const char *chip;
		unsigned int pixels, cycle;
	} strips[] = { { "ws2812b", 60, 8 }, { "ws2812b", 144, 4 }, { "lpd6803", 60, 8 } };

	for (size_t i = 0; i < ARRAY_SIZE(strips); i++) {
		struct rig *rig = rig_start(strips[i].chip, strips[i].pixels, "", "");
		double steps = (1 << rig->model->part.bits) - 1;
		unsigned int *sums = calloc(rig->size, sizeof(*sums));
		uint8_t *frame = random_bytes(rig->size);

		put(rig_file(rig, "gamma"), "2.2");
		put(rig_file(rig, "brightness"), "64");
		put(rig_file(rig, "dither"), "1");
		rig_write(rig, frame, rig->size, 0);
		rig_settle(rig);

		for (unsigned int n = 0; n < strips[i].cycle; n++) {
			ASSERT_TRUE(EVENTUALLY(rig_step(rig)));
			for (unsigned int at = 0; at < rig->size; at++)
				sums[at] += model_value(rig->model, at / 3, at % 3);
		}
		for (unsigned int at = 0; at < rig->size; at++) {
			double wanted = pow(frame[at] * 64 / 65025.0, 2.2) * steps;

			/* Levels have 16 bits, which is a 500th of a step at worst. */
			ASSERT_TRUE(fabs(wanted - (double)sums[at] / strips[i].cycle) < 0.127);
		}
		ASSERT_EQ(0, rig->model->faults);
		rig_close(rig);
	}
}

TEST(dithered_pixels_take_turns)
{
	struct rig *rig = rig_start("apa102", 16, "", "");

	/* 64 * 1 / 255 is a quarter of a step. */
	put(rig_file(rig, "dither"), "1");
	put(ALL "multi_intensity", "64 0 0");
	put(ALL "brightness", "1");
	rig_settle(rig);
	for (int n = 0; n < 8; n++) {
		unsigned int lit = 0;

		ASSERT_TRUE(EVENTUALLY(rig_step(rig)));
		for (int p = 0; p < 16; p++)
			lit += model_value(rig->model, p, 0);
		ASSERT_EQ(4, lit);
	}
}

TEST(dithering_rests_without_fractions_or_when_frames_are_slow)
{
	struct rig *rig = rig_start("ws2812b", 10, "", "");

	ASSERT_STREQ("0", get(rig_file(rig, "dither")));
	ASSERT_EQ(EINVAL, try_put(rig_file(rig, "dither"), "2"));
	put(rig_file(rig, "dither"), "1");
	ASSERT_TRUE(rig_shows_random(rig));
	ASSERT_TRUE(goes_idle(rig));

	put(rig_pixel(rig, 9, "brightness"), "77");
	ASSERT_FALSE(goes_idle(rig));
	put(rig_pixel(rig, 9, "brightness"), "0");
	ASSERT_TRUE(goes_idle(rig));
	ASSERT_TRUE(rig_shows(rig, rig_read(rig)));

	rig = rig_start("ws2812b", 400, "", "pixel-leds = <0>;");
	put(rig_file(rig, "dither"), "1");
	put(ALL "multi_intensity", "100 100 100");
	put(ALL "brightness", "77");
	ASSERT_TRUE(goes_idle(rig));
	ASSERT_TRUE(rig_shows(rig, rig_plain(rig, 30)));
}

TEST(auto_white_moves_the_common_part_to_white)
{
	const char *frame = "\x40\x20\x30\x00\x40\x20\x30\xf0\xff\xff\xff\x00";
	struct rig *rig = rig_start("sk6812", 3, "", RGBW);

	rig_write(rig, frame, 12, 0);
	rig_settle(rig);
	ASSERT_TRUE(rig_shows(rig, (uint8_t *)frame));

	put(rig_file(rig, "auto_white"), "1");
	rig_settle(rig);
	ASSERT_TRUE(rig_shows(rig, (uint8_t *)"\x20\x00\x10\x20\x31\x11\x21\xff\0\0\0\xff"));
	ASSERT_EQ(0, memcmp(frame, rig_read(rig), 12));

	put(rig_file(rig, "white_balance"), "255 255 0 128");
	rig_settle(rig);
	ASSERT_TRUE(rig_shows(rig, (uint8_t *)"\x20\x00\x00\x10\x31\x11\x00\x80\0\0\0\x80"));

	put(rig_file(rig, "gamma"), "2.2");
	put(rig_file(rig, "brightness"), "1");
	rig_settle(rig);
	ASSERT_TRUE(rig_shows(rig, (uint8_t []){ [11] = 1 }));

	ASSERT_FALSE(exists(rig_file(rig_start("ws2812b", 1, "", ""), "auto_white")));
}

TEST(pixel_0_of_a_reversed_strip_is_the_last_on_the_wire)
{
	struct rig *rig = rig_load("ws2812b", 5, "", "reversed; skip-pixels = <1>;");
	uint32_t whole;

	rig_fit(rig, "ws2812b", 6);
	rig_write(rig, "\1\2\3\4\5\6", 6, 0);
	rig_settle(rig);
	whole = rig->capture.record.length;
	put(rig_pixel(rig, 4, "brightness"), "9");
	rig_settle(rig);

	ASSERT_LT(rig->capture.record.length, whole);
	for (int p = 0; p < 6; p++)
		ASSERT_EQ(((uint32_t []){ 0, 0x090909, 0, 0, 0x040506, 0x010203 })[p],
			  rig_rgb(rig, p));
}

TEST(reels_on_one_line_keep_their_own_orders)
{
	static const uint16_t wire[][3] = {
		{ 2, 1, 3 }, { 2, 1, 3 }, { 3, 2, 1 }, { 3, 2, 1 }, { 1, 2, 3 }, { 2, 1, 3 },
	};

	for (int reversed = 0; reversed < 2; reversed++) {
		struct rig *rig = rig_start("ws2812b", 6, "", str("%s %s %s %s",
			reversed ? "reversed;" : "", CHILDREN,
			"a { reg = <4>; color-mapping = <1 2 3>; };",
			"z { reg = <2>; span = <3>; color-mapping = <3 2 1>; };"));

		put(ALL "multi_intensity", "1 2 3");
		put(ALL "brightness", "255");
		rig_settle(rig);
		for (int p = 0; p < 6; p++)
			ASSERT_EQ(0, memcmp(wire[p], rig->model->pixels[reversed ? 5 - p : p].shown,
					    6));
		ASSERT_STREQ("red green blue", get(rig_pixel(rig, 4, "multi_index")));
	}
}

TEST_HARNESS_MAIN
