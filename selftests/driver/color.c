// SPDX-License-Identifier: GPL-2.0-only
/* Brightness, gamma, white balance and high depth, against floating point. */

#include "test.h"

TEST(settings_start_neutral_and_refuse_bad_values)
{
	static const char * const wrong[][2] = {
		{ "brightness", "256" }, { "brightness", "-1" }, { "brightness", "dim" },
		{ "gamma", "0.99" }, { "gamma", "3.01" }, { "gamma", "22" }, { "gamma", "2,2" },
		{ "gamma", "2." }, { "gamma", "2.222" }, { "gamma", "-2" }, { "gamma", "\n" },
		{ "white_balance", "1 2" }, { "white_balance", "1 2 3 4" },
		{ "white_balance", "1 2 256" }, { "white_balance", "1 2 4294967299" },
		{ "high_depth", "2" }, { "current_limit_ua", "4294967296" },
		{ "current_limit_ua", "-1" },
	};
	struct rig *rig = rig_start("apa102", 1, "", "");

	for (size_t i = 0; i < ARRAY_SIZE(wrong); i++) {
		EXPECT_NE(0, try_put(rig_file(rig, wrong[i][0]), wrong[i][1]))
			TH_LOG("%s took %s", wrong[i][0], wrong[i][1]);
	}

	ASSERT_STREQ("255", get(rig_file(rig, "brightness")));
	ASSERT_STREQ("1.0", get(rig_file(rig, "gamma")));
	ASSERT_STREQ("255 255 255", get(rig_file(rig, "white_balance")));
	ASSERT_STREQ("0", get(rig_file(rig, "high_depth")));
	ASSERT_STREQ("0", get(rig_file(rig, "current_limit_ua")));
	ASSERT_EQ(0, rig_settle(rig));

	ASSERT_FALSE(exists(rig_file(rig_start("ws2812b", 1, "", ""), "high_depth")));
}

TEST(order_names_the_channels_as_they_go_on_the_wire)
{
	static const char * const orders[][3] = {
		{ "ws2812b", "", "green red blue" },
		{ "ws2805", "", "green red blue amber white" },
		{ "sk6812", "color-mapping = <0 3 1 2>;", "white blue red green" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(orders); i++) {
		struct rig *rig = rig_start(orders[i][0], 1, "", orders[i][1]);

		ASSERT_STREQ(orders[i][2], get(rig_file(rig, "order")));
	}
}

TEST(gamma_is_read_back_as_written)
{
	static const char * const forms[][2] = {
		{ "2", "2.0" }, { "2.2\n", "2.2" }, { "1.05", "1.05" }, { "3.000", "3.0" },
		{ "2.8\r\n", "2.8" },
	};
	struct rig *rig = rig_start("apa102", 1, "", "");

	for (size_t i = 0; i < ARRAY_SIZE(forms); i++) {
		put(rig_file(rig, "gamma"), forms[i][0]);
		ASSERT_STREQ(forms[i][1], get(rig_file(rig, "gamma")));
	}
}

TEST(the_result_is_rounded_once_at_the_depth_of_the_chip)
{
	static const char * const chips[] = { "ws2812b", "ws2814", "hd108", "ws2816", "ucs8903" };

	for (size_t i = 0; i < ARRAY_SIZE(chips); i++) {
		struct rig *rig = rig_start(chips[i], 40, "", "");
		double steps = (1 << rig->model->part.bits) - 1;
		uint8_t *frame = random_bytes(rig->size);

		rig_write(rig, frame, rig->size, 0);
		put(rig_pixel(rig, 7, "brightness"), "77");

		for (int round = 0; round < 6; round++) {
			uint8_t *balance = random_bytes(4), brightness = 128 + roll(128);
			double gamma = round ? 1 + roll(201) / 100.0 : 1;

			put(rig_file(rig, "brightness"), str("%u", brightness));
			put(rig_file(rig, "gamma"), str("%.2f", gamma));
			put(rig_file(rig, "white_balance"),
			    str(rig->channels == 3 ? "%u %u %u" : "%u %u %u %u", balance[0],
				balance[1], balance[2], balance[3]));
			rig_settle(rig);

			for (unsigned int at = 0; at < rig->size; at++) {
				unsigned int p = at / rig->channels, c = at % rig->channels;
				double in = frame[at] / 255.0 * (p == 7 ? 77 / 255.0 : 1);
				double out = pow(in * brightness / 255, gamma) * balance[c] / 255;

				out *= steps;
				ASSERT_TRUE(fabs(out - model_value(rig->model, p, c)) < 0.51);
			}
		}
		ASSERT_EQ(0, memcmp(frame, rig_read(rig), 7 * rig->channels));
	}
}

TEST(high_depth_keeps_the_hue_and_never_dips_in_a_fade)
{
	struct rig *rig = rig_start("apa102", 1, "", "");
	double before[2] = {};

	put(rig_file(rig, "high_depth"), "1");
	put(rig_pixel(rig, 0, "multi_intensity"), "255 128 0");
	for (int b = 1; b <= 255; b++) {
		put(rig_pixel(rig, 0, "brightness"), str("%d", b));
		rig_settle(rig);

		ASSERT_TRUE(fabs(model_light(rig->model, 0, 0) * 255 / b - 1) < 0.01);
		ASSERT_TRUE(fabs(model_light(rig->model, 0, 1) * 255 / b - 128 / 255.0) < 0.02);
		ASSERT_EQ(0, model_value(rig->model, 0, 2));
		for (int c = 0; c < 2; c++) {
			ASSERT_TRUE(model_light(rig->model, 0, c) >= before[c]);
			before[c] = model_light(rig->model, 0, c);
		}
	}
	ASSERT_EQ(0xff8000, rig_rgb(rig, 0));
}

TEST(high_depth_has_over_a_thousand_levels)
{
	struct rig *rig = rig_start("sk9822", 256, "", "");
	static bool seen[31 * 255 + 1];
	unsigned int levels = 0;
	uint8_t ramp[256 * 3];

	for (size_t i = 0; i < sizeof(ramp); i++)
		ramp[i] = i / 3;
	rig_write(rig, ramp, sizeof(ramp), 0);
	put(rig_file(rig, "high_depth"), "1");

	for (int b = 255; b > 0; b -= 2) {
		unsigned int before = 0;

		put(rig_file(rig, "brightness"), str("%d", b));
		rig_settle(rig);
		for (int p = 0; p < 256; p++) {
			unsigned int level = lround(model_light(rig->model, p, 0) * 31 * 255);

			ASSERT_GE(level, before);
			levels += !seen[level];
			seen[level] = true;
			before = level;
		}
	}
	ASSERT_GE(levels, 1000);
}

TEST_HARNESS_MAIN
