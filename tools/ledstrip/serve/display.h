/* SPDX-License-Identifier: GPL-2.0-only */
/* The strip while the network has it, and what it shows afterwards. */
#ifndef LEDSTRIP_DISPLAY_H
#define LEDSTRIP_DISPLAY_H

#include "lib/layout.h"
#include "lib/output.h"
#include "lib/snapshot.h"
#include "lib/source.h"

struct display_config {
	struct strip strip;	/* With a path, only the frame's size. */
	const char *path;
	struct layout layout;
	bool restore;		/* Releasing brings back the earlier picture, not black. */
};

struct display {
	const struct display_config *config;
	struct output output;
	struct source source;	/* For a file, of no strips. */
	struct picture frame;
	struct snapshot saved;
	bool active;
};

void display_open(struct display *display, const struct display_config *config);
void display_show(struct display *display, const struct picture *picture);
void display_release(struct display *display);
int64_t display_deadline(const struct display *display);
void display_check_takeover(struct display *display);
void display_close(struct display *display);

#endif
