/* SPDX-License-Identifier: GPL-2.0-only */
/* What leds.c, paint.c and reset.c share. */
#ifndef LEDSTRIP_CLASS_LED_H
#define LEDSTRIP_CLASS_LED_H

#include <linux/led-class-multicolor.h>

#include "leds.h"

/**
 * struct ledstrip_led - a pixel or a zone
 * @mc: the LED core reads the values in here and in @subleds directly, so they
 *	are kept equal to the state, under its lock
 * @subleds: see @mc
 * @leds: its strip's
 * @config: or NULL for a pixel that is not described
 * @span: its pixels
 * @order: the channel of each of @subleds
 * @zone: it is not a pixel's own device
 * @kept_black: its colour is black because that was written to it, and not by a frame
 * @trigger: the one that it had when it was last painted
 * @wanted: the brightness that waits in the backlog
 * @backlog: its place there
 */
struct ledstrip_led {
	struct led_classdev_mc mc;
	struct mc_subled subleds[LEDSTRIP_MAX_CHANNELS];
	struct ledstrip_leds *leds;
	const struct ledstrip_led_config *config;
	struct ledstrip_span span;
	u8 order[LEDSTRIP_MAX_CHANNELS];
	bool zone;
	bool kept_black;
	const struct led_trigger *trigger;
	u8 wanted;
	struct list_head backlog;
};

/**
 * struct ledstrip_leds - a strip's LEDs
 * @listener: of the state
 * @picture: whose state that is
 * @config: see there
 * @any_kept_black: some LED has had that flag; under the state's lock, like the flags
 * @lock: protects @backlog, and is all that is taken with interrupts off
 * @backlog: LEDs that were set with interrupts off, oldest first
 * @work: paints them
 * @extras: those after the first pixels' own: the whole strip's, then children's
 * @end: of @led
 * @led: one for each of the first pixels, then @extras
 */
struct ledstrip_leds {
	struct ledstrip_listener listener;
	struct ledstrip_picture *picture;
	const struct ledstrip_leds_config *config;
	bool any_kept_black;
	spinlock_t lock;	/* See above. */
	struct list_head backlog;
	struct work_struct work;
	struct ledstrip_led *extras;
	struct ledstrip_led *end;
	struct ledstrip_led led[];
};

static inline struct ledstrip_leds *to_ledstrip_leds(struct ledstrip_listener *listener)
{
	return container_of(listener, struct ledstrip_leds, listener);
}

static inline const struct led_trigger *ledstrip_led_trigger(const struct ledstrip_led *led)
{
#ifdef CONFIG_LEDS_TRIGGERS
	return READ_ONCE(led->mc.led_cdev.trigger);
#else
	return NULL;
#endif
}

static inline bool ledstrip_led_within(const struct ledstrip_led *led, struct ledstrip_span span)
{
	return led->span.first >= span.first && led->span.end <= span.end;
}

static inline u8 ledstrip_led_brightness(const struct ledstrip_led *led)
{
	return min_t(u32, READ_ONCE(led->mc.led_cdev.brightness), LEDSTRIP_FULL);
}

void ledstrip_led_set(struct led_classdev *cdev, enum led_brightness value);
void ledstrip_leds_paint_defaults(struct ledstrip_leds *leds, struct ledstrip_span span, bool lit);
void ledstrip_leds_listen(struct ledstrip_leds *leds);
void ledstrip_leds_stop_listening(struct ledstrip_leds *leds);

#endif
