/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LEDSTRIP_DESCRIBE_CHILDREN_H
#define LEDSTRIP_DESCRIBE_CHILDREN_H

#include "../class/leds.h"
#include "property.h"

/**
 * struct ledstrip_parent - what a child node is read against, and into
 * @pixels: the strip's
 * @channels: likewise
 * @openwrt: the strip has one child for each pixel, with its own wire order
 * @retain: it stays lit at shutdown
 * @layout: has the strip's order, and gets the children's
 * @leds: gets the children
 */
struct ledstrip_parent {
	u32 pixels;
	u8 channels;
	bool openwrt;
	bool retain;
	struct ledstrip_layout_config *layout;
	struct ledstrip_leds_config *leds;
};

u32 ledstrip_count_pixel_nodes(const struct ledstrip_node *strip);
int ledstrip_read_children(const struct ledstrip_node *strip, const struct ledstrip_parent *parent);
void ledstrip_free_children(struct ledstrip_leds_config *leds);

#endif
