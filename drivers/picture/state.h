/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LEDSTRIP_PICTURE_STATE_H
#define LEDSTRIP_PICTURE_STATE_H

#include <linux/spinlock.h>

#include "pixels.h"

/**
 * struct ledstrip_listener - the LED devices, which mirror the state
 * @catch_up: make the changes that had to wait for the lock
 * @triggered: whether a trigger controls a pixel's brightness
 * @hide_triggered: zero the @brightness of each pixel in @span that has a trigger of its own
 * @changed: a frame has set its pixels' intensities and brightnesses
 *
 * All run under the state's lock.
 */
struct ledstrip_listener {
	void (*catch_up)(struct ledstrip_listener *listener);
	bool (*triggered)(struct ledstrip_listener *listener, u32 pixel);
	void (*hide_triggered)(struct ledstrip_listener *listener, struct ledstrip_span span,
			       u8 *brightness);
	void (*changed)(struct ledstrip_listener *listener, const struct ledstrip_update *update);
};

/**
 * struct ledstrip_state - the picture as users have set it
 * @count: of pixels; constant, like @channels
 * @channels: 3 to 5
 * @copy: of @pixels, so that writers need not wait for rendering; it belongs to
 *	the caller of ledstrip_state_take()
 * @lock: protects what follows; the time for which it is held grows with the
 *	strip's length, so it is never held with interrupts off
 * @pixels: the values
 * @dirty: those changed since they were last taken
 * @serial: counts changes
 * @listener: or NULL
 */
struct ledstrip_state {
	u32 count;
	u8 channels;
	struct ledstrip_pixels copy;

	spinlock_t lock;	/* See above. */
	struct ledstrip_pixels pixels;
	struct ledstrip_span dirty;
	u64 serial;
	struct ledstrip_listener *listener;
};

static inline void ledstrip_state_lock(struct ledstrip_state *state)
	__acquires(&state->lock)
{
	spin_lock_bh(&state->lock);
	if (state->listener)
		state->listener->catch_up(state->listener);
}

static inline void ledstrip_state_unlock(struct ledstrip_state *state)
	__releases(&state->lock)
{
	spin_unlock_bh(&state->lock);
}

int ledstrip_state_init(struct ledstrip_state *state, u32 count, u8 channels);
void ledstrip_state_free(struct ledstrip_state *state);
void ledstrip_state_set_listener(struct ledstrip_state *state, struct ledstrip_listener *listener);

void ledstrip_state_fill(struct ledstrip_state *state, struct ledstrip_span span,
			 const u8 *intensity, u8 brightness);
void ledstrip_state_write(struct ledstrip_state *state, const u8 *data, u32 offset, u32 length);
void ledstrip_state_read(struct ledstrip_state *state, u8 *data, u32 offset, u32 length);
void ledstrip_state_update(struct ledstrip_state *state, const struct ledstrip_update *update);
void ledstrip_state_get(struct ledstrip_state *state, struct ledstrip_span span,
			struct ledstrip_pixels to, bool skip_triggered);
void ledstrip_state_touch_all(struct ledstrip_state *state);
u64 ledstrip_state_serial(struct ledstrip_state *state);
struct ledstrip_span ledstrip_state_take(struct ledstrip_state *state, u64 *serial);

#endif
