/* SPDX-License-Identifier: GPL-2.0-only */
/* Addresses and sockets. */
#ifndef LEDSTRIP_NETWORK_H
#define LEDSTRIP_NETWORK_H

#include <netinet/in.h>
#include <sys/socket.h>

#include "lib/util.h"

union address {
	struct sockaddr any;
	struct sockaddr_in v4;
	struct sockaddr_in6 v6;
};

/* Where a datagram came from and, for IPv4 after network_want_origin(), where it came to. */
struct origin {
	union address sender;
	struct in_pktinfo local;
};

/* Room for the control messages of a datagram. */
union network_control {
	struct cmsghdr header;
	char bytes[128];
};

bool address_parse(const char *text, union address *address);
const char *address_text(const union address *address);
struct in6_addr address_host(const union address *address);
uint16_t address_port(const union address *address);
void address_set_port(union address *address, uint16_t port);
bool address_is_any(const union address *address);
bool address_same_host(const union address *a, const union address *b);

void network_raise_fd_limit(void);
int network_listen(union address *address, int type, uint16_t port);
void network_discard(int fd);
bool network_grow_buffer(int fd, size_t bytes);
void network_want_origin(int fd);
void network_find_control(struct msghdr *message, int level, int type, void *data, size_t size);
ssize_t network_receive(int fd, void *buffer, size_t size, struct origin *origin);
void network_reply(int fd, void *reply, size_t size, const struct origin *origin);

#endif
