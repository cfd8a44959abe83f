// SPDX-License-Identifier: GPL-2.0-only
/* Shows network frames on the strip, and blanks or restores it when they stop. */
#include "cli/must.h"
#include "display.h"
#include "lib/event.h"

/*
 * A file or a zone takes frames as fast as they come. So once a turn of the event
 * loop has laid out this many pixels, only its last frame is written, at its end.
 */
#define PIXELS_PER_TURN (256 * 1024)

void display_open(struct display *display, const struct display_config *config)
{
	struct outlet *outlet = &display->outlet;
	size_t pixels = config->strip.pixels;

	*display = (struct display){ .config = config, .outlet.strip = config->strip };
	outlet->positions = zalloc(pixels, sizeof(*outlet->positions));
	for (size_t i = 0; i < pixels; i++) {
		bool in_matrix = i < layout_pixels(&config->layout, pixels);

		outlet->positions[in_matrix ? layout_pixel(&config->layout, i) : i] = i;
	}
	outlet_open(outlet, config->path);
}

/* @frame must hold a whole frame until the next call, since it may be read later. */
void display_show(struct display *display, const struct picture *frame)
{
	struct outlet *outlet = &display->outlet;
	bool was_waiting = outlet->waiting;

	if (!display->active && display->config->restore && !display->config->path)
		outlet_save(outlet);
	display->active = true;

	outlet_queue(outlet, frame);
	if (!was_waiting && display->turn_pixels < PIXELS_PER_TURN && outlet_write(outlet))
		display->turn_pixels += outlet->strip.pixels;
}

void display_release(struct display *display)
{
	outlet_release(&display->outlet);
	display->active = false;
}

/* Returns when display_end_turn() should next be called, if nothing else happens. */
int64_t display_deadline(const struct display *display)
{
	return display->outlet.saved.strip ? now_ns() + SOURCE_CHECK_NS : NEVER;
}

/* Releases the strip if another program has asked for it, and writes what is waiting. */
void display_end_turn(struct display *display, const struct pollfd *fds)
{
	struct outlet *outlet = &display->outlet;

	if (outlet->saved.strip && source_ended(&outlet->source))
		display_release(display);
	must(output_handle(&outlet->output, fds->revents));
	outlet_write(outlet);
	display->turn_pixels = 0;
}

void display_close(struct display *display)
{
	outlet_close(&display->outlet);
}
