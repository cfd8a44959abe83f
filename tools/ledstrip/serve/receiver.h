/* SPDX-License-Identifier: GPL-2.0-only */
/* What the DDP and OPC parsers have in common. They do no I/O of their own. */
#ifndef LEDSTRIP_RECEIVER_H
#define LEDSTRIP_RECEIVER_H

#include "lib/picture.h"

/* What became of a packet. */
enum verdict {
	VERDICT_ACCEPTED,
	VERDICT_CLIPPED,
	VERDICT_IGNORED,
	VERDICT_SHORT,
	VERDICT_OVERSIZED,
	VERDICT_OUT_OF_RANGE,
	VERDICT_UNSUPPORTED,
	VERDICT_COUNT
};

/* Returns true if the packet's data was used, at least in part. */
static inline bool verdict_is_used(enum verdict verdict)
{
	return verdict == VERDICT_ACCEPTED || verdict == VERDICT_CLIPPED ||
	       verdict == VERDICT_OVERSIZED;
}

/*
 * Each protocol builds its own picture, so that one cannot show the other's
 * unfinished frame. @format applies to data that does not declare its own.
 * The parser calls @show for each complete frame, and @judge for each packet.
 */
struct receiver {
	struct picture picture;
	enum format format;
	void (*show)(struct receiver *receiver);
	void (*judge)(struct receiver *receiver, enum verdict verdict);
	void *context;
};

#endif
