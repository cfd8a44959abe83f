/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LEDSTRIP_DESCRIBE_GROUP_H
#define LEDSTRIP_DESCRIBE_GROUP_H

#include <linux/device.h>

#define LEDSTRIP_GROUP_COMPATIBLE	"led-strip-group"
#define LEDSTRIP_GROUP_DRIVER		"leds-strip-group"
#define LEDSTRIP_GROUP_MAX_MEMBERS	32

/**
 * struct ledstrip_group_description - a copy of a group's node, which can outlive the node
 * @name: tells the group from others, and is the same for a device that replaces it
 * @max_ua: the limit, or 0 for none
 * @by_label: @members are labels, and not paths of nodes
 * @count: the number of members
 * @members: their names
 * @idle_ua: what each draws when dark, or 0 if that is not known
 */
struct ledstrip_group_description {
	char *name;
	u32 max_ua;
	bool by_label;
	unsigned int count;
	char *members[LEDSTRIP_GROUP_MAX_MEMBERS];
	u32 idle_ua[LEDSTRIP_GROUP_MAX_MEMBERS];
};

int ledstrip_read_group(struct device *dev, struct fwnode_handle *fwnode,
			struct ledstrip_group_description *description);
void ledstrip_free_group(struct ledstrip_group_description *description);
int ledstrip_read_group_label(struct device *dev, const char **label);
int ledstrip_check_group(struct fwnode_handle *fwnode);

#endif
