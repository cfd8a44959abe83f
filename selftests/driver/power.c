// SPDX-License-Identifier: GPL-2.0-only
/* The current budget, judged by what the chip model would draw. */

#include "test.h"

#define BUDGET_UA	2000000
#define BUDGET		"strip-max-microamp = <2000000>; channel-microamp = <20000>;"

/* Checks the draw after each transfer, and at the end the driver's estimate. */
static bool stays_within(struct rig *rig, long budget_ua)
{
	if (fsync(rig->fd))
		return false;

	while (rig_step(rig)) {
		if (draw_ua(rig) > budget_ua) {
			printf("# %s draws %ld uA\n", rig->model->part.compatible, draw_ua(rig));
			return false;
		}
	}

	return labs(draw_ua(rig) - (long)get_number(rig_file(rig, "current_ua"))) <= 1;
}

TEST(all_white_stays_within_the_budget_by_every_path)
{
	struct rig *rig = rig_start("ws2812b", 100, "", BUDGET CHILDREN
				    "z { reg = <0>; span = <100>; label = \"z\"; };");

	for (int path = 0; path < 4; path++) {
		rig_write(rig, rig_plain(rig, 0), 300, 0);
		if (path == 0)
			rig_write(rig, rig_plain(rig, 255), 300, 0);
		if (path == 1)
			rig_stream(rig, rig_plain(rig, 255), 300);
		if (path == 2)
			put("/sys/class/leds/z/trigger", "default-on");
		for (int p = 99; path == 3 && p >= 0; p--) {
			put(rig_pixel(rig, p, "multi_intensity"), "255 255 255");
			ASSERT_TRUE(stays_within(rig, BUDGET_UA));
		}

		/* 1.9 A left for 6 A wanted: 80.75 of 255 */
		ASSERT_TRUE(stays_within(rig, BUDGET_UA));
		ASSERT_TRUE(rig_shows(rig, rig_plain(rig, 80)));
		ASSERT_EQ(0, memcmp(rig_plain(rig, 255), rig_read(rig), 300));
		put("/sys/class/leds/z/trigger", "none");
	}
}

TEST(a_picture_that_fits_is_untouched)
{
	struct rig *rig = rig_start("ws2812b", 100, "", BUDGET);
	uint8_t *frame = rig_plain(rig, 255);

	ASSERT_EQ(100000, get_number(rig_file(rig, "current_ua")));
	rig_write(rig, frame, 300, 0);
	rig_settle(rig);

	/* Exactly the budget: 95 channels. Short writes must bring the rest back up. */
	memset(frame + 95, 0, 205);
	rig_write(rig, frame + 95, 205, 95);
	ASSERT_TRUE(stays_within(rig, BUDGET_UA));
	ASSERT_TRUE(rig_shows(rig, frame));
	ASSERT_EQ(BUDGET_UA, draw_ua(rig));

	memset(frame + 3, 0, 297);
	rig_write(rig, frame, 300, 0);
	rig_settle(rig);
	ASSERT_TRUE(rig_shows(rig, frame));
}

TEST(dimming_is_even_and_no_more_than_needed)
{
	static const char * const chips[] = { "ws2812b", "ws2814", "lpd6803", "hd108", "apa102" };

	for (size_t i = 0; i < ARRAY_SIZE(chips); i++) {
		struct rig *rig = rig_start(chips[i], 100, "", BUDGET);
		double step = 1.0 / ((1 << rig->model->part.bits) - 1);

		if (exists(rig_file(rig, "high_depth")))
			put(rig_file(rig, "high_depth"), "1");

		for (int round = 0; round < 20; round++) {
			unsigned int size = round ? 1 + roll(30) : rig->size;
			double wanted_ua = 0;
			uint8_t *frame;

			rig_write(rig, random_bytes(size), size, 0);
			ASSERT_TRUE(stays_within(rig, BUDGET_UA));

			frame = rig_read(rig);
			for (unsigned int at = 0; at < rig->size; at++)
				wanted_ua += frame[at] * 20000 / 255.0;
			for (unsigned int at = 0; at < rig->size; at++) {
				double ideal = frame[at] / 255.0 * 1900000 / wanted_ua;
				double light = model_light(rig->model, at / rig->channels,
							   at % rig->channels);

				ASSERT_TRUE(fabs(ideal - light) < 1.1 * step);
			}
		}
	}
}

TEST(user_space_can_lower_the_limit_but_not_raise_it)
{
	struct rig *rig = rig_start("ws2812b", 100, "", BUDGET);
	char *limit = rig_file(rig, "current_limit_ua");

	rig_write(rig, rig_plain(rig, 255), 300, 0);
	rig_settle(rig);
	ASSERT_EQ(EINVAL, try_put(limit, "2000001"));
	ASSERT_EQ(EINVAL, try_put(limit, "0"));
	ASSERT_EQ(BUDGET_UA, get_number(limit));

	put(limit, "1300000");
	ASSERT_TRUE(stays_within(rig, 1300000));
	ASSERT_TRUE(rig_shows(rig, rig_plain(rig, 51)));
	put(limit, "1");
	ASSERT_TRUE(stays_within(rig, 100000));
	put(limit, "2000000");
	rig_settle(rig);
	ASSERT_TRUE(rig_shows(rig, rig_plain(rig, 80)));
}

TEST(without_a_budget_the_limit_is_free_and_skipped_pixels_count)
{
	struct rig *rig = rig_load("apa102", 10, "", "skip-pixels = <5>;");

	rig_fit(rig, "apa102", 15);
	rig->skip = 5;
	rig_write(rig, rig_plain(rig, 255), 30, 0);
	ASSERT_TRUE(stays_within(rig, 615000));
	put(rig_file(rig, "current_limit_ua"), "135000");
	ASSERT_TRUE(stays_within(rig, 135000));
	ASSERT_TRUE(rig_shows(rig, rig_plain(rig, 51)));
	put(rig_file(rig, "current_limit_ua"), "0");
	rig_settle(rig);
	ASSERT_TRUE(rig_shows(rig, rig_plain(rig, 255)));
}

TEST(a_ws2815_pixel_draws_by_its_brightest_channel)
{
	struct rig *rig = rig_start("ws2815", 100, "", "strip-max-microamp = <2000000>;");
	uint8_t *blue = rig_plain(rig, 0);

	rig_write(rig, rig_plain(rig, 255), 300, 0);
	rig_settle(rig);
	ASSERT_TRUE(rig_shows(rig, rig_plain(rig, 255)));
	ASSERT_EQ(100 * (2000 + 12000), get_number(rig_file(rig, "current_ua")));

	for (int p = 0; p < 100; p++)
		blue[3 * p + 2] = 255;
	rig_write(rig, blue, 300, 0);
	rig_settle(rig);
	ASSERT_EQ(100 * (2000 + 12000), get_number(rig_file(rig, "current_ua")));

	put(rig_file(rig, "current_limit_ua"), "440000");
	rig_settle(rig);
	ASSERT_EQ(51, rig_rgb(rig, 99));
}

TEST(a_limit_below_the_dark_draw_is_explained_once)
{
	struct rig *rig = rig_start("ws2815", 100, "", "strip-max-microamp = <150000>;");

	rig_write(rig, rig_plain(rig, 255), 300, 0);
	rig_settle(rig);
	ASSERT_TRUE(rig_shows(rig, rig_plain(rig, 0)));
	ASSERT_EQ(1, log_count("draw 200000 uA when dark, and the current limit is 150000 uA"));

	put(rig_file(rig, "current_limit_ua"), "140000");
	put(rig_file(rig, "current_limit_ua"), "140000");
	ASSERT_EQ(2, log_count("stays black"));
}

TEST(each_channel_may_have_its_own_current)
{
	static const long ua[] = { 8000, 10000, 12000, 20000 };
	struct rig *rig = rig_start("ws2814", 1, "",
				    "channel-microamp = <8000 10000 12000 20000>;");

	for (int c = 0; c < 4; c++) {
		uint8_t frame[4] = {};

		frame[c] = 255;
		rig_write(rig, frame, 4, 0);
		rig_settle(rig);
		ASSERT_EQ(1000 + ua[c], get_number(rig_file(rig, "current_ua")));
	}

	put(rig_file(rig, "current_limit_ua"), "11000");
	rig_write(rig, rig_plain(rig, 255), 4, 0);
	rig_settle(rig);
	ASSERT_TRUE(rig_shows(rig, rig_plain(rig, 51)));

	ASSERT_TRUE(refused(strip_node(0, "", "ws2814",
				       "chain-length = <1>; channel-microamp = <1 2 3>;"),
			    "channel-microamp", "each channel", NULL));
}

TEST(dithered_frames_each_stay_within_the_limit)
{
	struct rig *rig = rig_start("ws2812b", 30, "", "strip-max-microamp = <300000>;");

	put(rig_file(rig, "dither"), "1");
	for (int round = 0; round < 4; round++) {
		rig_write(rig, random_bytes(90), 90, 0);
		rig_settle(rig);
		for (int frames = 0; frames < 8; frames++) {
			ASSERT_TRUE(EVENTUALLY(rig_step(rig)));
			ASSERT_LE(draw_ua(rig), 300000);
			ASSERT_GE(draw_ua(rig), 295000);
		}
	}
}

TEST_HARNESS_MAIN
