// SPDX-License-Identifier: GPL-2.0-only
/* Strips with a warm and a cold white LED. */

#include "test.h"

#define ALL	"/sys/class/leds/s:rgb:all/"
#define COLD	3
#define WARM	4

/* Black bodies in sRGB, for the CIE 1931 observer. */
static const struct {
	double kelvin;
	uint8_t rgb[3];
} bodies[] = {
	{ 2700, { 255, 173, 88 } }, { 3000, { 255, 184, 109 } }, { 3300, { 255, 193, 127 } },
	{ 4000, { 255, 211, 165 } }, { 4500, { 255, 221, 188 } }, { 5700, { 255, 240, 232 } },
	{ 6500, { 255, 255, 255 } },
};

static struct rig *start_auto_white(unsigned int pixels, const char *properties)
{
	struct rig *rig = rig_start("ws2805", pixels, "", properties);

	put(rig_file(rig, "auto_white"), "1");

	return rig;
}

static void show_bodies(struct rig *rig)
{
	for (size_t p = 0; p < ARRAY_SIZE(bodies); p++)
		rig_write(rig, bodies[p].rgb, 3, 5 * p);
	rig_settle(rig);
}

/* Whether one pixel that is given @in shows @out. */
static bool turns(struct rig *rig, const char *in, const char *out)
{
	rig_write(rig, in, 5, 0);
	rig_settle(rig);

	return rig_shows(rig, (const uint8_t *)out);
}

TEST(only_two_whites_have_temperatures)
{
	static const char * const files[] = { "warm_white_kelvin", "cold_white_kelvin" };
	static const char * const wrong[] = { "1799", "10001", "0", "-1", "2700K", "68236", "\n" };
	struct rig *rig = rig_start("ws2805", 1, "", "");

	for (size_t i = 0; i < 2 * ARRAY_SIZE(wrong); i++)
		ASSERT_EQ(EINVAL, try_put(rig_file(rig, files[i % 2]), wrong[i / 2]));
	ASSERT_STREQ("2700", get(rig_file(rig, files[0])));
	ASSERT_STREQ("6500", get(rig_file(rig, files[1])));

	put(rig_file(rig, files[0]), "1800");
	put(rig_file(rig, files[1]), "10000");
	ASSERT_STREQ("1800", get(rig_file(rig, files[0])));
	ASSERT_STREQ("10000", get(rig_file(rig, files[1])));

	rig = rig_start("sk6812", 1, "", RGBW);
	ASSERT_FALSE(exists(rig_file(rig, files[0])) || exists(rig_file(rig, files[1])));
}

TEST(auto_white_shares_the_light_by_mireds_at_any_gamma)
{
	static const char * const gammas[] = { "1.0", "2.2", "3.0", "2.2 2.4 2.0 1.0 3.0" };
	static const double leds[][2] = { { 2700, 6500 }, { 2200, 8000 }, { 6500, 2700 } };
	struct rig *rig = start_auto_white(ARRAY_SIZE(bodies), "");

	for (size_t i = 0; i < ARRAY_SIZE(gammas) * ARRAY_SIZE(leds); i++) {
		double warm = leds[i % ARRAY_SIZE(leds)][0], cold = leds[i % ARRAY_SIZE(leds)][1];

		put(rig_file(rig, "gamma"), gammas[i / ARRAY_SIZE(leds)]);
		put(rig_file(rig, "warm_white_kelvin"), str("%.0f", warm));
		put(rig_file(rig, "cold_white_kelvin"), str("%.0f", cold));
		show_bodies(rig);

		for (size_t p = 0; p < ARRAY_SIZE(bodies); p++) {
			double share = (1 / bodies[p].kelvin - 1 / cold) / (1 / warm - 1 / cold);

			ASSERT_TRUE(fabs(model_light(rig->model, p, WARM) - share) < 0.015);
			ASSERT_TRUE(fabs(model_light(rig->model, p, COLD) - (1 - share)) < 0.015);
			for (int c = 0; c < 3; c++)
				ASSERT_TRUE(model_light(rig->model, p, c) < 0.015);
		}
	}
}

TEST(what_the_whites_cannot_give_stays_in_red_green_and_blue)
{
	struct rig *rig = start_auto_white(1, "");

	ASSERT_TRUE(turns(rig, "\xff\x80\0\0\0", "\xff\x80\0\0\0"));
	ASSERT_TRUE(turns(rig, "\0\xff\xff\0\0", "\0\xff\xff\0\0"));
	ASSERT_TRUE(turns(rig, "\x80\x80\xff\0\0", "\0\0\x7f\x80\0"));

	/* 2200 K has a little over half the blue of the warm LED's 2700 K. */
	ASSERT_TRUE(turns(rig, "\xff\x96\x2f\0\0", "\x74\x38\0\0\x8b"));

	/* The warm LED has room for a fifth. */
	ASSERT_TRUE(turns(rig, "\xff\xad\x58\x10\xcc", "\xcc\x8a\x46\x10\xff"));
}

TEST(a_warm_white_with_a_balance_of_0_is_not_used)
{
	struct rig *rig = start_auto_white(1, "");

	put(rig_file(rig, "white_balance"), "255 255 255 255 51");
	ASSERT_TRUE(turns(rig, "\xff\xad\x58\0\0", "\0\0\0\0\x33"));
	put(rig_file(rig, "white_balance"), "255 255 255 255 0");
	ASSERT_TRUE(turns(rig, "\xff\xad\x58\0\0", "\xa7\x55\0\x58\0"));

	rig = start_auto_white(1, CHILDREN
			       "z { reg = <0>; white-balance = <255 255 255 255 0>; };");
	ASSERT_TRUE(turns(rig, "\xff\xad\x58\0\0", "\xa7\x55\0\x58\0"));
}

TEST(equal_temperatures_share_evenly)
{
	struct rig *rig = start_auto_white(1, "");

	put(rig_file(rig, "warm_white_kelvin"), "6500");
	ASSERT_TRUE(turns(rig, "\x80\x80\x80\0\0", "\0\0\0\x40\x40"));
}

TEST(a_dim_temperature_keeps_one_step_of_the_nearer_white)
{
	struct rig *rig = start_auto_white(ARRAY_SIZE(bodies), "");

	put(rig_file(rig, "gamma"), "2.2");
	put(rig_file(rig, "brightness"), "1");
	show_bodies(rig);
	for (size_t p = 0; p < ARRAY_SIZE(bodies); p++)
		for (int c = 0; c < 5; c++)
			ASSERT_EQ(c == (bodies[p].kelvin < 3800 ? WARM : COLD),
				  model_value(rig->model, p, c));
}

TEST(two_whites_that_add_up_to_full_never_round_to_black)
{
	for (int own = 0; own < 2; own++) {
		struct rig *rig = rig_start("ws2805", 1, "", !own ? "" : CHILDREN
					    "z { reg = <0>; white-balance = <9 9 9 9 9>; };");

		put(rig_file(rig, "gamma"), "2.2");
		put(rig_file(rig, "brightness"), "1");
		ASSERT_TRUE(turns(rig, "\0\0\0\x80\x7f", "\0\0\0\1\0"));
		ASSERT_TRUE(turns(rig, "\0\0\0\x7f\x7f", "\0\0\0\0\0"));
		ASSERT_TRUE(turns(rig, "\0\0\0\x64\xc8", "\0\0\0\0\1"));

		put(ALL "multi_intensity", "0 0 0 100 200");
		for (int i = 0; i < 4; i++) {
			put(ALL "brightness", i & 1 ? "1" : "0");
			put(rig_file(rig, "brightness"), i & 2 ? "255" : "0");
			rig_settle(rig);
			ASSERT_TRUE(rig_shows(rig, (uint8_t []){ [WARM] = i == 3 }));
		}
	}
}

TEST(every_temperature_draws_one_leds_current_and_keeps_its_mix_at_the_limit)
{
	struct rig *rig = start_auto_white(ARRAY_SIZE(bodies), "");
	long idle_ua = 1000 * ARRAY_SIZE(bodies), lit_ua = 12000 * ARRAY_SIZE(bodies);
	double full[ARRAY_SIZE(bodies)][5];

	show_bodies(rig);
	ASSERT_LT(labs(get_number(rig_file(rig, "current_ua")) - idle_ua - lit_ua), lit_ua / 100);
	for (unsigned int at = 0; at < rig->size; at++)
		full[at / 5][at % 5] = model_light(rig->model, at / 5, at % 5);

	put(rig_file(rig, "current_limit_ua"), str("%ld", idle_ua + lit_ua / 2));
	rig_settle(rig);
	for (unsigned int at = 0; at < rig->size; at++)
		ASSERT_TRUE(fabs(model_light(rig->model, at / 5, at % 5) -
				 full[at / 5][at % 5] / 2) < 0.01);
}

TEST_HARNESS_MAIN
