// SPDX-License-Identifier: GPL-2.0-only
/* Groups of strips. */

#include "test.h"

#define GROUP(strips)	group_node("g", strips)
#define GROUP_DIR	"/sys/class/ledstrip/g"
#define A_SIZE		(a_pixels * 3)
#define SIZE		(A_SIZE + 10 * 3)

static struct rig *a, *b, *group;
static unsigned int a_pixels = 20;

/* The group comes first in the tree, so both members probe late. */
static void load(const char *groups, const char *b_properties)
{
	/* The first member's frames take about 11 ms at any length, and the second's 1 ms. */
	char *a_properties = str("label = \"a\"; chain-length = <%u>; spi-max-frequency = <%u>;",
				 a_pixels, 3000 * a_pixels);

	tree_load(str("%s %s %s", groups, strip_node(0, "", "apa102", a_properties),
		      strip_node(1, "", "sk6812",
				 str("label = \"b\"; chain-length = <10>; %s", b_properties))));
	a = rig_attach("a", 0, "apa102");
	b = rig_attach("b", 1, "sk6812");
	rig_settle(a);
	rig_settle(b);
}

static void start(void)
{
	load(GROUP("&strip0 &strip1"), "");
	group = rig_attach("g", 0, NULL);
}

static bool both_step_to(const uint8_t *frame)
{
	return rig_step(a) && rig_step(b) && rig_shows(a, frame) && rig_shows(b, frame + A_SIZE);
}

TEST(a_frame_write_is_one_frame_on_each_member)
{
	uint8_t *frame;

	/* More than a page. */
	a_pixels = 1400;
	frame = random_bytes(SIZE);
	start();
	ASSERT_EQ(1410, group->pixels);
	ASSERT_FALSE(exists(GROUP_DIR "/chip"));
	rig_write(group, frame, SIZE, 0);
	ASSERT_EQ(0, fsync(group->fd));
	ASSERT_TRUE(both_step_to(frame));
	ASSERT_FALSE(rig_step(a) || rig_step(b));

	memcpy(frame + A_SIZE - 2, "\1\2\3\4\5", 5);
	rig_write(group, "\1\2\3\4\5", 5, A_SIZE - 2);
	ASSERT_EQ(0, fsync(group->fd));
	ASSERT_TRUE(both_step_to(frame));
	ASSERT_STREQ("3 4 5", get(rig_pixel(b, 0, "multi_intensity")));

	put(rig_pixel(b, 9, "brightness"), "0");
	memset(frame + SIZE - 3, 0, 3);
	ASSERT_EQ(0, memcmp(frame, rig_read(group), SIZE));
	ASSERT_TRUE(rig_await(b, frame + A_SIZE));
}

TEST(fsync_on_a_member_waits_for_a_page_that_the_group_holds)
{
	uint8_t *frame;

	a_pixels = 1400;
	start();
	frame = memset(rig_plain(a, 0), 7, PAGE);
	rig_write(group, frame, PAGE, 0);
	ASSERT_EQ(1, rig_settle(a));
	ASSERT_TRUE(rig_shows(a, frame));
}

TEST(a_short_member_keeps_in_step_with_a_long_one)
{
	uint8_t *frames = random_bytes(6 * SIZE);
	uint64_t a_ended_ns = 0;

	start();
	rig_stream(group, frames, 6 * SIZE);
	ASSERT_EQ(0, fsync(group->fd));
	for (int i = 0; i < 6; i++) {
		ASSERT_TRUE(both_step_to(frames + i * SIZE));
		ASSERT_GE(b->capture.record.start_ns, a_ended_ns);
		a_ended_ns = a->capture.record.end_ns;
	}
	ASSERT_FALSE(rig_step(a) || rig_step(b));
}

TEST(a_dead_or_stuck_member_is_reported_and_does_not_stop_the_others)
{
	static const struct {
		const char *knob, *value;
		int error;
	} faults[] = {
		{ "fail", "4294967295", EIO },
		{ "stall", "1", ETIMEDOUT },
	};

	for (size_t i = 0; i < ARRAY_SIZE(faults); i++) {
		uint8_t *frames = random_bytes(8 * SIZE), *last = frames + 7 * SIZE;

		start();
		put(rig_sim(b, faults[i].knob), faults[i].value);
		rig_stream(group, frames, 8 * SIZE);
		ASSERT_EQ(faults[i].error, ERROR_OF(fsync(group->fd)));
		ASSERT_EQ(8, rig_drain(a));
		ASSERT_TRUE(rig_shows(a, last));

		put(rig_sim(b, faults[i].knob), "0");
		ASSERT_TRUE(rig_await(b, last + A_SIZE));
	}
}

TEST(frames_that_a_stuck_member_missed_are_reported_after_it_recovers)
{
	uint8_t *frames = random_bytes(8 * SIZE);

	start();
	put(rig_sim(b, "stall"), "1");
	rig_stream(group, frames, 8 * SIZE);
	put(rig_sim(b, "stall"), "0");
	ASSERT_TRUE(rig_await(b, frames + 7 * SIZE + A_SIZE));
	ASSERT_EQ(ETIMEDOUT, ERROR_OF(fsync(group->fd)));
	ASSERT_EQ(0, fsync(group->fd));
}

TEST(a_passing_failure_of_one_member_loses_no_frame)
{
	uint8_t *frames = random_bytes(6 * SIZE);

	start();
	put(rig_sim(a, "fail"), "2");
	rig_stream(group, frames, 6 * SIZE);
	ASSERT_EQ(0, fsync(group->fd));
	ASSERT_TRUE(rig_step(a) && rig_step(a));
	for (int i = 0; i < 6; i++)
		ASSERT_TRUE(both_step_to(frames + i * SIZE));
}

TEST(the_group_goes_and_returns_with_a_member)
{
	static const char * const leavers[][2] = {
		{ DRIVER_DIR, "spi11.0" },
		{ "/sys/bus/platform/drivers/spi-sim", "bus1" },
	};

	start();
	for (size_t i = 0; i < ARRAY_SIZE(leavers); i++) {
		uint8_t *frames = random_bytes(2 * SIZE);

		rig_stream(group, frames, 2 * SIZE);
		put(str("%s/unbind", leavers[i][0]), leavers[i][1]);
		ASSERT_FALSE(exists(GROUP_DIR));
		ASSERT_EQ(ENODEV, ERROR_OF(write(group->fd, frames, SIZE)));
		ASSERT_TRUE(rig_await(a, frames + SIZE));
		ASSERT_TRUE(rig_shows_random(a));

		put(str("%s/bind", leavers[i][0]), leavers[i][1]);
		group = rig_attach("g", 0, NULL);
		b = rig_attach("b", 1, "sk6812");
		rig_settle(b);
		rig_stream(group, frames, SIZE);
		ASSERT_EQ(0, fsync(group->fd));
		ASSERT_TRUE(both_step_to(frames));
	}
}

TEST(wrong_groups_are_refused_by_name)
{
	const char * const wrong[][3] = {
		{ GROUP("&strip0 &strip1 &strip0"), "", "found a twice" },
		{ GROUP("&strip0 &strip1"), RGBW, "3 channels on a and 4 on b" },
		{ GROUP(""), "", "strips: found 0" },
		{ str("x: x { }; %s", GROUP("&strip0 &x")), "", "found /x as entry 1" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(wrong); i++) {
		load(wrong[i][0], wrong[i][1]);
		for (int tries = 0; tries < 500 && !log_count(wrong[i][2]); tries++)
			sleep_ms(10);

		EXPECT_EQ(1, log_count(wrong[i][2]))
			log_print();
		ASSERT_FALSE(exists(GROUP_DIR));
		ASSERT_TRUE(rig_shows_random(a) && rig_shows_random(b));
	}
}

TEST(members_lists_the_strips_in_the_order_of_the_frame)
{
	load(GROUP("&strip1 &strip0"), "");
	ASSERT_STREQ("b\na", get(rig_file(rig_attach("g", 0, NULL), "members")));
	ASSERT_FALSE(exists(rig_file(a, "members")));
}

TEST(a_group_takes_its_label)
{
	load("g { compatible = \"led-strip-group\"; label = \"wall\"; strips = <&strip1>; };", "");
	ASSERT_EQ(10, rig_attach("wall", 0, NULL)->pixels);
}

TEST(a_strip_belongs_to_one_group)
{
	load(str("%s %s", GROUP("&strip0"), group_node("h", "&strip0")), "");
	for (int tries = 0; tries < 500 && !log_count("another group"); tries++)
		sleep_ms(10);

	ASSERT_EQ(1, log_count("another group"));
	ASSERT_EQ(1, count_matches("/sys/class/ledstrip/[gh]"));
}

TEST(a_members_frame_outlasts_a_page_that_the_group_holds)
{
	uint8_t *frame;

	a_pixels = 1400;
	start();
	frame = random_bytes(A_SIZE);
	rig_write(group, rig_plain(group, 7), PAGE, 0);
	ASSERT_EQ(0, memcmp(rig_plain(a, 7), rig_read(a), PAGE));
	rig_write(a, frame, A_SIZE, 0);
	ASSERT_EQ(0, memcmp(frame, rig_read(group), A_SIZE));
	ASSERT_EQ(0, fsync(group->fd));
	ASSERT_EQ(1, rig_drain(a));
	ASSERT_TRUE(rig_shows(a, frame));
}

TEST(a_group_and_a_member_that_hold_the_wire_by_turns_do_not_keep_it)
{
	a_pixels = 1400;
	start();
	rig_write(group, rig_plain(group, 7), PAGE, 0);
	rig_write(a, rig_plain(a, 7), PAGE, 0);

	/* Each ends its picture and begins the next while the other is in the middle of one. */
	for (int turn = 0; !rig_step(a); turn++) {
		struct rig *rig = turn % 2 ? a : group;

		ASSERT_LT(turn, 200);
		rig_write(rig, rig_plain(rig, 7), rig->size - PAGE, PAGE);
		rig_write(rig, rig_plain(rig, 7), PAGE, 0);
		sleep_ms(5);
	}
	ASSERT_EQ(0x070707, rig_rgb(a, 0));
}

TEST(loading_the_module_returns_with_strips_and_groups_there)
{
	int module = open("/leds-strip.ko", O_RDONLY);

	if (module < 0)
		SKIP(return, "the driver's module is not at hand");

	tree_load(str("%s %s", GROUP("&strip0"),
		      strip_node(0, "", "ws2812b", "label = \"a\"; chain-length = <50>;")));
	ASSERT_EQ(0, syscall(SYS_delete_module, "leds_strip", O_NONBLOCK));
	ASSERT_FALSE(exists("/dev/ledstrip/a"));
	ASSERT_EQ(0, syscall(SYS_finit_module, module, "", 0));
	ASSERT_TRUE(exists(GROUP_DIR) && exists("/dev/ledstrip/a"));
}

TEST_HARNESS_MAIN
