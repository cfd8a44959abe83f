// SPDX-License-Identifier: GPL-2.0-only
/* Awkward orders of events between a group, its limit, the supplies and the writers. */

#include <stdatomic.h>
#include <sys/epoll.h>

#define TEST_SECONDS	60
#include "test.h"

#define LIMIT_UA	2000000
#define LIMIT		"strip-max-microamp = <2000000>;"
#define NEVER_REACHED	"strip-max-microamp = <100000000>;"
#define GROUP		"g { compatible = \"led-strip-group\"; strips = <&strip0 &strip1>; %s };"
#define SWITCHED	"vdd-supply = <&vdd>; power-off-delay-ms = <30>;"
#define VDD		SIM_DIR "/vdd/"

static struct rig *a, *b, *group;
static atomic_bool stop;

/* Both members have 50 pixels, and the second is an APA102. */
static void start(const char *limit, const char *a_chip, const char *a_properties)
{
	tree_load(str("vdd: vdd { compatible = \"ledstrip,supply-sim\"; };" GROUP " %s %s", limit,
		      strip_node(0, "", a_chip,
				 str("label = \"a\"; chain-length = <50>; %s", a_properties)),
		      strip_node(1, "", "apa102", "label = \"b\"; chain-length = <50>;")));
	group = rig_attach("g", 0, NULL);
	a = rig_attach("a", 0, a_chip);
	b = rig_attach("b", 1, "apa102");
	rig_settle(a);
	rig_settle(b);
}

static void fill(struct rig *rig, uint8_t value)
{
	rig_write(rig, rig_plain(rig, value), rig->size, 0);
}

static void stream(struct rig *rig, uint8_t value)
{
	rig_stream(rig, rig_plain(rig, value), rig->size);
}

/* Leaves a frame of @value on the bus until "stall" is cleared. */
static void hang(struct rig *rig, uint8_t value)
{
	put(rig_sim(rig, "stall"), "1");
	stream(rig, value);
}

static void *stream_flat_out(void *data)
{
	struct rig *rig = data;
	uint8_t *frame = rig_plain(rig, 1);

	while (!stop)
		rig_stream(rig, frame, rig->size);

	return NULL;
}

TEST(a_member_that_went_ahead_for_its_refresh_does_not_hold_up_the_group)
{
	pthread_t writer;
	bool shown;

	start("", "tm1914", "");
	hang(b, 9);
	fill(group, 20);
	pthread_create(&writer, NULL, stream_flat_out, a);
	sleep_ms(400);
	put(rig_sim(b, "stall"), "0");

	sleep_ms(on_host_clock() ? 2000 : 700);
	rig_drain(b);
	shown = rig_shows(b, rig_plain(b, 20));
	stop = true;
	pthread_join(writer, NULL);
	ASSERT_TRUE(shown);
}

TEST(a_member_that_needs_refreshing_gets_a_frame_with_its_power_while_another_hangs)
{
	start("", "tm1914", SWITCHED);
	ASSERT_TRUE(EVENTUALLY(!strcmp(get(VDD "on"), "N")));
	sleep_ms(400);
	rig_drain(a);

	hang(b, 9);
	stream(group, 20);
	ASSERT_TRUE(EVENTUALLY(rig_step(a)));
	put(rig_sim(b, "stall"), "0");

	/* The chip starts a pattern of its own after 300 ms without a frame. */
	ASSERT_LT(a->capture.record.start_ns,
		  get_number(VDD "on_ns") + (on_host_clock() ? 1500000000 : 300000000));
}

TEST(a_member_that_goes_black_without_power_gives_its_current_back)
{
	start(LIMIT, "apa102", "vdd-supply = <&vdd>; power-off-delay-ms = <4000>;");
	ASSERT_TRUE(EVENTUALLY(!strcmp(get(VDD "on"), "N")));
	put(VDD "broken", "1");

	/* The black frame comes while the driver waits to try the supply again. */
	fill(a, 255);
	ASSERT_TRUE(EVENTUALLY(get_number(VDD "refusals") >= 4));
	stream(a, 0);

	fill(b, 150);
	sleep_ms(on_host_clock() ? 2500 : 1000);
	rig_drain(b);
	ASSERT_TRUE(rig_shows(b, rig_plain(b, 150)));
}

TEST(a_frame_behind_one_that_is_dropped_does_not_leave_pixels_lit)
{
	start(LIMIT, "ws2812b", "");
	meter_attach(a);
	meter_attach(b);
	fill(a, 255);
	ASSERT_EQ(0, fsync(a->fd));

	/* While the group waits, the first member gets a black frame and then one pixel. */
	hang(b, 0);
	rig_write(group, rig_plain(b, 255), b->size, a->size);
	stream(a, 0);
	put(rig_pixel(a, 0, "brightness"), "1");
	put(rig_sim(a, "fail"), "3");
	put(rig_sim(b, "stall"), "0");

	sleep_ms(500);
	ASSERT_EQ(EIO, ERROR_OF(fsync(a->fd)));
	ASSERT_LE(meter_peak_ua(), LIMIT_UA);
}

TEST(a_limit_that_is_not_reached_does_not_dim_a_frame_after_a_stall)
{
	start(NEVER_REACHED, "apa102", "");
	fill(a, 100);
	rig_settle(a);

	hang(a, 50);
	sleep_ms(400);
	stream(a, 255);
	put(rig_sim(a, "stall"), "0");
	ASSERT_EQ(0, fsync(a->fd));
	ASSERT_TRUE(rig_step(a) && rig_shows(a, rig_plain(a, 50)));
	ASSERT_TRUE(rig_step(a) && rig_shows(a, rig_plain(a, 255)));
}

/* Some event loops watch every file that is open, whether or not they have anything to write. */
static void *watch(void *data)
{
	struct rig *rig = data;
	struct epoll_event event = { EPOLLOUT | EPOLLET };
	int fd = open(str("/dev/ledstrip/%s", rig->label), O_WRONLY), loop = epoll_create(1);

	if (epoll_ctl(loop, EPOLL_CTL_ADD, fd, &event))
		exit(1);
	while (!stop)
		epoll_wait(loop, &event, 1, 100);
	close(loop);
	close(fd);

	return NULL;
}

TEST(a_file_that_polls_and_never_writes_does_not_hold_up_a_writer)
{
	start("", "ws2812b", "");
	for (int i = 0; i < 2; i++) {
		unsigned int pauses = 0;
		uint64_t last_ns;
		pthread_t watcher;

		stop = false;
		pthread_create(&watcher, NULL, watch, i ? group : a);
		sleep_ms(20);
		last_ns = now_ns();
		rig_stream(a, random_bytes(60 * a->size), 60 * a->size);
		ASSERT_EQ(0, fsync(a->fd));
		stop = true;
		pthread_join(watcher, NULL);

		/* A turn that is not used lasts for 20 ms. */
		while (rig_step(a)) {
			pauses += a->capture.record.start_ns > last_ns + 15000000;
			last_ns = a->capture.record.end_ns;
		}
		EXPECT_LE(pauses, on_host_clock() ? 15 : 3);
	}
}

TEST(dithering_goes_on_through_a_hold_that_begins_during_a_transfer)
{
	/* A frame takes 5.7 ms, so the next one is due long before it ends. */
	struct rig *rig = rig_start("apa102", 1400, "",
				    "spi-max-frequency = <8000000>; pixel-leds = <0>;");

	put(rig_file(rig, "dither"), "1");
	put(rig_file(rig, "brightness"), "73");
	fill(rig, 64);
	rig_settle(rig);
	ASSERT_TRUE(EVENTUALLY(rig_step(rig)));

	put(rig_sim(rig, "stall"), "1");
	sleep_ms(20);
	rig_write(rig, rig_plain(rig, 64), PAGE, 0);
	put(rig_sim(rig, "stall"), "0");
	rig_drain(rig);
	sleep_ms(80);
	ASSERT_GT(rig_drain(rig), 2);
}

TEST(a_frame_that_waited_at_the_gate_through_a_power_cycle_is_followed_by_a_whole_one)
{
	struct rig *c;
	uint64_t on_ns;

	tree_load(str("vdd: vdd { compatible = \"ledstrip,supply-sim\"; };" GROUP " %s %s %s", "",
		      strip_node(0, "", "apa102", "label = \"a\"; chain-length = <50>;" SWITCHED),
		      strip_node(1, "", "apa102", "label = \"b\"; chain-length = <50>;"),
		      strip_node(2, "", "apa102", "label = \"c\"; chain-length = <1>;" SWITCHED)));
	group = rig_attach("g", 0, NULL);
	a = rig_attach("a", 0, "apa102");
	b = rig_attach("b", 1, "apa102");
	c = rig_attach("c", 2, "apa102");
	ASSERT_TRUE(rig_shows_random(c));
	sleep_ms(200);

	hang(b, 0);
	stream(group, 0);
	fill(c, 0);
	ASSERT_TRUE(EVENTUALLY(!strcmp(get(VDD "on"), "N")));
	fill(c, 9);
	ASSERT_TRUE(EVENTUALLY(!strcmp(get(VDD "on"), "Y")));
	on_ns = get_number(VDD "on_ns");
	put(rig_sim(b, "stall"), "0");

	ASSERT_TRUE(EVENTUALLY(rig_step(a) && a->capture.record.start_ns >= on_ns + 50000000));
	ASSERT_GE(a->capture.record.length, 4 * 50);
}

TEST_HARNESS_MAIN
