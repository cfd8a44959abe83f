// SPDX-License-Identifier: GPL-2.0-only
/* Seeded random descriptions and operations, against a simple model of the state. */

#include "test.h"

#define MAX_PIXELS	48

static uint8_t intensity[MAX_PIXELS * MODEL_CHANNELS], brightness[MAX_PIXELS];

static uint8_t *expected(const struct rig *rig)
{
	uint8_t *frame = rig_plain(rig, 0);

	for (unsigned int i = 0; i < rig->size; i++)
		frame[i] = lround(intensity[i] * brightness[i / rig->channels] / 255.0);

	return frame;
}

static void model_write(const struct rig *rig, const uint8_t *data, size_t size, size_t offset)
{
	uint8_t *frame = expected(rig);
	unsigned int n = rig->channels;

	memcpy(frame + offset, data, size);
	for (size_t p = offset / n; p <= (offset + size - 1) / n; p++) {
		memcpy(intensity + p * n, frame + p * n, n);
		brightness[p] = 255;
	}
}

static char *as_text(const struct rig *rig, const uint8_t *color)
{
	char *text = str("%u", color[0]);

	for (unsigned int c = 1; c < rig->channels; c++)
		text = str("%s %u", text, color[c]);

	return text;
}

static void operate(struct rig *rig, unsigned int zone, unsigned int span)
{
	unsigned int pixel = roll(rig->pixels), offset = roll(rig->size);
	unsigned int size = 1 + roll(rig->size - offset), n = rig->channels;
	uint8_t *data = random_bytes(rig->size + MODEL_CHANNELS);

	switch (roll(5)) {
	case 0:
		put(rig_pixel(rig, pixel, "brightness"), str("%u", data[0]));
		brightness[pixel] = data[0];
		break;
	case 1:
		put(rig_pixel(rig, pixel, "multi_intensity"), as_text(rig, data));
		memcpy(intensity + pixel * n, data, n);
		break;
	case 2:
		rig_write(rig, data, size, offset);
		model_write(rig, data, size, offset);
		break;
	case 3:
		rig_stream(rig, data, rig->size);
		model_write(rig, data, rig->size, 0);
		break;
	default:
		put("/sys/class/leds/z/multi_intensity", as_text(rig, data));
		put("/sys/class/leds/z/brightness", str("%u", data[n]));
		for (pixel = zone; pixel < zone + span; pixel++) {
			memcpy(intensity + pixel * n, data, n);
			brightness[pixel] = data[n];
		}
	}
}

static struct rig *random_strip(unsigned int *zone, unsigned int *span)
{
	static const char * const profiles[] = { "ideal", "bcm2835", "even", "rests-high", "imx" };
	const struct model_part *part = &model_parts[roll(model_part_count)];
	unsigned int pixels = 1 + roll(MAX_PIXELS), skip = roll(3), channels = strlen(part->order);
	char order[] = "RGBWA", *properties = "";
	bool invert = roll(2);
	struct rig *rig;

	order[channels] = 0;
	for (unsigned int i = 0; i < channels; i++) {
		unsigned int other = i + roll(channels - i);
		char letter = order[other];

		order[other] = order[i];
		order[i] = letter;
		properties = str("%s %d", properties,
				 (int)strcspn("WRGBA", (char []){ letter, 0 }));
	}

	*zone = roll(pixels);
	*span = 1 + roll(pixels - *zone);
	properties = str("color-mapping = <%s>; skip-pixels = <%u>; %s %s", properties, skip,
			 invert ? "invert-data;" : "", CHILDREN);
	rig = rig_load(part->compatible, pixels,
		       str("profile = \"%s\";", profiles[roll(ARRAY_SIZE(profiles))]),
		       str("%s z { reg = <%u>; span = <%u>; label = \"z\"; };", properties, *zone,
			   *span));

	rig_fit(rig, part->compatible, skip + pixels);
	memcpy(rig->model->part.order, order, sizeof(order));
	rig->model->inverter = invert;
	rig->skip = skip;

	return rig;
}

TEST(random_operations_agree_with_the_model)
{
	for (int round = 0; round < 40; round++) {
		unsigned int zone, span;
		struct rig *rig = random_strip(&zone, &span);

		memset(intensity, 255, sizeof(intensity));
		memset(brightness, 0, sizeof(brightness));

		for (int step = 0; step < 40; step++) {
			unsigned int pixel = roll(rig->pixels);

			operate(rig, zone, span);
			ASSERT_EQ(0, memcmp(expected(rig), rig_read(rig), rig->size));
			ASSERT_EQ(brightness[pixel],
				  get_number(rig_pixel(rig, pixel, "brightness")));
			ASSERT_STREQ(as_text(rig, intensity + pixel * rig->channels),
				     get(rig_pixel(rig, pixel, "multi_intensity")));
			if (roll(4))
				continue;

			/* A 16-bit chip shows dimmed pixels more finely than a frame can say. */
			if (rig->model->part.bits == 16) {
				rig_write(rig, expected(rig), rig->size, 0);
				model_write(rig, expected(rig), rig->size, 0);
			}
			rig_settle(rig);
			ASSERT_TRUE(rig_shows(rig, expected(rig)));
		}
		rig_close(rig);
	}
}

static char *random_property(const char *name)
{
	static const char * const values[] = {
		"", "= <0>", "= <1>", "= <2>", "= <3>", "= <300>", "= <700>", "= <1500>",
		"= <20000>", "= <3000000>", "= <0x7fffffff>", "= <0x80000000>", "= <0xffffffff>",
		"= <1 2 3>", "= <3 0 2 1>", "= \"on\"", "= \"\"", "= \"a/b\"", "= [01]",
	};

	return roll(7) ? "" : str("%s %s;", name, values[roll(ARRAY_SIZE(values))]);
}

TEST(a_random_description_binds_or_is_refused_cleanly)
{
	static const char * const names[] = {
		"color-mapping", "spi-max-frequency", "reset-delay-us", "t0h-ns", "t1h-ns",
		"bit-period-ns", "invert-data", "skip-pixels", "strip-max-microamp",
		"channel-microamp", "refresh-interval-ms", "retain-state-shutdown",
	};
	unsigned int bound = 0;

	for (int round = 0; round < 150; round++) {
		const char *chip = model_parts[roll(model_part_count)].compatible;
		char *text = str("label = \"s\"; chain-length = <%u>; %s", roll(9), CHILDREN);

		for (size_t i = 0; i < ARRAY_SIZE(names); i++)
			text = str("%s %s", text, random_property(names[i]));
		for (int child = roll(3); child; child--)
			text = str("%s c%d { reg = <%u>; %s %s %s %s };", text, child, roll(4),
				   random_property("span"), random_property("default-state"),
				   random_property("color"), random_property("color-index"));

		tree_load(strip_node(0, "", chip, text));
		if (exists("/sys/class/ledstrip/s")) {
			struct rig *rig = rig_attach("s", 0, NULL);
			uint8_t *frame = random_bytes(rig->size);

			rig_stream(rig, frame, rig->size);
			ASSERT_EQ(0, fsync(rig->fd));
			ASSERT_EQ(0, memcmp(frame, rig_read(rig), rig->size));
			rig_close(rig);
			bound++;
		} else {
			ASSERT_EQ(1, log_count("allowed"))
				TH_LOG("%s", text);
			ASSERT_EQ(0, count_matches("/sys/class/leds/*:*"));
		}
	}
	ASSERT_GE(bound, 15);
	ASSERT_LE(bound, 135);
}

TEST_HARNESS_MAIN
