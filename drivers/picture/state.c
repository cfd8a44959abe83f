// SPDX-License-Identifier: GPL-2.0-only
/* The one set of colours that the LED devices, the frame file and the stream all edit. */

#include <linux/slab.h>

#include "state.h"

static u8 ledstrip_state_dim(u8 intensity, u8 brightness)
{
	return DIV_ROUND_CLOSEST(intensity * brightness, LEDSTRIP_FULL);
}

static void ledstrip_state_touch(struct ledstrip_state *state, struct ledstrip_span span)
{
	state->dirty.first = state->dirty.end ? min(state->dirty.first, span.first) : span.first;
	state->dirty.end = max(state->dirty.end, span.end);
	state->serial++;
}

/* Call with the lock held. */
void ledstrip_state_fill(struct ledstrip_state *state, struct ledstrip_span span,
			 const u8 *intensity, u8 brightness)
{
	u32 size = (span.end - span.first) * state->channels, done;
	u8 *to = state->pixels.intensity + span.first * state->channels;

	lockdep_assert_held(&state->lock);

	memcpy(to, intensity, state->channels);
	for (done = state->channels; done < size; done *= 2)
		memcpy(to + done, to, min(done, size - done));

	memset(state->pixels.brightness + span.first, brightness, span.end - span.first);
	ledstrip_state_touch(state, span);
}

/* A write to part of a pixel makes its brightness full, so its other channels take the old one. */
static void ledstrip_state_fold(struct ledstrip_state *state, u32 pixel)
{
	struct ledstrip_pixels *pixels = &state->pixels;
	u8 *intensity = pixels->intensity + pixel * state->channels;
	unsigned int i;

	if (state->listener && state->listener->triggered(state->listener, pixel))
		return;

	for (i = 0; i < state->channels; i++)
		intensity[i] = ledstrip_state_dim(intensity[i], pixels->brightness[pixel]);
	pixels->brightness[pixel] = LEDSTRIP_FULL;
}

/* Does the rest of @update, once its intensities are stored. */
static void ledstrip_state_finish(struct ledstrip_state *state,
				  const struct ledstrip_update *update)
{
	u8 *brightness = state->pixels.brightness + update->span.first;
	u32 count = update->span.end - update->span.first;

	if (update->brightness)
		memcpy(brightness, update->brightness, count);
	else
		memset(brightness, LEDSTRIP_FULL, count);
	if (state->listener)
		state->listener->changed(state->listener, update);
	ledstrip_state_touch(state, update->span);
}

void ledstrip_state_update(struct ledstrip_state *state, const struct ledstrip_update *update)
{
	ledstrip_state_lock(state);
	memcpy(state->pixels.intensity + update->span.first * state->channels, update->intensity,
	       (update->span.end - update->span.first) * state->channels);
	ledstrip_state_finish(state, update);
	ledstrip_state_unlock(state);
}

/* Takes part of a frame, which may begin and end inside a pixel. */
void ledstrip_state_write(struct ledstrip_state *state, const u8 *data, u32 offset, u32 length)
{
	struct ledstrip_span span = {
		offset / state->channels, DIV_ROUND_UP(offset + length, state->channels)
	};

	if (!length)
		return;

	ledstrip_state_lock(state);
	if (offset % state->channels)
		ledstrip_state_fold(state, span.first);
	if ((offset + length) % state->channels)
		ledstrip_state_fold(state, span.end - 1);

	memcpy(state->pixels.intensity + offset, data, length);
	ledstrip_state_finish(state, &(struct ledstrip_update){ .span = span });
	ledstrip_state_unlock(state);
}

void ledstrip_state_read(struct ledstrip_state *state, u8 *data, u32 offset, u32 length)
{
	u32 i;

	ledstrip_state_lock(state);
	for (i = offset; i < offset + length; i++)
		*data++ = ledstrip_state_dim(state->pixels.intensity[i],
					     state->pixels.brightness[i / state->channels]);
	ledstrip_state_unlock(state);
}

static void ledstrip_state_copy(struct ledstrip_state *state, struct ledstrip_span span,
				struct ledstrip_pixels to)
{
	u32 count = span.end - span.first;

	memcpy(to.intensity, state->pixels.intensity + span.first * state->channels,
	       count * state->channels);
	memcpy(to.brightness, state->pixels.brightness + span.first, count);
}

/* Copies out the pixels of @span, with their intensities and brightnesses apart. */
void ledstrip_state_get(struct ledstrip_state *state, struct ledstrip_span span,
			struct ledstrip_pixels to, bool skip_triggered)
{
	ledstrip_state_lock(state);
	ledstrip_state_copy(state, span, to);
	if (skip_triggered && state->listener)
		state->listener->hide_triggered(state->listener, span, to.brightness);
	ledstrip_state_unlock(state);
}

void ledstrip_state_touch_all(struct ledstrip_state *state)
{
	ledstrip_state_lock(state);
	ledstrip_state_touch(state, (struct ledstrip_span){ 0, state->count });
	ledstrip_state_unlock(state);
}

u64 ledstrip_state_serial(struct ledstrip_state *state)
{
	u64 serial;

	ledstrip_state_lock(state);
	serial = state->serial;
	ledstrip_state_unlock(state);

	return serial;
}

/* Brings the copy up to date, and returns the part of it that changed. */
struct ledstrip_span ledstrip_state_take(struct ledstrip_state *state, u64 *serial)
{
	struct ledstrip_pixels to = state->copy;
	struct ledstrip_span span;

	ledstrip_state_lock(state);
	span = state->dirty;
	state->dirty = (struct ledstrip_span){};
	*serial = state->serial;

	to.intensity += span.first * state->channels;
	to.brightness += span.first;
	ledstrip_state_copy(state, span, to);
	ledstrip_state_unlock(state);

	return span;
}

void ledstrip_state_set_listener(struct ledstrip_state *state, struct ledstrip_listener *listener)
{
	ledstrip_state_lock(state);
	state->listener = listener;
	ledstrip_state_unlock(state);
}

static int ledstrip_state_alloc(struct ledstrip_pixels *pixels, u32 count, u8 channels)
{
	pixels->intensity = kvcalloc(count, channels + 1, GFP_KERNEL);
	if (!pixels->intensity)
		return -ENOMEM;

	memset(pixels->intensity, LEDSTRIP_FULL, count * channels);
	pixels->brightness = pixels->intensity + count * channels;

	return 0;
}

/* Pixels start at full intensity and no brightness. Free the state even if this fails. */
int ledstrip_state_init(struct ledstrip_state *state, u32 count, u8 channels)
{
	state->count = count;
	state->channels = channels;
	spin_lock_init(&state->lock);

	return ledstrip_state_alloc(&state->pixels, count, channels) ?:
	       ledstrip_state_alloc(&state->copy, count, channels);
}

void ledstrip_state_free(struct ledstrip_state *state)
{
	kvfree(state->pixels.intensity);
	kvfree(state->copy.intensity);
}
