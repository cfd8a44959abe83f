// SPDX-License-Identifier: GPL-2.0-only
/* Strips as they are really built: pixel maps, mixed reels, and channels that differ. */

#include "test.h"

static struct rig *start(const char *chip, unsigned int length, unsigned int fitted,
			 const char *properties)
{
	struct rig *rig = rig_load(chip, length, "", properties);

	rig_fit(rig, chip, fitted);
	rig_settle(rig);

	return rig;
}

/* Whether each position shows the grey that @greys has for it. */
static bool shows_greys(struct rig *rig, const char *greys)
{
	rig_settle(rig);
	for (unsigned int p = 0; p < rig->model->fitted; p++) {
		if (rig_rgb(rig, p) != (uint8_t)greys[p] * 0x010101U) {
			printf("# position %u shows %06x\n", p, rig_rgb(rig, p));
			return false;
		}
	}

	return !rig->model->faults;
}

TEST(a_map_numbers_the_positions_and_hides_the_rest)
{
	static const struct {
		const char *properties, *greys;
		unsigned int fitted;
	} cases[] = {
		{ "pixel-map = <0 0>, <4 2>;", "\1\0\4\3\2", 5 },
		{ "pixel-map = <0 0>, <4 2>; reversed;", "\4\0\1\2\3", 5 },
		{ "pixel-map = <0 0>, <4 2>; skip-pixels = <2>;", "\0\0\1\0\4\3\2", 7 },
		{ "pixel-map = <2 3>, <0 1>;", "\3\4\1\2\0", 5 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct rig *rig = start("ws2812b", 5, cases[i].fitted, cases[i].properties);

		ASSERT_EQ(4, rig->pixels);
		ASSERT_EQ(5, count_matches("/sys/class/leds/s:*"));
		rig_stream(rig, "\1\1\1\2\2\2\3\3\3\4\4\4", 12);
		ASSERT_TRUE(shows_greys(rig, cases[i].greys));
		ASSERT_EQ(0, log_count("ignored"));
	}
}

TEST(a_childs_reg_counts_mapped_pixels)
{
	struct rig *rig = start("apa102", 5, 5, "pixel-map = <0 0>, <4 2>;" CHILDREN
				"z { reg = <1>; span = <2>; label = \"z\"; };");

	put("/sys/class/leds/z/brightness", "9");
	ASSERT_TRUE(shows_greys(rig, "\0\0\0\11\11"));
}

TEST(random_maps_stay_right_under_short_frames_and_a_limit)
{
	for (int round = 0; round < 6; round++) {
		unsigned int cuts[] = { 0, 1 + roll(20), 25 + roll(20), 50 + roll(20), 80 };
		unsigned int positions[80], count = 0, turn = roll(4), skip = roll(3);
		bool reversed = roll(2);
		char *map = "";
		struct rig *rig;

		for (unsigned int i = 0; i < 4; i++) {
			unsigned int part = (turn + 3 * i) % 4, low = cuts[part];
			unsigned int high = cuts[part + 1] - 1 - (part ? roll(3) : 0);
			bool backwards = roll(2);

			map = str("%s %u %u", map, backwards ? high : low, backwards ? low : high);
			for (unsigned int n = 0; n <= high - low; n++)
				positions[count++] = skip + (backwards ? high - n : low + n);
		}
		rig = start("ws2812b", 80, 80 + skip,
			    str("pixel-map = <%s>; skip-pixels = <%u>; pixel-leds = <0>; %s",
				map, skip, reversed ? "reversed;" : ""));
		ASSERT_EQ(count, rig->pixels);

		for (int step = 0; step < 12; step++) {
			unsigned int at = roll(rig->size), size = 1 + roll(rig->size - at);
			long lit = 0, wanted = 0;
			uint8_t *frame;

			rig_write(rig, random_bytes(size), roll(2) ? size : 1, at);
			rig_settle(rig);
			frame = rig_read(rig);
			for (unsigned int i = 0; i < rig->size; i++) {
				unsigned int p = positions[reversed ? count - 1 - i / 3 : i / 3];

				ASSERT_EQ(frame[i], model_value(rig->model, p, i % 3));
				wanted += frame[i];
			}
			for (unsigned int i = 0; i < 3 * rig->model->fitted; i++)
				lit += model_value(rig->model, i / 3, i % 3);
			ASSERT_EQ(wanted, lit);
			ASSERT_GE(1, labs(draw_ua(rig) -
					  (long)get_number(rig_file(rig, "current_ua"))));
		}

		rig_write(rig, rig_plain(rig, 255), rig->size, 0);
		put(rig_file(rig, "current_limit_ua"), "500000");
		rig_settle(rig);
		ASSERT_TRUE(draw_ua(rig) <= 500000 && draw_ua(rig) > 480000);
		rig_close(rig);
	}
}

TEST(a_frame_ends_at_the_last_position_that_changed)
{
	struct rig *rig = start("ws2812b", 100, 100, "pixel-map = <50 99>, <0 49>;");
	uint32_t whole = rig->capture.record.length;

	put(rig_pixel(rig, 50, "brightness"), "9");
	rig_settle(rig);
	ASSERT_EQ(0x090909, rig_rgb(rig, 0));
	ASSERT_LT(rig->capture.record.length, whole / 2);
}

TEST(a_wrong_map_is_refused)
{
	static const char * const cases[][2] = {
		{ "pixel-map = <0 5>;", "found position 5, allowed 0 to 4" },
		{ "pixel-map = <0 2>, <4 2>;", "found position 2 twice" },
		{ "pixel-map = <0 1 2>;", "found 3 cells" },
		{ "pixel-map;", "found 0 cells" },
		{ "pixel-map = <0 1>;" CHILDREN "a { reg = <2>; };", "found 2, allowed 0 to 1" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
		EXPECT_TRUE(refused(strip_node(0, "", "apa102",
					       str("chain-length = <5>; %s", cases[i][0])),
				    cases[i][1], NULL));
}

/* An RGB pixel and then three RGBW ones, whose 15 bytes a model of RGB pixels can read. */
static struct rig *start_mixed(void)
{
	struct rig *rig = rig_load("sk6812", 4, "", "channel-microamp = <20000>;"
				   RGBW CHILDREN "a { reg = <0>; color-mapping = <2 1 3>; };");

	rig->model = model_new("sk6812", 6);
	rig_settle(rig);

	return rig;
}

static bool wire_has(struct rig *rig, const char *bytes)
{
	/* The sixth pixel must get no data. */
	rig->model->pixels[5].shown[0] = 99;
	rig_settle(rig);
	for (int i = 0; i < 15; i++) {
		if (rig->model->pixels[i / 3].shown[i % 3] != (uint8_t)bytes[i]) {
			printf("# byte %d is %u\n", i, rig->model->pixels[i / 3].shown[i % 3]);
			return false;
		}
	}

	return rig->model->pixels[5].shown[0] == 99 && !rig->model->faults;
}

TEST(an_rgb_pixel_on_an_rgbw_strip_takes_three_bytes)
{
	struct rig *rig = start_mixed();

	ASSERT_EQ(16, rig->size);
	ASSERT_EQ(0, log_count("ignored"));
	rig_stream(rig, "\1\2\3\0\4\5\6\7\10\11\12\13\14\15\16\17", 16);
	ASSERT_TRUE(wire_has(rig, "\2\1\3\5\4\6\7\11\10\12\13\15\14\16\17"));

	/* It has no white LED to draw current, or to move light to. */
	rig_stream(rig, "\xff\xff\xff\xff\xff\xff\xff\0\0\0\0\0\0\0\0\0", 16);
	put(rig_file(rig, "auto_white"), "1");
	ASSERT_TRUE(wire_has(rig, "\xff\xff\xff\0\0\0\xff\0\0\0\0\0\0\0\0"));
	ASSERT_EQ(4000 + 4 * 20000, get_number(rig_file(rig, "current_ua")));
}

TEST(a_childs_white_balance_multiplies_the_strips)
{
	const uint8_t wanted[] = {
		255, 128, 255, 255, 255, 64, 0, 255, 1, 128, 255, 51, 255, 64, 0, 255
	};
	struct rig *rig = rig_start("sk6812", 4, "", RGBW CHILDREN
				    "z { reg = <1>; span = <3>; white-balance = <255 128 0>; };"
				    "a { reg = <2>; white-balance = <1 255 255 51>; };"
				    "b { reg = <3>; color-mapping = <2 1 3 0>; };");

	put(rig_file(rig, "white_balance"), "255 128 255 255");
	rig_write(rig, rig_plain(rig, 255), rig->size, 0);
	rig_settle(rig);
	ASSERT_TRUE(rig_shows(rig, wanted));

	/* Full intensity still never rounds to black. */
	put(rig_file(rig, "brightness"), "1");
	rig_settle(rig);
	ASSERT_EQ(1, model_value(rig->model, 2, 0));
}

TEST(each_channel_may_have_its_own_gamma)
{
	static const char * const wrong[] = { "2 2", "2 2 2 2", "2 2 4", "2 2 x", "2,2,2" };
	static const double gammas[] = { 1, 2.2, 2.85 };
	struct rig *rig = rig_start("ws2812b", 2, "", "");

	put(rig_file(rig, "gamma"), "1 2.2 2.85\n");
	for (size_t i = 0; i < ARRAY_SIZE(wrong); i++)
		ASSERT_EQ(EINVAL, try_put(rig_file(rig, "gamma"), wrong[i]));
	ASSERT_STREQ("1.0 2.2 2.85", get(rig_file(rig, "gamma")));

	rig_write(rig, rig_plain(rig, 200), rig->size, 0);
	put(rig_pixel(rig, 1, "brightness"), "180");
	rig_settle(rig);
	for (int i = 0; i < 6; i++)
		ASSERT_EQ(lround(255 * pow(200 / 255.0 * (i < 3 ? 1 : 180 / 255.0), gammas[i % 3])),
			  model_value(rig->model, i / 3, i % 3));

	put(rig_file(rig, "gamma"), "2 2.0 2.00");
	ASSERT_STREQ("2.0", get(rig_file(rig, "gamma")));
	rig_settle(rig);
	ASSERT_EQ(0x9d9d9d, rig_rgb(rig, 0));
}

TEST_HARNESS_MAIN
