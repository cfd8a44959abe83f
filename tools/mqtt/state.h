/* SPDX-License-Identifier: GPL-2.0-only */
/* What a light shows, and what a command asks of it. */
#ifndef LEDSTRIP_STATE_H
#define LEDSTRIP_STATE_H

#include "lib/effect.h"

#define NO_EFFECT "off"

/* While a light is off, the rest says how it will come on. */
struct light_state {
	bool on;
	uint8_t brightness;
	struct color color;		/* Of a temperature, only the kelvins count. */
	const struct effect *effect;	/* NULL for none. */
};

/* A command changes only what it names. */
struct light_command {
	bool on;
	uint8_t brightness;		/* 0 if it names none. */
	bool has_color;
	struct color color;
	bool has_effect;
	const struct effect *effect;
	int64_t fade_ns;
};

const struct effect *find_effect(const char *name);
const char *effect_name(const struct effect *effect);
bool state_equal(const struct light_state *a, const struct light_state *b);

#endif
