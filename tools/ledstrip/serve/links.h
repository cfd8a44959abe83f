/* SPDX-License-Identifier: GPL-2.0-only */
/* The network interfaces that an address of --listen stands for. */
#ifndef LEDSTRIP_LINKS_H
#define LEDSTRIP_LINKS_H

#include "network.h"

/* An interface, for one version of IP. */
struct link {
	int family;
	unsigned int index;
	struct in_addr broadcast;	/* That of the address's subnet, or 0. */
};

bool links_contain(const struct link *links, size_t count, const struct link *link);
ssize_t links_find(const union address *address, struct link **links);
int links_watch(void);
void links_acknowledge(int fd);

#endif
