/* SPDX-License-Identifier: GPL-2.0-only */
/* The Distributed Display Protocol, version 1: http://www.3waylabs.com/ddp/ */
#ifndef LEDSTRIP_DDP_H
#define LEDSTRIP_DDP_H

#include "receiver.h"

#define DDP_PORT	4048
#define DDP_REPLY_MAX	128

/* Bytes of the sender's frame. */
struct ddp_span {
	uint64_t start;
	uint64_t end;
};

struct ddp {
	struct receiver receiver;
	uint64_t origin;	/* The offset at which the strip begins. */
	bool changed;		/* The picture has data that is not shown yet. */
	bool saw_16_bit;		/* Some data was declared to have 16 bits a channel. */

	/* Finding the frames of a sender that does not push. */
	unsigned int push_wait;	/* How many more may end while a push is waited for. */
	struct ddp_span frame;	/* What this one has covered so far. */
	uint64_t last_end;	/* Where the last ended, or 0 if not known. */
	uint64_t last_start;
	uint8_t last_sequence;
};

size_t ddp_receive(struct ddp *ddp, const uint8_t *packet, size_t size, uint8_t *reply);
bool ddp_is_pending(const struct ddp *ddp);
void ddp_flush(struct ddp *ddp);
void ddp_clear(struct ddp *ddp);
void ddp_reset_tracking(struct ddp *ddp);

#endif
