/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LEDSTRIP_DESCRIBE_CHILDREN_H
#define LEDSTRIP_DESCRIBE_CHILDREN_H

#include "../class/leds.h"
#include "property.h"

/**
 * struct ledstrip_parent - the strip whose children are being read
 * @pixels: its length
 * @channels: its number of channels
 * @openwrt: it has OpenWrt's form, with a child and a wire order for each pixel
 * @retain: it stays lit at shutdown
 * @retain_suspended: it stays lit during suspend
 * @layout: holds the strip's wire order, and receives those of the children
 * @leds: receives the children
 */
struct ledstrip_parent {
	u32 pixels;
	u8 channels;
	bool openwrt;
	bool retain;
	bool retain_suspended;
	struct ledstrip_layout_config *layout;
	struct ledstrip_leds_config *leds;
};

u32 ledstrip_count_pixel_nodes(const struct ledstrip_node *strip);
int ledstrip_read_children(const struct ledstrip_node *strip, const struct ledstrip_parent *parent);
void ledstrip_free_children(struct ledstrip_leds_config *leds);

#endif
