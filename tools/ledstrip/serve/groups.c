// SPDX-License-Identifier: GPL-2.0-only
/*
 * sACN's multicast and Art-Net's broadcast.
 *
 * A socket that is bound to every address gets all broadcasts, and the packets of
 * any group that the machine has joined. The sockets here then only hold the
 * memberships. There are as many as it takes, since the kernel allows each only 20.
 *
 * A socket that is bound to one address gets neither. The sockets here are then
 * bound to a group or a broadcast address each, and are read through the inbox.
 */
#include <errno.h>
#include <net/if.h>
#include <unistd.h>

#include "artnet.h"
#include "cli/must.h"
#include "groups.h"
#include "sacn.h"

/* The groups are 239.255.0.0 and ff18::8300:0, with the universe in the last two bytes. */
static union address sacn_group(int family, uint16_t universe)
{
	union address group;

	address_parse(family == AF_INET ? "239.255.0.0" : "ff18::8300:0", &group);
	if (family == AF_INET)
		group.v4.sin_addr.s_addr |= htonl(universe);
	else
		put_be(group.v6.sin6_addr.s6_addr + 14, 2, universe);
	address_set_port(&group, SACN_PORT);
	return group;
}

static bool join(int fd, const struct link *link, const union address *group)
{
	struct group_req request = { .gr_interface = link->index };

	memcpy(&request.gr_group, group, sizeof(*group));
	return !setsockopt(fd, link->family == AF_INET ? IPPROTO_IP : IPPROTO_IPV6,
			   MCAST_JOIN_GROUP, &request, sizeof(request));
}

/* Other programs may receive the same packets, since the kernel gives each of them a copy. */
static bool bind_to_link(int fd, const struct link *link, const union address *address)
{
	int on = 1;

	setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &on, sizeof(on));
	/* A broadcast address exists only while its interface is up. */
	setsockopt(fd, IPPROTO_IP, IP_FREEBIND, &on, sizeof(on));
	return !setsockopt(fd, SOL_SOCKET, SO_BINDTOIFINDEX, &link->index, sizeof(link->index)) &&
	       !bind(fd, &address->any, sizeof(*address));
}

/* Adds a socket for a group or a broadcast address. Returns false, with errno set, on failure. */
static bool groups_add(struct groups *groups, const struct link *link, const union address *address,
		       bool sync)
{
	bool receives = !address_is_any(&groups->address);
	int fd = socket(link->family, SOCK_DGRAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);

	if (fd < 0)
		return false;
	if ((receives && !bind_to_link(fd, link, address)) ||
	    (groups->universes && !join(fd, link, address))) {
		network_discard(fd);
		return false;
	}
	if (receives)
		inbox_add(groups->inbox, fd);
	groups->sockets = resize(groups->sockets, groups->socket_count + 1,
				 sizeof(*groups->sockets));
	groups->sockets[groups->socket_count++] = (struct group_socket){ fd, *link, sync };
	return true;
}

/* Closes the sockets of interfaces that have gone and, with @sync, those of the sync address. */
static void groups_prune(struct groups *groups, bool sync)
{
	for (size_t i = groups->socket_count; i--;) {
		struct group_socket *socket = &groups->sockets[i];

		if (!(sync && socket->sync) &&
		    links_contain(groups->links, groups->link_count, &socket->link))
			continue;
		inbox_remove(groups->inbox, socket->fd);
		close(socket->fd);
		*socket = groups->sockets[--groups->socket_count];
	}
}

/* Explains errno. The server carries on, since unicast still works. */
static void groups_warn(const struct groups *groups, const struct link *link,
			const union address *address)
{
	const char *advice = "";
	char name[IF_NAMESIZE];
	int error = errno;

	if (!if_indextoname(link->index, name))
		return;
	if (error == ENOBUFS)
		advice = "\nRaise net.ipv4.igmp_max_memberships and net.core.optmem_max (sysctl).";
	else if (error == ENOMEM)
		advice = "\nRaise net.core.optmem_max (sysctl).";
	else if (error == EMFILE)
		advice = "\nRaise the limit on open files: 'ulimit -n', or LimitNOFILE= in a unit.";
	warnx("%s %s on %s: %s%s",
	      groups->universes ? "sacn: only unicast is sure to arrive; cannot join" :
				  "artnet: only unicast is sure to arrive; cannot listen to",
	      address_text(address), name, strerror(error), advice);
}

static void groups_join_universes(struct groups *groups, const struct link *link)
{
	for (size_t i = 0; i < groups->universes->count; i++) {
		union address group = sacn_group(link->family, groups->universes->first + i);

		if (i && address_is_any(&groups->address) &&
		    join(groups->sockets[groups->socket_count - 1].fd, link, &group))
			continue;
		if (!groups_add(groups, link, &group, false)) {
			groups_warn(groups, link, &group);
			return;
		}
	}
}

static void groups_join_sync(struct groups *groups, const struct link *link)
{
	union address group = sacn_group(link->family, groups->sync_address);
	size_t index = groups->sync_address - groups->universes->first;

	/* Without this group, frames are still shown, as for a sender that has no sync. */
	if (groups->sync_address && index >= groups->universes->count)
		groups_add(groups, link, &group, true);
}

static void groups_take_broadcasts(struct groups *groups, const struct link *link)
{
	const struct in_addr broadcasts[] = { link->broadcast, { INADDR_BROADCAST } };

	if (link->family != AF_INET || address_is_any(&groups->address))
		return;
	for (size_t i = 0; i < ARRAY_SIZE(broadcasts); i++) {
		union address address = { .v4 = { AF_INET, htons(ARTNET_PORT), broadcasts[i] } };

		if (broadcasts[i].s_addr && !groups_add(groups, link, &address, false))
			groups_warn(groups, link, &address);
	}
}

/* Call at the start, and whenever the interfaces may have changed. */
void groups_refresh(struct groups *groups)
{
	struct link *links, *known = groups->links;
	size_t known_count = groups->link_count;
	ssize_t count = links_find(&groups->address, &links);

	if (count < 0) {
		warn("cannot list the network interfaces");
		return;
	}
	groups->links = links;
	groups->link_count = count;
	groups_prune(groups, false);

	for (const struct link *link = links; count--; link++) {
		if (links_contain(known, known_count, link))
			continue;
		if (groups->universes) {
			groups_join_universes(groups, link);
			groups_join_sync(groups, link);
		} else {
			groups_take_broadcasts(groups, link);
		}
	}
	free(known);
}

/* sACN's sync packets go to a group of their own, which only the data packets name. */
void groups_follow_sync(struct groups *groups, uint16_t sync_address)
{
	groups->sync_address = sync_address;
	groups_prune(groups, true);
	for (size_t i = 0; i < groups->link_count; i++)
		groups_join_sync(groups, &groups->links[i]);
}

void groups_close(struct groups *groups)
{
	groups->link_count = 0;
	groups_prune(groups, true);
	free(groups->links);
	free(groups->sockets);
}
