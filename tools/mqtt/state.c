// SPDX-License-Identifier: GPL-2.0-only
/* What a light shows. */
#include "state.h"

/* Returns NULL if no effect has that name, in any case of letters. */
const struct effect *find_effect(const char *name)
{
	const struct effect *const *effect = effects;

	while (*effect && strcasecmp(name, (*effect)->name))
		effect++;
	return *effect;
}

const char *effect_name(const struct effect *effect)
{
	return effect ? effect->name : NO_EFFECT;
}

bool state_equal(const struct light_state *a, const struct light_state *b)
{
	return a->on == b->on && a->brightness == b->brightness && a->effect == b->effect &&
	       a->color.kelvin == b->color.kelvin &&
	       (a->color.kelvin || !memcmp(a->color.value, b->color.value, sizeof(a->color.value)));
}
