/* SPDX-License-Identifier: GPL-2.0-only */
/* The event loop of "ledstrip serve", which reads the sockets and shows the frames. */
#ifndef LEDSTRIP_SERVER_H
#define LEDSTRIP_SERVER_H

#include "display.h"
#include "listeners.h"

struct server_config {
	struct display_config display;
	struct listen_config listen;
	enum format format;
	size_t channel_pixels;
	uint32_t start_channel;		/* The strip's first DDP channel, from 1. */
	int64_t idle_timeout_ns;	/* Release the strip after this long; 0 is never. */
};

void server_run(const struct server_config *config);

#endif
