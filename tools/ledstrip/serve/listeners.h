/* SPDX-License-Identifier: GPL-2.0-only */
/* The sockets that the server listens on. */
#ifndef LEDSTRIP_LISTENERS_H
#define LEDSTRIP_LISTENERS_H

#include "groups.h"
#include "opc.h"

#define SERVER_ADDRESSES	8
#define MAX_LISTENERS		((3 + 2 * OPC_CHANNELS) * SERVER_ADDRESSES)

/* A count of 0 turns the protocol off. */
struct ports {
	uint16_t first;
	unsigned int count;
};

struct listen_config {
	union address addresses[SERVER_ADDRESSES];
	size_t address_count;		/* With 0, listen on loopback. */
	struct ports ddp_ports;
	struct ports opc_ports;
	struct dmx_map sacn;
	struct dmx_map artnet;
};

enum service { DDP_UDP, OPC_TCP, OPC_UDP, SACN_UDP, ARTNET_UDP };

/* The sockets of sACN or Art-Net for one address. */
struct dmx_port {
	unsigned int number;	/* It counts the protocol's addresses, from 0. */
	struct inbox inbox;
	struct groups groups;
};

struct listener {
	int fd;			/* It is readable when there is something to do. */
	enum service service;
	struct dmx_port *port;	/* For sACN and Art-Net, or else NULL. */
};

struct listeners {
	const struct listen_config *config;
	size_t pixels;
	struct listener all[MAX_LISTENERS];
	size_t count;
	int links_fd;		/* It is readable when listeners_refresh() is due, or is -1. */
	uint16_t sync_address;	/* The one whose sACN group is joined. */
	int64_t sync_kept_until_ns;
};

void listeners_open(struct listeners *listeners, const struct listen_config *config, size_t pixels);
ssize_t listener_receive(const struct listener *listener, void *buffer, size_t size,
			 struct origin *origin);
void listeners_refresh(struct listeners *listeners);
void listeners_follow_sync(struct listeners *listeners, uint16_t sync_address, int64_t now);
void listeners_close(struct listeners *listeners);

#endif
