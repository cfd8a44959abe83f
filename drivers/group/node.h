/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LEDSTRIP_GROUP_NODE_H
#define LEDSTRIP_GROUP_NODE_H

#include <linux/of.h>

#define LEDSTRIP_GROUP_COMPATIBLE	"led-strip-group"

int ledstrip_of_group_count(struct device_node *group);
int ledstrip_of_group_strips(struct device_node *group);
struct device_node *ledstrip_of_group_next(struct device_node *group, struct device_node *strip);
u32 ledstrip_of_group_share_ua(struct device_node *strip);

#endif
