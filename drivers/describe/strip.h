/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LEDSTRIP_DESCRIBE_STRIP_H
#define LEDSTRIP_DESCRIBE_STRIP_H

#include "../class/leds.h"

/**
 * struct ledstrip_of - a strip's checked description, valid until unbind
 * @spi: for the wire
 * @picture: for the picture
 * @leds: for the class
 * @retain: leave the strip lit at unbind and power-off
 */
struct ledstrip_of {
	struct ledstrip_spi_config spi;
	struct ledstrip_picture_config picture;
	struct ledstrip_leds_config leds;
	bool retain;
};

int devm_ledstrip_of_read(struct device *dev, struct ledstrip_of *of);

#endif
