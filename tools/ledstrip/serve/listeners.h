/* SPDX-License-Identifier: GPL-2.0-only */
/* The sockets that the server listens on. */
#ifndef LEDSTRIP_LISTENERS_H
#define LEDSTRIP_LISTENERS_H

#include "network.h"
#include "opc.h"

#define SERVER_ADDRESSES	8
#define MAX_LISTENERS		((1 + 2 * OPC_CHANNELS) * SERVER_ADDRESSES)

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
};

enum service { DDP_UDP, OPC_TCP, OPC_UDP };

struct listener {
	int fd;
	enum service service;
};

struct listeners {
	const struct listen_config *config;
	size_t pixels;
	struct listener all[MAX_LISTENERS];
	size_t count;
};

void listeners_open(struct listeners *listeners, const struct listen_config *config, size_t pixels);

#endif
