/* SPDX-License-Identifier: GPL-2.0-only */
/* Saving and restoring LEDs one by one, for a driver that lacks the ioctls. */
#ifndef LEDSTRIP_LEDS_H
#define LEDSTRIP_LEDS_H

#include "strip.h"

struct led_state {
	unsigned int brightness;
	char intensity[32];
};

/* @first counts from the start of the group, if a group was saved. */
struct led {
	const struct strip *member;
	char name[64];
	size_t first;
	size_t count;
	bool zone;
	bool triggered;
	struct led_state state;
};

/* Zones come first, from the largest down, since writing one changes the LEDs inside it. */
struct leds {
	struct strip *members;
	struct led *led;
	size_t count;
};

bool leds_save(struct leds *leds, const struct strip *strip);
void leds_undim_triggered(const struct leds *leds, struct picture *picture);
bool leds_restore(struct leds *leds, const struct strip *strip, const struct picture *picture);
void leds_free(struct leds *leds);

#endif
