/* SPDX-License-Identifier: GPL-2.0-only */
/* Shows network frames on the strip, and blanks or restores it when they stop. */
#ifndef LEDSTRIP_DISPLAY_H
#define LEDSTRIP_DISPLAY_H

#include "lib/layout.h"
#include "outlet.h"

struct display_config {
	struct strip strip;	/* If @path is set, this only gives the frame's size. */
	const char *name;	/* What senders are told that it is called. */
	const char *path;	/* A file to write to instead of a strip, or NULL. */
	struct layout layout;
	bool restore;		/* On release, restore the earlier picture instead of blanking. */
};

struct display {
	const struct display_config *config;
	struct outlet outlet;
	size_t turn_pixels;	/* How many this turn of the event loop has laid out. */
	bool active;		/* The strip shows a frame from the network. */
};

void display_open(struct display *display, const struct display_config *config);
void display_show(struct display *display, const struct picture *frame);
void display_release(struct display *display);
int64_t display_deadline(const struct display *display);
void display_end_turn(struct display *display, const struct pollfd *fds);
void display_close(struct display *display);

#endif
