/* SPDX-License-Identifier: GPL-2.0-only */
/* The Distributed Display Protocol, version 1: http://www.3waylabs.com/ddp/ */
#ifndef LEDSTRIP_DDP_H
#define LEDSTRIP_DDP_H

#include "receiver.h"

#define DDP_PORT	4048
#define DDP_REPLY_MAX	1472

/* A range of byte offsets in the sender's frame. */
struct ddp_span {
	uint64_t start;
	uint64_t end;
};

struct ddp {
	struct receiver receiver;
	uint64_t origin;	/* The offset at which the strip begins. */
	bool changed;		/* The picture has data that is not shown yet. */
	bool saw_16_bit;	/* A packet has declared 16 bits per channel. */

	/* These find the end of a frame when the sender does not set the push flag. */
	unsigned int push_wait;	/* How many more frames to wait for a push. */
	struct ddp_span frame;	/* The offsets that the current frame has covered. */
	uint64_t last_end;	/* Where the previous frame ended, or 0 if unknown. */
	uint64_t last_start;	/* The offset of the previous packet. */
	uint8_t last_sequence;
};

size_t ddp_receive(struct ddp *ddp, const uint8_t *packet, size_t size, uint8_t *reply);
bool ddp_is_pending(const struct ddp *ddp);
void ddp_flush(struct ddp *ddp);
void ddp_clear(struct ddp *ddp);
void ddp_reset_tracking(struct ddp *ddp);

#endif
