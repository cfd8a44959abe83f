/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LEDSTRIP_DESCRIBE_STRIP_H
#define LEDSTRIP_DESCRIBE_STRIP_H

#include "../class/leds.h"

/**
 * struct ledstrip_description - a strip's checked description, valid until unbind
 * @bus: for the wire
 * @picture: for the picture
 * @leds: for the class
 * @retain: leave the strip lit at unbind and power-off
 */
struct ledstrip_description {
	struct ledstrip_bus_config bus;
	struct ledstrip_picture_config picture;
	struct ledstrip_leds_config leds;
	bool retain;
};

int devm_ledstrip_read_strip(struct device *dev, struct ledstrip_description *description);

#endif
