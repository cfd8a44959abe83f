// SPDX-License-Identifier: GPL-2.0-only
/* The frame file. */

#include "test.h"

TEST(the_file_has_the_size_of_a_frame)
{
	struct rig *rig = rig_start("sk6812", 5, "", RGBW);
	struct stat status;

	ASSERT_EQ(0, stat(rig_file(rig, "frame"), &status));
	ASSERT_EQ(20, status.st_size);
	ASSERT_STREQ("red green blue white", get(rig_file(rig, "channels")));
}

TEST(frame_and_pixels_are_two_views_of_one_state)
{
	struct rig *rig = rig_start("ws2812b", 2, "", "");

	rig_write(rig, "\1\2\3\x64\xc8\0", 6, 0);
	ASSERT_STREQ("100 200 0", get(rig_pixel(rig, 1, "multi_intensity")));
	ASSERT_STREQ("255", get(rig_pixel(rig, 1, "brightness")));
	put(rig_pixel(rig, 1, "brightness"), "51");
	ASSERT_EQ(0, memcmp("\1\2\3\x14\x28\0", rig_read(rig), 6));
}

TEST(a_write_inside_a_pixel_changes_no_other_byte)
{
	struct rig *rig = rig_start("ws2812b", 3, "", "");
	const uint8_t wanted[] = { 0, 0, 1, 2, 51, 51, 0, 0, 0 };

	put(rig_pixel(rig, 1, "brightness"), "51");
	rig_write(rig, "\1\2", 2, 2);
	rig_settle(rig);
	ASSERT_TRUE(rig_shows(rig, wanted));
	ASSERT_EQ(0, memcmp(wanted, rig_read(rig), 9));
}

TEST(an_unchanged_frame_is_sent_again)
{
	struct rig *rig = rig_start("ws2812b", 3, "", "");

	rig->model->pixels[2].shown[0] = 99;
	rig_write(rig, rig_plain(rig, 0), 9, 0);
	ASSERT_EQ(1, rig_settle(rig));
	ASSERT_TRUE(rig_shows(rig, rig_plain(rig, 0)));
}

TEST(writes_beyond_the_end_fail)
{
	struct rig *rig = rig_start("ws2812b", 2, "", "");
	char *path = rig_file(rig, "frame");

	ASSERT_EQ(EFBIG, try_write(path, "x", 1, 6));
	ASSERT_NE(0, try_write(path, "x", 1, 0x7fffffff));
	ASSERT_EQ(0, rig_settle(rig));
	ASSERT_EQ(EFBIG, try_write(path, "1234567", 7, 0));
	ASSERT_EQ(0, memcmp("123456", rig_read(rig), 6));
}

TEST(cat_makes_one_frame_at_any_length)
{
	/* Just under and over a page, and a whole number of pages. */
	static const unsigned int lengths[] = { 1023, 1024, 1025, 2048 };

	for (size_t i = 0; i < ARRAY_SIZE(lengths); i++) {
		struct rig *rig = rig_start("sk6812", lengths[i], "", RGBW);
		uint8_t *frame = random_bytes(rig->size);

		close(creat("/tmp/picture", 0644));
		ASSERT_EQ(0, try_write("/tmp/picture", frame, rig->size, 0));
		ASSERT_EQ(0, system("cat /tmp/picture >/sys/class/ledstrip/s/frame"));
		ASSERT_EQ(1, rig_settle(rig));
		ASSERT_TRUE(rig_shows(rig, frame));
	}
}

TEST(a_long_frame_does_not_tear_while_a_trigger_blinks)
{
	struct rig *rig = rig_start("apa102", 2800, "", "spi-max-frequency = <30000000>;");

	put(rig_pixel(rig, 2799, "trigger"), "timer");
	put(rig_pixel(rig, 2799, "delay_on"), "4");
	put(rig_pixel(rig, 2799, "delay_off"), "4");
	for (int value = 1; value <= 4; value++) {
		for (unsigned int at = 0; at < rig->size; at += PAGE) {
			rig_write(rig, rig_plain(rig, value), fmin(PAGE, rig->size - at), at);
			sleep_ms(10);
		}
	}
	put(rig_pixel(rig, 2799, "trigger"), "none");

	ASSERT_EQ(0, fsync(rig->fd));
	while (rig_step(rig)) {
		ASSERT_EQ(rig_rgb(rig, 0), rig_rgb(rig, 1400));
		ASSERT_EQ(rig_rgb(rig, 0), rig_rgb(rig, 2798));
	}
	ASSERT_EQ(0x040404, rig_rgb(rig, 0));
	ASSERT_GT(rig->transfers, 5);
}

TEST(a_page_that_nothing_completes_is_shown_after_100_ms)
{
	struct rig *rig = rig_start("apa102", 1400, "", "");
	uint8_t *frame = memset(rig_plain(rig, 0), 7, PAGE);
	uint64_t written = now_ns();

	rig_write(rig, frame, PAGE, 0);
	ASSERT_TRUE(rig_await(rig, frame));
	ASSERT_GE(rig->capture.record.start_ns, written + 99000000);

	memset(frame, 8, PAGE);
	rig_write(rig, frame, PAGE, 0);
	rig_settle(rig);
	ASSERT_TRUE(rig_shows(rig, frame));
}

TEST(a_short_write_beside_a_held_page_is_not_lost)
{
	struct rig *rig = rig_start("apa102", 1400, "", "");
	uint8_t *frame = memset(rig_plain(rig, 0), 7, PAGE);

	rig_write(rig, frame, PAGE, 0);
	frame[30] = 9;
	frame[4150] = 9;
	rig_write(rig, "\x09", 1, 30);
	rig_write(rig, "\x09", 1, 4150);
	rig_settle(rig);
	ASSERT_TRUE(rig_shows(rig, frame));
}

TEST(the_last_write_wins_while_the_wire_is_held)
{
	struct rig *rig = rig_start("apa102", 2000, "", "pixel-leds = <1>;");
	uint8_t *frame = memset(rig_plain(rig, 0), 7, PAGE), *streamed = random_bytes(rig->size);

	rig_write(rig, frame, PAGE, 0);
	ASSERT_EQ(0, memcmp(frame, rig_read(rig), rig->size));
	put(rig_pixel(rig, 0, "brightness"), "0");
	memset(frame, 0, 3);
	ASSERT_EQ(0, memcmp(frame, rig_read(rig), rig->size));
	rig_settle(rig);
	ASSERT_TRUE(rig_shows(rig, frame));

	rig_write(rig, rig_plain(rig, 8), PAGE, 0);
	rig_stream(rig, streamed, rig->size);
	ASSERT_EQ(0, memcmp(streamed, rig_read(rig), rig->size));
	sleep_ms(200);
	rig_settle(rig);
	ASSERT_TRUE(rig_shows(rig, streamed));
}

TEST(pieces_of_any_multiple_of_4096_bytes_make_one_frame)
{
	struct rig *rig = rig_start("apa102", 9000, "", "pixel-leds = <0>;");

	for (unsigned int piece = PAGE; piece <= 5 * PAGE; piece += PAGE) {
		uint8_t *frame = random_bytes(rig->size);

		for (unsigned int at = 0; at < rig->size; at += piece) {
			rig_write(rig, frame + at, fmin(piece, rig->size - at), at);
			sleep_ms(5);
		}
		ASSERT_EQ(1, rig_settle(rig));
		ASSERT_TRUE(rig_shows(rig, frame));
	}
}

TEST(a_writer_of_long_frames_who_never_pauses_is_shown_whole)
{
	struct rig *rig = rig_start("apa102", 1400, "", "pixel-leds = <0>;");
	unsigned int value = 0;

	while (get_number(rig_file(rig, "statistics/frames")) < 6) {
		uint8_t *frame = rig_plain(rig, ++value);

		ASSERT_LT(value, 255);

		/* The wire is held again as soon as it is let go. */
		rig_write(rig, frame, PAGE, 0);
		sleep_ms(4);
		rig_write(rig, frame, rig->size - PAGE, PAGE);
		rig_write(rig, rig_plain(rig, value + 1), PAGE, 0);
		sleep_ms(4);
		rig_write(rig, rig_plain(rig, ++value), rig->size - PAGE, PAGE);
		ASSERT_LT(value, 200);
	}

	while (rig_step(rig))
		ASSERT_EQ(rig_rgb(rig, 0), rig_rgb(rig, 1399));
}

TEST_HARNESS_MAIN
