// SPDX-License-Identifier: GPL-2.0-only
/* Supplies that are switched, shared, slow or broken. */

#include <sys/resource.h>

#include "test.h"

#define SUPPLY		" { compatible = \"ledstrip,supply-sim\"; };"
#define VDD		SIM_DIR "/vdd/"
#define SWITCHED	"power-off-delay-ms = <300>;"
#define GROUP		"g { compatible = \"led-strip-group\"; strips = <&strip0>; %s };"
#define SETTLE_NS	50000000

static char *supplied(int number, const char *chip, const char *label, const char *properties)
{
	return strip_node(number, "", chip,
			  str("label = \"%s\"; chain-length = <70>; vdd-supply = <&vdd>; %s", label,
			      properties));
}

static struct rig *start(const char *chip, const char *properties, const char *other_nodes)
{
	struct rig *rig;

	tree_load(str("vdd: vdd" SUPPLY "%s %s", other_nodes, supplied(0, chip, "s", properties)));
	rig = rig_attach("s", 0, chip);
	rig_settle(rig);

	return rig;
}

static bool is_on(void)
{
	return !strcmp(get(VDD "on"), "Y");
}

/* Without power the strip forgets everything, and wakes in any state. */
static void lose_power(struct rig *rig, const char *chip)
{
	rig_drain(rig);
	rig_fit(rig, chip, 70);
	rig->model->pixels[69].shown[0] = 99;
	if (rig->model->part.family == MODEL_LPD8806)
		model_clocked_byte(rig->model, 0xff);
}

/* Whether the next transfer came after the strip had settled, and was all of @frame. */
static bool settles_and_shows(struct rig *rig, const uint8_t *frame)
{
	return EVENTUALLY(rig_step(rig)) && is_on() &&
	       rig->capture.record.start_ns >= get_number(VDD "on_ns") + SETTLE_NS &&
	       rig_shows(rig, frame);
}

/* How often this thread has slept. */
static long sleeps(void)
{
	struct rusage usage;

	getrusage(RUSAGE_SELF, &usage);

	return usage.ru_nvcsw;
}

TEST(a_black_strip_loses_its_power_and_is_then_left_alone)
{
	struct rig *rig = start("ws2812b", SWITCHED "refresh-interval-ms = <40>;", "");
	uint64_t darkened;

	ASSERT_TRUE(rig_shows_random(rig));
	sleep_ms(500);
	ASSERT_TRUE(is_on());

	darkened = now_ns();
	rig_write(rig, rig_plain(rig, 0), rig->size, 0);
	ASSERT_TRUE(EVENTUALLY(!is_on()));
	ASSERT_GE(now_ns(), darkened + 300000000);
	rig_drain(rig);
	ASSERT_TRUE(rig_shows(rig, rig_plain(rig, 0)));
	ASSERT_TRUE(EVENTUALLY(!get_number(rig_file(rig, "current_ua"))));

	rig_stream(rig, rig_plain(rig, 0), rig->size);
	put(rig_pixel(rig, 3, "brightness"), "0");
	sleep_ms(200);
	ASSERT_EQ(0, rig_settle(rig));
	put(DRIVER_DIR "/unbind", rig->device);
	ASSERT_EQ(0, rig_drain(rig));
}

TEST(the_next_lit_frame_waits_for_power_and_is_whole)
{
	struct rig *rig = start("lpd8806", SWITCHED, "");
	uint8_t *frame = memset(rig_plain(rig, 0), 254, 3);

	ASSERT_TRUE(EVENTUALLY(!is_on()));
	lose_power(rig, "lpd8806");
	rig_write(rig, frame, 3, 0);
	ASSERT_TRUE(settles_and_shows(rig, frame));
	ASSERT_EQ(0, rig_settle(rig));
}

TEST(a_strips_probe_does_not_hold_up_its_controller)
{
	struct rig *rig = start("apa102", SWITCHED, "");

	/* This strip's probe waits for its supply to settle. */
	put("/sys/bus/platform/drivers/spi-sim/unbind", "bus0");
	put("/sys/bus/platform/drivers/spi-sim/bind", "bus0");
	ASSERT_FALSE(exists(rig_file(rig, "")));
	ASSERT_TRUE(rig_shows_random(rig_attach("s", 0, "apa102")));
}

TEST(a_strip_is_refreshed_while_another_keeps_its_supply_on)
{
	struct rig *a = start("tm1914", SWITCHED, supplied(1, "tm1914", "b", SWITCHED));
	struct rig *b = rig_attach("b", 1, "tm1914");

	ASSERT_TRUE(EVENTUALLY(!is_on()));
	lose_power(a, "tm1914");
	rig_write(b, rig_plain(b, 9), b->size, 0);

	ASSERT_TRUE(settles_and_shows(a, rig_plain(a, 0)));
	for (int i = 0; i < 5; i++)
		ASSERT_TRUE(EVENTUALLY(rig_step(a)));
	ASSERT_EQ(70000, get_number(rig_file(a, "current_ua")));

	rig_write(b, rig_plain(b, 0), b->size, 0);
	ASSERT_TRUE(EVENTUALLY(!is_on() && !get_number(rig_file(a, "current_ua"))));
	sleep_ms(50);
	rig_drain(a);
	sleep_ms(500);
	ASSERT_EQ(0, rig_drain(a));
}

TEST(a_frame_that_waits_for_a_neighbours_power_is_not_stranded_when_that_goes)
{
	const char *brief = "power-off-delay-ms = <1>;";
	struct rig *a = start("apa102", brief, supplied(1, "apa102", "b", brief));
	struct rig *b = rig_attach("b", 1, "apa102");

	ASSERT_TRUE(EVENTUALLY(!is_on()));
	rig_write(b, rig_plain(b, 9), b->size, 0);
	ASSERT_TRUE(EVENTUALLY(is_on()));
	rig_stream(a, rig_plain(a, 0), a->size);
	rig_write(b, rig_plain(b, 0), b->size, 0);
	ASSERT_EQ(0, fsync(a->fd));
}

TEST(the_supply_goes_off_after_a_stall_and_no_write_sleeps_on_it)
{
	struct rig *rig = start("apa102", SWITCHED, "");
	int fd = open("/dev/ledstrip/s", O_WRONLY | O_NONBLOCK);
	uint8_t *black = rig_plain(rig, 0);
	long before;

	ASSERT_TRUE(rig_shows_random(rig));
	put(rig_sim(rig, "stall"), "1");
	rig_write(rig, black, rig->size, 0);
	for (int i = 0; i < 12; i++) {
		sleep_ms(500);
		before = sleeps();
		ASSERT_TRUE(write(fd, black, rig->size) > 0 || errno == EAGAIN);
		ASSERT_EQ(before, sleeps());
	}
	ASSERT_TRUE(is_on());

	put(rig_sim(rig, "stall"), "0");
	ASSERT_TRUE(EVENTUALLY(!is_on()));
}

TEST(frames_written_while_a_slow_supply_goes_off_are_shown)
{
	struct rig *rig = start("apa102", SWITCHED, "");
	uint8_t *frames = random_bytes(2 * rig->size);
	int fd = open("/dev/ledstrip/s", O_WRONLY | O_NONBLOCK);
	uint64_t written;

	ASSERT_TRUE(rig_shows_random(rig));
	put(VDD "delay_ms", "1000");
	rig_write(rig, rig_plain(rig, 0), rig->size, 0);
	rig_settle(rig);
	sleep_ms(800);

	written = now_ns();
	ASSERT_EQ(rig->size, write(fd, frames, 2 * rig->size));
	ASSERT_LT(get_number(VDD "on_ns"), written);
	rig_stream(rig, frames + rig->size, rig->size);
	ASSERT_TRUE(settles_and_shows(rig, frames));
	ASSERT_TRUE(settles_and_shows(rig, frames + rig->size));
}

TEST(the_members_of_a_dark_group_settle_together)
{
	char *nodes = group_node("g", "&strip0 &strip1 &strip2 &strip3 &strip4 &strip5");
	struct rig *rigs[6], *group;
	uint8_t *frame;

	for (int i = 0; i < 6; i++) {
		char *own = str("label = \"s%d\"; chain-length = <2>; vdd-supply = <&v%d>;", i, i);

		nodes = str("%s v%d: v%d" SUPPLY "%s", nodes, i, i,
			    strip_node(i, "", "apa102", str("%s " SWITCHED, own)));
	}
	tree_load(nodes);
	group = rig_attach("g", 0, NULL);
	ASSERT_TRUE(EVENTUALLY(!get_number(rig_file(group, "current_ua"))));
	for (int i = 0; i < 6; i++) {
		rigs[i] = rig_attach(str("s%d", i), i, "apa102");
		rig_settle(rigs[i]);
		put(str(SIM_DIR "/v%d/delay_ms", i), "500");
	}

	/* The write returns before any supply is on, and all are on before the first frame. */
	frame = random_bytes(group->size);
	rig_stream(group, frame, group->size);
	for (int i = 0; i < 6; i++)
		ASSERT_STREQ("N", get(str(SIM_DIR "/v%d/on", i)));
	ASSERT_EQ(0, fsync(group->fd));
	for (int i = 0; i < 6; i++) {
		ASSERT_TRUE(rig_step(rigs[i]) && rig_shows(rigs[i], frame + 6 * i));
		ASSERT_LT(get_number(str(SIM_DIR "/v%d/on_ns", i)),
			  rigs[0]->capture.record.start_ns + 400000000);
	}
}

/* Returns once the dark strip has lost its power, which it cannot get back. */
static struct rig *start_broken(const char *group)
{
	struct rig *rig = start("apa102", SWITCHED, group);

	if (*group)
		rig_attach("g", 0, NULL);
	if (!EVENTUALLY(!is_on()))
		exit(1);
	rig_settle(rig);
	put(VDD "broken", "1");

	return rig;
}

TEST(a_broken_supply_is_reported_and_tried_again_after_a_backoff)
{
	const char * const groups[] = {
		"", str(GROUP, ""), str(GROUP, "strip-max-microamp = <20000000>;"),
	};

	for (size_t i = 0; i < ARRAY_SIZE(groups); i++) {
		struct rig *rig = start_broken(groups[i]);
		uint8_t *frame = random_bytes(rig->size);
		uint64_t written = now_ns(), refusals;

		rig_write(rig, frame, rig->size, 0);
		ASSERT_EQ(EREMOTEIO, ERROR_OF(fsync(rig->fd)));
		sleep_ms(100);
		ASSERT_EQ(0, rig_drain(rig));

		/* A backoff is 10 ms at the least. */
		refusals = get_number(VDD "refusals");
		ASSERT_LE(refusals, 1 + (now_ns() - written) / 10000000);

		put(VDD "broken", "0");
		ASSERT_TRUE(rig_await(rig, frame));
	}
}

TEST(a_stream_fares_on_a_broken_supply_as_on_a_failing_bus)
{
	struct rig *rig = start_broken("");
	uint8_t *frames = random_bytes(5 * rig->size);

	/* The first frame has three tries, and each later one has one. */
	rig_stream(rig, frames, 5 * rig->size);
	ASSERT_GE(get_number(VDD "refusals"), 6);

	put(VDD "broken", "0");
	ASSERT_TRUE(rig_await(rig, frames + 4 * rig->size));
	ASSERT_EQ(EREMOTEIO, ERROR_OF(fsync(rig->fd)));
	ASSERT_TRUE(EVENTUALLY(!fsync(rig->fd)));
}

TEST(a_picture_that_is_black_on_the_wire_loses_its_power)
{
	struct rig *rig = start("ws2812b", SWITCHED, "");

	ASSERT_TRUE(rig_shows_random(rig));
	put(rig_file(rig, "gamma"), "2.2");
	rig_write(rig, rig_plain(rig, 0x0a), rig->size, 0);
	ASSERT_TRUE(EVENTUALLY(!is_on()));

	/* Dithering shows that fifth of a step. */
	put(rig_file(rig, "dither"), "1");
	ASSERT_TRUE(EVENTUALLY(is_on()));
	sleep_ms(500);
	ASSERT_TRUE(is_on());
}

TEST(a_strip_settles_after_resume_though_it_has_no_power_off_delay)
{
	struct rig *rig = start("lpd8806", "", "");
	uint8_t *frame = random_bytes(rig->size);
	uint64_t first_on_ns = get_number(VDD "on_ns");

	rig_write(rig, frame, rig->size, 0);
	rig_settle(rig);
	suspend_devices();
	ASSERT_EQ(0, fsync(rig->fd));
	ASSERT_GT(get_number(VDD "on_ns"), first_on_ns);

	ASSERT_TRUE(rig_step(rig) && rig_shows(rig, rig_plain(rig, 0)));
	rig_fit(rig, "lpd8806", 70);
	model_clocked_byte(rig->model, 0xff);
	ASSERT_TRUE(settles_and_shows(rig, frame));
}

TEST_HARNESS_MAIN
