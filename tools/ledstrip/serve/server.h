/* SPDX-License-Identifier: GPL-2.0-only */
/* The loop of "ledstrip serve": sockets in, frames out. */
#ifndef LEDSTRIP_SERVER_H
#define LEDSTRIP_SERVER_H

#include "display.h"
#include "network.h"

#define SERVER_ADDRESSES 8

/* A count of 0 turns the protocol off. */
struct ports {
	uint16_t first;
	unsigned int count;
};

struct server_config {
	struct display_config display;
	union address addresses[SERVER_ADDRESSES];
	size_t address_count;		/* 0 for loopback. */
	struct ports ddp_ports;
	struct ports opc_ports;
	enum format format;
	size_t channel_pixels;
	uint32_t start_channel;		/* Of DDP, counted from 1. */
	int64_t idle_timeout_ns;		/* Until the display is released, or 0 for never. */
};

void server_run(const struct server_config *config);

#endif
