// SPDX-License-Identifier: GPL-2.0-only
/* Groups from configfs, and groups of any kind whose members are changed through it. */

#include "../lib/configfs.h"
#include "test.h"

#define G		"groups/g"
#define B		"strips/b"
#define G_DIR		"/sys/class/ledstrip/g"
#define LIMIT		G_DIR "/current_limit_ua"
#define LIT		"linux,default-trigger"
#define APA102		"compatible=apa,apa102; chain-length=10;"
#define FULL_UA		(2 * 610000)

static struct rig *a, *b;

FIXTURE(group) {
};

FIXTURE_SETUP(group)
{
	config_start();
}

FIXTURE_TEARDOWN(group)
{
	config_stop();
}

static char *tree_strip(int number, const char *label, bool lit)
{
	return strip_node(number, "", "apa102",
			  str("label = \"%s\"; chain-length = <10>; %s", label,
			      lit ? LIT " = \"default-on\";" : ""));
}

static void attach(void)
{
	a = rig_attach("a", 0, "apa102");
	b = rig_attach("b", 1, "apa102");
	meter_attach(a);
	meter_attach(b);
}

/* Strip a is in the tree, and b is added on an adapter. */
static int start(bool lit)
{
	int error;

	tree_load(tree_strip(0, "a", lit));
	put(SIM_DIR "/adapter", "1 dln2");
	error = go_live(B, str("device=spi11.0;" APA102 LIT "=%s", lit ? "default-on" : ""));
	attach();

	return error;
}

static bool group_reaches_both(const char *label, struct rig *first, struct rig *second)
{
	struct rig *group = rig_attach(label, 0, NULL);
	uint8_t *frame = random_bytes(group->size);

	rig_stream(group, frame, group->size);
	rig_close(group);

	return rig_await(first, frame) && rig_await(second, frame + first->size);
}

/* Waits until both buses are quiet, and returns the most that the strips drew since last time. */
static long peak_ua(void)
{
	sleep_ms(300);

	return meter_peak_ua();
}

static long settled_ua(void)
{
	peak_ua();

	return draw_ua(a) + draw_ua(b);
}

TEST_F(group, members_come_from_any_description)
{
	ASSERT_EQ(0, start(false));
	ASSERT_EQ(0, go_live(G, "strip-names=b,a"));
	ASSERT_STREQ("b\na", get(G_DIR "/members"));
	ASSERT_TRUE(group_reaches_both("g", b, a));

	ASSERT_EQ(0, go_live(G, "strip-names=a,b; label=wall"));
	ASSERT_FALSE(exists(G_DIR));
	ASSERT_TRUE(group_reaches_both("wall", a, b));

	/* Its removal frees the strips for another. */
	ASSERT_TRUE(live_is_refused("groups/h", "strip-names=a", "in another group"));
	put(config_file(G, "live"), "0");
	ASSERT_FALSE(exists("/sys/class/ledstrip/wall"));
	ASSERT_EQ(0, go_live("groups/h", ""));
}

TEST_F(group, a_refused_change_keeps_the_group_and_its_limit)
{
	static const char * const wrong[][2] = {
		{ "strip-names=", "found 0 strips" },
		{ "strip-names=a,,b", "strip-names: found an empty name" },
		{ "strip-names=a,a", "found a twice" },
		{ "strip-names=a,b; label=a", "label: found \"a\"" },
		{ "strip-names=a,later; label=x/y", "label: found \"x/y\"" },
		{ "strip-names=a,b; label=; strip-max-microamp=0", "strip-max-microamp: found 0" },
	};

	ASSERT_EQ(0, start(true));
	ASSERT_EQ(0, go_live(G, "strip-names=a,b; strip-max-microamp=300000"));
	ASSERT_LE(settled_ua(), 300000);

	for (size_t i = 0; i < ARRAY_SIZE(wrong); i++) {
		EXPECT_TRUE(live_is_refused(G, wrong[i][0], wrong[i][1]));
		ASSERT_STREQ("a\nb", get(G_DIR "/members"));
		ASSERT_EQ(1, count_matches("/sys/bus/platform/devices/leds-strip-group.*"));
	}
	ASSERT_LE(peak_ua(), 300000);
}

TEST_F(group, the_limit_holds_through_changes_and_ends_with_the_group)
{
	ASSERT_EQ(0, start(true));
	ASSERT_EQ(FULL_UA, settled_ua());
	ASSERT_EQ(0, go_live(G, "strip-names=a,b; strip-max-microamp=500000"));
	put(LIMIT, "200000");
	ASSERT_LE(settled_ua(), 200000);

	/* The group is back when each write returns. */
	ASSERT_EQ(0, go_live(B, "reversed=1"));
	ASSERT_EQ(200000, get_number(LIMIT));
	ASSERT_EQ(0, go_live("strips/a", "device=spi10.0; reversed=1"));
	ASSERT_EQ(200000, get_number(LIMIT));
	config_remove("strips/a");
	ASSERT_EQ(200000, get_number(LIMIT));
	ASSERT_EQ(0, go_live(G, "strip-names=b,a; label=wall"));
	ASSERT_EQ(0, go_live(G, "label="));
	ASSERT_EQ(200000, get_number(LIMIT));
	ASSERT_LE(peak_ua(), 200000);
	ASSERT_GT(settled_ua(), 150000);

	config_remove(G);
	ASSERT_EQ(FULL_UA, settled_ua());
}

TEST_F(group, a_group_that_comes_first_limits_the_first_frames)
{
	ASSERT_EQ(0, go_live(G, "strip-names=a,b; strip-max-microamp=200000"));
	ASSERT_STREQ("1", get(config_file(G, "live")));
	ASSERT_FALSE(exists(G_DIR));

	ASSERT_EQ(0, start(true));
	ASSERT_TRUE(exists(G_DIR));
	ASSERT_LE(peak_ua(), 200000);
	ASSERT_GT(settled_ua(), 150000);
}

TEST_F(group, a_member_is_unplugged_while_the_limited_group_is_open)
{
	struct rig *group;
	long before;

	ASSERT_EQ(0, start(true));
	ASSERT_EQ(0, go_live(G, "strip-names=a,b; strip-max-microamp=200000"));
	group = rig_attach("g", 0, NULL);
	settled_ua();
	before = draw_ua(a);

	put(SIM_DIR "/adapter", "\n");
	ASSERT_EQ(ENODEV, ERROR_OF(write(group->fd, rig_plain(group, 255), group->size)));
	ASSERT_STREQ("1", get(config_file(G, "live")));
	rig_settle(a);
	ASSERT_LE(draw_ua(a), before);

	/* The record of the last, black frame went with the controller. */
	meter_power_lost(b, now_ns());
	rig_fit(b, "apa102", 10);

	put(SIM_DIR "/adapter", "1 dln2");
	ASSERT_EQ(0, go_live(B, ""));
	ASSERT_TRUE(exists(G_DIR));
	capture_open(&b->capture, "bus1", 0);
	ASSERT_LE(peak_ua(), 200000);

	config_remove("*/*");
	ASSERT_EQ(0, module_unload("leds-strip-configfs"));
	rig_close(group);
}

TEST_F(group, a_group_in_the_tree_keeps_a_changed_member)
{
	tree_load(str("g { compatible = \"led-strip-group\"; %s }; %s %s",
		      "strips = <&strip0 &strip1>; strip-max-microamp = <200000>;",
		      tree_strip(0, "a", true), tree_strip(1, "b", true)));
	attach();

	ASSERT_EQ(0, go_live(B, "device=spi11.0; label=c; skip-pixels=2; chain-length=8"));
	ASSERT_STREQ("a\nc", get(G_DIR "/members"));
	ASSERT_EQ(18, get_number(G_DIR "/pixels"));
	config_remove(B);
	ASSERT_EQ(20, get_number(G_DIR "/pixels"));
	ASSERT_LE(peak_ua(), 200000);
}

TEST_F(group, a_change_that_would_break_the_group_is_refused)
{
	ASSERT_EQ(0, start(false));
	ASSERT_EQ(0, go_live(G, "strip-names=a,b"));
	ASSERT_TRUE(live_is_refused(B, "label=c", "while the strip is in a group"));
	ASSERT_TRUE(live_is_refused(B, "label=; compatible=worldsemi,ws2814", "found 4 channels"));
	ASSERT_TRUE(rig_shows_random(b));
	ASSERT_TRUE(group_reaches_both("g", a, b));
}

TEST_F(group, a_member_that_comes_later_is_blanked_under_a_limit_of_nothing)
{
	tree_load(tree_strip(0, "a", true));
	put(SIM_DIR "/adapter", "1 dln2");
	ASSERT_EQ(0, go_live(G, "strip-names=a"));
	put(LIMIT, "1");
	ASSERT_EQ(0, go_live(G, "strip-names=a,b"));
	ASSERT_EQ(0, go_live(B, "device=spi11.0;" APA102));
	ASSERT_TRUE(EVENTUALLY(get_number("/sys/class/ledstrip/b/statistics/frames")));
}

TEST_HARNESS_MAIN
