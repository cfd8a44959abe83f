// SPDX-License-Identifier: GPL-2.0-only
/* What the fuzzers of the network protocols share. */
#include "fuzzing.h"

unsigned long verdicts[VERDICT_COUNT];
unsigned long round_number;

void require(bool holds, const char *property)
{
	if (!holds)
		errx(1, "round %lu: not true that %s", round_number, property);
}

unsigned int below(unsigned int limit)
{
	return random() % limit;
}

/* Mostly in range, and otherwise at an edge where arithmetic could wrap. */
uint32_t edgy(uint32_t limit)
{
	switch (below(16)) {
	case 0:
		return limit + below(5) - 2;
	case 1:
		return -below(limit + 2);
	case 2:
		return (1u << below(32)) - below(2);
	default:
		return below(limit + 1);
	}
}

void randomise(uint8_t *bytes, size_t size)
{
	while (size--)
		*bytes++ = random();
}

static void remember(struct watch *watch, const uint8_t *bytes, size_t size)
{
	while (size--)
		watch->history = watch->history * 1000003 + *bytes++ + 1;
}

static void on_show(struct receiver *receiver)
{
	struct watch *watch = receiver->context;
	size_t size = picture_size(&receiver->frame);

	require(!memcmp(receiver->frame.bytes, receiver->picture.bytes, size),
		"a frame has every change of the picture");
	watch->shown++;
	remember(watch, receiver->frame.bytes, size);
}

static void on_verdict(struct receiver *receiver, enum verdict verdict)
{
	struct watch *watch = receiver->context;
	size_t size = picture_size(&receiver->picture);

	if (!verdict_is_used(verdict))
		require(!watch->shown && !memcmp(watch->before, receiver->picture.bytes, size),
			"a packet that is not taken leaves the picture alone");
	memcpy(watch->before, receiver->picture.bytes, size);
	remember(watch, &(uint8_t){ verdict }, 1);
	watch->shown = 0;
	watch->verdict = verdict;
	verdicts[verdict]++;
}

struct receiver new_receiver(struct watch *watch, size_t pixels, unsigned int formats)
{
	struct receiver receiver = {
		.format = formats & 2 ? FORMAT_RGBW : FORMAT_RGB,
		.name = "shelf",
		.show = on_show,
		.judge = on_verdict,
		.context = watch,
	};

	receiver_open(&receiver, pixels, formats & 1 ? FORMAT_RGBW : FORMAT_RGB);
	return receiver;
}

uint8_t *exact_copy(const uint8_t *bytes, size_t size)
{
	return memcpy(malloc(size), bytes, size);
}
