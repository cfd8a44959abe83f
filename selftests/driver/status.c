// SPDX-License-Identifier: GPL-2.0-only
/* Status LEDs: first colours, triggers after frames, reset, and suspend. */

#include "test.h"

#define ALL		"/sys/class/leds/s:rgb:all/"
#define ON		"default-state = \"on\";"
#define SUPPLY		"vdd: vdd { compatible = \"ledstrip,supply-sim\"; };"

static bool comes_to_show(struct rig *rig, unsigned int pixel, uint32_t rgb)
{
	return EVENTUALLY((rig_step(rig), rig_rgb(rig, pixel) == rgb));
}

static bool has_trigger(struct rig *rig, unsigned int pixel, const char *trigger)
{
	return strstr(get(rig_pixel(rig, pixel, "trigger")), str("[%s]", trigger));
}

TEST(the_smallest_described_zone_gives_a_pixel_its_first_color)
{
	struct rig *rig = rig_start("apa102", 5, "", "default-color = <1 1 1>;" ON CHILDREN
				    "y { reg = <2>; span = <2>; default-color = <3 3 3>; };"
				    "z { reg = <1>; span = <4>; default-color = <2 2 2>; };"
				    "a { reg = <3>; default-color = <4 4 4>; };");

	ASSERT_TRUE(rig_shows(rig, (uint8_t *)"\1\1\1\2\2\2\3\3\3\4\4\4\2\2\2"));
	ASSERT_STREQ("1 1 1", get(ALL "multi_intensity"));
	ASSERT_EQ(0, log_count("ignored"));
}

TEST(a_child_of_a_single_color_starts_in_it)
{
	const uint8_t wanted[] = { 255, 0, 0, 0, 255, 128, 0, 0, 0, 0, 0, 255, 0, 0, 7, 0 };
	struct rig *rig = rig_start("sk6812", 4, "", RGBW CHILDREN
				    "a { reg = <0>; color = <1>; function = \"heartbeat\";"
				    "    linux,default-trigger = \"heartbeat\"; };"
				    "b { reg = <1>; color = <4>;" ON "};"
				    "c { reg = <2>; color = <0>;" ON "};"
				    "d { reg = <3>; color = <1>; function = \"x\";"
				    "    default-color = <0 0 7>;" ON "};");

	ASSERT_TRUE(exists("/sys/class/leds/red:heartbeat"));
	ASSERT_TRUE(rig_await(rig, wanted));
	ASSERT_EQ(0, log_count("ignored"));
}

TEST(a_whole_strip_breathes_from_boot)
{
	struct rig *rig = rig_start("apa102", 3, "", "default-color = <0 0 255>;"
				    "linux,default-trigger = \"pattern\";"
				    "led-pattern = <40 100 40 0 200 100 200 0>;");

	for (int i = 0; i < 4; i++)
		ASSERT_TRUE(comes_to_show(rig, 2, i % 2 ? 200 : 40));
	ASSERT_EQ(0, log_count("ignored"));
}

TEST(the_module_of_a_described_trigger_is_asked_for)
{
	char *modprobe = get("/proc/sys/kernel/modprobe");
	bool asked;

	ASSERT_EQ(0, system("printf '#!/bin/sh\\ntouch /tmp/$3' >/tmp/modprobe"));
	ASSERT_EQ(0, chmod("/tmp/modprobe", 0755));
	put("/proc/sys/kernel/modprobe", "/tmp/modprobe");
	rig_start("apa102", 1, "", "linux,default-trigger = \"transient\";");
	asked = EVENTUALLY(exists("/tmp/ledtrig-transient"));
	put("/proc/sys/kernel/modprobe", modprobe);
	ASSERT_TRUE(asked);
}

TEST(a_trigger_on_a_pixel_that_a_frame_left_black_shows_its_first_color)
{
	struct rig *rig = rig_start("apa102", 4, "", CHILDREN
				    "a { reg = <1>; default-color = <0 255 0>; };");

	rig_write(rig, "\0\0\0\0\0\0\0\0\11\0\0\0", 12, 0);
	ASSERT_STREQ("0 0 0", get(rig_pixel(rig, 1, "multi_intensity")));
	ASSERT_STREQ("255", get(rig_pixel(rig, 1, "brightness")));

	for (int p = 0; p < 3; p++)
		put(rig_pixel(rig, p, "trigger"), "heartbeat");
	ASSERT_TRUE(comes_to_show(rig, 0, 0xffffff));
	ASSERT_TRUE(comes_to_show(rig, 1, 0x00ff00));
	ASSERT_TRUE(comes_to_show(rig, 2, 0x000009));

	/* A frame still darkens a running trigger, and a colour of black is obeyed. */
	rig_write(rig, rig_plain(rig, 0), 9, 0);
	put(rig_pixel(rig, 3, "multi_intensity"), "1 1 1");
	put(rig_pixel(rig, 3, "multi_intensity"), "0 0 0");
	put(rig_pixel(rig, 3, "trigger"), "default-on");
	rig_settle(rig);
	sleep_ms(2000);
	while (rig_step(rig))
		ASSERT_TRUE(rig_shows(rig, rig_plain(rig, 0)));
	ASSERT_TRUE(rig_shows(rig, rig_plain(rig, 0)));
}

TEST(reset_switches_everything_off_or_brings_the_description_back)
{
	struct rig *rig = rig_start("apa102", 4, "", CHILDREN
				    "a { reg = <0>; default-color = <0 255 0>;"
				    "    linux,default-trigger = \"pattern\";"
				    "    led-pattern = <51 100000 51 100000>; };"
				    "z { reg = <2>; span = <2>; default-color = <0 0 9>;" ON "};");

	put(rig_pixel(rig, 1, "trigger"), "default-on");
	rig_write(rig, rig_plain(rig, 77), rig->size, 0);
	rig_settle(rig);

	put(rig_file(rig, "reset"), "off\n");
	ASSERT_EQ(1, rig_settle(rig));
	ASSERT_TRUE(rig_shows(rig, rig_plain(rig, 0)));
	ASSERT_TRUE(has_trigger(rig, 0, "none") && has_trigger(rig, 1, "none"));
	for (int p = 0; p < 4; p++) {
		ASSERT_STREQ("0", get(rig_pixel(rig, p, "brightness")));
		put(rig_pixel(rig, p, "brightness"), "255");
	}
	rig_settle(rig);
	ASSERT_TRUE(rig_shows(rig, (uint8_t []){ 0, 255, 0, 255, 255, 255, 0, 0, 9, 0, 0, 9 }));

	put(rig_file(rig, "reset"), "default");
	ASSERT_TRUE(rig_await(rig, (uint8_t []){ 0, 51, 0, 0, 0, 0, 0, 0, 9, 0, 0, 9 }));
	ASSERT_TRUE(has_trigger(rig, 0, "pattern"));
	ASSERT_EQ(EINVAL, try_put(rig_file(rig, "reset"), "1"));
}

TEST(a_standby_light_stays_lit_and_powered_through_suspend)
{
	uint64_t on_ns;
	struct rig *rig;

	tree_load(str(SUPPLY "%s", strip_node(0, "", "apa102", "label = \"s\"; chain-length = <2>;"
					      "vdd-supply = <&vdd>; retain-state-suspended;")));
	rig = rig_attach("s", 0, "apa102");
	rig_write(rig, rig_plain(rig, 9), rig->size, 0);
	rig_settle(rig);
	on_ns = get_number(SIM_DIR "/vdd/on_ns");

	suspend_devices();
	ASSERT_EQ(0, fsync(rig->fd));
	while (rig_step(rig))
		ASSERT_TRUE(rig_shows(rig, rig_plain(rig, 9)));
	ASSERT_EQ(on_ns, get_number(SIM_DIR "/vdd/on_ns"));
	ASSERT_EQ(0, log_count("ignored"));
	ASSERT_TRUE(rig_shows_random(rig));
}

TEST(a_write_after_a_triggers_deferred_event_wins)
{
	struct rig *rig = rig_start("ws2812b", 3000, "", "pixel-leds = <4>;");

	put(ALL "trigger", "pattern");
	if (!exists(ALL "hr_pattern"))
		SKIP(return, "hr_pattern came with Linux 6.10");

	/* The pattern ends in an interrupt, 10 ms into a transfer of 90. */
	for (int same = 0; same < 2; same++) {
		put(ALL "repeat", "1");
		put(ALL "hr_pattern", "100 10 100 0 255 1 255 0");
		sleep_ms(40);
		put(rig_pixel(rig, 1, "multi_intensity"), "1 2 3");
		rig_settle(rig);
		ASSERT_EQ(0x010203, rig_rgb(rig, 1));
		ASSERT_EQ(0xffffff, rig_rgb(rig, 2));
	}
}

TEST_HARNESS_MAIN
