/* SPDX-License-Identifier: GPL-2.0-only */
/* A strip, zone or file that shows the server's frames. */
#ifndef LEDSTRIP_OUTLET_H
#define LEDSTRIP_OUTLET_H

#include "lib/output.h"
#include "lib/snapshot.h"
#include "lib/source.h"

struct outlet {
	struct strip strip;
	uint32_t *positions;	/* For each of the strip's pixels, its place in a frame. */
	bool in_order;		/* The positions follow each other. */
	struct output output;
	struct source source;	/* It has no strips if the output is a file. */
	struct picture wired;	/* A frame in the strip's pixel order. */
	struct snapshot saved;	/* The picture to restore. */
	const struct picture *waiting;	/* A frame that is not laid out yet, or NULL. */
};

void outlet_open(struct outlet *outlet, const char *path);
void outlet_save(struct outlet *outlet);
void outlet_queue(struct outlet *outlet, const struct picture *frame);
bool outlet_write(struct outlet *outlet);
struct pollfd outlet_poll(const struct outlet *outlet);
void outlet_release(struct outlet *outlet);
void outlet_close(struct outlet *outlet);

#endif
