/* SPDX-License-Identifier: GPL-2.0-only */
/* A strip or group as a lamp: one colour or effect, a brightness, and fades between them. */
#ifndef LEDSTRIP_LIGHT_H
#define LEDSTRIP_LIGHT_H

#include "lib/effect.h"
#include "lib/output.h"
#include "lib/source.h"

/* The colour and brightness are kept while the light is off. */
struct light_state {
	bool on;
	uint8_t brightness;
	struct color color;
	const struct effect *effect;	/* NULL for none. */
};

struct light {
	struct strip strip;
	struct output output;
	struct source source;		/* It has no strips when writing to a file. */
	struct light_state state;

	struct picture shown;
	struct picture faded_from;
	int64_t fade_start_ns;
	int64_t fade_ns;
	int64_t effect_start_ns;
	int64_t due_ns;			/* When the next frame is due; NEVER if idle. */
};

void light_open(struct light *light, const struct strip *strip, const char *path);
void light_set(struct light *light, const struct light_state *state, int64_t fade_ns);
void light_step(struct light *light);
void light_look(struct light *light);
void light_give_way(struct light *light, const struct light *other);
void light_close(struct light *light);

#endif
