/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LEDSTRIP_DESCRIBE_DEFAULTS_H
#define LEDSTRIP_DESCRIBE_DEFAULTS_H

#include "../class/leds.h"
#include "property.h"

int ledstrip_read_defaults(struct ledstrip_node *node, u8 channels,
			   struct ledstrip_led_config *led);
bool ledstrip_default_to_color(struct ledstrip_led_config *led, u8 channels, u32 color);

#endif
