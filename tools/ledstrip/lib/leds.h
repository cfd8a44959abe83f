/* SPDX-License-Identifier: GPL-2.0-only */
/* A strip's LED devices: its pixels and zones. */
#ifndef LEDSTRIP_LEDS_H
#define LEDSTRIP_LEDS_H

#include "strip.h"

struct led_state {
	unsigned int brightness;
	char intensity[24];	/* As multi_intensity has it. */
};

/* An LED covers @count pixels from @first. @count is 0 if its description cannot be found. */
struct led {
	char *name;
	size_t first;
	size_t count;
	bool zone;
	bool triggered;
	struct led_state state;
};

/* Zones come before pixels, and the widest first. @error is that of the first failed write. */
struct leds {
	struct strip strip;
	struct led *led;
	size_t count;
	int error;
};

void leds_read(struct leds *leds, const struct strip *strip);
void leds_read_named(struct leds *leds, const struct strip *strip);
void leds_free(struct leds *leds);
struct led_state leds_get(const struct leds *leds, const struct led *led);
void leds_color(const struct leds *leds, const struct led *led, uint8_t *color);
void leds_set(struct leds *leds, const struct led *led, const struct led_state *state);
void leds_end_triggers(struct leds *leds);
void leds_reset(struct leds *leds);

#endif
