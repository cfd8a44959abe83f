// SPDX-License-Identifier: GPL-2.0-only
/*
 * A strip, zone or file that shows the server's frames. A frame is laid out only
 * when the output has room for it. Until then, a newer one replaces it at no cost.
 */
#include "cli/must.h"
#include "outlet.h"

/* The caller sets the strip and the positions, which the outlet frees. */
void outlet_open(struct outlet *outlet, const char *path)
{
	outlet->in_order = true;
	for (size_t i = 1; i < outlet->strip.pixels; i++)
		outlet->in_order &= outlet->positions[i] == outlet->positions[0] + i;

	outlet->wired = picture_new(outlet->strip.pixels, outlet->strip.format);
	must(output_open(&outlet->output, &outlet->strip, path));
	if (!path)
		must(source_open(&outlet->source, &outlet->strip));
}

/* Saves what the strip shows, for outlet_release() to bring back. */
void outlet_save(struct outlet *outlet)
{
	if (!outlet->wired.brightness)
		must(picture_add_brightness(&outlet->wired));
	source_begin(&outlet->source, HANDOVER_RESTORE);
	must(snapshot_take(&outlet->saved, &outlet->strip));
	source_end(&outlet->source);
}

/* Replaces the waiting frame. @frame has at least the strip's channels, and must stay valid. */
void outlet_queue(struct outlet *outlet, const struct picture *frame)
{
	outlet->output.skipped += !!outlet->waiting;
	outlet->waiting = frame;
}

static void lay_out(struct picture *wired, const struct picture *frame, const uint32_t *positions)
{
	size_t stride = frame->format, channels = wired->format;
	const uint32_t *end = positions + wired->pixels;
	const uint8_t *bytes = frame->bytes;

	for (uint8_t *to = wired->bytes; positions < end; to += channels) {
		const uint8_t *from = bytes + *positions++ * stride;

		memcpy(to, from, FORMAT_RGB);
		if (channels > FORMAT_RGB)
			memcpy(to + channels - 2, from + channels - 2, 2);
	}
}

/*
 * Every frame stops any running effect, since one may start at any time. While
 * the outlet holds a saved picture, it also registers as the strip's source.
 * That is how it learns that another command has made the saved picture obsolete.
 */
static void outlet_send(struct outlet *outlet)
{
	const struct picture *frame = outlet->waiting;
	struct picture wired = outlet->wired;

	source_displace(&outlet->source, HANDOVER_LEAVE);
	if (outlet->saved.strip)
		source_join(&outlet->source);

	if (outlet->in_order && frame->format == wired.format)
		wired.bytes = picture_pixel(frame, *outlet->positions);
	else
		lay_out(&wired, frame, outlet->positions);
	outlet->waiting = NULL;
	must(output_show(&outlet->output, &wired));
}

/* A zone's frames merge in the driver, so there is always room for one. */
static bool outlet_has_room(const struct outlet *outlet)
{
	struct pollfd writable = { outlet->output.fd, POLLOUT, 0 };

	if (output_poll(&outlet->output).events)
		return false;
	return strip_is_zone(&outlet->strip) || poll(&writable, 1, 0) > 0;
}

/* Writes the waiting frame if there is room for it. Returns true if it did. */
bool outlet_write(struct outlet *outlet)
{
	if (!outlet->waiting || !outlet_has_room(outlet))
		return false;
	outlet_send(outlet);
	return true;
}

/* Returns what to wait for. */
struct pollfd outlet_poll(const struct outlet *outlet)
{
	if (outlet->waiting)
		return (struct pollfd){ outlet->output.fd, POLLOUT, 0 };
	return output_poll(&outlet->output);
}

/* Brings back the saved picture, unless another program has replaced it, or else blanks. */
void outlet_release(struct outlet *outlet)
{
	outlet_queue(outlet, NULL);
	if (!outlet->saved.strip) {
		picture_clear(&outlet->wired);
		must(output_show(&outlet->output, &outlet->wired));
		return;
	}

	output_sync(&outlet->output);
	if (source_ended(&outlet->source) != HANDOVER_LEAVE && !snapshot_restore(&outlet->saved))
		warnx("%s", failure());
	snapshot_free(&outlet->saved);
	source_end(&outlet->source);
}

void outlet_close(struct outlet *outlet)
{
	if (outlet->waiting)
		outlet_send(outlet);
	/* This reports the frames that the bus lost earlier, which must not fail the exit. */
	output_sync(&outlet->output);
	must(output_close(&outlet->output));
	source_close(&outlet->source);
	picture_free(&outlet->wired);
	free(outlet->positions);
}
