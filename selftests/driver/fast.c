// SPDX-License-Identifier: GPL-2.0-only
/* The fast-timing property. */

#include "test.h"

#define PROFILE(name)	"profile = \"" name "\";"
/* An even divider of 200 MHz, on a controller whose MOSI is known to rest low. */
#define RESTS_LOW	PROFILE("bcm2835") "parent-hz = <200000000>;"

/* The model is held to the window and the reset that fast timing promises. */
static struct rig *fast_strip(unsigned int pixels, const char *bus, const char *properties)
{
	struct rig *rig = rig_load("ws2812b", pixels, bus, str("fast-timing; %s", properties));

	rig->model->part.t1h.max = 800;
	rig->model->part.reset = 350000;
	rig->model->part.tolerant = false;

	return rig;
}

static unsigned int leading_bytes(const struct rig *rig, uint8_t idle)
{
	unsigned int count = 0;

	while (rig->capture.bytes[count] == idle)
		count++;

	return count;
}

TEST(the_shortest_period_is_taken)
{
	static const struct {
		const char *bus, *properties;
		uint32_t hz, pixel_bytes;
	} cases[] = {
		{ RESTS_LOW, "", 200000000 / 30, 24 },
		{ PROFILE("even"), "", 200000000 / 30, 24 },
		{ PROFILE("bcm2835"), "", 250000000 / 38, 24 },
		{ PROFILE("bcm2835") "parent-hz = <500000000>;", "", 500000000 / 76, 24 },
		{ RESTS_LOW, "spi-max-frequency = <4000000>;", 200000000 / 66, 12 },
		/* Eight bits would fit at 5.63 MHz, and take longer than four at 3.07. */
		{ PROFILE("bcm2835") "parent-hz = <67600000>;", "", 67600000 / 22, 12 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct rig *rig = fast_strip(100, cases[i].bus, cases[i].properties);

		ASSERT_TRUE(rig_shows_random(rig));
		EXPECT_EQ(cases[i].hz, rig->capture.record.hz);
		EXPECT_EQ(cases[i].pixel_bytes, rig->capture.record.length / 1200 * 12);
		rig_close(rig);
	}
}

TEST(streamed_frames_are_one_reset_apart)
{
	struct rig *rig = fast_strip(30, RESTS_LOW, "");
	uint8_t *frames = random_bytes(5 * rig->size);

	rig_settle(rig);
	rig_stream(rig, frames, 5 * rig->size);
	ASSERT_EQ(0, fsync(rig->fd));
	for (int i = 0; i < 5; i++) {
		ASSERT_TRUE(rig_step(rig));
		ASSERT_TRUE(rig_shows(rig, frames + i * rig->size));
		ASSERT_EQ(0, leading_bytes(rig, 0));
		/* 350 us at 200 MHz / 30 are 291.7 bytes. */
		ASSERT_EQ(30 * 24 + 292, rig->capture.record.length);
	}
}

TEST(the_leading_reset_stays_where_the_line_may_rest_high)
{
	static const char * const buses[] = {
		PROFILE("rests-high"), PROFILE("cspi") "parent-hz = <24000000>;",
		RESTS_LOW "anonymous;",
	};
	struct rig *rig;

	for (size_t i = 0; i < ARRAY_SIZE(buses); i++) {
		rig = fast_strip(3, buses[i], "");
		ASSERT_TRUE(rig_shows_random(rig));
		ASSERT_TRUE(rig_shows_random(rig));
		ASSERT_GE(8e6 * leading_bytes(rig, 0) / rig->capture.record.hz, 350);
	}

	/* Behind an inverter, so does one that rests low. */
	rig = fast_strip(3, RESTS_LOW, "invert-data;");
	rig->model->inverter = true;
	ASSERT_TRUE(rig_shows_random(rig));
	ASSERT_EQ(292, leading_bytes(rig, 0xff));
}

TEST_HARNESS_MAIN
