/* SPDX-License-Identifier: GPL-2.0-only */
/* What the class needs of a picture, be it one strip's or a group's. */
#ifndef LEDSTRIP_PICTURE_DISPLAY_H
#define LEDSTRIP_PICTURE_DISPLAY_H

#include <linux/ktime.h>
#include <linux/wait.h>

#include "pixels.h"

struct ledstrip_display;

/**
 * struct ledstrip_frame_ops - the ways into a picture
 * @read: copy out part of the frame
 * @get: copy out some pixels, with their intensities and brightnesses apart; with
 *	@skip_triggered, one that has a trigger of its own gets brightness 0
 * @write: take part of a frame; on the wire it may merge with other writes
 * @hold: keep later changes off the wire, but not out of the picture
 * @release: undo one @hold
 * @push: take a frame to be shown in its turn, or fail with -EAGAIN or -ENODEV
 * @has_room: whether @push would take one; does not sleep
 * @sync: wait until all that was taken has latched; failures that began at or
 *	after @since are reported without waiting for another attempt
 * @set_limit: change &ledstrip_display.limit_ua
 * @draw_ua: estimate the current of what is shown
 *
 * Only @get, @push, @has_room and @sync may be called after unbind.
 */
struct ledstrip_frame_ops {
	void (*read)(struct ledstrip_display *display, u8 *data, u32 offset, u32 length);
	void (*get)(struct ledstrip_display *display, struct ledstrip_span span,
		    struct ledstrip_pixels to, bool skip_triggered);
	void (*write)(struct ledstrip_display *display, const u8 *data, u32 offset, u32 length);
	void (*hold)(struct ledstrip_display *display);
	void (*release)(struct ledstrip_display *display);
	int (*push)(struct ledstrip_display *display, const struct ledstrip_update *frame);
	bool (*has_room)(struct ledstrip_display *display);
	int (*sync)(struct ledstrip_display *display, ktime_t since);
	void (*set_limit)(struct ledstrip_display *display, u32 limit_ua);
	u64 (*draw_ua)(struct ledstrip_display *display);
};

/**
 * struct ledstrip_display - a picture, as frames
 * @ops: constant, like the next five
 * @pixels: the length
 * @channels: bytes a pixel, 3 to 5
 * @frame_us: the time that a whole frame takes
 * @idle_ua: what the pixels draw when dark
 * @max_ua: the highest limit that the description allows, or 0 for any
 * @limit_ua: or 0 for none; written under the owner's lock, like @gone
 * @gone: the owner was unbound
 * @wait: woken when there may be room, a frame has latched or @gone is set
 * @turns_lock: protects @turns
 * @turns: the writers that are waiting for room; see turn.c
 */
struct ledstrip_display {
	const struct ledstrip_frame_ops *ops;
	u32 pixels;
	u8 channels;
	u32 frame_us;
	u64 idle_ua;
	u32 max_ua;
	u32 limit_ua;
	bool gone;
	wait_queue_head_t wait;
	spinlock_t turns_lock;	/* See above. */
	struct list_head turns;
};

/* The owner fills in the size and the figures of a zeroed @display. */
static inline void ledstrip_display_init(struct ledstrip_display *display,
					 const struct ledstrip_frame_ops *ops, u32 max_ua)
{
	display->ops = ops;
	display->max_ua = max_ua;
	display->limit_ua = max_ua;
	init_waitqueue_head(&display->wait);
	spin_lock_init(&display->turns_lock);
	INIT_LIST_HEAD(&display->turns);
}

/* The bytes in a frame. */
static inline u32 ledstrip_display_size(const struct ledstrip_display *display)
{
	return display->pixels * display->channels;
}

#endif
