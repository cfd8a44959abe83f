// SPDX-License-Identifier: GPL-2.0-only
/* A protocol's picture, and the last whole frame of it. */
#include "cli/must.h"
#include "receiver.h"

/* The caller sets the format, the name, the callbacks and the context. */
void receiver_open(struct receiver *receiver, size_t pixels, enum format format)
{
	receiver->picture = picture_new(pixels, format);
	receiver->frame = picture_new(pixels, format);
}

void receiver_close(struct receiver *receiver)
{
	picture_free(&receiver->picture);
	picture_free(&receiver->frame);
}

/* Changes the picture, as picture_import() does. */
void receiver_write(struct receiver *receiver, enum format format, size_t offset,
		    const uint8_t *data, size_t length)
{
	struct pixel_run run = { offset / format, howmany(offset + length, format) };

	picture_import(&receiver->picture, format, offset, data, length);
	if (receiver->change_count == RECEIVER_CHANGES) {
		run = (struct pixel_run){ 0, receiver->picture.pixels };
		receiver->change_count = 0;
	}
	receiver->changes[receiver->change_count++] = run;
}

/* Ends a frame. It copies only what has changed, so a small message is cheap on a long strip. */
void receiver_show(struct receiver *receiver)
{
	for (size_t i = 0; i < receiver->change_count; i++) {
		struct pixel_run run = receiver->changes[i];

		memcpy(picture_pixel(&receiver->frame, run.first),
		       picture_pixel(&receiver->picture, run.first),
		       (run.end - run.first) * receiver->frame.format);
	}
	receiver->change_count = 0;
	receiver->show(receiver);
}

void receiver_clear(struct receiver *receiver)
{
	picture_clear(&receiver->picture);
	picture_clear(&receiver->frame);
	receiver->change_count = 0;
}
