// SPDX-License-Identifier: GPL-2.0-only
/* Unbinding and suspend. */

#include <glob.h>

#include "test.h"

#define SUPPLY	"vdd: vdd { compatible = \"regulator-fixed\"; regulator-name = \"five-volts\"; };"

TEST(unbind_ends_on_a_whole_black_frame)
{
	struct rig *rig = rig_start("ws2812b", 40, "", "");

	put(rig_pixel(rig, 3, "trigger"), "heartbeat");
	rig_write(rig, rig_plain(rig, 255), rig->size, 0);
	put(DRIVER_DIR "/unbind", rig->device);

	sleep_ms(200);
	rig_drain(rig);
	ASSERT_TRUE(rig_shows(rig, rig_plain(rig, 0)));
	ASSERT_EQ(300 + 40 * 12, rig->capture.record.length);
	ASSERT_EQ(0, count_matches("/sys/class/leds/s:*") + count_matches("/dev/ledstrip/*"));
}

TEST(a_retained_strip_keeps_even_the_last_write)
{
	struct rig *rig = rig_start("ws2812b", 400, "", "retain-state-shutdown;");
	uint8_t *frame = random_bytes(rig->size);

	put(rig_pixel(rig, 3, "trigger"), "default-on");
	rig_write(rig, rig_plain(rig, 1), rig->size, 0);
	rig_write(rig, frame, rig->size, 0);
	put(DRIVER_DIR "/unbind", rig->device);

	sleep_ms(200);
	rig_drain(rig);
	ASSERT_TRUE(rig_shows(rig, frame));
}

static struct rig *start_supplied(const char *chip, const char *more)
{
	char *properties = str("label = \"s\"; chain-length = <70>; vdd-supply = <&vdd>; %s", more);
	struct rig *rig;

	tree_load(str(SUPPLY "%s", strip_node(0, "", chip, properties)));
	rig = rig_attach("s", 0, chip);
	rig_settle(rig);

	return rig;
}

static unsigned int supply_users(void)
{
	glob_t found;

	if (glob("/sys/devices/platform/vdd/regulator/*/num_users", 0, NULL, &found))
		return -1;

	/* The core itself is the first user of a regulator that has no switch. */
	return get_number(found.gl_pathv[0]) - 1;
}

TEST(the_supply_is_on_while_the_strip_is_bound)
{
	struct rig *rig = start_supplied("apa102", "");

	ASSERT_EQ(1, supply_users());
	put(DRIVER_DIR "/unbind", rig->device);
	ASSERT_EQ(0, supply_users());
}

TEST(suspend_blanks_and_resume_restores_the_picture)
{
	static const char * const chips[] = { "lpd8806", "ws2812b" };

	for (size_t i = 0; i < ARRAY_SIZE(chips); i++) {
		struct rig *rig = start_supplied(chips[i], "");
		uint8_t *frame = random_bytes(rig->size);

		rig_write(rig, frame, rig->size, 0);
		rig_settle(rig);
		suspend_devices();
		ASSERT_EQ(0, fsync(rig->fd));

		ASSERT_TRUE(rig_step(rig));
		ASSERT_TRUE(rig_shows(rig, rig_plain(rig, 0)));

		/* Without power the strip forgets everything, and wakes in any state. */
		rig_fit(rig, chips[i], 70);
		if (rig->model->part.family == MODEL_LPD8806)
			model_clocked_byte(rig->model, 0xff);
		ASSERT_EQ(1, rig_drain(rig));
		ASSERT_TRUE(rig_shows(rig, frame));
		ASSERT_EQ(1, supply_users());
	}
}

TEST_HARNESS_MAIN
