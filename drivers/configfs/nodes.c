// SPDX-License-Identifier: GPL-2.0-only
/* Turns a directory into software nodes, which the driver reads as it does a device tree. */

#include <linux/slab.h>
#include <linux/string.h>

#include "../wire/report.h"
#include "nodes.h"
#include "value.h"

static const struct ledstrip_property ledstrip_name_property = { "name", LEDSTRIP_STRING };

static int ledstrip_inherit(const struct ledstrip_property *property,
			    const struct fwnode_handle *firmware, struct property_entry *entry)
{
	char *text = ledstrip_value_read(property, firmware);
	int ret;

	if (text == ERR_PTR(-EINVAL))
		ledstrip_err(NULL,
			     "%s: the firmware's value has the wrong type; give another, or \"-\" for none\n",
			     property->name);
	if (IS_ERR_OR_NULL(text))
		return PTR_ERR_OR_ZERO(text);

	ret = ledstrip_value_parse(property, text, entry);
	kfree(text);

	return ret;
}

/*
 * @name is that of a strip's or group's directory, or NULL for a child. It
 * becomes the property "name", and stands in for an empty "label". Any other
 * empty file stands for @firmware's value.
 */
static int ledstrip_node_fill(struct software_node *node,
			      const struct ledstrip_directory *directory, const char *name,
			      const struct fwnode_handle *firmware)
{
	const struct ledstrip_property *property = directory->properties;
	struct property_entry *entry;
	unsigned int row;
	int ret = 0;

	entry = kcalloc(LEDSTRIP_MAX_FILES + 2, sizeof(*entry), GFP_KERNEL);
	if (!entry)
		return -ENOMEM;
	node->properties = entry;

	for (row = 0; property->name && !ret; row++, property++) {
		const char *text;

		if (property->type == LEDSTRIP_NO_FILE)
			continue;

		text = directory->text[row] ?: strcmp(property->name, "label") ? NULL : name;
		if (text)
			ret = ledstrip_value_parse(property, text, entry);
		else if (firmware)
			ret = ledstrip_inherit(property, firmware, entry);
		if (entry->name)
			entry++;
	}
	if (name && !ret)
		ret = ledstrip_value_parse(&ledstrip_name_property, name, entry);

	return ret;
}

static void ledstrip_node_free(struct software_node *node)
{
	const struct property_entry *entry;

	for (entry = node->properties; entry && entry->name; entry++)
		ledstrip_value_free(entry);
	kfree(node->properties);
	kfree(node->name);
}

/* The core names the first node, because that exists beside the one that it will replace. */
static int ledstrip_nodes_add(struct ledstrip_nodes *nodes, struct config_item *item,
			      const struct fwnode_handle *firmware)
{
	struct software_node *node = &nodes->node[nodes->count];
	const char *name = config_item_name(item);
	int ret;

	if (nodes->count) {
		node->parent = &nodes->node[0];
		node->name = kstrdup(name, GFP_KERNEL);
		if (!node->name)
			return -ENOMEM;
	}

	ret = ledstrip_node_fill(node, to_ledstrip_directory(item), node->parent ? NULL : name,
				 firmware) ?:
	      software_node_register(node);
	if (ret)
		ledstrip_node_free(node);
	else
		nodes->count++;

	return ret;
}

/* @firmware is the node that the directory changes, or NULL. */
struct ledstrip_nodes *ledstrip_nodes_create(struct ledstrip_directory *directory,
					     const struct fwnode_handle *firmware)
{
	struct list_head *children = &directory->group.cg_children;
	struct ledstrip_nodes *nodes;
	struct config_item *child;
	size_t count = 1;
	int ret;

	list_for_each_entry(child, children, ci_entry)
		count++;

	nodes = kvzalloc(struct_size(nodes, node, count), GFP_KERNEL);
	if (!nodes)
		return ERR_PTR(-ENOMEM);

	ret = ledstrip_nodes_add(nodes, &directory->group.cg_item, firmware);
	list_for_each_entry(child, children, ci_entry)
		ret = ret ?: ledstrip_nodes_add(nodes, child, NULL);
	if (ret) {
		ledstrip_nodes_destroy(nodes);
		return ERR_PTR(ret);
	}

	return nodes;
}

/* No device may be bound with @nodes any longer. */
void ledstrip_nodes_destroy(struct ledstrip_nodes *nodes)
{
	if (!nodes)
		return;

	while (nodes->count--) {
		software_node_unregister(&nodes->node[nodes->count]);
		ledstrip_node_free(&nodes->node[nodes->count]);
	}
	kvfree(nodes);
}
