// SPDX-License-Identifier: GPL-2.0-only
/* Transfers that fail, time out or never end. */

#include "test.h"

static unsigned long long error_count(struct rig *rig)
{
	return get_number(rig_file(rig, "statistics/errors"));
}

TEST(after_a_cut_frame_the_picture_arrives_with_no_further_write)
{
	static const char * const chips[] = {
		"lpd8806", "lpd6803", "apa102", "sk9822", "hd108", "p9813", "ws2801", "ws2812b",
	};

	for (size_t i = 0; i < 2 * ARRAY_SIZE(chips); i++) {
		struct rig *rig = rig_start(chips[i / 2], 100, "", "");
		uint8_t *frame = random_bytes(rig->size);

		put(rig_sim(rig, "cut"), "169");
		put(rig_sim(rig, i % 2 ? "timeout" : "fail"), "1");
		rig_write(rig, frame, rig->size, 0);

		/* The pixel that the cut falls in is spoilt until the retry. */
		ASSERT_TRUE(EVENTUALLY(rig_step(rig)) && EVENTUALLY(rig_step(rig)));
		rig->model->faults = 0;
		ASSERT_TRUE(rig_await(rig, frame));
		ASSERT_EQ(1, error_count(rig));

		/* Until the driver too has seen the retry end, fsync reports the failure. */
		ASSERT_TRUE(EVENTUALLY(get_number(rig_file(rig, "statistics/frames")) >= 2));
		ASSERT_TRUE(rig_shows_random(rig));
		rig_close(rig);
	}
}

TEST(a_failed_short_frame_is_followed_by_a_whole_one)
{
	struct rig *rig = rig_start("ws2812b", 100, "", "");

	rig->model->pixels[99].shown[0] = 99;
	put(rig_sim(rig, "fail"), "1");
	put(rig_pixel(rig, 0, "brightness"), "255");
	ASSERT_TRUE(rig_await(rig, rig_read(rig)));
}

TEST(a_stream_loses_no_frame_to_a_passing_failure)
{
	struct rig *rig = rig_start("lpd8806", 40, "", "");
	uint8_t *frames = random_bytes(5 * rig->size);

	put(rig_sim(rig, "cut"), "50");
	put(rig_sim(rig, "fail"), "2");
	rig_stream(rig, frames, 5 * rig->size);
	ASSERT_EQ(0, fsync(rig->fd));

	ASSERT_TRUE(rig_step(rig) && rig_step(rig));
	for (int i = 0; i < 5; i++) {
		ASSERT_TRUE(rig_step(rig));
		ASSERT_TRUE(rig_shows(rig, frames + i * rig->size));
	}
	ASSERT_FALSE(rig_step(rig));
}

TEST(fsync_reports_a_dropped_frame_even_after_recovery)
{
	struct rig *rig = rig_start("apa102", 4, "", "");
	uint8_t *frames = random_bytes(2 * 12);

	put(rig_sim(rig, "fail"), "3");
	rig_stream(rig, frames, 2 * 12);
	ASSERT_TRUE(rig_await(rig, frames + 12));
	ASSERT_EQ(EIO, ERROR_OF(fsync(rig->fd)));
	ASSERT_EQ(0, fsync(rig->fd));
}

static void *lock_bus(void *rig)
{
	put(rig_sim(rig, "lock_ms"), "500");

	return NULL;
}

TEST(a_bus_locked_by_another_driver_is_waited_for)
{
	struct rig *rig = rig_start("apa102", 4, "", "");
	uint8_t *frames = random_bytes(4 * 12);
	pthread_t locker;

	pthread_create(&locker, NULL, lock_bus, rig);
	sleep_ms(100);
	rig_stream(rig, frames, 4 * 12);
	ASSERT_EQ(4, rig_settle(rig));
	ASSERT_TRUE(rig_shows(rig, frames + 36));
	ASSERT_EQ(0, error_count(rig));
	pthread_join(locker, NULL);
}

TEST(fsync_reports_the_error_until_the_bus_recovers)
{
	struct rig *rig = rig_start("apa102", 4, "", "");
	uint8_t *frames = random_bytes(4 * 12);

	put(rig_sim(rig, "fail"), FOR_EVER);
	rig_stream(rig, frames, 4 * 12);
	ASSERT_EQ(EIO, ERROR_OF(fsync(rig->fd)));
	ASSERT_EQ(EIO, ERROR_OF(fsync(rig->fd)));

	put(rig_sim(rig, "timeout"), FOR_EVER);
	put(rig_sim(rig, "fail"), "0");
	fsync(rig->fd);
	ASSERT_EQ(ETIMEDOUT, ERROR_OF(fsync(rig->fd)));

	put(rig_sim(rig, "timeout"), "0");
	ASSERT_TRUE(rig_await(rig, frames + 36));
	ASSERT_EQ(0, fsync(rig->fd));
}

TEST(a_dead_bus_is_retried_ever_more_rarely_despite_writes)
{
	struct rig *rig = rig_start("apa102", 4, "", "");
	uint64_t start = now_ns();

	put(rig_sim(rig, "fail"), FOR_EVER);
	for (int i = 1; i <= 200; i++) {
		put(rig_pixel(rig, 0, "brightness"), str("%d", i));
		sleep_ms(20);
	}
	ASSERT_GE(error_count(rig), 5);
	ASSERT_LE(error_count(rig), 9 + (now_ns() - start) / 1000000000);

	put(rig_sim(rig, "fail"), "0");
	ASSERT_TRUE(rig_await(rig, memset(rig_plain(rig, 0), 200, 3)));
}

TEST(failures_are_logged_with_a_rate_limit)
{
	struct rig *rig = rig_start("apa102", 1, "", "");

	/* Lets the limit that earlier tests used up run out. */
	sleep_ms(5500);
	for (int i = 1; i <= 30; i++) {
		put(rig_sim(rig, "fail"), "1");
		rig_write(rig, rig_plain(rig, i), 3, 0);
		ASSERT_TRUE(rig_await(rig, rig_plain(rig, i)));
	}
	ASSERT_EQ(30, error_count(rig));
	ASSERT_GE(log_count("failed to send"), 1);
	ASSERT_LT(log_count("failed to send"), 30);
}

TEST(a_dead_bus_does_not_hang_unbind)
{
	static const char * const deaths[] = { "fail", "timeout" };

	for (size_t i = 0; i < ARRAY_SIZE(deaths); i++) {
		struct rig *rig = rig_start("ws2812b", 4, "", "");

		put(rig_sim(rig, deaths[i]), FOR_EVER);
		rig_stream(rig, random_bytes(24), 24);
		put(DRIVER_DIR "/unbind", rig->device);
		ASSERT_FALSE(exists(rig_file(rig, "")));

		ASSERT_NE(0, try_put(DRIVER_DIR "/bind", rig->device));
		ASSERT_EQ(1, log_count("cannot try out"));
	}
}

TEST(a_stuck_controller_hangs_neither_fsync_nor_unbind)
{
	struct rig *rig = rig_start("apa102", 4, "", "");

	put(rig_sim(rig, "stall"), "1");
	rig_stream(rig, random_bytes(24), 24);
	ASSERT_EQ(ETIMEDOUT, ERROR_OF(fsync(rig->fd)));
	put(DRIVER_DIR "/unbind", rig->device);
	close(rig->fd);
	ASSERT_EQ(1, log_count("never finished"));
	ASSERT_STREQ("1", get("/sys/module/leds_strip/refcnt"));

	put(rig_sim(rig, "stall"), "0");
	ASSERT_TRUE(EVENTUALLY(!get_number("/sys/module/leds_strip/refcnt")));
	put(DRIVER_DIR "/bind", rig->device);
	ASSERT_TRUE(rig_shows_random(rig_attach("s", 0, "apa102")));
}

static void *unbind_controller(void *unused)
{
	put("/sys/bus/platform/drivers/spi-sim/unbind", "bus0");

	return NULL;
}

TEST(a_device_is_not_removed_under_its_stuck_transfer)
{
	struct rig *rig = rig_start("apa102", 4, "", "");
	pthread_t remover;

	put(rig_sim(rig, "stall"), "1");
	rig_stream(rig, random_bytes(12), 12);
	pthread_create(&remover, NULL, unbind_controller, NULL);
	for (int tries = 0; tries < 300 && !log_count("never finished"); tries++)
		sleep_ms(100);
	sleep_ms(1000);

	put(rig_sim(rig, "stall"), "0");
	pthread_join(remover, NULL);
	ASSERT_EQ(1, log_count("never finished"));
	ASSERT_EQ(0, log_count("outlived"));
}

TEST_HARNESS_MAIN
