// SPDX-License-Identifier: GPL-2.0-only
/* A strip, group or zone as a lamp. While it fades or runs an effect, it is a source. */
#include <string.h>

#include "cli/must.h"
#include "dimmer.h"
#include "hue.h"
#include "lib/event.h"
#include "lib/frames.h"
#include "lib/off.h"
#include "lib/white.h"
#include "lib/zone.h"
#include "light.h"

/* How long Home Assistant may take to send a room's command to a strip and its zones. */
#define ROOM_NS NS_PER_S

/* Takes the result of a call to lib/. A failed transfer is not one of these failures. */
static bool check(struct light *light, bool succeeded)
{
	if (!succeeded && !light->failed)
		warnx("%s", failure());
	light->failed |= !succeeded;
	return succeeded;
}

static bool is_endless(const struct effect *effect)
{
	return effect && !effect->ends;
}

bool light_runs_effect(const struct light *light)
{
	return light->state.on && is_endless(light->state.effect);
}

/* A temperature's bytes depend on settings of the strip, which can change at any time. */
static struct color fit_color(const struct light *light, struct color color)
{
	if (!color.kelvin)
		return color;
	return white_extract(&light->strip,
			     white_fit(&light->strip, color_of_temperature(color.kelvin)));
}

/*
 * Makes @shown the base. A pixel that is just at its floor may have been raised to it, so it
 * counts as no brighter than @asked. One below its floor was meant to be dark, and is not raised.
 */
static void adopt_base(struct light *light, uint8_t asked)
{
	struct picture *base = &light->base;

	must(picture_copy(base, &light->shown));
	hue_floors(light->output.strip, base, light->floors);
	for (size_t i = 0; i < base->pixels; i++) {
		struct tint tint = tint_of_pixel(base, i);

		if (tint.brightness == light->floors[i] && asked && asked < tint.brightness) {
			picture_fill(base, i, 1, tint.value);
			base->brightness[i] = asked;
		}
		light->floors[i] = MIN(light->floors[i], tint.brightness);
	}
}

/*
 * Derives the state from the brightest pixel of a picture that something else drew.
 * Returns whether that pixel has just the colour and brightness that the light remembers.
 */
static bool adopt(struct light *light)
{
	struct light_state *state = &light->state;
	struct tint seen, own;
	bool unchanged;

	*state = light->remembered;
	state->color = fit_color(light, state->color);
	own = tint_of_color(&state->color, state->brightness);
	adopt_base(light, own.brightness);
	seen = brightest_tint(&light->base);
	state->on = seen.brightness;
	light->varied = count_tint(&light->base, seen) < light->base.pixels;
	if (!state->on)
		return false;

	unchanged = !memcmp(&seen, &own, sizeof(own));
	if (!unchanged && state->color.kelvin && !memcmp(seen.value, own.value, FORMAT_MAX)) {
		own = tint_of_color(&state->color, 255);
		state->brightness = MIN(seen.brightness * 255 / own.brightness, 255);
	} else if (!unchanged) {
		state->brightness = seen.brightness;
		state->color = (struct color){};
		memcpy(state->color.value, seen.value, FORMAT_MAX);
	}
	if (!unchanged || is_endless(state->effect))
		state->effect = NULL;

	light->base_brightness = state->brightness;
	return unchanged;
}

/* Reads the strip into @shown, and returns whether that changed. Triggered pixels read as dark. */
static bool read_strip(struct light *light)
{
	struct picture *shown = &light->shown, *now = &light->scratch;

	if (!light->output.strip ||
	    !check(light, strip_read_untriggered(&light->strip, light->output.fd, now)))
		return false;
	if (!memcmp(now->bytes, shown->bytes, picture_size(now)) &&
	    !memcmp(now->brightness, shown->brightness, now->pixels))
		return false;
	must(picture_copy(shown, now));
	return true;
}

/* Brings the state up to date, if something else has changed the pixels. */
void light_look(struct light *light)
{
	if (light->due_ns == NEVER && read_strip(light))
		adopt(light);
}

static bool is_fading(const struct light *light, int64_t now)
{
	return now - light->fade_start_ns < light->fade_ns;
}

static bool is_animating(const struct light *light, int64_t now)
{
	const struct effect *effect = light->state.effect;

	return light->state.on && effect &&
	       (!effect->ends || now - light->effect_start_ns < effect->period_ns);
}

/* An effect is raised as a whole, until its colour is at the floor, so that it keeps its shape. */
static double effect_floor(const struct light *light)
{
	uint8_t full = tint_of_color(&light->state.color, 255).brightness, floor = 0;

	for (size_t i = 0; i < light->base.pixels; i++)
		floor = MAX(floor, light->floors[i]);
	return full && light->state.effect->takes_color ? (double)floor / full : 0;
}

static void draw(struct light *light, struct picture *picture, int64_t now)
{
	const struct light_state *state = &light->state;
	double factor = state->on ? (double)state->brightness / light->base_brightness : 0;

	must(picture_copy(picture, &light->base));
	if (is_animating(light, now)) {
		effect_draw(state->effect, picture, &state->color, now - light->effect_start_ns,
			    state->effect->period_ns);
		factor = MAX(factor, effect_floor(light));
		if (factor != 1)
			dimmer_scale(picture, factor);
	} else {
		/* Even at full brightness, scaling is what keeps a dark colour lit. */
		if (factor != 1 || !light->varied)
			dimmer_scale(picture, factor);
		dimmer_raise(picture, light->floors);
	}
	if (is_fading(light, now))
		dimmer_fade(picture, &light->faded_from,
			    (double)(now - light->fade_start_ns) / light->fade_ns, light->floors);
}

static void rest(struct light *light)
{
	if (!light->failed) {
		output_sync(&light->output);
		read_strip(light);
	}
	source_end(&light->source);
	light->due_ns = NEVER;
}

/* Makes a fade jump to its end, and replaces an effect with its plain colour. */
static void hurry(struct light *light)
{
	light->state.effect = NULL;
	light->fade_ns = 0;
	light->due_ns = 0;
}

/* Handles the @events of the light's output, and shows the next frame if one is due. */
void light_step(struct light *light, short events)
{
	int64_t now = now_ns();

	if (!check(light, output_handle(&light->output, events)) || now < light->due_ns)
		return;
	if (source_ended(&light->source) == HANDOVER_LEAVE) {
		rest(light);
		adopt(light);
		return;
	}
	if (light->source.ended == HANDOVER_RESTORE) {
		if (light_runs_effect(light))
			light->remembered.effect = NULL;
		hurry(light);
	}

	draw(light, &light->shown, now);
	if (!check(light, output_show(&light->output, &light->shown)))
		return;
	if (is_animating(light, now) || is_fading(light, now)) {
		light->due_ns = next_frame_ns(light->due_ns, EFFECT_FPS);
		return;
	}
	if (!light->state.on && light->output.strip) {
		output_sync(&light->output);
		check(light, off_strip(&light->strip));
	}
	rest(light);
}

static void set_state(struct light *light, const struct light_state *state)
{
	struct picture *base = &light->base;

	light->state = *state;
	light->state.color = fit_color(light, state->color);
	light->varied = false;
	light->base_brightness = 255;
	memset(base->brightness, 255, base->pixels);

	/* Each member of a group has whites of its own. */
	if (state->color.kelvin && base->format == FORMAT_RGBWA)
		white_fill(base, &light->strip, color_of_temperature(state->color.kelvin));
	else
		picture_fill(base, 0, base->pixels, light->state.color.value);

	/* A fade to off keeps the floors of what it dims. */
	if (state->on)
		hue_floors(light->output.strip, base, light->floors);
}

static bool keeps_color(const struct light_command *command)
{
	return command->on && !command->has_color && !command->effect;
}

/*
 * Whether @command leaves someone else's picture in place. A plain "on" does not
 * if part of the light is dark, or if the light has an effect to return to.
 */
static bool keeps_picture(const struct light *light, const struct light_command *command)
{
	if (!light->state.on || !keeps_color(command))
		return false;
	if (command->brightness)
		return light->varied;
	return light->varied && !light->interrupted &&
	       (command->has_effect || !light->remembered.effect) &&
	       !count_tint(&light->base, (struct tint){});
}

/* A command changes what the light reports. A passing moment is not worth remembering, though. */
static struct light_state state_after(const struct light *light,
				      const struct light_command *command)
{
	bool passing = light->interrupted ||
		       (light->varied && !command->has_color && !command->effect);
	struct light_state state = light->state.on && !passing ? light->state : light->remembered;

	state.on = command->on;
	state.brightness = command->brightness ?: state.brightness;
	if (command->has_color)
		state.color = command->color;
	if (command->has_effect)
		state.effect = command->effect;
	else if (command->has_color && state.effect && !state.effect->takes_color)
		state.effect = NULL;
	return state;
}

/* Call light_give_way() on every other light first. */
void light_obey(struct light *light, const struct light_command *command)
{
	static const struct color black;
	struct color earlier = light->remembered.color;
	const struct effect *running;
	bool keep;

	if (light->due_ns == NEVER) {
		source_begin(&light->source, HANDOVER_LEAVE);
		light_look(light);
	}
	running = light->state.on ? light->state.effect : NULL;
	must(picture_copy(&light->faded_from, &light->shown));
	light->due_ns = now_ns();
	light->fade_start_ns = light->due_ns;
	light->fade_ns = command->fade_ns;

	light->interrupted |= light->due_ns < light->own_until_ns;
	light->own_until_ns = 0;
	keep = keeps_picture(light, command);
	light->remembered = state_after(light, command);
	if (keep) {
		light->state.brightness = command->brightness ?: light->state.brightness;
		light->state.effect = NULL;
	} else {
		set_state(light, &light->remembered);
	}

	/* Black is shown but not remembered, or "on" would light nothing from then on. */
	if (!light->remembered.color.kelvin &&
	    !memcmp(light->remembered.color.value, black.value, FORMAT_MAX))
		light->remembered.color = earlier;

	/* Choosing an effect that has ended plays it again. */
	if (light->state.effect != running || (command->effect && command->effect->ends))
		light->effect_start_ns = light->due_ns;
	light->interrupted = false;
	light_step(light, 0);
}

/* Whether @light is fading or running an effect on any pixel of another light. */
bool light_moves_in(const struct light *light, const struct light *other)
{
	return light != other && light->due_ns != NEVER &&
	       source_overlaps(&light->source, &other->source);
}

static bool source_has_pixel(const struct source *source, const struct strip *strip, size_t index)
{
	struct strip pixel = strip_part(strip, index, 1);

	return source_overlaps(source, &(struct source){ .strips = &pixel, .count = 1 });
}

/*
 * Stops @light if it shares pixels with @other, which cannot wait for its own thread.
 * On the remaining pixels a fade jumps to its end, and an effect in the light's colour
 * becomes that colour, so that none is left half lit. So does such an effect on the
 * shared pixels, if @other's @command is going to dim what it finds there.
 */
void light_give_way(struct light *light, struct light *other, const struct light_command *command)
{
	const struct source *source = &light->source;
	struct picture *shown = &light->shown, *goal = &light->scratch;
	const struct effect *effect = light->state.on ? light->state.effect : NULL;
	bool plain = effect && effect->takes_color;
	bool everywhere = plain && command->brightness && keeps_color(command);
	size_t at = 0;

	/* When a room comes on, a zone must not take its strip's colour for its own. */
	if (light->strip.pixels < other->strip.pixels && source_overlaps(source, &other->source))
		light->own_until_ns = !light->state.on && keeps_color(command) ?
				      now_ns() + ROOM_NS : 0;
	if (!light_moves_in(light, other))
		return;

	light->fade_ns = 0;
	if (plain)
		light->state.effect = NULL;
	draw(light, goal, now_ns());
	for (size_t member = 0; member < source->count; member++) {
		const struct strip *strip = &source->strips[member];

		for (size_t i = 0; i < strip->pixels && at < shown->pixels; i++, at++) {
			if (!everywhere && source_has_pixel(&other->source, strip, i))
				continue;
			picture_fill(shown, at, 1, picture_pixel(goal, at));
			shown->brightness[at] = goal->brightness[at];
		}
	}
	check(light, output_show(&light->output, shown));
	rest(light);
	adopt(light);
	other->interrupted = true;
}

/*
 * Call on a new light whose effect was running when it last closed. The effect goes on
 * if the strip is as the light left it, or was @rebound and has its picture back.
 * After a crash the strip shows a stray frame, which the next command replaces.
 */
void light_resume(struct light *light, bool rebound)
{
	bool unchanged = adopt(light);

	light->varied = true;
	if (!light->state.on || !(unchanged || rebound))
		return;
	light->interrupted = true;
	light_obey(light, &(struct light_command){ .on = true });
}

static struct picture new_frame(const struct strip *strip)
{
	struct picture picture = picture_new(strip->pixels, strip->format);

	must(picture_add_brightness(&picture));
	return picture;
}

/*
 * With a @path, frames go to that file and @strip gives only their size. Returns false
 * like a function of lib/, and the light must then not be closed.
 */
bool light_open(struct light *light, const struct strip *strip, const char *path,
		const struct light_state *remembered)
{
	*light = (struct light){ .strip = *strip, .remembered = *remembered, .due_ns = NEVER };
	if ((!path && !source_open(&light->source, strip)) ||
	    !output_open(&light->output, &light->strip, path)) {
		source_close(&light->source);
		return false;
	}

	light->base = new_frame(strip);
	light->base_brightness = 255;
	light->floors = zalloc(strip->pixels, sizeof(*light->floors));
	light->shown = new_frame(strip);
	light->faded_from = new_frame(strip);
	light->scratch = new_frame(strip);
	read_strip(light);
	adopt(light);
	return true;
}

/* Leaves the strip lit. Afterwards @failed says whether anything went wrong. */
void light_close(struct light *light)
{
	if (light->due_ns != NEVER && !light->failed) {
		hurry(light);
		light_step(light, 0);
	}

	/* A strip would report old failures of its bus here. rest() logged those that matter. */
	check(light, output_close(&light->output) || light->output.strip);
	source_close(&light->source);
	picture_free(&light->base);
	free(light->floors);
	picture_free(&light->shown);
	picture_free(&light->faded_from);
	picture_free(&light->scratch);
}
