/* SPDX-License-Identifier: GPL-2.0-only */
/* A strip, group or zone as a lamp: a colour or effect, a brightness, and fades between them. */
#ifndef LEDSTRIP_LIGHT_H
#define LEDSTRIP_LIGHT_H

#include "lib/output.h"
#include "lib/source.h"
#include "state.h"

/*
 * @state follows the pixels, which other lights and programs change too. Only
 * commands to this light change @remembered.
 */
struct light {
	struct strip strip;
	struct output output;
	struct source source;		/* It has no strips when writing to a file. */
	bool failed;			/* That is logged, and the light must be closed. */

	struct light_state state;
	struct light_state remembered;
	bool varied;			/* @base is someone else's picture, not one colour. */
	bool interrupted;		/* It has just stopped another light, in mid-frame. */
	int64_t own_until_ns;		/* Until then, a command finds it as if still off. */

	struct picture base;		/* What is dimmed, unless an effect runs. */
	uint8_t base_brightness;	/* The brightness at which @base is shown unchanged. */
	uint8_t *floors;		/* No lit pixel of @base is dimmed below its floor. */
	struct picture shown;
	struct picture faded_from;
	struct picture scratch;

	int64_t fade_start_ns;
	int64_t fade_ns;
	int64_t effect_start_ns;
	int64_t due_ns;			/* When the next frame is due; NEVER if idle. */
};

bool light_open(struct light *light, const struct strip *strip, const char *path,
		const struct light_state *remembered);
void light_resume(struct light *light, bool rebound);
void light_give_way(struct light *light, struct light *other, const struct light_command *command);
void light_obey(struct light *light, const struct light_command *command);
void light_step(struct light *light, short events);
void light_look(struct light *light);
bool light_runs_effect(const struct light *light);
bool light_moves_in(const struct light *light, const struct light *other);
void light_close(struct light *light);

#endif
