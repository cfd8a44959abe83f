/* SPDX-License-Identifier: GPL-2.0-only */
/* Art-Net 4. Art-Net is a trade mark of Artistic Licence. */
#ifndef LEDSTRIP_ARTNET_H
#define LEDSTRIP_ARTNET_H

#include "dmx.h"

#define ARTNET_PORT		6454
#define ARTNET_FIRST_UNIVERSE	0
#define ARTNET_LAST_UNIVERSE	32767
#define ARTNET_REPLY_SIZE	239

struct artnet {
	struct dmx dmx;
	unsigned int polls;	/* How many ArtPolls have been answered. */
	int64_t polled_ns;	/* When the last one came. */
};

/* The addresses of the interface that an ArtPoll came to. */
struct artnet_node {
	uint8_t ip[4];
	uint8_t mac[6];
};

bool artnet_receive(struct artnet *artnet, const uint8_t *packet, size_t size,
		    const struct sender_id *sender, struct arrival arrival);
size_t artnet_listed_universes(const struct dmx_map *map);
bool artnet_reply(const struct artnet *artnet, const struct artnet_node *node, unsigned int page,
		  uint8_t *reply);

#endif
