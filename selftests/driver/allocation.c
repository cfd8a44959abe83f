// SPDX-License-Identifier: GPL-2.0-only
/* Each allocation of a probe, failed in turn. Needs fault injection. */

#define TEST_SECONDS	1200
#include "test.h"

#define FAIL_NTH	"/proc/thread-self/fail-nth"

/* Returns the number of failures that stopped the probe, or -1 if one left something behind. */
static int fail_each(const char *driver, const char *device, const char *leftovers)
{
	int bind = open(str("%s/bind", driver), O_WRONLY), nth = open(FAIL_NTH, O_RDWR);
	char *unbind = str("%s/unbind", driver), left[16] = "0";
	unsigned int others, stopped = 0;

	put("/sys/kernel/debug/failslab/verbose", "0");
	put("/sys/kernel/debug/failslab/ignore-gfp-wait", "0");
	put("/sys/kernel/debug/fail_page_alloc/verbose", "0");
	put(unbind, device);
	others = count_matches(leftovers);

	for (int n = 1; !atoi(left); n++) {
		char *count = str("%d", n);
		bool bound;

		if (pwrite(nth, count, strlen(count), 0) < 0)
			return -1;
		bound = pwrite(bind, device, strlen(device), 0) > 0;
		if (pread(nth, left, sizeof(left) - 1, 0) < 0 || pwrite(nth, "0", 1, 0) < 0)
			return -1;

		/* The driver core may retry by itself. */
		try_put(unbind, device);
		stopped += !bound;
		if (count_matches(leftovers) != others || (atoi(left) && !bound)) {
			printf("# after failing allocation %d\n", n);
			return -1;
		}
	}
	put(str("%s/bind", driver), device);

	return stopped;
}

TEST(strip)
{
	const char *children =
		"a { reg = <0>; linux,default-trigger = \"timer\"; }; b { reg = <1>; };";

	if (!exists(FAIL_NTH))
		SKIP(return, "this kernel has no fault injection");

	tree_load(strip_node(0, "", "ws2812b", str("label = \"s\"; %s %s", CHILDREN, children)));
	ASSERT_GT(fail_each(DRIVER_DIR, "spi10.0", "/sys/class/led*/s*"), 20);
	put("/sys/class/leds/s:rgb:pixel-0/trigger", "none");
	ASSERT_TRUE(rig_shows_random(rig_attach("s", 0, "ws2812b")));
}

TEST(group)
{
	struct rig *rig;

	if (!exists(FAIL_NTH))
		SKIP(return, "this kernel has no fault injection");

	tree_load(str("%s %s", group_node("g", "&strip0"),
		      strip_node(0, "", "apa102", "label = \"s\"; chain-length = <4>;")));
	rig_close(rig_attach("g", 0, NULL));
	ASSERT_GT(fail_each(GROUP_DRIVER, "g", "/sys/class/ledstrip/*"), 5);

	rig = rig_attach("s", 0, "apa102");
	rig->fd = rig_attach("g", 0, NULL)->fd;
	ASSERT_TRUE(rig_shows_random(rig));
}

TEST_HARNESS_MAIN
