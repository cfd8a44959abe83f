// SPDX-License-Identifier: GPL-2.0-only
/* Every chip's protocol, judged by what its model shows. */

#include "test.h"

/* Around each length at which a trailer grows or a delay outruns one. */
static const unsigned int lengths[] = { 1, 2, 8, 9, 16, 17, 32, 33, 64, 65, 66, 128, 129 };

TEST(every_chip_starts_black_and_shows_consecutive_frames)
{
	for (size_t i = 0; i < model_part_count; i++) {
		const char *chip = strchr(model_parts[i].compatible, ',') + 1;
		struct rig *rig = rig_load(chip, 20, "", "");

		for (int p = 0; p < 20; p++)
			rig->model->pixels[p].shown[p % 3] = 17;
		rig_settle(rig);
		ASSERT_TRUE(rig_shows(rig, rig_plain(rig, 0)));
		ASSERT_STREQ(chip, get(rig_file(rig, "chip")));

		for (int frame = 0; frame < 3; frame++)
			ASSERT_TRUE(rig_shows_random(rig));
		ASSERT_EQ(0, rig->model->marginal);
		rig_close(rig);
	}
}

TEST(every_family_at_lengths_around_each_boundary)
{
	static const char * const chips[] = {
		"lpd8806", "lpd6803", "apa102", "sk9822", "hd108", "p9813", "ws2812b",
	};

	for (size_t c = 0; c < ARRAY_SIZE(chips); c++) {
		for (size_t n = 0; n < ARRAY_SIZE(lengths); n++) {
			struct rig *rig = rig_start(chips[c], lengths[n], "", "");

			for (int frame = 0; frame < 3; frame++)
				ASSERT_TRUE(rig_shows_random(rig));
			rig_close(rig);
		}
	}
}

TEST(clocked_frames_byte_for_byte)
{
	static const struct {
		const char *chip, *wire;
		uint32_t hz;
	} frames[] = {
		{ "lpd8806", "c0ff81000000", 2000000 },
		{ "lpd6803", "00000000c3e000", 2000000 },
		{ "apa102", "00000000ff0280ff0000000000", 4000000 },
		{ "hd108", "00000000000000000000000000000000ffffffff80800202ff", 4000000 },
		{ "ws2801", "ff8002", 1000000 },
		{ "p9813", "00000000f40280ff00000000", 2000000 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(frames); i++) {
		struct rig *rig = rig_start(frames[i].chip, 1, "", "");

		rig_write(rig, "\xff\x80\x02", 3, 0);
		ASSERT_EQ(1, rig_settle(rig));
		EXPECT_STREQ(frames[i].wire, rig_hex(rig));
		EXPECT_EQ(frames[i].hz, rig->capture.record.hz);
	}
}

TEST(one_wire_frame_is_one_transfer_with_both_resets)
{
	struct rig *rig = rig_start("ws2812b", 900, "", "");

	ASSERT_TRUE(rig_shows_random(rig));
	ASSERT_EQ(150 + 900 * 12 + 150, rig->capture.record.length);
	ASSERT_EQ(3000000, rig->capture.record.hz);
	ASSERT_TRUE(rig->capture.record.flags & SIM_DMA);
	ASSERT_EQ(2, get_number(rig_file(rig, "statistics/frames")));
	ASSERT_EQ(2 * 11100, get_number(rig_file(rig, "statistics/bytes")));
	ASSERT_EQ(3000000, get_number(rig_file(rig, "statistics/speed_hz")));
	ASSERT_EQ(0, get_number(rig_file(rig, "statistics/errors")));
}

TEST(the_end_of_a_long_apa102_strip_is_never_stale)
{
	struct rig *rig = rig_start("apa102", 240, "", "");

	rig_write(rig, "\xff\0\0", 3, 239 * 3);
	rig_settle(rig);
	ASSERT_EQ(0xff0000, rig_rgb(rig, 239));
	rig_write(rig, "\0\0\xff", 3, 239 * 3);
	rig_settle(rig);
	ASSERT_EQ(0x0000ff, rig_rgb(rig, 239));
}

TEST(apa102_pixels_past_the_end_stay_dark)
{
	struct rig *rig = rig_load("apa102", 3, "", "");

	rig_fit(rig, "apa102", 6);
	ASSERT_TRUE(rig_shows_random(rig));
	ASSERT_TRUE(rig_shows_random(rig));
	for (int p = 3; p < 6; p++)
		ASSERT_EQ(0, rig_rgb(rig, p));
}

TEST(sk9822_sold_as_apa102_shows_each_frame_at_once)
{
	struct rig *rig = rig_load("apa102", 100, "", "");

	rig_fit(rig, "sk9822", 100);
	ASSERT_TRUE(rig_shows_random(rig));
	ASSERT_TRUE(rig_shows_random(rig));
}

TEST(lpd8806_left_in_mid_frame_starts_at_pixel_0)
{
	struct rig *rig = rig_load("lpd8806", 160, "", "");

	for (int i = 0; i < 400; i++)
		model_clocked_byte(rig->model, 0xff);
	rig_settle(rig);
	ASSERT_TRUE(rig_shows(rig, rig_plain(rig, 0)));
	ASSERT_TRUE(rig_shows_random(rig));
	ASSERT_EQ(160 * 3 + 9, rig->capture.record.length);
}

TEST(lpd6803_untouched_pixels_keep_their_marker)
{
	struct rig *rig = rig_start("lpd6803", 3, "", "");

	rig_write(rig, "\xff\0\0", 3, 3);
	rig_settle(rig);
	ASSERT_STREQ("00000000800083e0800000", rig_hex(rig));
}

TEST(ws2801_frames_are_a_latch_apart)
{
	struct rig *rig = rig_start("ws2801", 5, "", "");
	uint8_t *frames = random_bytes(30);
	uint64_t end_ns;

	rig_stream(rig, frames, 30);
	ASSERT_EQ(0, fsync(rig->fd));
	ASSERT_TRUE(rig_step(rig));
	ASSERT_EQ(15, rig->capture.record.length);
	end_ns = rig->capture.record.end_ns;

	ASSERT_TRUE(rig_step(rig));
	ASSERT_EQ(15, rig->capture.record.length);
	ASSERT_GE(rig->capture.record.start_ns, end_ns + 1000000);
	ASSERT_TRUE(rig_shows(rig, frames));
	rig_drain(rig);
	ASSERT_TRUE(rig_shows(rig, frames + 15));
}

TEST(color_mapping_sets_the_wire_order)
{
	static const struct {
		const char *chip, *mapping;
		uint16_t wire[MODEL_CHANNELS];
	} orders[] = {
		{ "sk6812", RGBW, { 2, 1, 3, 4 } },
		{ "sk6812", "color-mapping = <0 1 2 3>;", { 4, 1, 2, 3 } },
		{ "sk6812", "", { 2, 1, 3 } },
		{ "ws2814", "", { 4, 1, 2, 3 } },
		{ "ws2812b", "color-mapping = <3 1 2>;", { 3, 1, 2 } },
		{ "ws2812", RGBW, { 2, 1, 3, 4 } },
		{ "ws2812b", RGBW, { 2, 1, 3, 4 } },
		{ "ws2813", RGBW, { 2, 1, 3, 4 } },
		{ "ws2815", RGBW, { 2, 1, 3, 4 } },
		{ "ws2805", "", { 2, 1, 3, 5, 4 } },
		{ "fw1906", "color-mapping = <4 0 1 2 3>;", { 5, 4, 1, 2, 3 } },
		{ "apa102", "color-mapping = <1 2 3>;", { 1, 2, 3 } },
	};

	for (size_t i = 0; i < ARRAY_SIZE(orders); i++) {
		struct rig *rig = rig_start(orders[i].chip, 2, "", orders[i].mapping);

		rig_write(rig, "\1\2\3\4\5", rig->channels, rig->channels);
		rig_settle(rig);
		ASSERT_EQ(0, memcmp(orders[i].wire, rig->model->pixels[1].shown,
				    sizeof(orders[i].wire)));
	}
}

TEST(tm1814_is_told_its_current_and_kept_refreshed)
{
	struct rig *rig = rig_start("tm1814", 4, "", "channel-microamp = <10000>;");

	ASSERT_TRUE(rig_shows_random(rig));
	ASSERT_EQ(0, memcmp("\7\7\7\7", rig->model->currents, 4));

	sleep_ms(2000);
	ASSERT_GE(rig_drain(rig), 4);
	ASSERT_TRUE(rig_shows(rig, rig_read(rig)));
}

TEST(other_chips_with_a_pattern_of_their_own_are_kept_refreshed)
{
	static const char * const chips[] = { "tm1914", "gs8208" };

	for (size_t i = 0; i < ARRAY_SIZE(chips); i++) {
		struct rig *rig = rig_start(chips[i], 4, "", "");

		ASSERT_TRUE(rig_shows_random(rig));
		for (uint64_t end = now_ns() + 2000000000; now_ns() < end;)
			sleep_ms(10);
		ASSERT_GE(rig_drain(rig), i ? 4 : 7);
		ASSERT_TRUE(rig_shows(rig, rig_read(rig)));
	}
}

TEST(sm16825_has_the_least_gain_unless_told_otherwise)
{
	struct rig *rig = rig_load("sm16825", 3, "", "");

	memset(rig->model->currents, 9, 5);
	ASSERT_TRUE(rig_shows_random(rig));
	ASSERT_EQ(0, memcmp("\0\0\0\0\0", rig->model->currents, 5));

	/* The first steps are 10.1 mA apart, from 10.2. Amber is first on the wire. */
	rig = rig_start("sm16825", 3, "",
			"color-mapping = <4 1 2 3 0>; channel-microamp = <20200 20300 60000 310000 30000>;");
	ASSERT_EQ(0, memcmp((uint8_t []){ 1, 0, 1, 4, 31 }, rig->model->currents, 5));
}

TEST(sm16825_is_never_set_above_the_current_that_was_asked_for)
{
	/* Some gains, and the microamps that they give. */
	static const unsigned int steps[][2] = {
		{ 5, 60700 }, { 11, 121300 }, { 17, 179000 }, { 25, 254400 }, { 30, 300000 },
	};

	for (unsigned int short_by = 0; short_by < 2; short_by++) {
		char *currents = "";
		struct rig *rig;

		for (size_t c = 0; c < ARRAY_SIZE(steps); c++)
			currents = str("%s %u", currents, steps[c][1] - short_by);
		rig = rig_start("sm16825", 1, "", str("channel-microamp = <%s>;", currents));
		for (size_t c = 0; c < ARRAY_SIZE(steps); c++)
			EXPECT_EQ(steps[c][0] - short_by, rig->model->currents[c]);
		rig_close(rig);
	}
}

TEST(tm1829_never_gets_a_command_for_a_pixel)
{
	struct rig *rig = rig_start("tm1829", 5, "", "");

	rig_write(rig, rig_plain(rig, 255), rig->size, 0);
	rig_settle(rig);
	ASSERT_EQ(0, rig->model->faults);
	for (int p = 0; p < 5; p++)
		ASSERT_EQ(0xfffffe, rig_rgb(rig, p));
}

TEST(nodes_from_zephyr_bind_and_have_their_symbols_named)
{
	static const char * const nodes[][3] = {
		{ "worldsemi,ws2812-spi", "ws2812", "spi:ws2812-spi" },
		{ "worldsemi,ws2812b-spi", "ws2812b", "spi:ws2812b-spi" },
		{ "shiji,apa102", "apa102", "spi:apa102" },
	};
	char *properties = str("chain-length = <3>; spi-max-frequency = <4000000>; %s",
			       "spi-one-frame = <0x70>; spi-zero-frame = <0x40>;");

	for (size_t i = 0; i < ARRAY_SIZE(nodes); i++) {
		struct rig *rig;

		tree_load(strip_node(0, "", nodes[i][0],
				     properties));
		rig = rig_attach("spi10.0", 0, nodes[i][1]);
		ASSERT_TRUE(rig_shows_random(rig));
		ASSERT_STREQ(nodes[i][1], get(rig_file(rig, "chip")));
		ASSERT_STREQ(nodes[i][2], get("/sys/bus/spi/devices/spi10.0/modalias"));
		ASSERT_EQ(1, log_count("spi-one-frame"));
		ASSERT_EQ(1, log_count("spi-zero-frame"));
	}
}

TEST(a_pixel_write_goes_only_as_far_as_is_safe)
{
	for (size_t i = 0; i < model_part_count; i++) {
		const struct model_part *part = &model_parts[i];
		bool shortens = part->family == MODEL_LPD8806 || part->family == MODEL_APA102 ||
				part->family == MODEL_SK9822 ||
				(part->family == MODEL_ONE_WIRE && !part->keeps_alive &&
				 !part->settings);
		struct rig *rig = rig_start(part->compatible, 140, "", "");
		uint32_t whole;

		ASSERT_TRUE(rig_shows_random(rig));
		whole = rig->capture.record.length;

		for (unsigned int p = 0; p < 140; p += 13) {
			put(rig_pixel(rig, p, "brightness"), "0");
			rig_settle(rig);
			ASSERT_TRUE(rig_shows(rig, rig_read(rig)));
			ASSERT_EQ(shortens, rig->capture.record.length < whole);
			ASSERT_GE(rig->capture.record.length, 160);
		}
		ASSERT_TRUE(rig_shows_random(rig));
		rig_close(rig);
	}
}

TEST(skipped_pixels_stay_black)
{
	struct rig *rig = rig_load("ws2812b", 4, "", "skip-pixels = <2>;");

	rig_fit(rig, "ws2812b", 6);
	rig->skip = 2;
	rig->model->pixels[1].shown[0] = 99;
	ASSERT_TRUE(rig_shows_random(rig));
	put(rig_pixel(rig, 0, "brightness"), "0");
	rig_settle(rig);
	ASSERT_TRUE(rig_shows(rig, rig_read(rig)));
	ASSERT_EQ(0, rig_rgb(rig, 0) | rig_rgb(rig, 1));
}

TEST(invert_data_is_right_behind_an_inverter)
{
	static const char * const chips[] = { "ws2812b", "tm1814", "apa102", "lpd8806" };

	for (size_t i = 0; i < ARRAY_SIZE(chips); i++) {
		struct rig *rig = rig_load(chips[i], 3, "", "invert-data;");

		rig->model->inverter = true;
		rig->model->pixels[0].shown[0] = 99;
		rig_settle(rig);
		ASSERT_TRUE(rig_shows(rig, rig_plain(rig, 0)));
		ASSERT_TRUE(rig_shows_random(rig));
	}
}

TEST_HARNESS_MAIN
