// SPDX-License-Identifier: GPL-2.0-only
/* The habits of SPI controllers, as simulated. ../controllers runs five real drivers. */

#include "test.h"

#define PROFILE(name)	"profile = \"" name "\";"
#define AT_MOST_4095	"max-transfer = <4095>;"

static const char * const profiles[] = { "bcm2835", "imx", "rests-high" };

TEST(every_chip_is_in_spec_on_every_controller)
{
	for (size_t p = 0; p < ARRAY_SIZE(profiles); p++) {
		for (size_t c = 0; c < model_part_count; c++) {
			const char *chip = model_parts[c].compatible;
			struct rig *rig = rig_start(chip, 30, str(PROFILE("%s"), profiles[p]), "");
			bool good = rig_shows_random(rig) && rig_shows_random(rig);

			EXPECT_TRUE(good && !rig->model->marginal && !log_count("out of spec"))
				TH_LOG("%s on %s", chip, profiles[p]);
			rig_close(rig);
		}
	}
}

TEST(strips_work_on_the_less_common_controllers)
{
	static const char * const buses[] = {
		"cspi", "lpspi", "mt7622", "mt7986", "stm32", "cdns", "meson", "qup", "tegra",
		"pl022",
	};
	static const char * const kinds[] = { "ws2812b", "lpd8806", "ws2801" };

	for (size_t p = 0; p < ARRAY_SIZE(buses); p++) {
		for (size_t c = 0; c < ARRAY_SIZE(kinds); c++) {
			struct rig *rig = rig_start(kinds[c], 40, str(PROFILE("%s"), buses[p]), "");
			bool good = rig_shows_random(rig) && rig_shows_random(rig);
			bool late = get_number(rig_file(rig, "statistics/late"));

			EXPECT_TRUE(good && (!late || checkers_stall_the_cpu()) &&
				    (!rig->model->marginal || log_count("out of spec")))
				TH_LOG("%s on %s", kinds[c], buses[p]);
			rig_close(rig);
		}
	}
}

TEST(every_piece_of_a_split_frame_is_aligned)
{
	static const char * const buses[] = { "max-transfer = <101>;", PROFILE("ch341") };

	for (size_t i = 0; i < ARRAY_SIZE(buses); i++) {
		struct rig *rig = rig_load("lpd8806", 100, buses[i], "");
		uint8_t *frame = random_bytes(rig->size);

		rig_stream(rig, frame, rig->size);
		ASSERT_EQ(0, fsync(rig->fd));
		while (rig_step(rig))
			ASSERT_FALSE(rig->capture.record.flags & SIM_UNALIGNED);
		ASSERT_TRUE(rig_shows(rig, frame));
	}
}

/* A long strip that is quick to register: all but its last pixels are skipped. */
static struct rig *long_strip(const char *chip, unsigned int pixels, const char *bus)
{
	struct rig *rig = rig_load(chip, 10, bus, str("skip-pixels = <%u>;", pixels - 10));

	rig_fit(rig, chip, pixels);
	rig->skip = pixels - 10;

	return rig;
}

TEST(frames_are_padded_to_whole_packets)
{
	struct rig *rig = rig_start("ws2812b", 100, PROFILE("mt7622"), "");

	ASSERT_TRUE(rig_shows_random(rig));
	ASSERT_EQ(2048, rig->capture.record.length);

	put(rig_pixel(rig, 0, "brightness"), "0");
	rig_settle(rig);
	ASSERT_LT(rig->capture.record.length, 1024);
	put(rig_pixel(rig, 80, "brightness"), "0");
	rig_settle(rig);
	ASSERT_EQ(2048, rig->capture.record.length);
	ASSERT_TRUE(rig_shows(rig, rig_read(rig)));

	rig = long_strip("ws2812b", 5600, PROFILE("mt7986"));
	ASSERT_TRUE(rig_shows_random(rig));
	ASSERT_EQ(2 * 65536, rig->capture.record.length);

	ASSERT_TRUE(rig_shows_random(rig_start("ws2812b", 100, PROFILE("imx"), "")));
}

TEST(an_unadvertised_limit_is_refused_with_the_most_pixels_that_fit)
{
	/* Both run at 3 MHz: (16384 - 2 * 150) / 12 and (1023 - 2 * 150) / 12 */
	char *reduced = strip_node(0, PROFILE("stm32mp25"), "ws2812b", "chain-length = <61>;");
	const char *skipping = "chain-length = <1>; skip-pixels = <22000>;";

	ASSERT_TRUE(refused(strip_node(0, PROFILE("tegra"), "ws2812b", "chain-length = <1341>;"),
			    "chain-length", "at most 1340", NULL));
	ASSERT_TRUE(rig_shows_random(long_strip("ws2812b", 1340, PROFILE("tegra"))));
	ASSERT_TRUE(refused(str("spi@46020000%s", reduced + strlen("bus0")), "at most 60", NULL));
	ASSERT_TRUE(refused(strip_node(0, PROFILE("qup"), "ws2812b", skipping),
			    "65472 bytes", NULL));
	ASSERT_TRUE(refused(strip_node(0, PROFILE("stm32"), "ws2812b", skipping),
			    "65535 bytes", NULL));
	ASSERT_TRUE(refused(strip_node(0, PROFILE("mt7622"), "ws2812b", skipping),
			    "262144 bytes", NULL));
}

TEST(ws2801_bears_a_restart_but_no_lost_bytes)
{
	ASSERT_TRUE(rig_shows_random(long_strip("ws2801", 5500, PROFILE("tegra"))));
	ASSERT_TRUE(rig_shows_random(rig_start("ws2801", 10, PROFILE("ch341"), "")));
	ASSERT_TRUE(refused(strip_node(0, PROFILE("ch341"), "ws2801", "chain-length = <11>;"),
			    "at most 10", NULL));
}

TEST(controllers_that_cannot_time_pulses_take_clocked_chips_only)
{
	static const char * const buses[] = { PROFILE("gpio"), PROFILE("dln2"), PROFILE("ch341") };

	for (size_t i = 0; i < ARRAY_SIZE(buses); i++) {
		EXPECT_TRUE(refused(strip_node(0, buses[i], "ws2812b", "chain-length = <3>;"),
				    "compatible", "clocked", NULL));
		EXPECT_TRUE(rig_shows_random(rig_start("apa102", 50, buses[i], "")));
	}
	ASSERT_TRUE(rig_shows_random(long_strip("hd108", 8200, PROFILE("dln2"))));
}

TEST(dma_is_told_rightly_and_its_lack_is_named_once)
{
	static const struct {
		const char *bus, *chip;
		unsigned int pixels, dma, warnings;
	} cases[] = {
		{ "no-dma;", "ws2801", 100, 0, 1 },
		{ "no-dma;", "apa102", 100, 0, 0 },
		{ PROFILE("bcm2835") "no-dma;", "ws2812b", 30, 0, 1 },
		{ PROFILE("bcm2835"), "ws2801", 5, 0, 0 },
		{ PROFILE("imx"), "ws2812b", 30, 1, 0 },
		{ PROFILE("imx"), "apa102", 3, 0, 0 },
		{ PROFILE("imx") "no-dma;", "ws2812b", 30, 0, 1 },
		{ PROFILE("tegra"), "ws2812b", 30, 1, 0 },
		{ PROFILE("pl022"), "ws2812b", 30, 0, 1 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct rig *rig = rig_start(cases[i].chip, cases[i].pixels, cases[i].bus, "");
		bool good = rig_shows_random(rig) && log_count("no DMA") == cases[i].warnings;

		EXPECT_TRUE(good && cases[i].dma == !!(rig->capture.record.flags & SIM_DMA) &&
			    cases[i].dma == get_number(rig_file(rig, "statistics/dma")))
			TH_LOG("%s on %s", cases[i].chip, cases[i].bus);
		rig_close(rig);
	}
}

TEST(spi_imx_has_no_dma_for_a_long_frame_from_linux_7)
{
	/* Padded to 512, the longest frame below 32768 bytes holds (32256 - 2 * 150) / 12. */
	bool limited = get_number("/proc/sys/kernel/osrelease") >= 7;

	for (unsigned int pixels = 2663; pixels <= 2664; pixels++) {
		struct rig *rig = long_strip("ws2812b", pixels, PROFILE("imx"));
		bool dma = !limited || pixels == 2663;

		ASSERT_TRUE(rig_shows_random(rig));
		EXPECT_EQ(dma, !!(rig->capture.record.flags & SIM_DMA));
		EXPECT_EQ(dma, get_number(rig_file(rig, "statistics/dma")));
		/* All but ten of the pixels are skipped. */
		EXPECT_EQ(!dma, log_count("no DMA"));
		EXPECT_EQ(!dma, log_count("more than 9 pixels"));
		rig_close(rig);
	}
}

TEST(a_clocked_frame_is_split_to_keep_dma_on_spi_imx)
{
	struct rig *rig = long_strip("apa102", 9000, PROFILE("imx"));
	uint8_t *frame = random_bytes(rig->size);

	rig_settle(rig);
	rig_stream(rig, frame, rig->size);
	ASSERT_EQ(0, fsync(rig->fd));
	while (rig_step(rig))
		ASSERT_TRUE(rig->capture.record.flags & SIM_DMA);
	ASSERT_TRUE(rig_shows(rig, frame));
}

TEST(can_dma_is_not_called_before_the_first_message)
{
	static const char * const kinds[] = { "apa102", "ws2801", "ws2812b" };

	for (size_t i = 0; i < ARRAY_SIZE(kinds); i++) {
		struct rig *rig = rig_start(kinds[i], 30, "", "");

		EXPECT_EQ(0, log_count("can_dma"));
		EXPECT_EQ(1, get_number(rig_file(rig, "statistics/dma")));
		rig_close(rig);
	}
}

TEST(lsb_first_is_named_and_not_obeyed)
{
	struct rig *rig = rig_start("apa102", 3, "", "spi-lsb-first;");

	ASSERT_TRUE(rig_shows_random(rig));
	ASSERT_EQ(1, log_count("spi-lsb-first"));
}

TEST(clock_phase_and_polarity_reach_the_controller)
{
	struct rig *rig = rig_start("apa102", 3, "", "spi-cpha; spi-cpol;");

	ASSERT_EQ(3, rig->capture.record.mode & 3);
	ASSERT_TRUE(rig_shows_random(rig));

	rig = rig_start("ws2812b", 3, PROFILE("lpspi"), "spi-cpha;");
	ASSERT_EQ(1, rig->capture.record.mode & 3);
	ASSERT_TRUE(rig_shows_random(rig));
}

TEST(mosi_resting_high_does_not_light_the_first_pixel)
{
	struct rig *rig = rig_start("ws2812b", 3, PROFILE("rests-high"), "");

	sleep_ms(10);
	rig_write(rig, rig_plain(rig, 0), 9, 0);
	ASSERT_EQ(1, rig_settle(rig));
	ASSERT_TRUE(rig->capture.record.flags & SIM_IDLE_HIGH);
	ASSERT_TRUE(rig_shows(rig, rig_plain(rig, 0)));
}

TEST(mosi_is_set_to_rest_low_where_that_is_offered)
{
	struct rig *rig = rig_start("ws2812b", 3, PROFILE("imx"), "");

	if (!strncmp(get("/proc/sys/kernel/osrelease"), "6.1.", 4))
		SKIP(return, "SPI_MOSI_IDLE_LOW came with Linux 6.5");
	ASSERT_FALSE(rig->capture.record.flags & SIM_IDLE_HIGH);
}

TEST(a_single_pixel_is_long_enough_for_dma)
{
	struct rig *rig = rig_load("ws2812b", 1, PROFILE("bcm2835"), "reset-delay-us = <50>;");

	rig->model->part.reset = 50000;
	rig_write(rig, "\xff\xff\xff", 3, 0);
	rig_settle(rig);
	ASSERT_TRUE(rig_shows(rig, rig_plain(rig, 255)));
	ASSERT_TRUE(rig->capture.record.flags & SIM_DMA);
	ASSERT_GE(rig->capture.record.length, 160);
}

TEST(a_ramp_survives_pauses_at_fifo_refills)
{
	struct rig *rig = rig_start("ws2812b", 90, PROFILE("rests-high"), "");
	uint8_t ramp[270];

	for (int i = 0; i < 270; i++)
		ramp[i] = i;
	rig_write(rig, ramp, 270, 0);
	rig_settle(rig);
	ASSERT_EQ(5000, rig->capture.record.pause_ns);
	ASSERT_TRUE(rig_shows(rig, ramp));
}

TEST(a_frame_that_a_pause_would_break_must_fit_one_transfer)
{
	/* (4095 - 2 * 150) / 12 and 4095 / 3 */
	ASSERT_TRUE(refused(strip_node(0, AT_MOST_4095, "ws2812b", "chain-length = <900>;"),
			    "chain-length", "900", "at most 316", NULL));
	ASSERT_TRUE(refused(strip_node(0, AT_MOST_4095, "ws2812b", "chain-length = <317>;"),
			    "at most 316", NULL));
	ASSERT_TRUE(refused(strip_node(0, AT_MOST_4095, "ws2801", "chain-length = <1366>;"),
			    "at most 1365", NULL));
	ASSERT_TRUE(refused(strip_node(0, "max-transfer = <64>;", "ws2812b", "chain-length = <1>;"),
			    "at most 0", NULL));
	ASSERT_TRUE(rig_shows_random(rig_start("ws2812b", 316, AT_MOST_4095, "")));
}

TEST(clocked_frames_are_split_to_fit)
{
	struct rig *rig = rig_start("apa102", 1100, AT_MOST_4095, "");
	unsigned int before = rig->transfers;

	ASSERT_TRUE(rig_shows_random(rig));
	ASSERT_EQ(2, rig->transfers - before);
	ASSERT_EQ(2, get_number(rig_file(rig, "statistics/frames")));
	ASSERT_TRUE(rig_shows_random(rig_start("lpd8806", 70, "max-transfer = <7>;", "")));
}

TEST(symbols_follow_the_clock_that_is_delivered)
{
	/* Powers of two from 90 MHz give 2.8125; from 80 only 10 MHz is in spec. */
	struct rig *rig = rig_start("ws2812b", 5, PROFILE("coarse") "parent-hz = <90000000>;", "");

	ASSERT_TRUE(rig_shows_random(rig));
	ASSERT_EQ(2812500, get_number(rig_file(rig, "statistics/speed_hz")));
	ASSERT_EQ(0, rig->model->marginal);

	rig = rig_start("ws2812b", 5, PROFILE("coarse") "parent-hz = <80000000>;", "");
	ASSERT_TRUE(rig_shows_random(rig));
	ASSERT_EQ(10000000, rig->capture.record.hz);
	ASSERT_EQ(0, rig->model->marginal);

	rig = rig_start("ws2812b", 5, PROFILE("bcm2835") "parent-hz = <100000000>;", "");
	ASSERT_TRUE(rig_shows_random(rig));
	ASSERT_EQ(0, rig->model->marginal);
	ASSERT_EQ(rig->capture.record.hz, get_number(rig_file(rig, "statistics/speed_hz")));
}

TEST(the_wider_window_works_with_one_warning)
{
	static const char * const cases[][2] = {
		{ "", "spi-max-frequency = <2400000>;" },
		{ PROFILE("bcm2835"), "spi-max-frequency = <2400000>;" },
		{ PROFILE("even"), "spi-max-frequency = <2400000>;" },
		{ PROFILE("coarse"), "" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct rig *rig = rig_start("ws2812b", 5, cases[i][0], cases[i][1]);

		ASSERT_TRUE(rig_shows_random(rig));
		ASSERT_TRUE(rig_shows_random(rig));
		ASSERT_NE(0, rig->model->marginal);
		ASSERT_EQ(1, log_count("out of spec"));
	}
}

TEST(a_clock_that_nothing_fits_is_refused_with_rates_that_would)
{
	ASSERT_TRUE(refused(strip_node(0, PROFILE("fixed"), "ws2812b", "chain-length = <3>;"),
			    "spi-max-frequency", "gave 1000000 Hz", "2666667 to 3076923 Hz", NULL));
	ASSERT_TRUE(refused(strip_node(0, PROFILE("fixed") "parent-hz = <40000000>;", "ws2812b",
				       "chain-length = <3>;"), "gave 40000000 Hz", NULL));
}

TEST(finding_the_rate_does_not_flash_the_strip)
{
	static const char * const buses[] = { PROFILE("coarse"), PROFILE("rests-high") };

	for (size_t i = 0; i < ARRAY_SIZE(buses); i++) {
		struct rig *rig = rig_load("ws2812b", 2, buses[i], "");

		ASSERT_EQ(0, fsync(rig->fd));
		while (rig_step(rig))
			ASSERT_TRUE(rig_shows(rig, rig_plain(rig, 0)));
		ASSERT_GT(rig->transfers, 1);
		ASSERT_EQ(1, rig->model->latches);
	}
}

TEST(timing_overrides_reach_a_ws2811_in_its_slow_mode)
{
	for (size_t p = 0; p < ARRAY_SIZE(profiles); p++) {
		struct rig *rig = rig_load("ws2811", 5, str(PROFILE("%s"), profiles[p]),
			"t0h-ns = <500>; t1h-ns = <1200>; bit-period-ns = <2500>; reset-delay-us = <900>;");
		struct model_part *part = &rig->model->part;

		part->t0h = (struct model_span){ 450, 550 };
		part->t1h = (struct model_span){ 1080, 1320 };
		part->period = 2500;
		part->reset = 900000;
		part->tolerant = false;
		ASSERT_TRUE(rig_shows_random(rig));
		ASSERT_TRUE(rig_shows_random(rig));
	}
}

TEST_HARNESS_MAIN
