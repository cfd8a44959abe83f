// SPDX-License-Identifier: GPL-2.0-only
/* The list of zones, frames for part of a strip, and resetting a range. */

#include <sys/ioctl.h>

#include "test.h"

/* These are written out from Documentation/ABI, so that the driver's header is checked too. */
#define READ_PIXELS	0xc0204c40
#define WRITE_PIXELS	0xc0204c41
#define SKIP_TRIGGERED	1
#define MERGE		2

struct range {
	uint32_t first, count, flags, reserved;
	uint64_t intensity, brightness;
};

#define LED(name)	"/sys/class/leds/" name

#define KITCHEN CHILDREN								\
	"a { reg = <0>; span = <3>; label = \"sink\"; default-color = <9 0 0>; };"	\
	"b { reg = <1>; label = \"status\"; default-color = <0 7 0>;"			\
	"    linux,default-trigger = \"default-on\"; };"				\
	"c { reg = <3>; span = <2>; label = \"hob\"; };"

/* Returns 0 or an errno. */
static int call(int fd, unsigned int command, uint32_t first, uint32_t count, uint32_t flags,
		const void *intensity, const void *brightness)
{
	struct range range = {
		first, count, flags, 0, (uintptr_t)intensity, (uintptr_t)brightness
	};

	return ERROR_OF(ioctl(fd, command, &range));
}

static bool settles_on(struct rig *rig, const char *frame)
{
	rig_settle(rig);

	return rig_shows(rig, (const uint8_t *)frame);
}

/* Strips "a" and "b", in the group "g". */
static void load_group(const char *chip, const char *properties)
{
	tree_load(str("%s %s %s", strip_node(0, "", chip, str("label = \"a\"; %s", properties)),
		      strip_node(1, "", chip, str("label = \"b\"; %s", properties)),
		      group_node("g", "&strip0 &strip1")));
}

/* Such a group of two pixels and two. Returns its stream. */
static int open_pair(struct rig **a, struct rig **b)
{
	load_group("ws2812b", "chain-length = <2>;");
	*a = rig_attach("a", 0, "ws2812b");
	*b = rig_attach("b", 1, "ws2812b");

	return open("/dev/ledstrip/g", O_WRONLY);
}

TEST(zones_and_named_pixels_are_listed)
{
	struct rig *rig = rig_load("ws2812b", 8, "", KITCHEN
		"d { reg = <5>; span = <1>; }; e { reg = <5>; span = <3>; };"
		"f { reg = <6>; function = \"wan\"; color = <1>; }; g { reg = <7>; };");

	ASSERT_STREQ("0-2", get(rig_file(rig, "zones/sink")));
	ASSERT_STREQ("1", get(rig_file(rig, "zones/status")));
	ASSERT_STREQ("3-4", get(rig_file(rig, "zones/hob")));
	ASSERT_STREQ("6", get(rig_file(rig, "zones/red:wan")));
	ASSERT_EQ(6, count_matches(rig_file(rig, "zones/*")));
	ASSERT_EQ(1, count_matches("/sys/class/ledstrip/*"));

	/* An overlay reverses the nodes, so either may get the number. Its LED must get it too. */
	put(LED("s:rgb:zone-5_1/brightness"), "255");
	ASSERT_STREQ(get_number(rig_pixel(rig, 7, "brightness")) ? "5-5 5-7" : "5-7 5-5",
		     str("%s %s", get(rig_file(rig, "zones/s:rgb:zone-5")),
			 get(rig_file(rig, "zones/s:rgb:zone-5_1"))));
}

TEST(every_frame_for_a_range_is_shown_and_leaves_the_rest)
{
	struct rig *rig = rig_start("ws2812b", 20, "", "");
	uint8_t *frames = malloc(51 * rig->size), *frame = frames;

	rig_stream(rig, memcpy(frame, random_bytes(rig->size), rig->size), rig->size);
	for (unsigned int i = 0; i < 50; i++) {
		unsigned int first = roll(20), count = 1 + roll(20 - first);

		frame = memcpy(frame + rig->size, frame, rig->size);
		memcpy(frame + 3 * first, random_bytes(3 * count), 3 * count);
		ASSERT_EQ(0, call(rig->fd, WRITE_PIXELS, first, count, 0, frame + 3 * first, NULL));
	}

	ASSERT_EQ(0, fsync(rig->fd));
	for (frame = frames; frame < frames + 51 * rig->size; frame += rig->size)
		ASSERT_TRUE(rig_step(rig) && rig_shows(rig, frame));
}

TEST(merged_writes_never_wait_and_share_a_transfer)
{
	struct rig *rig = rig_start("ws2812b", 3, "", "");
	int fd = open("/dev/ledstrip/s", O_WRONLY | O_NONBLOCK);

	put(rig_sim(rig, "stall"), "1");
	ASSERT_EQ(0, call(fd, WRITE_PIXELS, 0, 1, 0, "\1\1\1", NULL));
	ASSERT_EQ(0, call(fd, WRITE_PIXELS, 0, 1, 0, "\2\2\2", NULL));
	ASSERT_EQ(EAGAIN, call(fd, WRITE_PIXELS, 0, 1, 0, "\3\3\3", NULL));
	ASSERT_EQ(0, call(fd, WRITE_PIXELS, 1, 1, MERGE, "\4\4\4", NULL));
	ASSERT_EQ(0, call(fd, WRITE_PIXELS, 2, 1, MERGE, "\5\5\5", NULL));
	put(rig_sim(rig, "stall"), "0");

	ASSERT_EQ(3, rig_settle(rig));
	ASSERT_TRUE(rig_shows(rig, (const uint8_t *)"\2\2\2\4\4\4\5\5\5"));
}

TEST(a_brightness_keeps_the_colour_and_the_floor)
{
	struct rig *rig = rig_start("ws2812b", 3, "", "");
	uint8_t intensity[6], brightness[2];

	put(rig_file(rig, "gamma"), "2.2");
	ASSERT_EQ(0, call(rig->fd, WRITE_PIXELS, 1, 2, 0, "\xff\x80\0\xff\xff\xff", "\x80\3"));

	/* (128/255)^2.2 is 56/255, and its square 12/255. The last pixel is at the floor. */
	ASSERT_TRUE(settles_on(rig, "\0\0\0\x38\x0c\0\1\1\1"));
	ASSERT_STREQ("255 128 0", get(rig_pixel(rig, 1, "multi_intensity")));
	ASSERT_STREQ("3", get(rig_pixel(rig, 2, "brightness")));
	ASSERT_STREQ("0", get(LED("s:rgb:all/brightness")));

	ASSERT_EQ(0, call(rig->fd, READ_PIXELS, 1, 2, 0, intensity, brightness));
	ASSERT_EQ(0, memcmp("\xff\x80\0\xff\xff\xff", intensity, 6));
	ASSERT_EQ(0, memcmp("\x80\3", brightness, 2));

	ASSERT_EQ(0, call(rig->fd, WRITE_PIXELS, 1, 1, 0, "abc", NULL));
	ASSERT_STREQ("255", get(rig_pixel(rig, 1, "brightness")));
	ASSERT_STREQ("255", get(LED("s:rgb:all/brightness")));
}

TEST(a_pixel_with_a_trigger_can_be_left_out)
{
	struct rig *rig = rig_start("ws2812b", 5, "", KITCHEN);
	uint8_t intensity[9], brightness[3];

	ASSERT_EQ(0, call(rig->fd, WRITE_PIXELS, 0, 3, SKIP_TRIGGERED, "aaabbbccc", NULL));
	ASSERT_TRUE(settles_on(rig, "aaa\0\7\0ccc\0\0\0\0\0\0"));
	ASSERT_EQ(0, call(rig->fd, READ_PIXELS, 0, 3, SKIP_TRIGGERED, intensity, brightness));
	ASSERT_EQ(0, memcmp("\xff\0\xff", brightness, 3));

	ASSERT_EQ(0, call(rig->fd, WRITE_PIXELS, 0, 3, 0, "aaabbbccc", "\0\0\0"));
	ASSERT_TRUE(settles_on(rig, "\0\0\0bbb\0\0\0\0\0\0\0\0\0"));
}

TEST(a_range_may_cross_the_members_of_a_group)
{
	uint8_t intensity[9], brightness[3];
	struct rig *a, *b;
	int fd = open_pair(&a, &b);

	ASSERT_EQ(0, call(fd, WRITE_PIXELS, 1, 2, 0, "aaa\xff\xff\xff", "\xff\5"));
	ASSERT_TRUE(settles_on(a, "\0\0\0aaa") && settles_on(b, "\5\5\5\0\0\0"));
	ASSERT_EQ(0, call(fd, WRITE_PIXELS, 3, 1, 0, "xxx", NULL));
	ASSERT_EQ(0, call(fd, WRITE_PIXELS, 0, 1, MERGE, "eee", NULL));
	ASSERT_TRUE(settles_on(a, "eeeaaa") && settles_on(b, "\5\5\5xxx"));

	ASSERT_EQ(0, call(fd, READ_PIXELS, 1, 3, 0, intensity, brightness));
	ASSERT_EQ(0, memcmp("aaa\xff\xff\xffxxx", intensity, 9));
	ASSERT_EQ(0, memcmp("\xff\5\xff", brightness, 3));
}

TEST(random_ranges_keep_a_group_within_its_limit)
{
	uint8_t white[300], wanted[300], dim[100];
	struct rig *rigs[3];

	/* The first member's frames take 17 ms and the second's 2. */
	tree_load(str("g { compatible = \"led-strip-group\"; strips = <&strip0 &strip1>;"
		      "strip-max-microamp = <1000000>; }; %s %s",
		      strip_node(0, "", "apa102",
				 "label = \"a\"; chain-length = <50>;"
				 "spi-max-frequency = <100000>;"),
		      strip_node(1, "", "ws2812b", "label = \"b\"; chain-length = <50>;")));
	rigs[0] = rig_attach("a", 0, "apa102");
	rigs[1] = rig_attach("b", 1, "ws2812b");
	rigs[2] = rig_attach("g", 0, NULL);
	for (unsigned int i = 0; i < 2; i++) {
		rig_settle(rigs[i]);
		meter_attach(rigs[i]);
	}

	memset(white, 255, sizeof(white));
	for (unsigned int step = 0; step < 120; step++) {
		struct rig *rig = rigs[roll(3)];
		unsigned int first = roll(rig->pixels), count = 1 + roll(rig->pixels - first);

		memset(dim, roll(2) * roll(256), count);
		ASSERT_EQ(0, call(rig->fd, WRITE_PIXELS, first, count, roll(4), white,
				  roll(3) ? dim : NULL));
		sleep_ms(roll(2) * roll(20));
	}

	/* This is dim enough to be shown as it is. */
	memset(wanted, 9, sizeof(wanted));
	ASSERT_EQ(0, call(rigs[2]->fd, WRITE_PIXELS, 50, 50, MERGE, wanted, NULL));
	ASSERT_EQ(0, call(rigs[2]->fd, WRITE_PIXELS, 0, 50, 0, wanted, NULL));
	ASSERT_EQ(0, fsync(rigs[2]->fd));
	ASSERT_TRUE(rig_await(rigs[0], wanted) && rig_await(rigs[1], wanted));
	ASSERT_GE(1000000, meter_peak_ua());
}

TEST(a_dead_member_holds_up_no_range_and_catches_up)
{
	struct rig *a, *b;
	int fd = open_pair(&a, &b);

	put(rig_sim(b, "fail"), FOR_EVER);
	for (unsigned int i = 0; i < 8; i++)
		ASSERT_EQ(0, call(fd, WRITE_PIXELS, 1, 2, 0, random_bytes(6), NULL));
	ASSERT_EQ(0, call(fd, WRITE_PIXELS, 2, 1, 0, "ccc", NULL));
	ASSERT_EQ(0, call(fd, WRITE_PIXELS, 3, 1, MERGE, "ddd", NULL));
	ASSERT_EQ(0, call(fd, WRITE_PIXELS, 0, 2, 0, "aaabbb", NULL));
	ASSERT_EQ(EIO, ERROR_OF(fsync(fd)));
	ASSERT_TRUE(rig_await(a, (const uint8_t *)"aaabbb"));

	put(rig_sim(b, "fail"), "0");
	ASSERT_TRUE(rig_await(b, (const uint8_t *)"cccddd"));
}

TEST(bad_calls_change_nothing)
{
	struct rig *rig = rig_start("ws2812b", 2, "", "");
	int reader = open("/dev/ledstrip/s", O_RDONLY);
	uint8_t intensity[6], brightness[2];
	struct range reserved = { 0, 1, 0, 1, (uintptr_t)"aaa" };

	ASSERT_EQ(EINVAL, call(rig->fd, WRITE_PIXELS, 0, 0, 0, "aaa", NULL));
	ASSERT_EQ(EINVAL, call(rig->fd, WRITE_PIXELS, 1, 2, 0, "aaabbb", NULL));
	ASSERT_EQ(EINVAL, call(rig->fd, WRITE_PIXELS, UINT32_MAX, 2, 0, "aaabbb", NULL));
	ASSERT_EQ(EINVAL, call(rig->fd, WRITE_PIXELS, 1, UINT32_MAX, 0, "aaabbb", NULL));
	ASSERT_EQ(EINVAL, call(rig->fd, WRITE_PIXELS, 0, 1, 4, "aaa", NULL));
	ASSERT_EQ(EINVAL, call(rig->fd, READ_PIXELS, 0, 1, MERGE, intensity, brightness));
	ASSERT_EQ(EINVAL, ERROR_OF(ioctl(rig->fd, WRITE_PIXELS, &reserved)));
	ASSERT_EQ(EFAULT, call(rig->fd, WRITE_PIXELS, 0, 1, 0, "aaa", (void *)8));
	ASSERT_EQ(EFAULT, call(rig->fd, READ_PIXELS, 0, 1, 0, intensity, NULL));
	ASSERT_EQ(EBADF, call(reader, WRITE_PIXELS, 0, 1, 0, "aaa", NULL));
	ASSERT_EQ(0, call(reader, READ_PIXELS, 0, 2, 0, intensity, brightness));
	ASSERT_EQ(0, rig_settle(rig));

	put(DRIVER_DIR "/unbind", rig->device);
	ASSERT_EQ(ENODEV, call(rig->fd, WRITE_PIXELS, 0, 1, MERGE, "aaa", NULL));
	ASSERT_EQ(ENODEV, call(reader, READ_PIXELS, 0, 2, 0, intensity, brightness));
}

TEST(reset_keeps_to_its_range)
{
	static const char *const bad[] = {
		"off 5", "off 2-1", "off 0-5", "off 1-", "off -1", "off 1 2", "off x", "of 1", "\n",
	};
	struct rig *rig = rig_start("ws2812b", 5, "", KITCHEN);
	const char *reset = rig_file(rig, "reset");

	rig_stream(rig, "aaabbbcccdddeee", 15);
	for (unsigned int i = 0; i < ARRAY_SIZE(bad); i++)
		ASSERT_EQ(EINVAL, try_put(reset, bad[i]));

	put(reset, "off 2-4");
	ASSERT_TRUE(settles_on(rig, "aaabbb\0\0\0\0\0\0\0\0\0"));
	ASSERT_STREQ("9 0 0", get(rig_pixel(rig, 2, "multi_intensity")));
	ASSERT_STREQ("255", get(LED("sink/brightness")));
	ASSERT_STREQ("0", get(LED("hob/brightness")));
	ASSERT_TRUE(strstr(get(LED("status/trigger")), "[default-on]"));

	put(reset, "stop 0-2");
	ASSERT_TRUE(strstr(get(LED("status/trigger")), "[none]"));
	ASSERT_TRUE(rig_await(rig, (const uint8_t *)"aaa\0\0\0\0\0\0\0\0\0\0\0\0"));

	put(reset, "default 1");
	ASSERT_TRUE(rig_await(rig, (const uint8_t *)"aaa\0\7\0\0\0\0\0\0\0\0\0\0"));
}

TEST(a_range_that_is_reset_follows_the_trigger_of_the_zone_around_it)
{
	struct rig *rig = rig_start("ws2812b", 3, "", CHILDREN
		"a { reg = <0>; span = <2>; default-color = <9 0 0>;"
		"    linux,default-trigger = \"default-on\"; };");

	put(rig_file(rig, "reset"), "off 1-2");
	ASSERT_TRUE(settles_on(rig, "\x09\0\0\0\0\0\0\0\0"));
	put(rig_file(rig, "reset"), "default 1-2");
	ASSERT_TRUE(settles_on(rig, "\x09\0\0\x09\0\0\0\0\0"));
}

static void *write_until_unbound(void *fd)
{
	uint8_t intensity[60] = {}, brightness[20] = {};
	unsigned int round = 0;

	while (!call((long)fd, WRITE_PIXELS, 10, 20, round++ % 4, intensity, brightness) &&
	       !call((long)fd, READ_PIXELS, 5, 20, round % 2, intensity, brightness))
		sched_yield();

	return (void *)(long)errno;
}

TEST(unbinding_ends_calls_that_are_under_way)
{
	pthread_t threads[2];
	void *error;

	for (unsigned int round = 0; round < 4; round++) {
		load_group("apa102", "chain-length = <20>;" KITCHEN);
		for (unsigned int i = 0; i < 2; i++)
			pthread_create(&threads[i], NULL, write_until_unbound,
				       (void *)(long)open("/dev/ledstrip/g", O_WRONLY));
		sleep_ms(5 + roll(10));
		put(DRIVER_DIR "/unbind", rig_attach("a", 0, "apa102")->device);
		for (unsigned int i = 0; i < 2; i++) {
			pthread_join(threads[i], &error);
			ASSERT_EQ(ENODEV, (long)error);
		}
	}
}

TEST_HARNESS_MAIN
