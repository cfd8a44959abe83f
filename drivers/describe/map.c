// SPDX-License-Identifier: GPL-2.0-only
/* Reads pixel-map, which lists the positions on the wire that are pixels. */

#include <linux/bitmap.h>
#include <linux/slab.h>

#include "map.h"

static int ledstrip_map_take(struct ledstrip_node *node, const struct ledstrip_map_entry *entry,
			     u32 length, unsigned long *used)
{
	u32 low = min(entry->first, entry->last), high = max(entry->first, entry->last);
	unsigned long again;

	if (high >= length)
		return ledstrip_node_refuse(node, "pixel-map", "found position %u, allowed 0 to %u",
					    high, length - 1);

	again = find_next_bit(used, high + 1, low);
	if (again <= high)
		return ledstrip_node_refuse(node, "pixel-map",
					    "found position %lu twice, allowed each once", again);
	bitmap_set(used, low, high + 1 - low);

	return 0;
}

/* Sets the layout's map and number of pixels. Free the map with kvfree(), even if this fails. */
int ledstrip_read_map(struct ledstrip_node *node, u32 length,
		      struct ledstrip_layout_config *layout)
{
	int cells = fwnode_property_count_u32(node->fwnode, "pixel-map"), ret;
	unsigned long *used;
	u32 i;

	layout->pixels = length;
	if (!ledstrip_node_has(node, "pixel-map"))
		return 0;

	if (cells <= 0 || cells % 2)
		return ledstrip_node_refuse(node, "pixel-map",
					    "found %d cells, allowed pairs of a first and a last position",
					    max(cells, 0));

	layout->map_count = cells / 2;
	layout->map = kvmalloc_array(layout->map_count, sizeof(*layout->map), GFP_KERNEL);
	used = bitmap_zalloc(length, GFP_KERNEL);
	if (layout->map && used)
		ret = fwnode_property_read_u32_array(node->fwnode, "pixel-map", (u32 *)layout->map,
						     cells);
	else
		ret = -ENOMEM;

	for (i = 0; i < layout->map_count && !ret; i++)
		ret = ledstrip_map_take(node, &layout->map[i], length, used);
	if (!ret)
		layout->pixels = bitmap_weight(used, length);
	bitmap_free(used);

	return ret;
}
