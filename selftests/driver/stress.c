// SPDX-License-Identifier: GPL-2.0-only
/*
 * Writers of every kind against unbind, overlay removal and module reload. The
 * kernel's own checkers do most of the judging.
 */

#include <stdatomic.h>

#define TEST_SECONDS	2800
#include "test.h"

/* A write takes several ms in this kernel, and tireless writers would starve the rounds. */
#define REST_MS		60

static atomic_bool stop, streams_paused;
static atomic_uint successes[4], streams_open;

static const char *pick(const char * const *list, size_t count)
{
	return list[roll(count)];
}

static void *write_pixels(void *unused)
{
	static const char * const files[][2] = {
		{ "leds/a:rgb:pixel-1/brightness", "200" },
		{ "leds/a:rgb:pixel-2/multi_intensity", "1 2 300" },
		{ "leds/a:rgb:pixel-3/trigger", "heartbeat" },
		{ "leds/a:rgb:pixel-3/trigger", "none" },
		{ "leds/b:rgb:pixel-0/brightness", "9" },
		{ "leds/z/delay_on", "30" },
		{ "leds/z/delay_off", "30" },
		{ "ledstrip/a/gamma", "2.2" },
		{ "leds/b:rgb:all/brightness", "77" },
		{ "ledstrip/g/current_limit_ua", "100000" },
		{ "ledstrip/g/current_limit_ua", "0" },
		{ "ledstrip/b/high_depth", "1" },
		{ "ledstrip/b/current_limit_ua", "50000" },
	};

	while (!stop) {
		unsigned int i = roll(ARRAY_SIZE(files));
		char *path = str("/sys/class/%s", files[i][0]);

		successes[0] += !try_put(path, files[i][1]);
		free(path);
		sleep_ms(roll(REST_MS));
	}

	return NULL;
}

static void *write_frames(void *unused)
{
	static const char * const files[] = {
		"/sys/class/ledstrip/a/frame", "/sys/class/ledstrip/g/frame",
	};
	uint8_t *data = random_bytes(8);

	while (!stop) {
		successes[1] += !try_write(pick(files, 2), data, 1 + roll(8), roll(4));
		if (!roll(20))
			try_put(SIM_DIR "/bus1/fail", "1");
		sleep_ms(roll(2 * REST_MS));
	}

	return NULL;
}

/* Keeps its descriptor until the driver says that it is dead. */
static void *write_stream(void *path)
{
	uint8_t *data = random_bytes(40);

	while (!stop) {
		int fd;

		streams_open++;
		fd = streams_paused ? -1 : open(path, O_WRONLY | O_CLOEXEC);
		while (fd >= 0 && !stop && !streams_paused && write(fd, data, 1 + roll(40)) > 0) {
			successes[2]++;
			if (!roll(4))
				successes[3] += !fsync(fd);
			sleep_ms(roll(3 * REST_MS));
		}
		if (fd >= 0)
			close(fd);
		streams_open--;
		sleep_ms(roll(REST_MS));
	}

	return NULL;
}

static void load(void)
{
	const char *b = "label = \"b\"; chain-length = <2>; refresh-interval-ms = <90>;";
	const char *zone =
		"z { reg = <0>; span = <2>; label = \"z\"; linux,default-trigger = \"timer\"; };";

	tree_load(str("%s %s %s", group_node("g", "&strip0 &strip1"),
		      strip_node(0, "", "ws2812b",
				 str("label = \"a\"; chain-length = <4>; %s %s", CHILDREN, zone)),
		      strip_node(1, "", "apa102", b)));
}

static int unload_module(void)
{
	return ERROR_OF(syscall(SYS_delete_module, "leds_strip", O_NONBLOCK));
}

TEST(writers_against_unbind_overlay_removal_and_module_reload)
{
	int module = open("/leds-strip.ko", O_RDONLY);
	int rounds = setting("LEDSTRIP_ROUNDS", 200);
	pthread_t threads[4];
	struct rig *rig;

	load();
	pthread_create(&threads[0], NULL, write_pixels, NULL);
	pthread_create(&threads[1], NULL, write_frames, NULL);
	pthread_create(&threads[2], NULL, write_stream, "/dev/ledstrip/a");
	pthread_create(&threads[3], NULL, write_stream, "/dev/ledstrip/g");

	for (int round = 0; round < rounds; round++) {
		const char *device = round % 2 ? "spi10.0" : "spi11.0";
		int stream = open("/dev/ledstrip/a", O_WRONLY | O_CLOEXEC);
		int frame = open("/sys/class/ledstrip/a/frame", O_WRONLY | O_CLOEXEC);
		int pixel = open("/sys/class/leds/z/brightness", O_WRONLY | O_CLOEXEC);

		ASSERT_TRUE(stream >= 0 && frame >= 0 && pixel >= 0);
		sleep_ms(roll(30));
		put(DRIVER_DIR "/unbind", device);
		put(DRIVER_DIR "/bind", device);

		sleep_ms(roll(30));
		tree_reload();
		ASSERT_EQ(ENODEV, ERROR_OF(write(stream, "x", 1)));

		/* An open stream pins the module; open sysfs files do not. */
		sleep_ms(roll(30));
		ASSERT_EQ(EAGAIN, unload_module());
		close(stream);
		streams_paused = true;
		ASSERT_TRUE(EVENTUALLY(!streams_open && unload_module() != EAGAIN));
		streams_paused = false;
		ASSERT_EQ(0, syscall(SYS_finit_module, module, "", 0));

		ASSERT_EQ(ENODEV, ERROR_OF(write(frame, "x", 1)));
		ASSERT_EQ(ENODEV, ERROR_OF(write(pixel, "1", 1)));
		close(frame);
		close(pixel);
		if (round % 10 == 9)
			ksft_print_msg("round %d\n", round + 1);
	}

	stop = true;
	for (size_t i = 0; i < ARRAY_SIZE(threads); i++) {
		pthread_join(threads[i], NULL);
		ASSERT_GT((int)successes[i], rounds / 10);
	}

	put("/sys/class/leds/z/trigger", "none");
	put("/sys/class/leds/a:rgb:pixel-3/trigger", "none");
	put("/sys/class/ledstrip/a/gamma", "1.0");
	put("/sys/class/ledstrip/g/current_limit_ua", "0");
	rig = rig_attach("a", 0, "ws2812b");
	ASSERT_TRUE(rig_shows_random(rig));
}

TEST_HARNESS_MAIN
