// SPDX-License-Identifier: GPL-2.0-only
/* Finding the rate of a controller that does not report it. */

#include "test.h"

#define PROFILE(name)	"profile = \"" name "\";"
#define SILENT		"unreported; anonymous;"

/* Whether the strip works, and the driver knows its rate to a hundredth. */
static bool found(struct rig *rig)
{
	bool good = rig_shows_random(rig) && rig_shows_random(rig);
	double said = get_number(rig_file(rig, "statistics/speed_hz"));

	if (fabs(said / rig->capture.record.hz - 1) < 0.01)
		return good;
	printf("# the driver takes %u Hz for %.0f Hz\n", rig->capture.record.hz, said);

	return false;
}

TEST(clocks_that_miss_the_request_still_give_rated_pulses)
{
	static const char * const buses[] = {
		SILENT "rate-percent = <55>;",
		SILENT "rate-percent = <160>;",
		SILENT "rate-percent = <55>; no-dma;",
		SILENT PROFILE("coarse") "parent-hz = <80000000>;",
		SILENT PROFILE("fixed") "parent-hz = <6000000>;",
		SILENT PROFILE("pl022") "pause-every = <0>;",
		PROFILE("rounds-up"),
		PROFILE("qup"),
		PROFILE("even"),
	};

	for (size_t i = 0; i < ARRAY_SIZE(buses); i++) {
		struct rig *rig = rig_start("ws2812b", 5, buses[i], "");

		EXPECT_TRUE(found(rig) && !rig->model->marginal && log_count("as timed") == 1)
			TH_LOG("%s", buses[i]);
		rig_close(rig);
	}
}

TEST(a_rate_that_is_written_back_or_follows_from_the_divider_is_exact)
{
	static const char * const buses[] = {
		PROFILE("stm32"), PROFILE("stm32") "anonymous;", PROFILE("cdns"),
	};

	for (size_t i = 0; i < ARRAY_SIZE(buses); i++) {
		struct rig *rig = rig_start("ws2812b", 5, buses[i], "");

		EXPECT_TRUE(found(rig) && !log_count("as timed") && rig->capture.record.hz ==
			    get_number(rig_file(rig, "statistics/speed_hz")))
			TH_LOG("%s", buses[i]);
		rig_close(rig);
	}
}

TEST(the_reset_is_long_enough_when_the_rate_was_timed_too_low)
{
	struct rig *rig = rig_start("ws2812b", 5, PROFILE("even"), "");
	const struct sim_record *record = &rig->capture.record;
	unsigned int reset_bytes = 0;

	ASSERT_EQ(1, log_count("as timed"));
	put(rig_sim(rig, "rate_percent"), "103");
	ASSERT_TRUE(rig_shows_random(rig));

	while (!rig->capture.bytes[record->length - 1 - reset_bytes])
		reset_bytes++;
	ASSERT_GE(8e6 * reset_bytes / record->hz, 400);
}

TEST(the_margin_on_the_reset_costs_the_longest_strip_no_pixel)
{
	/* At 200 MHz / 68, and 1% more, a reset is 149 bytes: 2 * 149 + 12 * 145 = 2038. */
	const char *bus = PROFILE("even") "max-transfer = <2038>;";

	ASSERT_TRUE(rig_shows_random(rig_start("ws2812b", 145, bus, "")));
	ASSERT_EQ(1, log_count("as timed"));
	ASSERT_TRUE(refused(strip_node(0, bus, "ws2812b", "chain-length = <146>;"), "at most 145",
			    NULL));
}

TEST(gaps_between_bytes_are_not_taken_for_a_slow_clock)
{
	static const char * const buses[] = {
		PROFILE("lpspi"), PROFILE("s32g2"), PROFILE("meson"), PROFILE("pl022"),
		PROFILE("meson") SILENT,
	};

	for (size_t i = 0; i < ARRAY_SIZE(buses); i++) {
		struct rig *rig = rig_start("ws2812b", 5, buses[i], "");

		EXPECT_TRUE(rig_shows_random(rig) && !rig->model->marginal &&
			    log_count("assumed") == 1)
			TH_LOG("%s", buses[i]);
		rig_close(rig);
	}
}

TEST(a_clocked_chip_logs_the_rate_that_the_bus_gives)
{
	/* The rate is reported, written back, computed and timed. */
	static const char * const buses[] = {
		PROFILE("coarse"), PROFILE("stm32"), PROFILE("cdns"), PROFILE("qup"),
	};

	for (size_t i = 0; i < ARRAY_SIZE(buses); i++) {
		struct rig *rig = rig_start("apa102", 5, buses[i], "");
		char *said = get(rig_file(rig, "statistics/speed_hz"));

		EXPECT_NE(4000000, rig->capture.record.hz);
		EXPECT_TRUE(found(rig) && log_count(str("at %s Hz", said)) && !log_count("assumed"))
			TH_LOG("%s", buses[i]);
		rig_close(rig);
	}

	rig_close(rig_start("apa102", 5, PROFILE("meson"), ""));
	ASSERT_EQ(1, log_count("at 4000000 Hz, assumed"));
}

TEST(a_clocked_chip_dithers_by_the_rate_that_the_bus_gives)
{
	/* A frame takes 16 ms at the real 1 MHz, which is too slow to dither, and 1 ms at 16. */
	struct rig *rig = rig_start("apa102", 500, PROFILE("fixed"),
				    "spi-max-frequency = <16000000>; pixel-leds = <0>;");

	put(rig_file(rig, "gamma"), "2.2");
	put(rig_file(rig, "dither"), "1");
	rig_stream(rig, random_bytes(rig->size), rig->size);
	sleep_ms(100);
	rig_settle(rig);
	sleep_ms(200);
	ASSERT_EQ(0, rig_drain(rig));
}

TEST(a_clocked_chip_binds_though_its_trial_fails)
{
	struct rig *rig = rig_start("ws2801", 5, "", "");

	put(DRIVER_DIR "/unbind", rig->device);
	put(rig_sim(rig, "fail"), "3");
	log_mark();
	put(DRIVER_DIR "/bind", rig->device);
	rig_close(rig);

	ASSERT_TRUE(rig_shows_random(rig_attach("s", 0, "ws2801")));
	ASSERT_EQ(1, log_count("assumed"));
}

TEST(a_fast_clock_is_brought_under_the_ceiling)
{
	struct rig *rig = rig_start("ws2812b", 5, SILENT "rate-percent = <160>;",
				    "spi-max-frequency = <3200000>;");

	ASSERT_TRUE(found(rig));
	ASSERT_LE(rig->capture.record.hz, 3200000);
	ASSERT_EQ(0, rig->model->marginal);
}

TEST(a_clock_that_stays_above_the_ceiling_binds_with_a_warning)
{
	struct rig *rig = rig_start("ws2812b", 5, SILENT PROFILE("fixed") "parent-hz = <3000000>;",
				    "spi-max-frequency = <2800000>;");

	ASSERT_TRUE(found(rig));
	ASSERT_EQ(1, log_count("above spi-max-frequency"));
}

/* Timed rates are given in whole kHz, and are right to a hundredth. */
static bool names_timed_rate(unsigned int hz)
{
	for (unsigned int said = hz - hz / 100; said <= hz + hz / 100; said += 1000)
		if (log_count(str(" %u", said)))
			return true;

	return false;
}

TEST(a_refusal_names_the_rates_that_were_found)
{
	ASSERT_TRUE(refused(strip_node(0, SILENT PROFILE("fixed"), "ws2812b",
				       "chain-length = <3>;"),
			    "2666667 to 3076923 Hz", NULL));
	ASSERT_TRUE(names_timed_rate(1000000));
	ASSERT_TRUE(refused(strip_node(0, PROFILE("rounds-up") "parent-hz = <1000000>;", "ws2812b",
				       "chain-length = <3>; spi-max-frequency = <3000000>;"),
			    NULL));
	ASSERT_TRUE(names_timed_rate(1800000));
	ASSERT_TRUE(refused(strip_node(0, PROFILE("cdns"), "ucs1903", "chain-length = <3>;"),
			    "1562500", "3125000", "6250000", NULL));
}

TEST(timing_the_clock_does_not_flash_the_strip)
{
	struct rig *rig = rig_load("ws2812b", 2, SILENT PROFILE("rests-high"), "");

	ASSERT_EQ(0, fsync(rig->fd));
	while (rig_step(rig))
		ASSERT_TRUE(rig_shows(rig, rig_plain(rig, 0)));
	ASSERT_GT(rig->transfers, 3);
	ASSERT_EQ(1, rig->model->latches);
}

TEST(late_wake_ups_pick_no_wrong_symbols)
{
	static const char * const buses[] = { PROFILE("even"), SILENT "rate-percent = <55>;" };

	for (size_t i = 0; i < ARRAY_SIZE(buses); i++) {
		for (unsigned int us = 300; us <= 30000; us *= 10) {
			struct rig *rig = rig_start("ws2812b", 5, buses[i], "");

			put(DRIVER_DIR "/unbind", rig->device);
			put(rig_sim(rig, "jitter_us"), str("%u", us));
			put(rig_sim(rig, "keep"), "0");
			put(DRIVER_DIR "/bind", rig->device);
			put(rig_sim(rig, "keep"), "1000");
			rig_close(rig);

			rig = rig_attach("s", 0, "ws2812b");
			EXPECT_TRUE(found(rig) && !rig->model->marginal)
				TH_LOG("%u us on %s", us, buses[i]);
			rig_close(rig);
		}
	}
}

TEST(two_strips_on_one_bus_may_be_timed_at_once)
{
	tree_load("bus0 { compatible = \"ledstrip,spi-sim\";" CHILDREN SILENT "rate-percent = <55>;"
		  "s@0 { compatible = \"worldsemi,ws2812b\"; reg = <0>; chain-length = <5>; };"
		  "s@1 { compatible = \"apa,apa106\"; reg = <1>; chain-length = <5>; }; };");

	for (unsigned int cs = 0; cs < 2; cs++) {
		struct rig *rig = rig_attach(str("spi10.%u", cs), 0, cs ? "apa106" : "ws2812b");

		capture_close(&rig->capture);
		capture_open(&rig->capture, "bus0", cs);
		ASSERT_TRUE(found(rig));
		ASSERT_EQ(0, rig->model->marginal);
	}
}

TEST_HARNESS_MAIN
