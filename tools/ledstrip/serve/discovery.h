/* SPDX-License-Identifier: GPL-2.0-only */
/* Sends the replies to an ArtPoll, by which a desk finds the board. */
#ifndef LEDSTRIP_DISCOVERY_H
#define LEDSTRIP_DISCOVERY_H

#include "artnet.h"
#include "network.h"

struct discovery {
	int64_t busy_until_ns;	/* When the replies so far would have gone, at the allowed rate. */
};

void discovery_answer(struct discovery *discovery, const struct artnet *artnet, int fd,
		      const struct origin *origin);

#endif
