// SPDX-License-Identifier: GPL-2.0-only
/* The network interfaces that an address of --listen stands for, and news of their changes. */
#include <errno.h>
#include <ifaddrs.h>
#include <net/if.h>
#include <unistd.h>

#include "cli/must.h"
#include "links.h"

/* These are from <linux/rtnetlink.h>, which a musl toolchain need not have. */
#define NETLINK_ROUTE		0
#define RTMGRP_LINK		0x001
#define RTMGRP_IPV4_IFADDR	0x010
#define RTMGRP_IPV6_IFADDR	0x100

struct netlink_address {
	sa_family_t family;
	uint16_t padding;
	uint32_t port;
	uint32_t groups;
};

bool links_contain(const struct link *links, size_t count, const struct link *link)
{
	for (size_t i = 0; i < count; i++)
		if (links[i].family == link->family && links[i].index == link->index &&
		    links[i].broadcast.s_addr == link->broadcast.s_addr)
			return true;
	return false;
}

/* A subnet of one or two addresses has no broadcast address. */
static struct in_addr subnet_broadcast(const struct ifaddrs *entry)
{
	in_addr_t address = ((const union address *)entry->ifa_addr)->v4.sin_addr.s_addr;
	in_addr_t hosts = ~((const union address *)entry->ifa_netmask)->v4.sin_addr.s_addr;

	return (struct in_addr){ ntohl(hosts) > 1 ? address | hosts : 0 };
}

/* Returns false if @address does not stand for the interface of @entry. */
static bool link_from_entry(struct link *link, const struct ifaddrs *entry,
			    const union address *address)
{
	const union address *own = (const union address *)entry->ifa_addr;

	if (!own)
		return false;
	*link = (struct link){ .family = own->any.sa_family };

	if (!address_is_any(address)) {
		if (!address_same_host(address, own))
			return false;
		if (link->family == AF_INET)
			link->broadcast = subnet_broadcast(entry);
	} else if (!(entry->ifa_flags & (IFF_MULTICAST | IFF_LOOPBACK))) {
		return false;
	} else if (link->family == AF_PACKET) {
		/* IPv4 multicast needs no address, which a network without DHCP never gives. */
		link->family = AF_INET;
	} else if (link->family != AF_INET6 || address->any.sa_family != AF_INET6) {
		return false;
	}
	link->index = if_nametoindex(entry->ifa_name);
	return link->index;
}

/* Returns how many there are, in an array for the caller to free, or -1 with errno set. */
ssize_t links_find(const union address *address, struct link **links)
{
	struct ifaddrs *entries;
	struct link link;
	size_t count = 0;

	*links = NULL;
	if (getifaddrs(&entries))
		return -1;
	for (const struct ifaddrs *entry = entries; entry; entry = entry->ifa_next) {
		if (!link_from_entry(&link, entry, address) || links_contain(*links, count, &link))
			continue;
		*links = resize(*links, count + 1, sizeof(link));
		(*links)[count++] = link;
	}
	freeifaddrs(entries);
	return count;
}

/* Returns a descriptor that becomes readable when an interface or an address comes or goes. */
int links_watch(void)
{
	struct netlink_address address = {
		.family = AF_NETLINK,
		.groups = RTMGRP_LINK | RTMGRP_IPV4_IFADDR | RTMGRP_IPV6_IFADDR,
	};
	int fd = socket(AF_NETLINK, SOCK_RAW | SOCK_NONBLOCK | SOCK_CLOEXEC, NETLINK_ROUTE);

	if (fd < 0 || bind(fd, (struct sockaddr *)&address, sizeof(address)))
		errx(EXIT_FAILURE, "cannot watch the network interfaces: %s\n"
		     "In a systemd unit, add AF_NETLINK to RestrictAddressFamilies.",
		     strerror(errno));
	return fd;
}

/* Discards the messages, since links_find() looks at everything again. */
void links_acknowledge(int fd)
{
	while (recv(fd, NULL, 0, 0) >= 0 || errno == ENOBUFS)
		;
}
