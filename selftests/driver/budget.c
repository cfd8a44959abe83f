// SPDX-License-Identifier: GPL-2.0-only
/* One current limit for a group, judged by what the chip models would draw together. */

#include <stdatomic.h>

#include "test.h"

#define LIMIT_UA	2000000
#define LIMIT		"strip-max-microamp = <2000000>;"
#define GROUP		"g { compatible = \"led-strip-group\"; strips = <&strip0 &strip1>; %s };"
#define SIZE		150

static struct rig *a, *b, *group;

/* The first member's frames take 17 ms and the second's 2, so the second would get ahead. */
static void load(const char *limit, const char *a_properties, const char *b_properties)
{
	tree_load(str(GROUP " %s %s", limit,
		      strip_node(0, "", "apa102", str("label = \"a\"; %s", a_properties)),
		      strip_node(1, "", "ws2812b", str("label = \"b\"; %s", b_properties))));
	group = rig_attach("g", 0, NULL);
	a = rig_attach("a", 0, "apa102");
	b = rig_attach("b", 1, "ws2812b");
	rig_settle(a);
	rig_settle(b);
	meter_attach(a);
	meter_attach(b);
}

/* The first member's frames take 17 ms and the second's 2, so the second would get ahead. */
static void start(const char *limit, const char *properties)
{
	load(limit, "chain-length = <50>; spi-max-frequency = <100000>;",
	     str("chain-length = <50>; %s", properties));
}

static bool stays_within_limit(void)
{
	return !fsync(group->fd) && meter_peak_ua() <= LIMIT_UA;
}

/* fsync waits for what was written, and not for a neighbour to take up the slack. */
static bool come_to_show(uint8_t a_value, uint8_t b_value)
{
	uint8_t *a_frame = rig_plain(a, a_value), *b_frame = rig_plain(b, b_value);

	for (int tries = 0; tries < 1000; tries++) {
		if (meter_peak_ua() > LIMIT_UA)
			return false;
		if (rig_matches(a, a_frame) && rig_matches(b, b_frame))
			return true;
		sleep_ms(10);
	}

	return rig_shows(a, a_frame) && rig_shows(b, b_frame);
}

static bool keep_showing(uint8_t a_value, uint8_t b_value)
{
	sleep_ms(500);

	return meter_peak_ua() <= LIMIT_UA && rig_shows(a, rig_plain(a, a_value)) &&
	       rig_shows(b, rig_plain(b, b_value));
}

TEST(white_is_dimmed_alike_on_every_member)
{
	start(LIMIT, "");
	rig_write(group, rig_plain(group, 255), 2 * SIZE, 0);

	/* 1.9 A left for 6 A wanted: 80.75 of 255 */
	ASSERT_TRUE(stays_within_limit());
	ASSERT_TRUE(come_to_show(80, 80));
	ASSERT_GE(1, labs(draw_ua(a) + draw_ua(b) -
			  (long)get_number(rig_file(group, "current_ua"))));

	rig_stream(group, rig_plain(group, 50), 2 * SIZE);
	ASSERT_TRUE(come_to_show(50, 50));
}

TEST(the_others_are_dimmed_before_one_is_lit_by_any_path)
{
	start(LIMIT, "");
	rig_write(a, rig_plain(a, 255), SIZE, 0);

	for (int path = 0; path < 3; path++) {
		ASSERT_TRUE(come_to_show(161, 0));
		if (path == 0)
			put("/sys/class/leds/b:rgb:all/brightness", "255");
		if (path == 1)
			rig_write(b, rig_plain(b, 255), SIZE, 0);
		if (path == 2)
			rig_stream(b, rig_plain(b, 255), SIZE);
		ASSERT_TRUE(come_to_show(80, 80));
		put("/sys/class/leds/b:rgb:all/brightness", "0");
	}
}

TEST(a_stream_that_swaps_the_light_over_loses_no_frame)
{
	uint8_t *frames = calloc(8, 2 * SIZE);
	unsigned int before;

	start(LIMIT, "");
	before = b->transfers;
	for (int i = 0; i < 8; i++)
		memset(frames + i * 2 * SIZE + i % 2 * SIZE, 255, SIZE);
	rig_stream(group, frames, 8 * 2 * SIZE);
	ASSERT_TRUE(stays_within_limit());
	ASSERT_EQ(8, b->transfers - before);
	ASSERT_TRUE(come_to_show(0, 161));
}

TEST(random_writes_of_every_kind_stay_within_the_limit)
{
	start(LIMIT, "");
	for (int step = 0; step < 120; step++) {
		struct rig *rigs[] = { a, b, group }, *rig = rigs[roll(3)];
		uint8_t *data = roll(2) ? random_bytes(rig->size) : rig_plain(rig, 255 * roll(2));

		if (roll(2))
			rig_stream(rig, data, rig->size);
		else if (rig == group || roll(2))
			rig_write(rig, data, 1 + roll(rig->size), 0);
		else
			put(rig_pixel(rig, roll(50), "brightness"), str("%u", roll(256)));

		sleep_ms(roll(2) * roll(20));
		if (step % 20 == 19) {
			sleep_ms(200);
			ASSERT_TRUE(stays_within_limit());
		}
	}
}

TEST(a_members_own_limit_holds_and_leaves_more_for_the_others)
{
	start(LIMIT, "strip-max-microamp = <350000>;");
	rig_write(b, rig_plain(b, 255), SIZE, 0);
	rig_write(a, rig_plain(a, 127), SIZE, 0);
	ASSERT_TRUE(come_to_show(127, 25));
}

TEST(a_member_that_cannot_be_dimmed_keeps_its_share)
{
	start(LIMIT, "");
	rig_write(a, rig_plain(a, 255), SIZE, 0);
	ASSERT_TRUE(come_to_show(161, 0));

	put(rig_sim(a, "fail"), FOR_EVER);
	rig_write(b, rig_plain(b, 255), SIZE, 0);
	ASSERT_EQ(0, fsync(b->fd));
	ASSERT_LE(meter_peak_ua(), LIMIT_UA);

	put(rig_sim(a, "fail"), "0");
	ASSERT_TRUE(come_to_show(80, 80));
}

TEST(user_space_sets_and_lifts_a_limit_that_the_tree_leaves_open)
{
	start("", "");
	rig_write(group, rig_plain(group, 255), 2 * SIZE, 0);
	ASSERT_EQ(0, fsync(group->fd));
	ASSERT_EQ(6100000, meter_peak_ua());
	ASSERT_EQ(6100000, get_number(rig_file(group, "current_ua")));

	put(rig_file(group, "current_limit_ua"), "1300000");
	rig_settle(a);
	rig_settle(b);
	ASSERT_TRUE(rig_shows(a, rig_plain(a, 51)) && rig_shows(b, rig_plain(b, 51)));

	put(rig_file(group, "current_limit_ua"), "0");
	rig_settle(a);
	ASSERT_TRUE(rig_shows(a, rig_plain(a, 255)));
	ASSERT_TRUE(rig_shows_random(b));
}

TEST(the_trees_limit_cannot_be_raised_and_outlasts_the_group)
{
	start(LIMIT, "");
	ASSERT_EQ(EINVAL, try_put(rig_file(group, "current_limit_ua"), "2000001"));
	ASSERT_EQ(EINVAL, try_put(rig_file(group, "current_limit_ua"), "0"));

	rig_write(a, rig_plain(a, 255), SIZE, 0);
	rig_write(b, rig_plain(b, 100), SIZE, 0);
	ASSERT_TRUE(come_to_show(116, 45));
	put(GROUP_DRIVER "/unbind", "g");
	ASSERT_TRUE(keep_showing(116, 45));

	rig_write(b, rig_plain(b, 255), SIZE, 0);
	ASSERT_TRUE(come_to_show(80, 80));
}

/* Both strips are white, under a limit that is written at run time. */
static bool start_white(void)
{
	load("", "chain-length = <50>; retain-state-shutdown;",
	     "chain-length = <50>; retain-state-shutdown;");
	put(rig_file(group, "current_limit_ua"), str("%d", LIMIT_UA));
	rig_write(group, rig_plain(group, 255), 2 * SIZE, 0);

	return come_to_show(80, 80);
}

TEST(a_written_limit_outlasts_the_group_and_a_member)
{
	start("", "");
	put(rig_file(group, "current_limit_ua"), str("%d", LIMIT_UA));
	rig_write(group, rig_plain(group, 255), 2 * SIZE, 0);
	ASSERT_TRUE(come_to_show(80, 80));

	put(DRIVER_DIR "/unbind", b->device);
	rig_stream(a, rig_plain(a, 255), SIZE);
	ASSERT_TRUE(keep_showing(80, 0));

	put(DRIVER_DIR "/bind", b->device);
	rig_reopen(group);
	ASSERT_EQ(LIMIT_UA, get_number(rig_file(group, "current_limit_ua")));
	ASSERT_TRUE(come_to_show(161, 0));
}

TEST(a_retained_member_is_counted_while_it_is_unbound)
{
	ASSERT_TRUE(start_white());
	put(DRIVER_DIR "/unbind", b->device);
	rig_write(a, rig_plain(a, 0), SIZE, 0);
	ASSERT_TRUE(come_to_show(0, 80));
	rig_write(a, rig_plain(a, 255), SIZE, 0);
	ASSERT_TRUE(come_to_show(80, 80));
}

TEST(unloading_the_module_leaves_retained_members_within_the_limit)
{
	int module = open("/leds-strip.ko", O_RDONLY);
	bool kept;

	if (module < 0 || exists("/sys/module/leds_strip_configfs"))
		SKIP(return, "the driver's module cannot be reloaded");

	ASSERT_TRUE(start_white());
	close(a->fd);
	close(b->fd);
	close(group->fd);
	ASSERT_EQ(0, syscall(SYS_delete_module, "leds_strip", O_NONBLOCK));
	kept = keep_showing(80, 80);
	ASSERT_EQ(0, syscall(SYS_finit_module, module, "", 0));
	ASSERT_TRUE(kept);
}

/* The first member shows 127 of 255, and its bus fails before it can go dark. */
static bool fail_while_lit(void)
{
	rig_write(a, rig_plain(a, 127), SIZE, 0);
	if (!come_to_show(127, 0))
		return false;

	put(rig_sim(a, "fail"), FOR_EVER);
	rig_write(a, rig_plain(a, 0), SIZE, 0);

	return ERROR_OF(fsync(a->fd)) == EIO;
}

TEST(a_failing_member_is_still_counted_after_the_other_is_rebound)
{
	start(LIMIT, "");
	ASSERT_TRUE(fail_while_lit());
	put(DRIVER_DIR "/unbind", b->device);
	put(DRIVER_DIR "/bind", b->device);
	rig_reopen(b);
	rig_reopen(group);

	rig_write(b, rig_plain(b, 255), SIZE, 0);
	ASSERT_TRUE(come_to_show(127, 34));
	ASSERT_GE(get_number(rig_file(group, "current_ua")) + 1, draw_ua(a) + draw_ua(b));
}

TEST(a_failing_member_is_counted_by_a_limit_that_comes_later)
{
	start("", "");
	ASSERT_TRUE(fail_while_lit());
	put(rig_file(group, "current_limit_ua"), str("%d", LIMIT_UA));

	/* Without a limit the driver kept only a bound on the draw, a step or so too high. */
	rig_write(b, rig_plain(b, 255), SIZE, 0);
	rig_settle(b);
	ASSERT_LE(meter_peak_ua(), LIMIT_UA);
	ASSERT_GE(model_value(b->model, 0, 0), 32);
	ASSERT_GE(get_number(rig_file(group, "current_ua")) + 1, draw_ua(a) + draw_ua(b));
}

static atomic_bool stop;

static void *flash(void *data)
{
	struct rig *rig = data;
	uint8_t *frames[] = { rig_plain(rig, 0), rig_plain(rig, 255) };

	for (unsigned int i = 0; !stop; i++)
		rig_stream(rig, frames[i / (rig == a ? 2 : 3) % 2], rig->size);

	return NULL;
}

TEST(rebinding_the_group_under_busy_writers_never_overshoots)
{
	pthread_t writers[2];

	load("strip-max-microamp = <300000>;", "chain-length = <8>; spi-max-frequency = <100000>;",
	     "chain-length = <8>;");
	pthread_create(&writers[0], NULL, flash, a);
	pthread_create(&writers[1], NULL, flash, b);
	for (int i = 0; i < (checkers_stall_the_cpu() ? 30 : 300); i++) {
		put(GROUP_DRIVER "/unbind", "g");
		sleep_ms(roll(4));
		put(GROUP_DRIVER "/bind", "g");
		sleep_ms(roll(4));
	}
	stop = true;
	pthread_join(writers[0], NULL);
	pthread_join(writers[1], NULL);

	ASSERT_LE(meter_peak_ua(), 300000);
	ASSERT_TRUE(a->transfers > 20 && b->transfers > 20);
}

TEST(a_long_members_dark_draw_counts_while_the_group_is_unbound)
{
	load("strip-max-microamp = <1300000>;", "chain-length = <1000>; pixel-leds = <0>;",
	     "chain-length = <30>;");
	put(GROUP_DRIVER "/unbind", "g");

	/* 1.03 A go to the dark pixels, which leaves 0.27 A of 1.8: 38.25 of 255. */
	rig_write(b, rig_plain(b, 255), b->size, 0);
	ASSERT_TRUE(come_to_show(0, 38));
}

TEST(the_dark_draw_of_a_member_that_never_binds_counts_too)
{
	tree_load(str(GROUP " %s %s", "strip-max-microamp = <1300000>;",
		      strip_node(0, "", "apa102", "label = \"a\"; chain-length = <30>;"),
		      strip_node(1, "", "apa102", "chain-length = <1000>; t0h-ns = <300>;")));
	a = rig_attach("a", 0, "apa102");
	rig_write(a, rig_plain(a, 255), a->size, 0);
	rig_settle(a);
	ASSERT_TRUE(rig_shows(a, rig_plain(a, 38)));
}

TEST(a_limit_below_the_dark_draw_is_explained_once)
{
	start("strip-max-microamp = <90000>;", "");
	rig_write(group, rig_plain(group, 255), 2 * SIZE, 0);
	ASSERT_TRUE(keep_showing(0, 0));
	ASSERT_EQ(1, log_count("stays black"));
	ASSERT_EQ(1, log_count("g: stays black: its pixels draw 100000 uA when dark"));
}

TEST(a_member_that_keeps_fading_does_not_keep_the_other_waiting)
{
	unsigned int before;

	start(LIMIT, "");
	rig_write(a, rig_plain(a, 255), SIZE, 0);
	ASSERT_TRUE(come_to_show(161, 0));

	before = b->transfers;
	rig_stream(b, rig_plain(b, 255), SIZE);
	for (int value = 255; value > 245; value--)
		rig_stream(a, rig_plain(a, value), SIZE);
	ASSERT_LE(meter_peak_ua(), LIMIT_UA);
	ASSERT_GT(b->transfers, before);
}

TEST(a_member_that_cannot_be_dimmed_keeps_its_share_when_the_group_goes)
{
	start(LIMIT, "");
	rig_write(a, rig_plain(a, 127), SIZE, 0);
	ASSERT_TRUE(come_to_show(127, 0));

	put(rig_sim(a, "fail"), FOR_EVER);
	put(GROUP_DRIVER "/unbind", "g");
	rig_write(b, rig_plain(b, 255), SIZE, 0);
	rig_settle(b);

	/* 1.494 A of the 1.9 are taken, which leaves 34.5 of 255. */
	ASSERT_TRUE(rig_shows(b, rig_plain(b, 34)));
	put(rig_sim(a, "fail"), "0");
}

TEST(an_equal_share_is_kept_for_a_member_that_has_never_been_bound)
{
	const char *lit = "chain-length = <50>; linux,default-trigger = \"default-on\";";

	tree_load(str(GROUP " %s %s", LIMIT,
		      strip_node(0, "", "apa102", str("label = \"a\"; %s", lit)),
		      strip_node(1, "", "apa102", "chain-length = <0>;")));
	a = rig_attach("a", 0, "apa102");
	ASSERT_EQ(0, fsync(a->fd));
	while (rig_step(a))
		ASSERT_LE(draw_ua(a), LIMIT_UA / 2);
	ASSERT_TRUE(rig_shows(a, rig_plain(a, 80)));
}

TEST(the_limit_holds_when_the_group_is_refused)
{
	tree_load(str(GROUP " %s %s", LIMIT,
		      strip_node(0, "", "apa102", "label = \"a\"; chain-length = <50>;"),
		      strip_node(1, "", "ws2814", "chain-length = <50>;")));
	ASSERT_GE(log_count("allowed the same channels"), 1);

	a = rig_attach("a", 0, "apa102");
	rig_write(a, rig_plain(a, 255), SIZE, 0);
	ASSERT_TRUE(rig_await(a, rig_plain(a, 161)));
}

TEST_HARNESS_MAIN
