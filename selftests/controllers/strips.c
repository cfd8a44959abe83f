// SPDX-License-Identifier: GPL-2.0-only
/* Strips on the kernel's own SPI and DMA drivers, which run on the models in soc/. */

#include <signal.h>
#include <sys/prctl.h>

#include "../driver/test.h"
#include "../lib/soc.h"

#define MAX_PIXELS	65535
#define AT_20_MHZ	"spi-max-frequency = <20000000>;"
/* Registering thousands of LEDs would take most of a test's time. */
#define NO_LEDS		"pixel-leds = <0>;"

static const struct chip {
	const char *name, *properties;
	unsigned int one_wire_bytes;	/* Of a pixel, at four SPI bits a data bit. */
} chips[] = {
	{ "lpd8806", "" }, { "lpd6803", "" }, { "apa102", "" }, { "sk6812", RGBW, 16 },
	{ "ws2812b", "", 12 },
};

FIXTURE(bus) {
};

FIXTURE_VARIANT(bus) {
	const struct soc_controller *controller;
	unsigned int max_transfer;	/* Or 0 if there is no limit. */
	unsigned int hz_for_20_mhz;
	unsigned int fast_hz;		/* The rate with fast-timing. */
	bool rests_low;			/* MOSI is known to rest low. */
	bool timed;			/* The driver does not report its rate. */
	bool waits_for_ever;		/* It has no timeout on DMA. */
};

FIXTURE_VARIANT_ADD(bus, bcm2835) {
	&soc_bcm2835, 65532, 250000000 / 14, 250000000 / 38, .rests_low = true,
};

FIXTURE_VARIANT_ADD(bus, dw) {
	&soc_dw, 0, 20000000, 200000000 / 30, .rests_low = true,
};

FIXTURE_VARIANT_ADD(bus, rockchip) {
	&soc_rockchip, 65535, 20000000, 200000000 / 30, .timed = true,
};

FIXTURE_VARIANT_ADD(bus, sun6i) {
	&soc_sun6i, 0, 20000000, 24000000 / 8,
};

FIXTURE_VARIANT_ADD(bus, omap) {
	&soc_omap, 0, 48000000 / 3, 48000000 / 16, .waits_for_ever = true,
};

FIXTURE_SETUP(bus)
{
}

FIXTURE_TEARDOWN(bus)
{
}

static unsigned long long statistic(const struct rig *rig, const char *name)
{
	return get_number(rig_file(rig, str("statistics/%s", name)));
}

/* spi-dw fails a good frame if its thread wakes during the last byte. The frame is sent again. */
static unsigned long long real_errors(const struct rig *rig)
{
	return statistic(rig, "errors") - log_count("Tx hanged up");
}

/* Waits out any failure that is still being reported. */
static bool syncs(struct rig *rig)
{
	return EVENTUALLY(!fsync(rig->fd));
}

/* Drops the records so far. Decoding a long strip's first frame would take seconds. */
static void skip_records(struct rig *rig)
{
	syncs(rig);
	while (capture_next(&rig->capture))
		;
}

static bool shows_random(struct rig *rig)
{
	uint8_t *frame = random_bytes(rig->size);

	rig_stream(rig, frame, rig->size);
	if (!syncs(rig))
		return false;
	rig_drain(rig);

	return rig_shows(rig, frame) && !real_errors(rig);
}

static bool by_dma(const struct rig *rig)
{
	return rig->capture.record.flags & SIM_DMA;
}

/* Whether the transfers so far show each of these frames in turn, all by DMA. */
static bool shows_in_order(struct rig *rig, const uint8_t *frames, unsigned int count,
			   size_t stride)
{
	for (const uint8_t *frame = frames; count--; frame += stride) {
		while (!rig_matches(rig, frame) && rig_step(rig))
			if (!by_dma(rig))
				return false;
		if (!rig_shows(rig, frame))
			return false;
	}

	return !real_errors(rig);
}

/* Whether the log and the statistics both give the wire's rate, or nearly if it is @timed. */
static bool knows_rate(const struct rig *rig, bool timed)
{
	double said = statistic(rig, "speed_hz"), hz = rig->capture.record.hz;
	double error = !timed ? 0 : checkers_stall_the_cpu() ? 0.05 : 0.01;

	if (fabs(said / hz - 1) <= error && log_count("as timed") == timed &&
	    log_count(str("pixels at %.0f Hz", said)))
		return true;
	printf("# the wire runs at %.0f Hz, and speed_hz is %.0f\n", hz, said);
	log_print();

	return false;
}

TEST_F(bus, one_pixel)
{
	for (const struct chip *chip = chips; chip < chips + ARRAY_SIZE(chips); chip++) {
		struct rig *rig = soc_load(variant->controller, chip->name, 1, chip->properties);
		bool dma = chip->one_wire_bytes;

		ASSERT_TRUE(shows_random(rig) && shows_random(rig))
			TH_LOG("%s", chip->name);
		EXPECT_EQ(0, rig->model->marginal);
		EXPECT_TRUE(knows_rate(rig, variant->timed));
		EXPECT_EQ(dma, by_dma(rig));
		EXPECT_EQ(dma, statistic(rig, "dma"));
		rig_close(rig);
	}
}

TEST_F(bus, the_longest_strip)
{
	for (const struct chip *chip = chips; chip < chips + ARRAY_SIZE(chips); chip++) {
		char *properties = str(NO_LEDS "%s", chip->properties), *longer;
		unsigned int pixels = MAX_PIXELS;
		struct rig *rig;

		/* Just below 3 MHz, each of the two resets is 149 bytes. */
		if (chip->one_wire_bytes && variant->max_transfer) {
			pixels = (variant->max_transfer - 2 * 149) / chip->one_wire_bytes;
			longer = soc_strip(0, chip->name, pixels + 1, properties);
			EXPECT_TRUE(refused(soc_node(variant->controller, &longer, 1),
					    str("at most %u", pixels), NULL));
		}

		rig = soc_load(variant->controller, chip->name, pixels, properties);
		if (chip->one_wire_bytes)
			skip_records(rig);
		ASSERT_TRUE(shows_random(rig))
			TH_LOG("%s", chip->name);
		EXPECT_TRUE(by_dma(rig));
		EXPECT_EQ(1, statistic(rig, "dma"));
		rig_close(rig);
	}
}

TEST_F(bus, every_chip_is_in_spec)
{
	for (size_t i = 0; i < model_part_count; i++) {
		const char *chip = model_parts[i].compatible;
		struct rig *rig = soc_load(variant->controller, chip, 60, NO_LEDS);

		EXPECT_TRUE(shows_random(rig) && !rig->model->marginal && !log_count("out of spec"))
			TH_LOG("%s", chip);
		rig_close(rig);
	}
}

/* They end with the test at the latest. */
static pid_t start_hog(void)
{
	pid_t pid = fork();

	if (!pid)
		prctl(PR_SET_PDEATHSIG, SIGKILL);
	while (!pid)
		;

	return pid;
}

TEST_F(bus, a_stream_under_load_shows_every_frame)
{
	static const char * const kinds[][2] = { { "ws2812b", "" }, { "apa102", AT_20_MHZ } };
	const unsigned int count = 16;

	for (size_t i = 0; i < ARRAY_SIZE(kinds); i++) {
		struct rig *rig = soc_load(variant->controller, kinds[i][0], 300,
					   str(NO_LEDS "%s", kinds[i][1]));
		uint8_t *frames = random_bytes(count * rig->size);
		pid_t hogs[3];

		skip_records(rig);
		for (size_t h = 0; h < ARRAY_SIZE(hogs); h++) {
			hogs[h] = start_hog();
			ASSERT_GT(hogs[h], 0);
		}
		rig_stream(rig, frames, count * rig->size);
		EXPECT_TRUE(syncs(rig));
		for (size_t h = 0; h < ARRAY_SIZE(hogs); h++) {
			kill(hogs[h], SIGKILL);
			waitpid(hogs[h], NULL, 0);
		}

		ASSERT_TRUE(shows_in_order(rig, frames, count, rig->size));
		EXPECT_TRUE(!statistic(rig, "late") || checkers_stall_the_cpu());
		rig_close(rig);
	}
}

/* The two LPD chips get idle bytes in front of the next frame, which DMA must accept too. */
TEST_F(bus, a_lost_interrupt_loses_no_frame)
{
	static const char * const kinds[] = { "lpd8806", "lpd6803", "ws2812b" };

	for (size_t i = 0; i < ARRAY_SIZE(kinds); i++) {
		struct rig *rig = soc_load(variant->controller, kinds[i], 100, NO_LEDS);
		uint8_t *frames = random_bytes(2 * rig->size);

		ASSERT_TRUE(shows_random(rig));
		put(rig_sim(rig, "lose_irq"), "1");
		rig_stream(rig, frames, 2 * rig->size);
		EXPECT_EQ(ETIMEDOUT, ERROR_OF(fsync(rig->fd)));
		if (variant->waits_for_ever)
			put(rig_sim(rig, "lose_irq"), "0");

		ASSERT_TRUE(syncs(rig));
		ASSERT_TRUE(rig_await(rig, frames));
		ASSERT_TRUE(rig_await(rig, frames + rig->size));
		EXPECT_TRUE(by_dma(rig));
		EXPECT_EQ(!variant->waits_for_ever, real_errors(rig));
		rig_close(rig);
	}
}

/* Returns the errno that ended the stream, or 0 if nothing did. */
static void *stream_until_it_fails(void *data)
{
	struct rig *rig = data;
	uint8_t *frame = random_bytes(rig->size);

	for (int i = 0; i < 1000; i++)
		if (write(rig->fd, frame, rig->size) < 0)
			return (void *)(long)errno;

	return NULL;
}

TEST_F(bus, unbinding_the_controller_in_mid_stream_leaves_the_strip_dark)
{
	struct rig *rig = soc_load(variant->controller, "ws2812b", 100, NO_LEDS);
	char *device = soc_device(0);

	/* A frame takes 4 ms, and each round stops the stream at another point of one. */
	for (unsigned int ms = 20; ms < 24; ms++) {
		pthread_t writer;
		void *error;

		ASSERT_TRUE(shows_random(rig));
		pthread_create(&writer, NULL, stream_until_it_fails, rig);
		sleep_ms(ms);
		put(str("/sys/bus/platform/devices/%s/driver/unbind", device), device);
		pthread_join(writer, &error);

		EXPECT_EQ(ENODEV, (long)error);
		EXPECT_GT(rig_drain(rig), 3);
		ASSERT_TRUE(rig_shows(rig, rig_plain(rig, 0)));
		rig_close(rig);

		log_mark();
		put("/sys/bus/platform/drivers_probe", device);
		rig = rig_attach("s0", 0, "ws2812b");
	}
	ASSERT_TRUE(shows_random(rig));
}

TEST_F(bus, a_group_of_four_buses_shows_every_frame)
{
	const unsigned int count = 8;
	struct rig *group, *rigs[SOC_MAX_BUSES];
	char *strips[SOC_MAX_BUSES];
	uint8_t *frames;

	for (int i = 0; i < SOC_MAX_BUSES; i++)
		strips[i] = soc_strip(i, "ws2812b", 200, NO_LEDS);
	tree_load(str("%s %s", soc_node(variant->controller, strips, SOC_MAX_BUSES),
		      group_node("g", "&strip0 &strip1 &strip2 &strip3")));
	group = rig_attach("g", 0, NULL);
	for (int i = 0; i < SOC_MAX_BUSES; i++) {
		rigs[i] = rig_attach(str("s%d", i), i, "ws2812b");
		skip_records(rigs[i]);
	}

	frames = random_bytes(count * group->size);
	rig_stream(group, frames, count * group->size);
	ASSERT_TRUE(syncs(group));
	for (int i = 0; i < SOC_MAX_BUSES; i++)
		ASSERT_TRUE(shows_in_order(rigs[i], frames + i * rigs[i]->size, count,
					   group->size));

	/* The last frame was on all four wires at once. */
	for (int i = 0; i < SOC_MAX_BUSES; i++)
		for (int j = 0; j < SOC_MAX_BUSES; j++)
			EXPECT_LT(rigs[i]->capture.record.start_ns, rigs[j]->capture.record.end_ns);
}

TEST_F(bus, a_clocked_chip_logs_the_real_rate)
{
	struct rig *rig = soc_load(variant->controller, "apa102", 100, NO_LEDS AT_20_MHZ);

	ASSERT_TRUE(shows_random(rig));
	EXPECT_EQ(variant->hz_for_20_mhz, rig->capture.record.hz);
	EXPECT_TRUE(knows_rate(rig, variant->timed));
}

/* On spi-sun6i, the search for the first of these raises the input clock for good. */
TEST_F(bus, timing_overrides_are_encoded_for_the_rate_on_the_wire)
{
	static const unsigned int times[][3] = {
		{ 300, 850, 1200 }, { 250, 900, 1250 }, { 400, 800, 1250 }, { 500, 1200, 2500 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(times); i++) {
		unsigned int t0h = times[i][0], t1h = times[i][1], period = times[i][2];
		char *overrides = str("t0h-ns = <%u>; t1h-ns = <%u>; bit-period-ns = <%u>;", t0h,
				      t1h, period);
		struct rig *rig = soc_load(variant->controller, "ws2811", 5, overrides);
		struct model_part *part = &rig->model->part;
		bool wide = log_count("out of spec");

		/* The manual promises 10%, or 150 ns with a warning. */
		part->t0h.min = wide ? t0h - 150 : t0h - t0h / 10;
		part->t0h.max = 2 * t0h - part->t0h.min;
		part->t1h.min = wide ? t1h - 150 : t1h - t1h / 10;
		part->t1h.max = 2 * t1h - part->t1h.min;
		part->period = period;
		part->tolerant = false;
		EXPECT_TRUE(shows_random(rig) && knows_rate(rig, variant->timed))
			TH_LOG("%s", overrides);
		rig_close(rig);
	}
}

TEST_F(bus, fast_timing_drops_the_first_reset_only_where_mosi_rests_low)
{
	struct rig *rig;

	/* It starts to transmit before it has set up the channel that empties its receive FIFO. */
	if (variant->controller == &soc_bcm2835 && checkers_stall_the_cpu())
		SKIP(return, "on this slow kernel, spi-bcm2835 may pause after 64 bytes");

	rig = soc_load(variant->controller, "ws2812b", 100, NO_LEDS "fast-timing;");
	rig->model->part.t1h.max = 800;
	rig->model->part.reset = 350000;
	rig->model->part.tolerant = false;
	ASSERT_TRUE(shows_random(rig) && shows_random(rig));
	EXPECT_TRUE(knows_rate(rig, variant->timed));
	EXPECT_EQ(variant->fast_hz, rig->capture.record.hz);
	EXPECT_EQ(variant->rests_low, !!rig->capture.bytes[0]);
}

TEST_F(bus, without_dma_clocked_chips_work_and_one_wire_chips_get_a_warning)
{
	struct soc_controller controller = *variant->controller;
	struct rig *rig;

	controller.dma_names = NULL;
	rig = soc_load(&controller, "apa102", 100, NO_LEDS "spi-cpol; spi-cpha;");
	ASSERT_TRUE(shows_random(rig));
	EXPECT_EQ(0, by_dma(rig) + statistic(rig, "dma") + log_count("no DMA"));
	EXPECT_EQ(3, rig->capture.record.mode);
	rig_close(rig);

	/* Under the checkers the models are so slow that the long transfers of timing fail. */
	if (variant->timed && checkers_stall_the_cpu())
		return;

	rig = soc_load(&controller, "ws2812b", 1, "");
	ASSERT_TRUE(syncs(rig));
	EXPECT_EQ(0, statistic(rig, "dma"));
	EXPECT_EQ(1, log_count("no DMA"));
}

TEST(the_am654_takes_4095_bytes_a_transfer)
{
	struct soc_controller am654 = soc_omap;
	char *longer = soc_strip(0, "ws2812b", 317, NO_LEDS);

	/* (4095 - 2 * 150) / 12 */
	am654.compatible = "ti,am654-mcspi\", \"ti,omap4-mcspi";
	EXPECT_TRUE(refused(soc_node(&am654, &longer, 1), "at most 316", NULL));
	EXPECT_TRUE(shows_random(soc_load(&am654, "ws2812b", 316, NO_LEDS)));
	EXPECT_TRUE(shows_random(soc_load(&am654, "apa102", 1100, NO_LEDS)));
}

TEST_HARNESS_MAIN
