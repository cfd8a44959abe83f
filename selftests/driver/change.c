// SPDX-License-Identifier: GPL-2.0-only
/* Changing a strip through configfs, whether it was added or is in the device tree. */

#include "../lib/configfs.h"
#include "test.h"

#define S		"strips/s"
#define LEDS		"/sys/class/leds/"
#define LIMIT		"/sys/class/ledstrip/s/current_limit_ua"
#define ON_BUS0		"device=spi10.0;"
#define WS2812B		ON_BUS0 "compatible=worldsemi,ws2812b; chain-length=10;"
#define LIT		"linux,default-trigger=default-on;"
#define TOO_SLOW	"spi-max-frequency=1000000;"

FIXTURE(change) {
};

FIXTURE_SETUP(change)
{
	config_start();
}

FIXTURE_TEARDOWN(change)
{
	config_stop();
}

/* Opens the strip that has replaced the one of @rig. The model stays as it is. */
static void reopen(struct rig *rig)
{
	close(rig->fd);
	rig->fd = open("/dev/ledstrip/s", O_WRONLY);
	rig->pixels = get_number(rig_file(rig, "pixels"));
	rig->size = rig->pixels * rig->channels;
}

/* The most that the model has drawn after any transfer since the last call, or -1. */
static long peak_ua(struct rig *rig)
{
	long peak = 0;

	reopen(rig);
	if (fsync(rig->fd))
		return -1;
	while (rig_step(rig))
		peak = fmax(peak, draw_ua(rig));

	return peak;
}

TEST_F(change, length_order_and_chip)
{
	struct rig *rig;

	tree_load(bus_node(0, "", ""));
	ASSERT_EQ(0, go_live(S, WS2812B));
	describe(S, "chain-length=300; color-mapping=2 1 3 0");
	ASSERT_EQ(10, get_number("/sys/class/ledstrip/s/pixels"));

	ASSERT_EQ(0, go_live(S, ""));
	rig = rig_attach("s", 0, "ws2812b");
	rig_settle(rig);
	rig_fit(rig, "ws2812b", 300);
	ASSERT_EQ(300 * 4, rig->size);
	ASSERT_TRUE(rig_shows_random(rig));
	rig_close(rig);

	ASSERT_EQ(0, go_live(S, "compatible=apa,apa102; color-mapping="));
	rig = rig_attach("s", 0, "apa102");
	rig_settle(rig);
	rig_fit(rig, "apa102", 300);
	ASSERT_TRUE(rig_shows_random(rig));
	ASSERT_EQ(4000000, rig->capture.record.hz);
}

TEST_F(change, a_wrong_value_does_not_touch_the_strip)
{
	struct rig *rig;

	tree_load(bus_node(0, "", ""));
	ASSERT_EQ(0, go_live(S, WS2812B));
	rig = rig_attach("s", 0, "ws2812b");
	ASSERT_TRUE(rig_shows_random(rig));

	ASSERT_TRUE(live_is_refused(S, "chain-length=65536", "chain-length: found 65536"));
	ASSERT_STREQ("1", get(config_file(S, "live")));
	ASSERT_EQ(0, rig_settle(rig));
	ASSERT_TRUE(rig_shows_random(rig));
}

TEST_F(change, a_refusal_by_the_probe_brings_the_former_description_back)
{
	tree_load(str("%s %s", bus_node(0, "", ""),
		      strip_node(1, "", "apa102", "label = \"t\"; chain-length = <1>;")));
	describe(S, WS2812B);
	describe(S "/z", "reg=0; span=2; label=sink");
	ASSERT_EQ(0, go_live(S, ""));

	config_remove(S "/z");
	ASSERT_TRUE(live_is_refused(S, "chain-length=20;" TOO_SLOW, "spi-max-frequency"));
	ASSERT_TRUE(live_is_refused(S, "spi-max-frequency=; label=t", "label: found \"t\""));
	ASSERT_STREQ("1", get(config_file(S, "live")));
	ASSERT_EQ(10, get_number("/sys/class/ledstrip/s/pixels"));
	ASSERT_TRUE(exists(LEDS "sink"));
	ASSERT_TRUE(rig_shows_random(rig_attach("s", 0, "ws2812b")));
}

TEST_F(change, a_written_limit_holds_in_every_frame)
{
	struct rig *rig;

	tree_load(bus_node(0, "", ""));
	ASSERT_EQ(0, go_live(S, WS2812B LIT));
	rig = rig_attach("s", 0, "ws2812b");
	ASSERT_EQ(610000, peak_ua(rig));
	put(LIMIT, "100000");
	rig_settle(rig);

	ASSERT_EQ(0, go_live(S, "reversed=1; strip-max-microamp=500000"));
	ASSERT_TRUE(live_is_refused(S, TOO_SLOW, "spi-max-frequency"));
	ASSERT_EQ(0, go_live(S, "spi-max-frequency="));
	ASSERT_LE(peak_ua(rig), 100000);
	ASSERT_GT(draw_ua(rig), 90000);
	ASSERT_EQ(100000, get_number(LIMIT));

	/* A limit that came from the description follows the description. */
	ASSERT_EQ(0, go_live(S, "strip-max-microamp=50000"));
	ASSERT_EQ(50000, get_number(LIMIT));
	ASSERT_EQ(0, go_live(S, "strip-max-microamp=200000"));
	ASSERT_EQ(200000, get_number(LIMIT));
}

TEST_F(change, pixels_that_are_cut_off_go_dark_even_if_retained)
{
	struct rig *rig;

	tree_load(bus_node(0, "", ""));
	ASSERT_EQ(0, go_live(S, WS2812B LIT "retain-state-shutdown=1"));
	rig = rig_attach("s", 0, "ws2812b");
	rig_settle(rig);
	ASSERT_EQ(0xffffff, rig_rgb(rig, 9));

	ASSERT_EQ(0, go_live(S, "chain-length=5"));
	reopen(rig);
	rig_settle(rig);
	ASSERT_EQ(0, rig_rgb(rig, 9));

	config_remove(S);
	rig_drain(rig);
	ASSERT_EQ(0xffffff, rig_rgb(rig, 4));
}

TEST_F(change, a_strip_in_the_tree_is_changed_and_returns_to_the_tree)
{
	struct rig *rig = rig_start("apa102", 10, "", str("%s %s %s %s",
		"reversed; spi-cpha; spi-cpol;",
		"color-mapping = <3 2 1>;" CHILDREN, "a { reg = <0>; label = \"status\"; };",
		"b { reg = <2>; span = <8>; label = \"rest\"; };"));

	describe(S, ON_BUS0);
	ASSERT_STREQ(str("%s\n%s", "compatible apa,apa102\nlabel s\nchain-length 10",
			 "color-mapping 3 2 1\nreversed 1\nspi-cpha 1\nspi-cpol 1"),
		     get(config_file(S, "firmware")));

	describe(S "/z", "reg=4; span=2; label=sink");
	ASSERT_EQ(0, go_live(S, ""));
	ASSERT_TRUE(exists(LEDS "status") && exists(LEDS "rest") && exists(LEDS "sink"));
	reopen(rig);
	rig_write(rig, "\1\2\3", 3, 0);
	rig_settle(rig);
	ASSERT_EQ(0x010203, rig_rgb(rig, 9));
	ASSERT_EQ(3, rig->capture.record.mode);

	/* The tree's zone is too long for that, until a directory replaces it. */
	describe(S, "reversed=0; spi-cpha=0; spi-cpol=-");
	ASSERT_TRUE(live_is_refused(S, "chain-length=6", "b: span"));
	describe(S "/b", "reg=2; span=4; label=less");
	ASSERT_EQ(0, go_live(S, ""));
	ASSERT_TRUE(exists(LEDS "status") && exists(LEDS "less") && !exists(LEDS "rest"));
	reopen(rig);
	ASSERT_EQ(6, rig->pixels);
	ASSERT_TRUE(rig_shows_random(rig));
	ASSERT_EQ(0, rig->capture.record.mode);

	config_remove(S);
	ASSERT_TRUE(exists(LEDS "rest") && !exists(LEDS "sink"));
	reopen(rig);
	ASSERT_EQ(10, rig->pixels);
	rig_write(rig, "\4\5\6", 3, 0);
	rig_settle(rig);
	ASSERT_EQ(0x040506, rig_rgb(rig, 9));
	ASSERT_EQ(3, rig->capture.record.mode);
}

TEST_F(change, the_limit_in_the_tree_is_a_ceiling)
{
	struct rig *rig = rig_start("ws2812b", 10, "",
		"strip-max-microamp = <200000>; linux,default-trigger = \"default-on\";");

	ASSERT_TRUE(live_is_refused(S, ON_BUS0 "strip-max-microamp=200001", "firmware's 200000"));
	ASSERT_TRUE(live_is_refused(S, "strip-max-microamp=-", "firmware's 200000"));
	ASSERT_EQ(0, go_live(S, "strip-max-microamp=150000"));
	ASSERT_EQ(150000, get_number(LIMIT));
	ASSERT_EQ(0, go_live(S, "strip-max-microamp="));
	ASSERT_EQ(200000, get_number(LIMIT));
	ASSERT_EQ(EINVAL, try_put(LIMIT, "200001"));
	ASSERT_LE(peak_ua(rig), 200000);

	/* A written limit lasts through the return to the tree, and a refused first change. */
	put(LIMIT, "50000");
	rig_settle(rig);
	config_remove(S);
	ASSERT_TRUE(live_is_refused(S, ON_BUS0 TOO_SLOW, "spi-max-frequency"));
	ASSERT_LE(peak_ua(rig), 50000);
	ASSERT_GT(draw_ua(rig), 40000);
}

TEST_F(change, a_strip_in_the_tree_keeps_its_supply)
{
	tree_load(str("vdd: vdd { compatible = \"ledstrip,supply-sim\"; }; %s",
		      strip_node(0, "", "apa102", "chain-length = <4>; vdd-supply = <&vdd>;")));
	ASSERT_EQ(0, go_live(S, ON_BUS0 "chain-length=5"));
	ASSERT_STREQ("Y", get(SIM_DIR "/vdd/on"));

	ASSERT_EQ(0, go_live(S, "power-off-delay-ms=10"));
	ASSERT_STREQ("", get(config_file(S, "warnings")));
	ASSERT_TRUE(EVENTUALLY(!strcmp(get(SIM_DIR "/vdd/on"), "N")));
}

TEST_F(change, a_strip_that_the_tree_has_wrong_can_be_corrected)
{
	tree_load(strip_node(0, "", "apa102", "chain-length = \"twelve\";"));
	ASSERT_TRUE(live_is_refused(S, ON_BUS0, "chain-length: the firmware's value"));
	ASSERT_EQ(0, go_live(S, "chain-length=12"));
	ASSERT_TRUE(rig_shows_random(rig_attach("s", 0, "apa102")));

	put(config_file(S, "live"), "0");
	ASSERT_STREQ("", driver_of("spi10.0"));
}

TEST_F(change, openwrt_nodes_can_be_given_a_zone)
{
	tree_load(strip_node(0, "", "ws2812b", CHILDREN
			     "a { reg = <0>; }; b { reg = <1>; color-index = <3 1 2>; };"));
	describe(S, ON_BUS0);
	describe(S "/z", "reg=0; span=2; label=both");
	ASSERT_EQ(0, go_live(S, ""));
	ASSERT_EQ(2, get_number("/sys/class/ledstrip/s/pixels"));
	ASSERT_TRUE(exists(LEDS "both"));
	ASSERT_STREQ("blue red green", get(LEDS "s:rgb:pixel-1/multi_index"));
}

TEST_HARNESS_MAIN
