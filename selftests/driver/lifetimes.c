// SPDX-License-Identifier: GPL-2.0-only
/* What an added strip outlives, and what outlives it. These matter most under the checkers. */

#include "../lib/configfs.h"
#include "test.h"

#define S	"strips/s"
#define APA102	"device=spi10.0; compatible=apa,apa102; chain-length=4;"
#define SPIDEV	"d@0 { compatible = \"rohm,dh2228fv\"; reg = <0>; };"
#define ROUNDS	20

FIXTURE(lifetimes) {
};

FIXTURE_SETUP(lifetimes)
{
	config_start();
}

FIXTURE_TEARDOWN(lifetimes)
{
	config_stop();
}

static void describe_with_zone(void)
{
	describe(S, APA102);
	describe(S "/z", "reg=2; span=2; linux,default-trigger=timer; led-pattern=5 5");
}

TEST_F(lifetimes, the_controller_is_unplugged_and_comes_back_as_another_bus)
{
	struct rig *rig;

	put(SIM_DIR "/adapter", "0 dln2");
	describe_with_zone();
	ASSERT_EQ(0, go_live(S, ""));
	rig = rig_attach("s", 0, "apa102");

	put(SIM_DIR "/adapter", "\n");
	ASSERT_EQ(ENODEV, ERROR_OF(write(rig->fd, rig_plain(rig, 1), rig->size)));
	ASSERT_STREQ("0", get(config_file(S, "live")));
	ASSERT_STREQ("", get(config_file(S, "firmware")));
	ASSERT_TRUE(live_is_refused(S, "", "device: found \"spi10.0\""));

	config_remove(S "/z");
	put(SIM_DIR "/adapter", "1 ch341");
	ASSERT_EQ(0, go_live(S, "device=spi11.0"));
	ASSERT_TRUE(rig_shows_random(rig_attach("s", 1, "apa102")));

	/* The same name is a new device now. */
	put(SIM_DIR "/adapter", "1 dln2");
	ASSERT_EQ(0, go_live(S, ""));
	ASSERT_TRUE(rig_shows_random(rig_attach("s", 1, "apa102")));
}

TEST_F(lifetimes, the_overlay_is_removed)
{
	const char * const trees[] = {
		bus_node(0, "", ""), bus_node(0, "", SPIDEV),
		strip_node(0, "", "apa102", "chain-length = <9>;" CHILDREN "a { reg = <0>; };"),
	};

	describe_with_zone();
	for (size_t i = 0; i < ARRAY_SIZE(trees); i++) {
		tree_load(trees[i]);
		ASSERT_EQ(0, go_live(S, ""));
		tree_unload();
		ASSERT_STREQ("0", get(config_file(S, "live")));
		ASSERT_EQ(0, count_matches("/sys/class/led*/s*"));
	}

	/* A description that is not live leaves a new device alone. */
	tree_reload();
	ASSERT_EQ(9, get_number("/sys/class/ledstrip/spi10.0/pixels"));
}

TEST_F(lifetimes, a_strip_that_was_unbound_by_hand_comes_back)
{
	tree_load(bus_node(0, "", SPIDEV));
	ASSERT_EQ(0, go_live(S, APA102));
	put(DRIVER_DIR "/unbind", "spi10.0");
	ASSERT_STREQ("0", get(config_file(S, "live")));
	ASSERT_EQ(0, go_live(S, ""));
	ASSERT_TRUE(rig_shows_random(rig_attach("s", 0, "apa102")));

	put(DRIVER_DIR "/unbind", "spi10.0");
	config_remove(S);
	ASSERT_STREQ("spidev", driver_of("spi10.0"));
}

TEST_F(lifetimes, open_files_outlive_a_change_and_the_removal)
{
	struct rig *first, *second;
	int live;

	tree_load(bus_node(0, "", ""));
	ASSERT_EQ(0, go_live(S, APA102));
	first = rig_attach("s", 0, "apa102");
	rig_stream(first, rig_plain(first, 1), first->size);

	ASSERT_EQ(0, go_live(S, "chain-length=5"));
	ASSERT_EQ(ENODEV, ERROR_OF(write(first->fd, rig_plain(first, 1), first->size)));
	second = rig_attach("s", 0, "apa102");
	ASSERT_TRUE(rig_shows_random(second));

	live = open(config_file(S, "live"), O_WRONLY);
	config_remove(S);
	ASSERT_EQ(ENOENT, ERROR_OF(write(live, "1", 1)));
	close(live);

	ASSERT_EQ(0, module_unload("leds-strip-configfs"));
	ASSERT_EQ(ENODEV, ERROR_OF(write(second->fd, rig_plain(second, 1), second->size)));
	ASSERT_EQ(ENODEV, ERROR_OF(fsync(first->fd)));
	rig_close(first);
	rig_close(second);
}

TEST_F(lifetimes, the_modules_are_unloaded)
{
	put(SIM_DIR "/adapter", "0 dln2");
	describe_with_zone();
	ASSERT_EQ(0, go_live(S, ""));
	ASSERT_EQ(EAGAIN, module_unload("leds-strip-configfs"));
	ASSERT_EQ(EAGAIN, module_unload("leds-strip"));

	/* The controller's driver can go while the strip is live. */
	ASSERT_EQ(0, module_unload("spi-sim"));
	EXPECT_STREQ("0", get(config_file(S, "live")));
	config_remove(S);
	EXPECT_EQ(0, module_unload("leds-strip-configfs"));
	EXPECT_EQ(0, module_unload("leds-strip"));
	EXPECT_EQ(0, count_matches("/sys/kernel/software_nodes/node*/z"));

	ASSERT_EQ(0, module_load("spi-sim"));
	config_start();
	put(SIM_DIR "/adapter", "0 dln2");
	ASSERT_EQ(0, go_live(S, APA102));
	ASSERT_TRUE(rig_shows_random(rig_attach("s", 0, "apa102")));
}

static bool stop;

static void *replug(void *unused)
{
	for (int round = 0; !__atomic_load_n(&stop, __ATOMIC_RELAXED); round++) {
		/* This fails if the strip takes the chip select before the placeholder does. */
		try_put(SIM_DIR "/adapter", round % 2 ? "0 dln2" : "0 ch341");
		sleep_ms(roll(30));
	}

	return NULL;
}

static void *stream(void *unused)
{
	while (!__atomic_load_n(&stop, __ATOMIC_RELAXED)) {
		try_put("/dev/ledstrip/s", "abcdefghijkl");
		sleep_ms(1);
	}

	return NULL;
}

TEST_F(lifetimes, changes_race_with_unplugging_and_a_writer)
{
	pthread_t threads[2];
	int applied = 0;

	describe_with_zone();
	pthread_create(&threads[0], NULL, replug, NULL);
	pthread_create(&threads[1], NULL, stream, NULL);
	for (int tries = 0; applied < ROUNDS && tries < 100 * ROUNDS; tries++) {
		int error = go_live(S, str("reversed=%d", tries % 2));

		EXPECT_TRUE(!error || error == ENODEV)
			TH_LOG("%s", get(config_file(S, "error")));
		applied += !error;
		if (!roll(3))
			put(config_file(S, "live"), "0");
		sleep_ms(roll(5));
	}
	__atomic_store_n(&stop, true, __ATOMIC_RELAXED);
	pthread_join(threads[0], NULL);
	pthread_join(threads[1], NULL);
	ASSERT_EQ(ROUNDS, applied);

	config_remove(S "/z");
	put(SIM_DIR "/adapter", "0 dln2");
	ASSERT_EQ(0, go_live(S, "reversed=0"));
	ASSERT_TRUE(rig_shows_random(rig_attach("s", 0, "apa102")));
}

/* Returns whether the write to "live" needed @n allocations or more. */
static bool go_live_failing(int n, int *error)
{
	int nth = open("/proc/thread-self/fail-nth", O_RDWR);
	int live = open(config_file(S, "live"), O_WRONLY);
	char *count = str("%d", n), left[16] = "";

	if (pwrite(nth, count, strlen(count), 0) < 0)
		return false;
	*error = ERROR_OF(write(live, "1", 1));
	if (pread(nth, left, sizeof(left) - 1, 0) < 0 || pwrite(nth, "0", 1, 0) < 0)
		return false;
	close(nth);
	close(live);

	return !atoi(left);
}

TEST_F(lifetimes, a_change_that_runs_out_of_memory_leaves_the_strip)
{
	int error, failures = 0;

	if (!exists("/proc/thread-self/fail-nth"))
		SKIP(return, "this kernel has no fault injection");
	put("/sys/kernel/debug/failslab/verbose", "0");
	put("/sys/kernel/debug/failslab/ignore-gfp-wait", "0");
	put("/sys/kernel/debug/fail_page_alloc/verbose", "0");

	tree_load(strip_node(0, "", "apa102", "chain-length = <1>;"));
	describe(S, "device=spi10.0; pixel-leds=0");
	describe(S "/z", "reg=0; span=1");
	ASSERT_EQ(0, go_live(S, ""));

	/* The later allocations are the probe's, which allocation.c covers. */
	for (int n = 1; n <= 100 && go_live_failing(n, &error); n++) {
		failures += !!error;
		ASSERT_TRUE(exists("/sys/class/leds/s:rgb:zone-0"))
			TH_LOG("after failing allocation %d", n);
	}
	ASSERT_GT(failures, 10);
	ASSERT_TRUE(rig_shows_random(rig_attach("s", 0, "apa102")));
}

TEST_HARNESS_MAIN
