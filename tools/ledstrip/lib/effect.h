/* SPDX-License-Identifier: GPL-2.0-only */
/* What the effects look like. */
#ifndef LEDSTRIP_EFFECT_H
#define LEDSTRIP_EFFECT_H

#include "color.h"

struct moment;

struct effect {
	const char *name;
	int64_t period_ns;	/* The usual length of a cycle. */
	void (*draw)(struct picture *picture, const struct color *color, const struct moment *now);
	bool takes_color;
	bool moves;		/* It runs from the first pixel towards the last. */
	bool ends;		/* After one cycle, every pixel has the colour and keeps it. */
};

#define EFFECT_FPS 60

extern const struct effect rainbow_effect;
extern const struct effect chase_effect;
extern const struct effect breathe_effect;
extern const struct effect wipe_effect;
extern const struct effect twinkle_effect;
extern const struct effect fire_effect;

/* Every effect, followed by NULL. */
extern const struct effect *const effects[];

void effect_draw(const struct effect *effect, struct picture *picture, const struct color *color,
		 int64_t elapsed_ns, int64_t period_ns);
void effect_draw_over(const struct effect *effect, struct picture *picture,
		      const struct color *color, int64_t elapsed_ns, int64_t period_ns);

#endif
