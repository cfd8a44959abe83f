/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LEDSTRIP_DESCRIBE_PROPERTY_H
#define LEDSTRIP_DESCRIBE_PROPERTY_H

#include <linux/device.h>
#include <linux/property.h>

#include "binding.h"

/**
 * struct ledstrip_node - a node that is being read
 * @dev: the device that the node or its parent describes, or NULL if there is none yet
 * @fwnode: the node
 * @child: it is a child node, so messages begin with its name
 * @lenient: a wrong value is ignored with a warning, instead of being refused
 * @ignored: the text of the node's warning so far, or NULL
 */
struct ledstrip_node {
	struct device *dev;
	struct fwnode_handle *fwnode;
	bool child;
	bool lenient;
	char *ignored;
};

static inline bool ledstrip_node_has(const struct ledstrip_node *node, const char *property)
{
	return fwnode_property_present(node->fwnode, property);
}

__printf(3, 4)
int ledstrip_node_refuse(struct ledstrip_node *node, const char *property, const char *format, ...);
bool ledstrip_node_applies(struct ledstrip_node *node, const char *property, bool applies,
			   const char *why_not);
void ledstrip_node_ignore(struct ledstrip_node *node, const char *what, const char *why);
void ledstrip_node_finish(struct ledstrip_node *node, const struct ledstrip_property *known);

int ledstrip_node_u32(struct ledstrip_node *node, const char *property, u32 min, u32 max,
		      u32 *value);
int ledstrip_node_channels(struct ledstrip_node *node, const char *property, u8 count, u32 min,
			   u32 max, u32 *values);
bool ledstrip_node_color(struct ledstrip_node *node, const char *property, u8 channels, u8 omitted,
			 u8 *color);
int ledstrip_node_string(struct ledstrip_node *node, const char *property, const char **value);
int ledstrip_node_name(struct ledstrip_node *node, const char *property, size_t max_length,
		       const char **name);
int ledstrip_node_order(struct ledstrip_node *node, const char *property, u8 min, u8 max, u8 *order,
			u8 *channels);

#endif
