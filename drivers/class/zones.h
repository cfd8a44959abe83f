/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LEDSTRIP_CLASS_ZONES_H
#define LEDSTRIP_CLASS_ZONES_H

#include "leds.h"

int devm_ledstrip_zones_init(struct device *dev, const struct ledstrip_leds_config *leds,
			     struct attribute_group *group);

#endif
