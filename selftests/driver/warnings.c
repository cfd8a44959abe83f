// SPDX-License-Identifier: GPL-2.0-only
/* Every property is obeyed, or named in one warning for its node. */

#include "test.h"

#define CHILD(properties)	CHILDREN "a { reg = <1>; " properties " };"

TEST(what_is_ignored_is_named_and_the_strip_still_binds)
{
	static const char * const cases[][2] = {
		{ "skip-pixel = <1>;", "ignored: skip-pixel" },
		{ "spi-one-frame = <0x70>;", "ignored: spi-one-frame" },
		{ "worldsemi,order = <1>;", "ignored: worldsemi,order" },
		{ "fast-timing;", "ignored: fast-timing" },
		{ "pixel-leds = \"few of them\";", "ignored: pixel-leds (found 12 bytes" },
		{ "power-off-delay-ms = <5>;", "ignored: power-off-delay-ms (needs vdd-supply" },
		{ CHILD("linux,default-triger = \"timer\";"), "a: ignored: linux,default-triger" },
		{ CHILD("retain-state-shutdown;"), "a: ignored: retain-state-shutdown" },
		{ CHILD("max-brightness = <7>;"), "a: ignored: max-brightness" },
		{ CHILD("led-pattern = <1 2>;"), "a: ignored: led-pattern" },
		{ CHILD("color = <7>;"), "a: ignored: color (a pixel cannot show it" },
		{ CHILD("color = <1>; default-color = <1 2 3>;"), "a: ignored: color" },
		{ CHILD("default-color = <1 2 3>; default-intensity = <1 2 3>;"),
		  "a: ignored: default-intensity" },
		{ CHILD("white-balance = <1 2>;"), "a: ignored: white-balance" },
		{ CHILD("retain-state-suspended;"), "a: ignored: retain-state-suspended" },
		{ "default-state = \"lit\";", "ignored: default-state (found \"lit\"" },
		{ "default-color = <1 2 256>;", "ignored: default-color (found 256" },
		{ "led-pattern = <1 2>;", "ignored: led-pattern" },
		{ CHILD("function-enumerator = <1>;"), "a: ignored: function-enumerator" },
		{ CHILD("default-intensity = <1 2 256>;"), "default-intensity (found 256" },
		{ CHILD("default-intensity = <1 2 3 4>;"), "default-intensity (found 16 bytes" },
		{ CHILD("color-mapping = <1 2 3 0>;"), "color-mapping (found 4 cells" },
		{ CHILD("compatible = \"gpio-leds\";"), "a: ignored: compatible" },
		{ CHILD("red { };"), "a: ignored: red" },
		{ "a { compatible = \"gpio-leds\"; };", "a: ignored: compatible" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct rig *rig = rig_start("apa102", 3, "", cases[i][0]);

		EXPECT_TRUE(log_count(cases[i][1]) == 1 && log_count("ignored") == 1)
			log_print();
		ASSERT_TRUE(rig_shows_random(rig));
		rig_close(rig);
	}
}

TEST(a_node_gets_one_warning_however_much_is_wrong)
{
	const char *strip = "label = \"s\"; chain-length = <2>; one; two;" CHILD("three; four;");

	tree_load(str("g { compatible = \"led-strip-group\"; strips = <&strip0>; five; six; }; %s",
		      strip_node(0, "", "apa102", strip)));
	rig_attach("g", 0, NULL);
	ASSERT_EQ(3, log_count("ignored"));
	ASSERT_EQ(1, log_count("one (unknown here); two"));
	ASSERT_EQ(1, log_count("three (unknown here); four"));
	ASSERT_EQ(1, log_count("five (unknown here); six"));
}

TEST(a_misspelling_that_causes_a_refusal_is_named_too)
{
	tree_load(strip_node(0, "", "apa102", "chain_length = <2>;"));
	ASSERT_EQ(1, log_count("chain-length: found none"));
	ASSERT_EQ(1, log_count("ignored: chain_length"));
}

TEST(what_others_read_and_what_holds_anyway_is_passed_over)
{
	char *properties = str("%s %s %s %s",
		"spi-cs-high; spi-rx-bus-width = <1>; rx-sample-delay-ns = <5>; status = \"okay\";",
		"pl022,com-mode = <2>; ti,spi-turbo-mode; retain-state-shutdown;",
		CHILD("max-brightness = <255>; retain-state-shutdown; color = <9>;"),
		"controller-data { samsung,spi-feedback-delay = <0>; };");

	rig_start("apa102", 3, "", properties);
	EXPECT_EQ(0, log_count("ignored"))
		log_print();
}

TEST(led_pattern_is_obeyed_beside_color)
{
	struct rig *rig = rig_start("apa102", 2, "", str("%s a { reg = <1>; %s %s };", CHILDREN,
		"color = <9>; linux,default-trigger = \"pattern\";",
		"led-pattern = <51 100000 51 100000>;"));

	ASSERT_TRUE(rig_await(rig, (uint8_t []){ 0, 0, 0, 51, 51, 51 }));
	ASSERT_TRUE(exists(rig_pixel(rig, 1, "pattern")));
	ASSERT_EQ(0, log_count("ignored"));
}

TEST(max_brightness_does_not_dim_a_default_trigger)
{
	struct rig *rig = rig_start("apa102", 2, "", str(CHILD("label = \"a\"; %s"),
		"max-brightness = <7>; linux,default-trigger = \"default-on\";"));

	ASSERT_EQ(0xffffff, rig_rgb(rig, 1));
}

TEST_HARNESS_MAIN
