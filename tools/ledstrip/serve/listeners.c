// SPDX-License-Identifier: GPL-2.0-only
/* Opens the sockets that the server listens on, and explains what goes wrong. */
#include <errno.h>
#include <unistd.h>

#include "artnet.h"
#include "cli/must.h"
#include "listeners.h"
#include "sacn.h"

/* What a universe's packet takes of a socket's buffer, with a usual network driver. */
#define UNIVERSE_BYTES		1200
/* The buffer should hold so many frames, for the times when the server does not get to run. */
#define BUFFERED_FRAMES		4

/* Senders that name different sync addresses must not make the groups change at every packet. */
#define KEEP_SYNC_GROUP_NS	NS_PER_S

static noreturn void fail_to_listen(const char *protocol, const union address *address,
				    bool fixed_port)
{
	if (errno == EADDRINUSE && fixed_port)
		errx(EXIT_FAILURE, "%s: %s is in use\n"
		     "Stop the other receiver (ledstrip-serve.service or olad?).\n"
		     "One server can take several strips, as in 'ledstrip serve left right'.",
		     protocol, address_text(address));
	if (errno == EADDRINUSE)
		errx(EXIT_FAILURE, "%s: %s is in use\n"
		     "Stop the other receiver (ledstrip-serve.service?), or choose a --%s-port.",
		     protocol, address_text(address), protocol);
	if (errno == EADDRNOTAVAIL)
		errx(EXIT_FAILURE, "%s: cannot listen on %s\n"
		     "Give --listen an address of this machine, or :: for all of them.",
		     protocol, address_text(address));
	err(EXIT_FAILURE, "%s: cannot listen on %s", protocol, address_text(address));
}

static void listen_on_ports(struct listeners *listeners, union address address,
			    enum service service, bool optional)
{
	const struct listen_config *config = listeners->config;
	const char *protocol = service == DDP_UDP ? "ddp" : "opc";
	struct ports ports = service == DDP_UDP ? config->ddp_ports : config->opc_ports;
	int type = service == OPC_TCP ? SOCK_STREAM : SOCK_DGRAM;

	/* Count down, so that @address is left with the first port for the message below. */
	for (unsigned int i = ports.count; i--;) {
		int fd = network_listen(&address, type, ports.first + i);

		if (fd < 0 && optional && errno != EADDRINUSE)
			return;

		/* The user may have given DDP the same port number. */
		if (fd < 0 && service == OPC_UDP && errno == EADDRINUSE) {
			warnx("opc: %s takes only TCP, since its UDP port is in use",
			      address_text(&address));
			continue;
		}
		if (fd < 0)
			fail_to_listen(protocol, &address, false);

		/* A frame's packets come in one burst. */
		if (type == SOCK_DGRAM)
			network_grow_buffer(fd, 2 * listeners->pixels * FORMAT_MAX);
		listeners->all[listeners->count++] = (struct listener){ fd, service, NULL };
	}

	if (service == OPC_UDP || !ports.count)
		return;
	if (ports.count == 1)
		warnx("%s: listening on %s", protocol, address_text(&address));
	else
		warnx("%s: listening on %s-%u", protocol, address_text(&address),
		      ports.first + ports.count - 1);
}

static void listen_for_dmx(struct listeners *listeners, union address address, enum service service,
			   bool optional)
{
	bool sacn = service == SACN_UDP;
	const struct dmx_map *map = sacn ? &listeners->config->sacn : &listeners->config->artnet;
	const char *protocol = sacn ? "sacn" : "artnet";
	struct dmx_port *port;
	int fd, on = 1;

	if (!map->count)
		return;
	fd = network_listen(&address, SOCK_DGRAM, sacn ? SACN_PORT : ARTNET_PORT);
	if (fd < 0 && optional && errno != EADDRINUSE)
		return;
	if (fd < 0)
		fail_to_listen(protocol, &address, true);
	warnx("%s: listening on %s for universes %u-%zu", protocol, address_text(&address),
	      map->first, map->first + map->count - 1);

	/*
	 * Senders on this machine bind the same port on every address. They may do so
	 * from now on, if that takes no packets away: ours is then the closer match.
	 */
	if (address_is_any(&address))
		setsockopt(fd, IPPROTO_IP, IP_MULTICAST_ALL, &on, sizeof(on));
	else
		setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &on, sizeof(on));

	if (!network_grow_buffer(fd, BUFFERED_FRAMES * map->count * UNIVERSE_BYTES) &&
	    !network_grow_buffer(fd, map->count * UNIVERSE_BYTES))
		warnx("%s: packets may be lost; raise net.core.rmem_max to %zu with sysctl",
		      protocol, BUFFERED_FRAMES * map->count * UNIVERSE_BYTES);

	port = zalloc(1, sizeof(*port));
	for (size_t i = 0; i < listeners->count; i++)
		port->number += listeners->all[i].service == service;
	inbox_open(&port->inbox, fd);
	port->groups.address = address;
	port->groups.inbox = &port->inbox;
	port->groups.universes = sacn ? map : NULL;
	listeners->all[listeners->count++] =
		(struct listener){ port->inbox.epoll_fd, service, port };
}

static void listen_at(struct listeners *listeners, union address address, enum service service,
		      bool optional)
{
	if (service == SACN_UDP || service == ARTNET_UDP)
		listen_for_dmx(listeners, address, service, optional);
	else
		listen_on_ports(listeners, address, service, optional);
}

static void listen_everywhere(struct listeners *listeners, enum service service)
{
	const struct listen_config *config = listeners->config;
	union address loopback;

	for (size_t i = 0; i < config->address_count; i++)
		listen_at(listeners, config->addresses[i], service, false);
	if (config->address_count)
		return;

	address_parse("127.0.0.1", &loopback);
	listen_at(listeners, loopback, service, false);
	address_parse("::1", &loopback);
	listen_at(listeners, loopback, service, true);
}

/* The sockets get room for frames of @pixels. */
void listeners_open(struct listeners *listeners, const struct listen_config *config, size_t pixels)
{
	listeners->config = config;
	listeners->pixels = pixels;
	network_raise_fd_limit();
	for (enum service service = DDP_UDP; service <= ARTNET_UDP; service++)
		listen_everywhere(listeners, service);

	/* Multicast and broadcast are received only where --listen says. */
	listeners->links_fd = -1;
	if (config->address_count && (config->sacn.count || config->artnet.count)) {
		listeners->links_fd = links_watch();
		listeners_refresh(listeners);
	}
}

/* Reads the next datagram, like recvfrom(). */
ssize_t listener_receive(const struct listener *listener, void *buffer, size_t size,
			 struct origin *origin)
{
	struct dmx_port *port = listener->port;
	int fd = port ? inbox_next(&port->inbox) : listener->fd;
	ssize_t length = fd < 0 ? -1 : network_receive(fd, buffer, size, origin);

	/* For a broadcast, the kernel gives the first address of the interface. */
	if (port && port->groups.address.any.sa_family == AF_INET &&
	    !address_is_any(&port->groups.address))
		origin->local.ipi_spec_dst = port->groups.address.v4.sin_addr;
	return length;
}

/* Follows the interfaces, which may come up after the server has started. */
void listeners_refresh(struct listeners *listeners)
{
	links_acknowledge(listeners->links_fd);
	for (size_t i = 0; i < listeners->count; i++)
		if (listeners->all[i].port)
			groups_refresh(&listeners->all[i].port->groups);
}

/* Joins the group of an sACN sync address, in place of the last one. */
void listeners_follow_sync(struct listeners *listeners, uint16_t sync_address, int64_t now)
{
	if (!sync_address || sync_address == listeners->sync_address ||
	    now < listeners->sync_kept_until_ns)
		return;
	listeners->sync_address = sync_address;
	listeners->sync_kept_until_ns = now + KEEP_SYNC_GROUP_NS;
	for (size_t i = 0; i < listeners->count; i++)
		if (listeners->all[i].service == SACN_UDP)
			groups_follow_sync(&listeners->all[i].port->groups, sync_address);
}

void listeners_close(struct listeners *listeners)
{
	for (size_t i = 0; i < listeners->count; i++) {
		struct dmx_port *port = listeners->all[i].port;

		if (port) {
			groups_close(&port->groups);
			inbox_close(&port->inbox);
			free(port);
		} else {
			close(listeners->all[i].fd);
		}
	}
	if (listeners->links_fd >= 0)
		close(listeners->links_fd);
}
