/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LEDSTRIP_CLASS_LEDS_H
#define LEDSTRIP_CLASS_LEDS_H

#include <linux/device.h>

#include "../picture/picture.h"

/**
 * struct ledstrip_led_config - a pixel or a zone that is described
 * @node: for its name and its trigger's pattern, or NULL
 * @span: its pixels
 * @trigger: or NULL
 * @order: the channel of each value in multi_intensity
 * @intensity: its first colour, if it is @colored
 * @zone: it is not a pixel's own device
 * @named: the LED core is to compose its name from @node
 * @colored: see @intensity
 * @on: it starts lit
 */
struct ledstrip_led_config {
	struct fwnode_handle *node;
	struct ledstrip_span span;
	const char *trigger;
	u8 order[LEDSTRIP_MAX_CHANNELS];
	u8 intensity[LEDSTRIP_MAX_CHANNELS];
	bool zone;
	bool named;
	bool colored;
	bool on;
};

/**
 * struct ledstrip_leds_config - which LEDs a strip has
 * @label: the strip's, with which their names begin
 * @pixel_count: so many pixels have one without being described
 * @children: those that are described
 * @child_count: their number
 * @reordered: some pixel's @order is not the frame's
 * @all: there is one more, over the whole strip
 * @whole: describes that one
 */
struct ledstrip_leds_config {
	const char *label;
	u32 pixel_count;
	struct ledstrip_led_config *children;
	u32 child_count;
	bool reordered;
	bool all;
	struct ledstrip_led_config whole;
};

/* The LED_COLOR_ID_* of each channel. */
extern const u8 ledstrip_color_ids[LEDSTRIP_MAX_CHANNELS];

int ledstrip_led_name(struct device *dev, const struct ledstrip_leds_config *leds,
		      const struct ledstrip_led_config *led, char *name);
int devm_ledstrip_leds_register(struct device *dev, const struct ledstrip_leds_config *config,
				struct ledstrip_picture *picture);

#endif
