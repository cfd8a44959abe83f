/* SPDX-License-Identifier: GPL-2.0-only */
/* What the class needs of a picture, be it one strip's or a group's. */
#ifndef LEDSTRIP_PICTURE_DISPLAY_H
#define LEDSTRIP_PICTURE_DISPLAY_H

#include <linux/ktime.h>
#include <linux/wait.h>

struct ledstrip_canvas;

/**
 * struct ledstrip_canvas_ops - the ways into a picture
 * @read: copy out part of the frame
 * @write: take part of a frame; on the wire it may merge with other writes
 * @hold: keep later changes off the wire, but not out of the picture
 * @release: undo one @hold
 * @push: take a frame to be shown in its turn, or fail with -EAGAIN or -ENODEV
 * @has_room: whether @push would take one; does not sleep
 * @sync: wait until all that was taken has latched; failures that began at or
 *	after @since are reported without waiting for another attempt
 * @set_limit: change &ledstrip_canvas.limit_ua
 * @draw_ua: estimate the current of what is shown
 *
 * Only @push, @has_room and @sync may be called after unbind.
 */
struct ledstrip_canvas_ops {
	void (*read)(struct ledstrip_canvas *canvas, u8 *data, u32 offset, u32 length);
	void (*write)(struct ledstrip_canvas *canvas, const u8 *data, u32 offset, u32 length);
	void (*hold)(struct ledstrip_canvas *canvas);
	void (*release)(struct ledstrip_canvas *canvas);
	int (*push)(struct ledstrip_canvas *canvas, const u8 *frame);
	bool (*has_room)(struct ledstrip_canvas *canvas);
	int (*sync)(struct ledstrip_canvas *canvas, ktime_t since);
	void (*set_limit)(struct ledstrip_canvas *canvas, u32 limit_ua);
	u64 (*draw_ua)(struct ledstrip_canvas *canvas);
};

/**
 * struct ledstrip_canvas - a picture, as frames
 * @ops: constant, like the next three
 * @pixels: the length
 * @channels: bytes a pixel, 3 to 5
 * @max_ua: the highest limit that the description allows, or 0 for any
 * @limit_ua: or 0 for none; written under the owner's lock, like @gone
 * @gone: the owner was unbound
 * @wait: woken when there may be room, a frame has latched or @gone is set
 */
struct ledstrip_canvas {
	const struct ledstrip_canvas_ops *ops;
	u32 pixels;
	u8 channels;
	u32 max_ua;
	u32 limit_ua;
	bool gone;
	wait_queue_head_t wait;
};

static inline void ledstrip_canvas_init(struct ledstrip_canvas *canvas,
					const struct ledstrip_canvas_ops *ops, u32 pixels,
					u8 channels, u32 max_ua)
{
	*canvas = (struct ledstrip_canvas){ ops, pixels, channels, max_ua, max_ua };
	init_waitqueue_head(&canvas->wait);
}

/* The bytes in a frame. */
static inline u32 ledstrip_canvas_size(const struct ledstrip_canvas *canvas)
{
	return canvas->pixels * canvas->channels;
}

#endif
