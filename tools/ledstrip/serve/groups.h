/* SPDX-License-Identifier: GPL-2.0-only */
/* sACN's multicast and Art-Net's broadcast, on the interfaces of one address of --listen. */
#ifndef LEDSTRIP_GROUPS_H
#define LEDSTRIP_GROUPS_H

#include "dmx.h"
#include "inbox.h"
#include "links.h"

struct group_socket {
	int fd;
	struct link link;
	bool sync;		/* It is for the sync address. */
};

struct groups {
	/* The caller sets these three, and leaves the rest zero. */
	union address address;
	struct inbox *inbox;
	const struct dmx_map *universes;	/* Those of sACN, or NULL for Art-Net. */

	uint16_t sync_address;
	struct link *links;
	size_t link_count;
	struct group_socket *sockets;
	size_t socket_count;
};

void groups_refresh(struct groups *groups);
void groups_follow_sync(struct groups *groups, uint16_t sync_address);
void groups_close(struct groups *groups);

#endif
