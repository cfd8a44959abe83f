// SPDX-License-Identifier: GPL-2.0-only
/* A strip or group as a lamp. While it fades or runs an effect, it is the strip's source. */
#include <string.h>

#include "cli/must.h"
#include "lib/event.h"
#include "lib/frames.h"
#include "lib/off.h"
#include "light.h"

/* With a @path, frames go to that file and @strip gives only their size. */
void light_open(struct light *light, const struct strip *strip, const char *path)
{
	*light = (struct light){
		.strip = *strip,
		.state = { .brightness = 255, .color = { { 255, 255, 255 } } },
		.shown = picture_new(strip->pixels, strip->format),
		.faded_from = picture_new(strip->pixels, strip->format),
		.due_ns = NEVER,
	};
	must(output_open(&light->output, &light->strip, path));
	if (!path)
		must(source_open(&light->source, strip));
	light_look(light);
}

/* Derives the state from the brightest pixel of a picture that another program drew. */
static void adopt(struct light *light)
{
	const struct picture *picture = &light->shown;
	const uint8_t *pixel;
	size_t peak = 0;

	for (size_t i = 1; i < picture_size(picture); i++)
		if (picture->bytes[i] > picture->bytes[peak])
			peak = i;
	light->state.effect = NULL;
	light->state.on = picture->bytes[peak];
	if (!light->state.on)
		return;

	light->state.brightness = picture->bytes[peak];
	pixel = picture_pixel(picture, peak / picture->format);
	for (unsigned int i = 0; i < picture->format; i++)
		light->state.color.value[i] = pixel[i] * 255.0 / light->state.brightness + 0.5;
}

/* Brings the state up to date, if something else has changed the strip. */
void light_look(struct light *light)
{
	struct picture frame;
	bool changed;

	if (!light->output.strip || light->due_ns != NEVER)
		return;
	frame = picture_new(light->strip.pixels, light->strip.format);
	must(strip_read_frame(&light->strip, &frame));
	changed = memcmp(frame.bytes, light->shown.bytes, picture_size(&frame));
	picture_free(&light->shown);
	light->shown = frame;
	if (changed)
		adopt(light);
}

static void draw(struct light *light, int64_t now)
{
	const struct light_state *state = &light->state;
	unsigned int brightness = state->on ? state->brightness : 0;
	struct picture *picture = &light->shown;

	if (state->effect)
		effect_draw(state->effect, picture, &state->color, now - light->effect_start_ns,
			    state->effect->period_ns);
	else
		picture_fill(picture, 0, picture->pixels, state->color.value);

	for (size_t i = 0; i < picture_size(picture); i++)
		picture->bytes[i] = (picture->bytes[i] * brightness + 127) / 255;
	if (now - light->fade_start_ns < light->fade_ns)
		picture_blend(picture, &light->faded_from, picture,
			      (double)(now - light->fade_start_ns) / light->fade_ns);
	must(output_show(&light->output, picture));
}

static void rest(struct light *light)
{
	output_sync(&light->output);
	source_end(&light->source);
	light->due_ns = NEVER;
}

static void break_off(struct light *light)
{
	rest(light);
	adopt(light);
}

/* Makes a fade jump to its end, and replaces an effect with its plain colour. */
static void hurry(struct light *light)
{
	light->state.effect = NULL;
	light->fade_ns = 0;
	light->due_ns = 0;
}

/* Shows the next frame, if one is due. */
void light_step(struct light *light)
{
	int64_t now = now_ns();

	if (now < light->due_ns)
		return;
	if (source_ended(&light->source) == HANDOVER_LEAVE) {
		break_off(light);
		return;
	}
	if (light->source.ended == HANDOVER_RESTORE)
		hurry(light);

	draw(light, now);
	if (light->state.effect || now - light->fade_start_ns < light->fade_ns) {
		light->due_ns = next_frame_ns(light->due_ns, EFFECT_FPS);
		return;
	}
	if (!light->state.on && light->output.strip) {
		output_sync(&light->output);
		must(off_strip(&light->strip));
	}
	rest(light);
}

void light_set(struct light *light, const struct light_state *state, int64_t fade_ns)
{
	if (light->due_ns == NEVER) {
		source_begin(&light->source, HANDOVER_LEAVE);
		light_look(light);
	}
	memcpy(light->faded_from.bytes, light->shown.bytes, picture_size(&light->shown));

	light->due_ns = now_ns();
	light->fade_start_ns = light->due_ns;
	light->fade_ns = fade_ns;
	if (state->effect != light->state.effect)
		light->effect_start_ns = light->due_ns;
	light->state = *state;
	light_step(light);
}

/* Stops @light if it shares a strip with @other, which cannot wait for its own thread. */
void light_give_way(struct light *light, const struct light *other)
{
	if (light != other && light->due_ns != NEVER &&
	    source_overlaps(&light->source, &other->source))
		break_off(light);
}

void light_close(struct light *light)
{
	if (light->due_ns != NEVER)
		hurry(light);
	light_step(light);
	must(output_close(&light->output));
	source_close(&light->source);
	picture_free(&light->shown);
	picture_free(&light->faded_from);
}
