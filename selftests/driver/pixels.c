// SPDX-License-Identifier: GPL-2.0-only
/* Pixels and zones as LED class devices. */

#include "test.h"

#define ZONE	"/sys/class/leds/s:rgb:zone-2/"
#define ALL	"/sys/class/leds/s:rgb:all/"

TEST(a_pixel_starts_white_and_off)
{
	struct rig *rig = rig_start("sk6812", 2, "", RGBW);

	ASSERT_STREQ("255", get(rig_pixel(rig, 1, "max_brightness")));
	ASSERT_STREQ("0", get(rig_pixel(rig, 1, "brightness")));
	ASSERT_STREQ("red green blue white", get(rig_pixel(rig, 1, "multi_index")));
	ASSERT_STREQ("255 255 255 255", get(rig_pixel(rig, 1, "multi_intensity")));

	put(rig_pixel(rig, 1, "brightness"), "255");
	rig_settle(rig);
	ASSERT_TRUE(rig_shows(rig, (uint8_t []){ 0, 0, 0, 0, 255, 255, 255, 255 }));
}

TEST(intensity_times_brightness_rounds_to_nearest)
{
	static const char * const chips[] = { "ws2812b", "lpd8806", "lpd6803" };

	for (size_t i = 0; i < ARRAY_SIZE(chips); i++) {
		struct rig *rig = rig_start(chips[i], 1, "", "");

		for (unsigned int b = 0; b < 256; b += 5) {
			uint8_t *in = random_bytes(3), out[3];

			for (int c = 0; c < 3; c++)
				out[c] = lround(in[c] * b / 255.0);
			put(rig_pixel(rig, 0, "multi_intensity"),
			    str("%u %u %u", in[0], in[1], in[2]));
			put(rig_pixel(rig, 0, "brightness"), str("%u", b));
			rig_settle(rig);
			ASSERT_TRUE(rig_shows(rig, out));
			ASSERT_EQ(0, memcmp(out, rig_read(rig), 3));
		}
	}
}

TEST(intensities_are_clamped_and_never_wrapped)
{
	struct rig *rig = rig_start("ws2812b", 1, "", "");

	put(rig_pixel(rig, 0, "brightness"), "1000");
	put(rig_pixel(rig, 0, "multi_intensity"), "256 0 2147483647");

	/* The LED core of newer kernels refuses this itself. */
	try_put(rig_pixel(rig, 0, "multi_intensity"), "256 -1 2147483647");
	rig_settle(rig);
	ASSERT_EQ(0xff00ff, rig_rgb(rig, 0));
	ASSERT_STREQ("255 0 255", get(rig_pixel(rig, 0, "multi_intensity")));
}

TEST(one_process_does_not_wipe_the_pixels_of_another)
{
	struct rig *rig = rig_start("ws2812b", 6, "", "");

	ASSERT_EQ(0, system("echo 255 >/sys/class/leds/s:rgb:pixel-0/brightness"));
	ASSERT_EQ(0, system("echo 9 >/sys/class/leds/s:rgb:pixel-5/brightness"));
	rig_settle(rig);
	ASSERT_EQ(0xffffff, rig_rgb(rig, 0));
	ASSERT_EQ(0x090909, rig_rgb(rig, 5));
	ASSERT_TRUE(rig_shows(rig, rig_read(rig)));
}

TEST(writes_do_not_wait_for_the_wire_and_merge)
{
	struct rig *rig = rig_start("ws2812b", 50, "", "");

	put(rig_sim(rig, "stall"), "1");
	for (int p = 0; p < 50; p++)
		put(rig_pixel(rig, p, "brightness"), "255");
	put(rig_sim(rig, "stall"), "0");

	ASSERT_GE(2, rig_settle(rig));
	ASSERT_TRUE(rig_shows(rig, rig_plain(rig, 255)));
}

TEST(an_idle_strip_sends_nothing)
{
	struct rig *rig = rig_start("ws2812b", 3, "", "");

	sleep_ms(2000);
	ASSERT_EQ(0, rig_drain(rig));
}

TEST(the_refresh_reaches_every_pixel_while_one_blinks)
{
	struct rig *rig = rig_start("ws2812b", 3, "", "refresh-interval-ms = <200>;");

	put(rig_pixel(rig, 0, "trigger"), "timer");
	put(rig_pixel(rig, 0, "delay_on"), "20");
	put(rig_pixel(rig, 0, "delay_off"), "20");
	for (int round = 0; round < 3; round++) {
		rig->model->pixels[2].shown[0] = 99;
		ASSERT_TRUE(rig_await(rig, rig_plain(rig, 0)));
	}
}

TEST(triggers_blink_a_pixel)
{
	static const char * const triggers[] = { "timer", "heartbeat", "pattern" };
	struct rig *rig = rig_start("apa102", 2, "", "");

	put(rig_pixel(rig, 1, "multi_intensity"), "1 2 3");
	for (size_t i = 0; i < ARRAY_SIZE(triggers); i++) {
		put(rig_pixel(rig, 1, "trigger"), triggers[i]);
		if (exists(rig_pixel(rig, 1, "pattern")))
			put(rig_pixel(rig, 1, "pattern"), "0 50 0 0 255 50 255 0");

		for (int blink = 0; blink < 2; blink++) {
			ASSERT_TRUE(rig_await(rig, (uint8_t []){ 0, 0, 0, 1, 2, 3 }));
			ASSERT_TRUE(rig_await(rig, rig_plain(rig, 0)));
		}
	}
}

TEST(a_frame_gives_a_triggered_pixel_its_color_only)
{
	struct rig *rig = rig_start("apa102", 2, "", "");

	put(rig_pixel(rig, 0, "trigger"), "pattern");
	put(rig_pixel(rig, 0, "pattern"), "51 100000 51 100000");
	ASSERT_TRUE(rig_await(rig, (uint8_t []){ 51, 51, 51, 0, 0, 0 }));

	rig_write(rig, "\x0a\x14\x1e\1\2\3", 6, 0);
	rig_settle(rig);
	ASSERT_TRUE(rig_shows(rig, (uint8_t []){ 2, 4, 6, 1, 2, 3 }));
	ASSERT_STREQ("10 20 30", get(rig_pixel(rig, 0, "multi_intensity")));
	ASSERT_STREQ("51", get(rig_pixel(rig, 0, "brightness")));
	ASSERT_STREQ("255", get(rig_pixel(rig, 1, "brightness")));

	rig_write(rig, "\x64", 1, 1);
	ASSERT_STREQ("10 100 30", get(rig_pixel(rig, 0, "multi_intensity")));
}

TEST(a_zone_drives_its_pixels_which_keep_their_own_devices)
{
	const uint8_t wanted[18] = { [6] = 51, 0, 20, 255, 0, 100, 51, 0, 20 };
	struct rig *rig = rig_start("ws2812b", 6, "", CHILDREN "z { reg = <2>; span = <3>; };");

	put(ZONE "multi_intensity", "255 0 100");
	put(ZONE "brightness", "51");
	ASSERT_STREQ("255 0 100", get(rig_pixel(rig, 4, "multi_intensity")));
	ASSERT_STREQ("51", get(rig_pixel(rig, 4, "brightness")));
	put(rig_pixel(rig, 3, "brightness"), "255");

	rig_settle(rig);
	ASSERT_TRUE(rig_shows(rig, wanted));
	ASSERT_TRUE(rig_shows(rig, rig_read(rig)));
}

TEST(one_trigger_blinks_a_whole_strip_in_step)
{
	struct rig *rig = rig_start("apa102", 700, "", CHILDREN
		"z { reg = <0>; span = <700>; label = \"all\"; linux,default-trigger = \"timer\"; };");
	unsigned int changes = 0, before = 0;

	put("/sys/class/leds/all/delay_on", "30");
	put("/sys/class/leds/all/delay_off", "30");
	sleep_ms(1000);
	put("/sys/class/leds/all/trigger", "none");

	while (rig_step(rig)) {
		unsigned int value = model_value(rig->model, 0, 0);

		ASSERT_TRUE(rig_shows(rig, rig_plain(rig, value)));
		changes += value != before;
		before = value;
	}
	ASSERT_GE(changes, 4);
}

TEST(a_frame_leaves_brightness_to_the_trigger_of_a_zone)
{
	const uint8_t before[] = { [6 ... 11] = 51 };
	const uint8_t after[] = { [0 ... 5] = 100, [6 ... 11] = 20 };
	struct rig *rig = rig_start("apa102", 4, "", CHILDREN "z { reg = <2>; span = <2>; };");

	put(ZONE "trigger", "pattern");
	put(ZONE "pattern", "51 100000 51 100000");
	ASSERT_TRUE(rig_await(rig, before));
	rig_write(rig, rig_plain(rig, 100), 12, 0);
	rig_settle(rig);
	ASSERT_TRUE(rig_shows(rig, after));
}

TEST(two_writes_light_a_whole_strip)
{
	const uint8_t wanted[] = { 255, 64, 0, 255, 64, 0, 255, 64, 0 };
	struct rig *rig = rig_start("ws2812b", 3, "", CHILDREN "z { reg = <2>; span = <1>; };");

	put(ALL "multi_intensity", "255 64 0");
	put(ALL "brightness", "255");
	rig_settle(rig);
	ASSERT_TRUE(rig_shows(rig, wanted));

	put(ZONE "multi_intensity", "1 2 3");
	rig_settle(rig);
	ASSERT_EQ(0x010203, rig_rgb(rig, 2));
}

TEST(openwrt_nodes_get_no_led_for_the_whole_strip)
{
	tree_load(strip_node(0, "", "ws2812b", CHILDREN "label = \"s\"; a { reg = <0>; };"));
	ASSERT_EQ(1, count_matches("/sys/class/leds/s:*"));
	ASSERT_FALSE(exists(ALL));
}

TEST(the_strips_node_names_the_trigger_of_the_whole_strip)
{
	struct rig *rig = rig_start("apa102", 3, "", "linux,default-trigger = \"default-on\";");

	ASSERT_TRUE(rig_shows(rig, rig_plain(rig, 255)));
	ASSERT_NE(NULL, strstr(get(ALL "trigger"), "[default-on]"));
}

TEST(a_zone_leaves_alone_a_pixel_with_its_own_trigger)
{
	const uint8_t wanted[] = { 9, 9, 9, 0, 51, 0, 9, 9, 9 };
	struct rig *rig = rig_start("apa102", 3, "", "");

	put(rig_pixel(rig, 1, "multi_intensity"), "0 255 0");
	put(rig_pixel(rig, 1, "trigger"), "pattern");
	put(rig_pixel(rig, 1, "pattern"), "51 100000 51 100000");
	put(ALL "multi_intensity", "9 9 9");
	put(ALL "brightness", "255");
	ASSERT_TRUE(rig_await(rig, wanted));
	ASSERT_EQ(0, memcmp(wanted, rig_read(rig), 9));
	ASSERT_STREQ("0 255 0", get(rig_pixel(rig, 1, "multi_intensity")));
	ASSERT_NE(NULL, strstr(get(rig_pixel(rig, 1, "trigger")), "[pattern]"));
}

TEST(a_zones_color_shows_after_a_frame)
{
	const uint8_t wanted[] = { [0 ... 5] = 100, 1, 2, 3, 1, 2, 3 };
	struct rig *rig = rig_start("apa102", 4, "", CHILDREN "z { reg = <2>; span = <2>; };");

	rig_write(rig, rig_plain(rig, 100), 6, 0);
	ASSERT_STREQ("0", get(ZONE "brightness"));
	rig_write(rig, rig_plain(rig, 100), 12, 0);
	ASSERT_STREQ("255", get(ZONE "brightness"));
	put(ZONE "multi_intensity", "1 2 3");
	rig_settle(rig);
	ASSERT_TRUE(rig_shows(rig, wanted));
}

TEST(a_trigger_that_runs_with_interrupts_off_blinks_a_zone_in_step)
{
	struct rig *rig = rig_start("apa102", 3000, "", "pixel-leds = <2>;");

	put(ALL "trigger", "pattern");
	if (!exists(ALL "hr_pattern"))
		SKIP(return, "hr_pattern came with Linux 6.10");

	put(ALL "hr_pattern", "0 40 0 0 255 40 255 0");
	for (int blink = 0; blink < 4; blink++) {
		uint8_t *frame = rig_plain(rig, blink % 2 ? 0 : 255);

		for (int frames = 0; !rig_matches(rig, frame); frames++) {
			ASSERT_TRUE(frames < 100 && EVENTUALLY(rig_step(rig)));
			ASSERT_EQ(rig_rgb(rig, 0), rig_rgb(rig, 2999));
		}
	}

	put(ALL "trigger", "none");
	put(ALL "brightness", "9");
	rig_settle(rig);
	ASSERT_TRUE(rig_shows(rig, rig_plain(rig, 9)));
}

TEST(only_so_many_pixels_get_devices)
{
	struct rig *rig = rig_start("apa102", 9, "",
				    "pixel-leds = <2>;" CHILDREN "a { reg = <7>; };");

	ASSERT_EQ(3, count_matches("/sys/class/leds/s:rgb:pixel-*"));
	ASSERT_EQ(3, count_matches("/sys/class/leds/s:rgb:pixel-[017]"));

	rig = rig_start("apa102", 9, "", "pixel-leds = <0>;");
	ASSERT_EQ(1, count_matches("/sys/class/leds/s:*"));
	put(ALL "brightness", "5");
	rig_settle(rig);
	ASSERT_TRUE(rig_shows(rig, rig_plain(rig, 5)));
	ASSERT_TRUE(rig_shows_random(rig));
}

TEST(default_intensity_is_still_read_as_the_first_color)
{
	const uint8_t wanted[] = { 1, 2, 3, 4, 0, 0, 0, 0, 8, 8, 8, 0, 5, 6, 7, 0 };
	struct rig *rig = rig_start("sk6812", 4, "", str("%s %s %s %s %s %s", RGBW CHILDREN,
		"a { reg = <0>; default-intensity = <1 2 3 4>; default-state = \"on\"; };",
		"b { reg = <1>; default-intensity = <9 8 7 6>; };",
		"c { reg = <3>; default-intensity = <5 6 7>; };",
		"z { reg = <2>; span = <2>; default-intensity = <8 8 8>;",
		"default-state = \"on\"; };"));

	ASSERT_TRUE(rig_shows(rig, wanted));
	ASSERT_STREQ("9 8 7 6", get(rig_pixel(rig, 1, "multi_intensity")));
}

TEST_HARNESS_MAIN
