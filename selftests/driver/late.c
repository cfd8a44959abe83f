// SPDX-License-Identifier: GPL-2.0-only
/* Frames that take longer than their wire time. */

#include <signal.h>
#include <sys/wait.h>

#include "test.h"

#define PROFILE(name)	"profile = \"" name "\";"

static unsigned long long late_count(struct rig *rig)
{
	return get_number(rig_file(rig, "statistics/late"));
}

static void send_frames(struct rig *rig, unsigned int count)
{
	rig_stream(rig, random_bytes(count * rig->size), count * rig->size);
	fsync(rig->fd);
}

TEST(a_sound_bus_counts_and_logs_nothing)
{
	static const char * const buses[] = {
		"", PROFILE("bcm2835") "no-dma;", PROFILE("rests-high"), PROFILE("even"),
		PROFILE("lpspi"), PROFILE("meson"), PROFILE("cdns"),
	};

	if (checkers_stall_the_cpu())
		SKIP(return, "on this kernel no bus without DMA is sound");

	for (size_t i = 0; i < 2 * ARRAY_SIZE(buses); i++) {
		struct rig *rig = rig_start(i % 2 ? "ws2801" : "ws2812b", 200, buses[i / 2], "");

		/* Without DMA a busy CPU counts, and the last strip is still being freed. */
		sleep_ms(3000);
		log_mark();
		send_frames(rig, 20);
		EXPECT_EQ(0, late_count(rig) + log_count("leds-strip"))
			TH_LOG("%s", buses[i / 2]);
		rig_close(rig);
	}
}

TEST(a_clock_that_halves_is_counted_and_named_once)
{
	struct rig *rig = rig_start("ws2812b", 30, PROFILE("bcm2835"), "");

	log_mark();
	for (unsigned int round = 1; round <= 5; round++) {
		put(rig_sim(rig, "rate_percent"), "50");
		send_frames(rig, 20);
		ASSERT_EQ(20 * round, late_count(rig));
		put(rig_sim(rig, "rate_percent"), "100");
		send_frames(rig, 20);
		ASSERT_EQ(20 * round, late_count(rig));
	}
	ASSERT_EQ(1, log_count("leds-strip"));
	ASSERT_EQ(1, log_count("core_freq"));
}

TEST(a_clock_that_halves_during_a_stream_is_noticed)
{
	struct rig *rig = rig_start("ws2812b", 30, PROFILE("bcm2835"), "");

	rig_stream(rig, random_bytes(5 * rig->size), 5 * rig->size);
	put(rig_sim(rig, "rate_percent"), "50");
	send_frames(rig, 30);

	/* Those of the first 20 ms, at 3.6 ms each, may pass. */
	ASSERT_GE(late_count(rig), 30 - 6);
}

TEST(a_few_late_frames_are_counted_in_silence)
{
	struct rig *rig = rig_start("ws2812b", 1, "", "");

	log_mark();
	for (unsigned int round = 0; round < 10; round++) {
		put(rig_sim(rig, "rate_percent"), "50");
		send_frames(rig, 1);
		put(rig_sim(rig, "rate_percent"), "100");
		send_frames(rig, 3);
	}
	ASSERT_EQ(10, late_count(rig));
	ASSERT_EQ(0, log_count("leds-strip"));
}

TEST(pauses_are_counted_and_blamed_on_the_lack_of_dma)
{
	static const char * const chips[] = { "ws2812b", "ws2801" };

	for (size_t i = 0; i < ARRAY_SIZE(chips); i++) {
		struct rig *rig = rig_start(chips[i], 100, "no-dma;", "");

		log_mark();
		put(rig_sim(rig, "pause_ns"), "2000000");
		put(rig_sim(rig, "pause_every"), "200");
		send_frames(rig, 40);
		ASSERT_EQ(40, late_count(rig));
		ASSERT_EQ(1, log_count("leds-strip"));
		ASSERT_EQ(1, log_count("bus with DMA"));
	}
}

TEST(a_failed_transfer_is_an_error_and_not_late)
{
	struct rig *rig = rig_start("ws2812b", 30, "", "");
	uint8_t *frame = random_bytes(rig->size);

	put(rig_sim(rig, "timeout"), "1");
	rig_write(rig, frame, rig->size, 0);
	ASSERT_TRUE(rig_await(rig, frame));
	ASSERT_EQ(0, late_count(rig));
}

static void *send_many(void *rig)
{
	send_frames(rig, 20);

	return NULL;
}

TEST(waiting_for_another_device_on_the_bus_is_not_late)
{
	struct rig *rig, *other;
	uint64_t start;
	pthread_t thread;

	tree_load("bus0 { compatible = \"ledstrip,spi-sim\";" CHILDREN
		  "s@0 { compatible = \"worldsemi,ws2812b\"; reg = <0>; chain-length = <5>; };"
		  "s@1 { compatible = \"apa,apa102\"; reg = <1>; chain-length = <50>;"
		  "spi-max-frequency = <100000>; }; };");
	rig = rig_attach("spi10.0", 0, "ws2812b");
	other = rig_attach("spi10.1", 0, NULL);

	start = now_ns();
	pthread_create(&thread, NULL, send_many, other);
	send_frames(rig, 20);
	/* Alone, they would have taken 20 ms. */
	ASSERT_GT(now_ns() - start, 100000000);
	pthread_join(thread, NULL);
	ASSERT_EQ(0, late_count(rig));
}

TEST(a_busy_cpu_makes_no_frame_late)
{
	struct rig *rig = rig_start("ws2812b", 5, "", "");
	pid_t hogs[3];

	for (size_t i = 0; i < ARRAY_SIZE(hogs); i++) {
		hogs[i] = fork();
		while (!hogs[i])
			;
		ASSERT_GT(hogs[i], 0);
	}
	send_frames(rig, 20);
	for (size_t i = 0; i < ARRAY_SIZE(hogs); i++) {
		kill(hogs[i], SIGKILL);
		waitpid(hogs[i], NULL, 0);
	}
	ASSERT_EQ(0, late_count(rig));
}

TEST_HARNESS_MAIN
