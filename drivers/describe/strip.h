/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LEDSTRIP_DESCRIBE_STRIP_H
#define LEDSTRIP_DESCRIBE_STRIP_H

#include "../class/leds.h"

/**
 * struct ledstrip_description - a strip's checked description, valid until unbind
 * @bus: the chip, the length and the timing
 * @picture: the layout, the current limit and the refresh
 * @leds: the label, and which pixels and zones have LED devices
 * @first_limit_ua: the current limit to start with, which is below the described one
 *	if a lower limit was written before the strip was rebound
 * @retain: leave the strip lit at unbind and power-off
 * @retain_suspended: leave it lit during suspend
 */
struct ledstrip_description {
	struct ledstrip_bus_config bus;
	struct ledstrip_picture_config picture;
	struct ledstrip_leds_config leds;
	u32 first_limit_ua;
	bool retain;
	bool retain_suspended;
};

int ledstrip_check_strip(struct device *dev, struct fwnode_handle *fwnode, const char **label,
			 u8 *channels);
int devm_ledstrip_read_strip(struct device *dev, struct ledstrip_description *description);

#endif
