/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LEDSTRIP_CONFIGFS_NODES_H
#define LEDSTRIP_CONFIGFS_NODES_H

#include <linux/property.h>

#include "directory.h"

/**
 * struct ledstrip_nodes - a copy of a directory and its children, as software nodes
 * @count: the number of nodes that are registered
 * @node: the directory's node, and then those of its children
 */
struct ledstrip_nodes {
	unsigned int count;
	struct software_node node[];
};

struct ledstrip_nodes *ledstrip_nodes_create(struct ledstrip_directory *directory,
					     const struct fwnode_handle *firmware);
void ledstrip_nodes_destroy(struct ledstrip_nodes *nodes);

#endif
