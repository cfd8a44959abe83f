// SPDX-License-Identifier: GPL-2.0-only
/* Sends the replies to an ArtPoll, by which a desk finds the board. */
#include <net/if.h>
#include <sys/ioctl.h>

#include "discovery.h"

/* One poll can take hundreds of replies, so a flood of polls must not get them all. */
#define NS_PER_REPLY	NS_PER_MS
#define BURST_NS	NS_PER_S

/* The addresses stay zero if they are not known, as for a poll over IPv6. */
static struct artnet_node describe_interface(int fd, const struct origin *origin)
{
	struct ifreq request = { .ifr_ifindex = origin->local.ipi_ifindex };
	struct artnet_node node = {};

	memcpy(node.ip, &origin->local.ipi_spec_dst, sizeof(node.ip));
	if (!ioctl(fd, SIOCGIFNAME, &request) && !ioctl(fd, SIOCGIFHWADDR, &request))
		memcpy(node.mac, request.ifr_hwaddr.sa_data, sizeof(node.mac));
	return node;
}

/*
 * Replies belong on Art-Net's own port, and desks listen there whichever port they
 * poll from. A script may listen only on the port that it polled from, so that gets a copy.
 */
void discovery_answer(struct discovery *discovery, const struct artnet *artnet, int fd,
		      const struct origin *origin)
{
	struct origin desk = *origin;
	uint8_t reply[ARTNET_REPLY_SIZE];
	struct artnet_node node;

	if (discovery->busy_until_ns - artnet->polled_ns > BURST_NS)
		return;
	discovery->busy_until_ns = MAX(discovery->busy_until_ns, artnet->polled_ns);

	node = describe_interface(fd, origin);
	address_set_port(&desk.sender, ARTNET_PORT);
	for (unsigned int page = 0; artnet_reply(artnet, &node, page, reply); page++) {
		network_reply(fd, reply, sizeof(reply), &desk);
		if (address_port(&origin->sender) != ARTNET_PORT)
			network_reply(fd, reply, sizeof(reply), origin);
		discovery->busy_until_ns += NS_PER_REPLY;
	}
}
