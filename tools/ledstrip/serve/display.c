// SPDX-License-Identifier: GPL-2.0-only
/* Shows network frames on the strips, and blanks or restores them when the frames stop. */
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
	struct outlet *outlets = display->outlets;

	display->config = config;
	display->count = chain_outlets(&config->chain, outlets);
	for (size_t i = 0; i < display->count; i++) {
		outlet_open(&outlets[i], config->path);
		for (size_t j = 0; j < i; j++)
			if (source_overlaps(&outlets[j].source, &outlets[i].source))
				errx(EXIT_USAGE, "%s and %s have pixels in common; leave one out",
				     outlets[j].strip.name, outlets[i].strip.name);
	}
}

const char *display_name(const struct display *display)
{
	const struct display_config *config = display->config;

	return config->path ? display->outlets->output.name : config->chain.whole.name;
}

static bool display_holds_pictures(const struct display *display)
{
	return display->active && display->config->restore && !display->config->path;
}

/* @frame must hold a whole frame until the next call, since it may be read later. */
void display_show(struct display *display, const struct picture *frame)
{
	bool first = !display->active, eager = display->turn_pixels < PIXELS_PER_TURN;

	display->active = true;
	if (first && display_holds_pictures(display))
		for (size_t i = 0; i < display->count; i++)
			outlet_save(&display->outlets[i]);

	for (size_t i = 0; i < display->count; i++) {
		struct outlet *outlet = &display->outlets[i];
		bool was_waiting = outlet->waiting;

		outlet_queue(outlet, frame);
		if (eager && !was_waiting && outlet_write(outlet))
			display->turn_pixels += outlet->strip.pixels;
	}
}

void display_release(struct display *display)
{
	for (size_t i = 0; i < display->count; i++)
		outlet_release(&display->outlets[i]);
	display->active = false;
}

/* Fills one of @fds for each outlet. */
void display_poll(const struct display *display, struct pollfd *fds)
{
	for (size_t i = 0; i < display->count; i++)
		fds[i] = outlet_poll(&display->outlets[i]);
}

/* Returns when display_end_turn() should next be called, if nothing else happens. */
int64_t display_deadline(const struct display *display)
{
	return display_holds_pictures(display) ? now_ns() + SOURCE_CHECK_NS : NEVER;
}

/*
 * Writes what is waiting. If another program has asked for one of the strips, this
 * releases them all, since that program may go on to ask for the others.
 */
void display_end_turn(struct display *display, const struct pollfd *fds)
{
	for (size_t i = 0; i < display->count; i++)
		if (display_holds_pictures(display) && source_ended(&display->outlets[i].source))
			display_release(display);

	for (size_t i = 0; i < display->count; i++) {
		must(output_handle(&display->outlets[i].output, fds[i].revents));
		outlet_write(&display->outlets[i]);
	}
	display->turn_pixels = 0;
}

void display_report(const struct display *display)
{
	for (size_t i = 0; i < display->count; i++) {
		const struct output *output = &display->outlets[i].output;

		warnx("frames: written=%llu skipped=%llu%s%s", output->written, output->skipped,
		      display->count > 1 ? " on " : "", display->count > 1 ? output->name : "");
	}
}

void display_close(struct display *display)
{
	for (size_t i = 0; i < display->count; i++)
		outlet_close(&display->outlets[i]);
}
