/* SPDX-License-Identifier: GPL-2.0-only */
/* Shows network frames on the strips, and blanks or restores them when the frames stop. */
#ifndef LEDSTRIP_DISPLAY_H
#define LEDSTRIP_DISPLAY_H

#include "chain.h"

struct display_config {
	struct chain chain;	/* If @path is set, its one strip only gives the frame's size. */
	const char *path;	/* A file to write to instead of a strip, or NULL. */
	bool restore;		/* On release, restore the earlier picture instead of blanking. */
};

struct display {
	const struct display_config *config;
	struct outlet outlets[CHAIN_STRIPS];
	size_t count;
	size_t turn_pixels;	/* How many this turn of the event loop has laid out. */
	bool active;		/* The strips show a frame from the network. */
};

void display_open(struct display *display, const struct display_config *config);
const char *display_name(const struct display *display);
void display_show(struct display *display, const struct picture *frame);
void display_release(struct display *display);
void display_poll(const struct display *display, struct pollfd *fds);
int64_t display_deadline(const struct display *display);
void display_end_turn(struct display *display, const struct pollfd *fds);
void display_report(const struct display *display);
void display_close(struct display *display);

#endif
