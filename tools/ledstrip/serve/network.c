// SPDX-License-Identifier: GPL-2.0-only
/* Addresses and sockets. */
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
	struct in6_addr host = address_host(address);
	char name[INET6_ADDRSTRLEN];

	if (IN6_IS_ADDR_V4MAPPED(&host))
		snprintf(text, sizeof(text), "%s:%u",
			 inet_ntop(AF_INET, host.s6_addr + 12, name, sizeof(name)),
			 address_port(address));
	else
		snprintf(text, sizeof(text), "[%s]:%u",
			 inet_ntop(AF_INET6, &host, name, sizeof(name)), address_port(address));
	return text;
}

/* Returns the address without its port, as an IPv6 socket would see it. */
struct in6_addr address_host(const union address *address)
{
	struct in6_addr mapped = { .s6_addr = { [10] = 0xff, [11] = 0xff } };

	if (address->any.sa_family == AF_INET6)
		return address->v6.sin6_addr;
	memcpy(mapped.s6_addr + 12, &address->v4.sin_addr, sizeof(address->v4.sin_addr));
	return mapped;
}

uint16_t address_port(const union address *address)
{
	return ntohs(address->any.sa_family == AF_INET ? address->v4.sin_port :
							 address->v6.sin6_port);
}

void address_set_port(union address *address, uint16_t port)
{
	if (address->any.sa_family == AF_INET)
		address->v4.sin_port = htons(port);
	else
		address->v6.sin6_port = htons(port);
}

/* Returns true for 0.0.0.0 and "::". */
bool address_is_any(const union address *address)
{
	return address_same_host(address, &(union address){ .v6 = { address->any.sa_family } });
}

/* Compares without the ports. @b may be of any family. */
bool address_same_host(const union address *a, const union address *b)
{
	if (a->any.sa_family != b->any.sa_family)
		return false;
	if (a->any.sa_family == AF_INET)
		return a->v4.sin_addr.s_addr == b->v4.sin_addr.s_addr;
	return !memcmp(&a->v6.sin6_addr, &b->v6.sin6_addr, sizeof(a->v6.sin6_addr));
}

/* The usual limit of 1024 descriptors is too low for a full range of ports. */
void network_raise_fd_limit(void)
{
	struct rlimit limit;

	getrlimit(RLIMIT_NOFILE, &limit);
	limit.rlim_cur = limit.rlim_max;
	setrlimit(RLIMIT_NOFILE, &limit);
}

/*
 * Sets @port in @address. Returns a non-blocking socket bound to it, or -1 with
 * errno set. On a kernel without IPv6, "::" is changed to 0.0.0.0.
 */
int network_listen(union address *address, int type, uint16_t port)
{
	int fd, on = 1, off = 0;

	fd = socket(address->any.sa_family, type | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
	if (fd < 0 && errno == EAFNOSUPPORT && address_is_any(address)) {
		address_parse("0.0.0.0", address);
		fd = socket(AF_INET, type | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
	}
	address_set_port(address, port);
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
	network_discard(fd);
	return -1;
}

/* Closes a socket that could not be set up, and keeps errno. */
void network_discard(int fd)
{
	int error = errno;

	close(fd);
	errno = error;
}

static int buffer_size(int fd)
{
	socklen_t size = sizeof(int);
	int bytes = 0;

	/* The kernel doubles a request, for its own bookkeeping. */
	getsockopt(fd, SOL_SOCKET, SO_RCVBUF, &bytes, &size);
	return bytes / 2;
}

/* Grows the receive buffer to hold a burst of @bytes. Fails if net.core.rmem_max is too low. */
bool network_grow_buffer(int fd, size_t bytes)
{
	int wanted = bytes;

	if (buffer_size(fd) < wanted)
		setsockopt(fd, SOL_SOCKET, SO_RCVBUF, &wanted, sizeof(wanted));
	return buffer_size(fd) >= wanted;
}

void network_want_origin(int fd)
{
	int on = 1;

	setsockopt(fd, IPPROTO_IP, IP_PKTINFO, &on, sizeof(on));
}

/* Copies a control message into @data, if the datagram came with one of that type. */
void network_find_control(struct msghdr *message, int level, int type, void *data, size_t size)
{
	uint8_t *control = message->msg_control;

	/* musl's CMSG_NXTHDR() causes a warning. */
	for (size_t offset = 0; offset + CMSG_LEN(size) <= message->msg_controllen;) {
		struct cmsghdr *header = (struct cmsghdr *)(control + offset);

		if (header->cmsg_level == level && header->cmsg_type == type)
			memcpy(data, CMSG_DATA(header), size);
		offset += CMSG_ALIGN(header->cmsg_len);
	}
}

/* Reads a datagram, like recvfrom(). */
ssize_t network_receive(int fd, void *buffer, size_t size, struct origin *origin)
{
	union network_control control;
	struct msghdr message = {
		.msg_name = &origin->sender,
		.msg_namelen = sizeof(origin->sender),
		.msg_iov = &(struct iovec){ buffer, size },
		.msg_iovlen = 1,
		.msg_control = &control,
		.msg_controllen = sizeof(control),
	};
	ssize_t length = recvmsg(fd, &message, 0);

	origin->local = (struct in_pktinfo){};
	if (length >= 0)
		network_find_control(&message, IPPROTO_IP, IP_PKTINFO, &origin->local,
				     sizeof(origin->local));
	return length;
}

/* Answers a datagram, from the address and the interface that it came to if those are known. */
void network_reply(int fd, void *reply, size_t size, const struct origin *origin)
{
	union network_control control = { .bytes = "" };
	struct msghdr message = {
		.msg_name = (void *)&origin->sender,
		.msg_namelen = sizeof(origin->sender),
		.msg_iov = &(struct iovec){ reply, size },
		.msg_iovlen = 1,
	};

	if (origin->local.ipi_ifindex) {
		control.header.cmsg_len = CMSG_LEN(sizeof(origin->local));
		control.header.cmsg_level = IPPROTO_IP;
		control.header.cmsg_type = IP_PKTINFO;
		memcpy(CMSG_DATA(&control.header), &origin->local, sizeof(origin->local));
		message.msg_control = &control;
		message.msg_controllen = CMSG_SPACE(sizeof(origin->local));
	}
	sendmsg(fd, &message, 0);
}
