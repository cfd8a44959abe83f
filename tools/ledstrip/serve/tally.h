/* SPDX-License-Identifier: GPL-2.0-only */
/* Counts what became of one protocol's packets, and explains the dropped ones. */
#ifndef LEDSTRIP_TALLY_H
#define LEDSTRIP_TALLY_H

#include "network.h"
#include "receiver.h"

struct tally {
	const char *protocol;
	const char *range_hint;
	bool dmx;	/* The protocol is sACN or Art-Net. */
	unsigned long long count[VERDICT_COUNT];
	int64_t quiet_until_ns[VERDICT_COUNT];
};

void tally_add(struct tally *tally, enum verdict verdict, const union address *sender);
void tally_print(const struct tally *tally);

#endif
