/* SPDX-License-Identifier: GPL-2.0-only */
/* What the effects look like. */
#ifndef LEDSTRIP_EFFECT_H
#define LEDSTRIP_EFFECT_H

#include "color.h"

struct effect {
	const char *name;
	int64_t period_ns;	/* The usual length of a cycle. */
	void (*draw)(struct picture *picture, const struct color *color, double phase);
};

#define EFFECT_FPS 60

extern const struct effect rainbow_effect;
extern const struct effect chase_effect;
extern const struct effect breathe_effect;

/* Every effect, followed by NULL. */
extern const struct effect *const effects[];

void effect_draw(const struct effect *effect, struct picture *picture, const struct color *color,
		 int64_t elapsed_ns, int64_t period_ns);

#endif
