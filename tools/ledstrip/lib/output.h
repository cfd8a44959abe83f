/* SPDX-License-Identifier: GPL-2.0-only */
/* Where a server puts frames: a strip or a file. It never blocks; the newest frame wins. */
#ifndef LEDSTRIP_OUTPUT_H
#define LEDSTRIP_OUTPUT_H

#include <poll.h>

#include "strip.h"

/* A pipe may take part of a frame. That one is finished before @newest starts. */
struct output {
	const struct strip *strip;
	const char *name;
	int fd;
	struct picture newest;
	bool waiting;
	struct picture started;
	size_t started_left;
	unsigned long long written;
	unsigned long long skipped;
};

bool output_open(struct output *output, const struct strip *strip, const char *path);
bool output_show(struct output *output, const struct picture *picture);
struct pollfd output_poll(const struct output *output);
bool output_handle(struct output *output, short events);
void output_sync(struct output *output);
bool output_close(struct output *output);

#endif
