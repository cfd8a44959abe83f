// SPDX-License-Identifier: GPL-2.0-only
/* The driver as built for a kernel without the multicolor LED class. */

#include "test.h"

/* Asks the kernel, because whether the driver made LEDs is what the test must find out. */
static bool kernel_has_multicolor_class(void)
{
	return exists("/sys/module/led_class_multicolor") ||
	       !system("grep -q ' led_classdev_multicolor_register_ext$' /proc/kallsyms");
}

TEST(frames_and_streams_work_and_the_log_says_why_there_are_no_leds)
{
	struct rig *rig;
	uint8_t *frame;

	if (kernel_has_multicolor_class())
		SKIP(return, "this kernel has the multicolor class");

	rig = rig_start("ws2812b", 4, "", CHILDREN "z { reg = <0>; span = <2>; };");
	frame = random_bytes(rig->size);
	ASSERT_EQ(0, count_matches("/sys/class/leds/s:*"));
	ASSERT_EQ(1, log_count("CONFIG_LEDS_CLASS_MULTICOLOR"));
	rig_write(rig, frame, rig->size, 0);
	rig_settle(rig);
	ASSERT_TRUE(rig_shows(rig, frame));
	ASSERT_TRUE(rig_shows_random(rig));
	put(rig_file(rig, "reset"), "off");
	ASSERT_TRUE(rig_await(rig, rig_plain(rig, 0)));

	ASSERT_EQ(0, system("ledstrip fill s 090909"));
	ASSERT_TRUE(rig_await(rig, rig_plain(rig, 9)));
	ASSERT_EQ(0, system("ledstrip off s"));
	ASSERT_TRUE(rig_await(rig, rig_plain(rig, 0)));
}

TEST_HARNESS_MAIN
