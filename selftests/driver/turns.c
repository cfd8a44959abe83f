// SPDX-License-Identifier: GPL-2.0-only
/* Writers take turns, and a group's members keep their own pace. */

#include <stdatomic.h>

#include "test.h"

#define NEVER_REACHED	"strip-max-microamp = <100000000>;"
#define GROUP		"g { compatible = \"led-strip-group\"; strips = <&strip0 &strip1>; %s };"
#define FRAMES		150

/* The first member's last pixel holds the numbers of the writer and of the frame. */
struct writer {
	struct rig *rig;
	int fd;
	uint8_t id;
	unsigned int frames;
	pthread_t thread;
	unsigned int shown;
};

static struct rig *a, *b, *group;
static struct writer writers[3];
static atomic_bool stop;

static void start(const char *limit, const char *a_chip, unsigned int a_pixels,
		  unsigned int b_pixels)
{
	const char *strip = "label = \"%s\"; chain-length = <%u>; pixel-leds = <0>;";

	tree_load(str(GROUP " %s %s", limit,
		      strip_node(0, "", a_chip, str(strip, "a", a_pixels)),
		      strip_node(1, "", "ws2812b", str(strip, "b", b_pixels))));
	group = rig_attach("g", 0, NULL);
	a = rig_attach("a", 0, a_chip);
	b = rig_attach("b", 1, "ws2812b");
	rig_settle(a);
	rig_settle(b);
}

static void *write_frames(void *data)
{
	struct writer *writer = data;
	struct pollfd out = { writer->fd, POLLOUT };
	uint8_t *frame = rig_plain(writer->rig, 64);

	for (unsigned int n = 1; n <= writer->frames && !stop; n++) {
		memcpy(frame + a->size - 3, (uint8_t []){ writer->id, n >> 8, n }, 3);
		while (write(writer->fd, frame, writer->rig->size) < 0)
			if (errno != EAGAIN || poll(&out, 1, 20000) != 1)
				exit(1);
	}

	return NULL;
}

static void start_writer(unsigned int id, struct rig *rig, int flags, unsigned int frames)
{
	writers[id] = (struct writer){
		rig, open(str("/dev/ledstrip/%s", rig->label), O_WRONLY | flags), id, frames
	};
	pthread_create(&writers[id].thread, NULL, write_frames, &writers[id]);
}

/* Whether the first member showed every frame of both writers, and neither ran far ahead. */
static bool took_turns(void)
{
	unsigned int behind = FRAMES;

	for (int id = 1; id <= 2; id++) {
		pthread_join(writers[id].thread, NULL);
		if (fsync(writers[id].fd))
			return false;
	}

	while (rig_step(a)) {
		uint32_t tag = rig_rgb(a, a->pixels - 1), id = tag >> 16, n = tag & 0xffff;

		if (id < 1 || id > 2 || n != writers[id].shown + 1) {
			printf("# frame %u of writer %u came out of order\n", n, id);
			return false;
		}
		writers[id].shown = n;
		if (n == FRAMES && writers[3 - id].shown < behind)
			behind = writers[3 - id].shown;
	}
	printf("# one writer ended when the other had shown %u of %u\n", behind, FRAMES);

	/* A writer whose CPU the host stops loses its turns. */
	return writers[1].shown == FRAMES && writers[2].shown == FRAMES &&
	       (behind >= FRAMES / 3 || on_host_clock());
}

TEST(a_member_and_its_group_take_turns)
{
	static const struct {
		const char *limit;
		unsigned int a_pixels, b_pixels;
	} cases[] = { { NEVER_REACHED, 60, 100 }, { NEVER_REACHED, 100, 60 }, { "", 60, 100 } };

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		start(cases[i].limit, "ws2812b", cases[i].a_pixels, cases[i].b_pixels);
		start_writer(1, a, 0, FRAMES);
		start_writer(2, group, 0, FRAMES);
		ASSERT_TRUE(took_turns());
	}
}

TEST(a_writer_that_polls_takes_turns_with_one_that_blocks)
{
	start("", "ws2812b", 100, 60);
	for (int i = 0; i < 3; i++) {
		start_writer(1, i < 2 ? a : group, 0, FRAMES);
		start_writer(2, i < 1 ? a : group, O_NONBLOCK, FRAMES);
		ASSERT_TRUE(took_turns());
	}
}

TEST(a_writer_that_gives_up_does_not_keep_its_turn)
{
	uint8_t *frames;
	int quitter;

	start("", "ws2812b", 4, 4);
	quitter = open("/dev/ledstrip/a", O_WRONLY | O_NONBLOCK);
	frames = random_bytes(3 * a->size);
	put(rig_sim(a, "stall"), "1");
	ASSERT_EQ(2 * a->size, write(quitter, frames, 3 * a->size));
	put(rig_sim(a, "stall"), "0");
	ASSERT_TRUE(rig_shows_random(a));
}

/* The number of frames after which the first member's dithering repeats, or 0 if it is more. */
static unsigned int dither_cycle(unsigned int most)
{
	uint32_t history[24][8];
	unsigned int cycle;

	rig_drain(a);
	for (size_t n = 0; n < ARRAY_SIZE(history); n++) {
		if (!EVENTUALLY(rig_step(a)))
			return 0;
		for (int p = 0; p < 8; p++)
			history[n][p] = rig_rgb(a, p);
	}

	for (cycle = 1; cycle <= most; cycle++)
		if (!memcmp(history, history + cycle, 16 * sizeof(history[0])))
			return cycle;

	return 0;
}

/* 64 * 73 / 255 is 18 and three eighths. */
static void dither(struct rig *rig)
{
	put(rig_file(rig, "dither"), "1");
	put(rig_file(rig, "brightness"), "73");
	rig_write(rig, rig_plain(rig, 64), rig->size, 0);
	rig_settle(rig);
}

TEST(a_short_member_dithers_at_its_own_pace_under_a_limit)
{
	start(NEVER_REACHED, "ws2812b", 30, 300);
	dither(a);
	dither(b);
	ASSERT_EQ(8, dither_cycle(8));

	/* Its frames take 2 ms, and the other member's 10. */
	rig_drain(a);
	rig_drain(b);
	sleep_ms(200);
	ASSERT_TRUE(rig_drain(a) > 2 * rig_drain(b) || on_host_clock());
}

TEST(a_short_members_dithering_has_a_shorter_cycle_under_a_group_stream)
{
	start("", "ws2812b", 30, 300);
	dither(a);
	put(rig_file(b, "dither"), "1");
	start_writer(1, group, 0, 60000);
	ASSERT_TRUE(EVENTUALLY(rig_drain(b) && b->transfers > 6));

	/* At 96 frames a second, a cycle of two is the longest that does not flicker. */
	ASSERT_TRUE(EVENTUALLY(dither_cycle(2) == 2));
	stop = true;
	pthread_join(writers[1].thread, NULL);

	ASSERT_EQ(0, fsync(writers[1].fd));
	ASSERT_TRUE(EVENTUALLY(dither_cycle(8) == 8));
}

TEST(a_member_keeps_its_refresh_while_another_hangs)
{
	static const char * const limits[] = { NEVER_REACHED, "strip-max-microamp = <100000>;" };

	for (size_t i = 0; i < 2 * ARRAY_SIZE(limits); i++) {
		uint64_t last_ns;

		start(limits[i / 2], "tm1914", 10, 10);
		rig_write(b, rig_plain(b, 255), b->size, 0);
		rig_settle(b);
		put(rig_sim(b, "stall"), "1");
		rig_write(b, rig_plain(b, 9), b->size, 0);
		if (i % 2)
			rig_stream(group, rig_plain(group, 200), group->size);
		else
			rig_write(a, rig_plain(a, 200), a->size, 0);

		/* The chip starts a pattern of its own after 300 ms without a frame. */
		rig_drain(a);
		last_ns = now_ns();
		for (int frames = 0; frames < 6; frames++) {
			ASSERT_TRUE(EVENTUALLY(rig_step(a)));
			ASSERT_TRUE(a->capture.record.start_ns < last_ns + 300000000 ||
				    on_host_clock());
			last_ns = a->capture.record.end_ns;
		}
	}
}

TEST_HARNESS_MAIN
