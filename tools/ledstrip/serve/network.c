// SPDX-License-Identifier: GPL-2.0-only
/* Addresses and listening sockets. */
#include <arpa/inet.h>
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "network.h"

bool address_parse(const char *text, union address *address)
{
	char bare[INET6_ADDRSTRLEN];
	int length = strlen(text);

	memset(address, 0, sizeof(*address));
	if (!strcmp(text, "localhost"))
		text = "127.0.0.1";
	if (inet_pton(AF_INET, text, &address->v4.sin_addr) == 1) {
		address->any.sa_family = AF_INET;
		return true;
	}

	if (text[0] == '[' && text[length - 1] == ']') {
		snprintf(bare, sizeof(bare), "%.*s", length - 2, text + 1);
		text = bare;
	}
	address->any.sa_family = AF_INET6;
	return inet_pton(AF_INET6, text, &address->v6.sin6_addr) == 1;
}

/* Returns "address:port", valid until the next call. */
const char *address_text(const union address *address)
{
	static char text[INET6_ADDRSTRLEN + sizeof("[]:65535")];
	char host[INET6_ADDRSTRLEN];

	if (address->any.sa_family == AF_INET)
		snprintf(text, sizeof(text), "%s:%u",
			 inet_ntop(AF_INET, &address->v4.sin_addr, host, sizeof(host)),
			 ntohs(address->v4.sin_port));
	else
		snprintf(text, sizeof(text), "[%s]:%u",
			 inet_ntop(AF_INET6, &address->v6.sin6_addr, host, sizeof(host)),
			 ntohs(address->v6.sin6_port));
	return text;
}

/* The usual limit of 1024 descriptors is too low for a full range of ports. */
void network_raise_fd_limit(void)
{
	struct rlimit limit;

	getrlimit(RLIMIT_NOFILE, &limit);
	limit.rlim_cur = limit.rlim_max;
	setrlimit(RLIMIT_NOFILE, &limit);
}

/* Sets @port in @address. Returns a non-blocking socket bound to it, or -1 with errno set. */
int network_listen(union address *address, int type, uint16_t port)
{
	int fd, error, on = 1, off = 0;

	if (address->any.sa_family == AF_INET)
		address->v4.sin_port = htons(port);
	else
		address->v6.sin6_port = htons(port);

	fd = socket(address->any.sa_family, type | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
	if (fd < 0)
		return -1;

	/* "::" takes IPv4 too, whatever the system's default. */
	if (address->any.sa_family == AF_INET6)
		setsockopt(fd, IPPROTO_IPV6, IPV6_V6ONLY, &off, sizeof(off));
	/* On UDP, SO_REUSEADDR would let a second server steal the first one's packets. */
	if (type == SOCK_STREAM)
		setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &on, sizeof(on));

	if (!bind(fd, &address->any, sizeof(*address)) &&
	    (type != SOCK_STREAM || !listen(fd, SOMAXCONN)))
		return fd;
	error = errno;
	close(fd);
	errno = error;
	return -1;
}

/* Grows the receive buffer to hold a burst of @bytes, as far as net.core.rmem_max allows. */
void network_grow_buffer(int fd, size_t bytes)
{
	int wanted = bytes, present;
	socklen_t size = sizeof(present);

	/* The kernel doubles the request, for its own bookkeeping. */
	if (!getsockopt(fd, SOL_SOCKET, SO_RCVBUF, &present, &size) && present / 2 < wanted)
		setsockopt(fd, SOL_SOCKET, SO_RCVBUF, &wanted, sizeof(wanted));
}
