/* SPDX-License-Identifier: GPL-2.0-only */
/* Streaming ACN, as in ANSI E1.31-2018. */
#ifndef LEDSTRIP_SACN_H
#define LEDSTRIP_SACN_H

#include "dmx.h"

#define SACN_PORT		5568
#define SACN_FIRST_UNIVERSE	1
#define SACN_LAST_UNIVERSE	63999

struct sacn {
	struct dmx dmx;
	uint8_t sync_sequence;	/* That of the last sync packet. */
};

bool sacn_receive(struct sacn *sacn, const uint8_t *packet, size_t size, struct arrival arrival);

#endif
