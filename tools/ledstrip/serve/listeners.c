// SPDX-License-Identifier: GPL-2.0-only
/* Opens the sockets that the server listens on, and explains what goes wrong. */
#include <errno.h>

#include "listeners.h"

static noreturn void fail_to_listen(const char *protocol, const union address *address)
{
	if (errno == EADDRINUSE)
		errx(EXIT_FAILURE, "%s: %s is in use\n"
		     "Stop the other receiver (ledstrip-serve.service?), or choose a --%s-port.",
		     protocol, address_text(address), protocol);
	if (errno == EADDRNOTAVAIL)
		errx(EXIT_FAILURE, "%s: cannot listen on %s\n"
		     "Give --listen an address of this machine, or 0.0.0.0 for all of them.",
		     protocol, address_text(address));
	err(EXIT_FAILURE, "%s: cannot listen on %s", protocol, address_text(address));
}

static void listen_at(struct listeners *listeners, union address address, enum service service,
		      bool optional)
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
			fail_to_listen(protocol, &address);

		/* A frame's packets come in one burst. */
		if (type == SOCK_DGRAM)
			network_grow_buffer(fd, 2 * listeners->pixels * FORMAT_MAX);
		listeners->all[listeners->count++] = (struct listener){ fd, service };
	}

	if (service == OPC_UDP || !ports.count)
		return;
	if (ports.count == 1)
		warnx("%s: listening on %s", protocol, address_text(&address));
	else
		warnx("%s: listening on %s-%u", protocol, address_text(&address),
		      ports.first + ports.count - 1);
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
	listen_everywhere(listeners, DDP_UDP);
	listen_everywhere(listeners, OPC_TCP);
	listen_everywhere(listeners, OPC_UDP);
}
