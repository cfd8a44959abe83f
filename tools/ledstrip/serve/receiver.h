/* SPDX-License-Identifier: GPL-2.0-only */
/* What the protocols' parsers have in common. They do no I/O of their own. */
#ifndef LEDSTRIP_RECEIVER_H
#define LEDSTRIP_RECEIVER_H

#include "lib/event.h"
#include "lib/picture.h"

/* How long a frame waits for its other channels or universes. It is less than half a DMX frame. */
#define GATHER_NS	(10 * NS_PER_MS)

/* A time that is before any other, and that can still be subtracted from one. */
#define LONG_AGO	(INT64_MIN / 2)

/* What became of a packet. */
enum verdict {
	VERDICT_ACCEPTED,
	VERDICT_CLIPPED,
	VERDICT_IGNORED,
	VERDICT_SHORT,
	VERDICT_OVERSIZED,
	VERDICT_OUT_OF_RANGE,
	VERDICT_UNSUPPORTED,
	/* Only sACN and Art-Net have these. */
	VERDICT_MALFORMED,
	VERDICT_OUT_OF_ORDER,
	VERDICT_OVERRULED,
	VERDICT_COUNT
};

/* Returns true if the packet's data was used, at least in part. */
static inline bool verdict_is_used(enum verdict verdict)
{
	return verdict == VERDICT_ACCEPTED || verdict == VERDICT_CLIPPED ||
	       verdict == VERDICT_OVERSIZED;
}

/* Writes a big-endian number of up to four bytes. */
static inline void put_be(uint8_t *bytes, size_t size, uint32_t value)
{
	for (; size--; value >>= 8)
		bytes[size] = value;
}

/* The pixels from @first up to, but without, @end. */
struct pixel_run {
	size_t first;
	size_t end;
};

#define RECEIVER_CHANGES 256

/*
 * Each protocol builds its own @picture, so that one cannot show another's
 * unfinished frame. @format applies to data that does not declare its own.
 * The parser calls receiver_show() for each complete frame, which updates @frame
 * and calls @show. It calls @judge for each packet.
 */
struct receiver {
	struct picture picture;
	struct picture frame;
	struct pixel_run changes[RECEIVER_CHANGES];	/* Where those two may differ. */
	size_t change_count;
	enum format format;
	const char *name;	/* The strip's, for senders that ask. */
	void (*show)(struct receiver *receiver);
	void (*judge)(struct receiver *receiver, enum verdict verdict);
	void *context;
};

void receiver_open(struct receiver *receiver, size_t pixels, enum format format);
void receiver_write(struct receiver *receiver, enum format format, size_t offset,
		    const uint8_t *data, size_t length);
void receiver_show(struct receiver *receiver);
void receiver_clear(struct receiver *receiver);
void receiver_close(struct receiver *receiver);

#endif
