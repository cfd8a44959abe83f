// SPDX-License-Identifier: GPL-2.0-only
/* What group nodes say about a strip, whether or not the group is bound. */

#include "../wire/chips.h"
#include "node.h"

/* The number of entries in "strips". */
int ledstrip_of_group_count(struct device_node *group)
{
	return max(of_count_phandle_with_args(group, "strips", NULL), 0);
}

/* The index of the first entry that is no strip, or else their number. */
int ledstrip_of_group_strips(struct device_node *group)
{
	struct device_node *node;
	bool is_strip;
	int i;

	for (i = 0; ; i++) {
		node = of_parse_phandle(group, "strips", i);
		is_strip = node && of_match_node(ledstrip_of_match, node);
		of_node_put(node);
		if (!is_strip)
			return i;
	}
}

static bool ledstrip_of_group_has(struct device_node *group, struct device_node *strip)
{
	struct of_phandle_iterator it;
	bool listed = false;
	int ret;

	of_for_each_phandle(&it, ret, group, "strips", NULL, 0)
		listed |= it.node == strip;

	return listed && of_device_is_available(group) &&
	       ledstrip_of_group_strips(group) == ledstrip_of_group_count(group);
}

/* Puts @group, which starts as NULL, and returns the next sound one that lists @strip. */
struct device_node *ledstrip_of_group_next(struct device_node *group, struct device_node *strip)
{
	do
		group = of_find_compatible_node(group, NULL, LEDSTRIP_GROUP_COMPATIBLE);
	while (group && !ledstrip_of_group_has(group, strip));

	return group;
}

/* An equal part of its group's limit, for a strip that the group has yet to take; or 0. */
u32 ledstrip_of_group_share_ua(struct device_node *strip)
{
	struct device_node *group = ledstrip_of_group_next(NULL, strip);
	u32 ua = 0;

	if (group && !of_property_read_u32(group, "strip-max-microamp", &ua))
		ua = ua < LEDSTRIP_IDLE_UA ? 0 : ua / max(ledstrip_of_group_count(group), 1);
	of_node_put(group);

	return ua;
}
