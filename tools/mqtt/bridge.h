/* SPDX-License-Identifier: GPL-2.0-only */
/* The loop of ledstrip-mqtt: messages in, frames and states out. */
#ifndef LEDSTRIP_BRIDGE_H
#define LEDSTRIP_BRIDGE_H

#include "broker.h"
#include "lib/strip.h"

struct bridge_config {
	struct broker_config broker;
	const char *node;
	const char *prefix;	/* The prefix of Home Assistant's topics. */
	const char *state_dir;	/* NULL for the usual one. */
	struct strip *strips;	/* The strips and zones that were named, if any. */
	size_t strip_count;
	const char *path;	/* If set, frames go to this file, and @strips gives their size. */
};

bool bridge_run(const struct bridge_config *config);

#endif
