/* SPDX-License-Identifier: GPL-2.0-only */
/* Addresses and listening sockets. */
#ifndef LEDSTRIP_NETWORK_H
#define LEDSTRIP_NETWORK_H

#include <netinet/in.h>

#include "lib/util.h"

union address {
	struct sockaddr any;
	struct sockaddr_in v4;
	struct sockaddr_in6 v6;
};

bool address_parse(const char *text, union address *address);
const char *address_text(const union address *address);
void network_raise_fd_limit(void);
int network_listen(union address *address, int type, uint16_t port);
void network_grow_buffer(int fd, size_t bytes);

#endif
