/* SPDX-License-Identifier: GPL-2.0-only */
/* Where an effect or play puts its frames: a strip or a file. It waits for room. */
#ifndef LEDSTRIP_SINK_H
#define LEDSTRIP_SINK_H

#include "destination.h"
#include "lib/output.h"
#include "lib/source.h"

/* For a file, @source has no strip to take over, and only Ctrl-C ends its waits. */
struct sink {
	const struct destination *to;
	struct source source;
	struct output file;
	int fd;
	bool merges;	/* Frames for a zone take no turn, and a later one may replace them. */
};

void sink_open(struct sink *sink, const struct destination *to);
bool sink_show(struct sink *sink, const struct picture *picture);
bool sink_close(struct sink *sink);

#endif
