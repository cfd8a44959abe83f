// SPDX-License-Identifier: GPL-2.0-only
/* Reads a group's node. Its limit is needed before the group or its members are bound. */

#include <linux/export.h>
#include <linux/slab.h>
#include <linux/uleds.h>

#include "../wire/chips.h"
#include "group.h"
#include "property.h"
#include "source.h"

static u32 ledstrip_member_idle_ua(struct fwnode_handle *member, const struct ledstrip_chip *chip)
{
	struct fwnode_handle *child;
	u32 pixels = 0, skip = 0;

	if (fwnode_property_read_u32(member, "chain-length", &pixels))
		fwnode_for_each_available_child_node(member, child)
			pixels++;
	fwnode_property_read_u32(member, "skip-pixels", &skip);

	/* A strip with more than this is refused, but its pixels are there all the same. */
	return min_t(u64, (u64)pixels + skip, 2 * U16_MAX) * (chip->idle_ua ?: LEDSTRIP_IDLE_UA);
}

static int ledstrip_count_members(struct fwnode_handle *fwnode, bool by_label)
{
	struct fwnode_handle *member;
	int count;

	if (by_label)
		return max(fwnode_property_string_array_count(fwnode, "strip-names"), 0);

	for (count = 0; !IS_ERR(member = fwnode_find_reference(fwnode, "strips", count)); count++)
		fwnode_handle_put(member);

	/* In a device tree, this also counts phandles that lead nowhere. */
	return max(count, fwnode_property_count_u32(fwnode, "strips"));
}

static int ledstrip_read_references(struct ledstrip_node *node,
				    struct ledstrip_group_description *description)
{
	unsigned int i;
	int ret = 0;

	for (i = 0; i < description->count && !ret; i++) {
		struct fwnode_handle *member = fwnode_find_reference(node->fwnode, "strips", i);
		const struct of_device_id *id;

		if (IS_ERR(member))
			member = NULL;
		id = member ? ledstrip_match_node(member) : NULL;

		if (id) {
			description->idle_ua[i] = ledstrip_member_idle_ua(member, id->data);
			description->members[i] = kasprintf(GFP_KERNEL, "%pfw", member);
			ret = description->members[i] ? 0 : -ENOMEM;
		} else if (node->dev) {
			ret = ledstrip_node_refuse(node, "strips",
						   "found %pfw as entry %u, allowed only LED strips",
						   member, i);
		} else {
			ret = -EINVAL;
		}
		fwnode_handle_put(member);
	}

	return ret;
}

static int ledstrip_read_labels(struct fwnode_handle *fwnode,
				struct ledstrip_group_description *description)
{
	const char *labels[LEDSTRIP_GROUP_MAX_MEMBERS];
	int i, count;

	count = fwnode_property_read_string_array(fwnode, "strip-names", labels,
						  description->count);
	for (i = 0; i < count; i++) {
		description->members[i] = kstrdup(labels[i], GFP_KERNEL);
		if (!description->members[i])
			return -ENOMEM;
	}

	return count == description->count ? 0 : -EINVAL;
}

static int ledstrip_refuse_count(struct ledstrip_node *node, bool by_label, int count)
{
	return ledstrip_node_refuse(node, by_label ? "strip-names" : "strips",
				    "found %d strips, allowed 1 to %d", count,
				    LEDSTRIP_GROUP_MAX_MEMBERS);
}

/* A group from configfs is known by its directory, which stays when its label is changed. */
static char *ledstrip_group_name(struct fwnode_handle *fwnode)
{
	const char *name;

	if (is_software_node(fwnode) && !fwnode_property_read_string(fwnode, "name", &name))
		return kasprintf(GFP_KERNEL, "configfs/%s", name);
	if (!fwnode_property_read_string(fwnode, "label", &name))
		return kstrdup(name, GFP_KERNEL);

	return kasprintf(GFP_KERNEL, "%pfw", fwnode);
}

/**
 * ledstrip_read_group() - read a group's members and limit
 * @dev: the group, to log a refusal for; or NULL to be silent
 * @fwnode: its node
 * @description: zeroed; free it even if this fails
 *
 * Return: 0, or an error if the list of members can never be satisfied.
 */
int ledstrip_read_group(struct device *dev, struct fwnode_handle *fwnode,
			struct ledstrip_group_description *description)
{
	bool by_label = !fwnode_property_present(fwnode, "strips") &&
			fwnode_property_present(fwnode, "strip-names");
	int count = ledstrip_count_members(fwnode, by_label);
	struct ledstrip_node node = { dev, fwnode };

	if (!count || count > LEDSTRIP_GROUP_MAX_MEMBERS)
		return dev ? ledstrip_refuse_count(&node, by_label, count) : -EINVAL;
	description->by_label = by_label;
	description->count = count;

	/* ledstrip_read_group_label() warns of a wrong limit. */
	fwnode_property_read_u32(fwnode, "strip-max-microamp", &description->max_ua);
	if (description->max_ua < LEDSTRIP_IDLE_UA ||
	    fwnode_property_count_u32(fwnode, "strip-max-microamp") != 1)
		description->max_ua = 0;

	description->name = ledstrip_group_name(fwnode);
	if (!description->name)
		return -ENOMEM;

	return by_label ? ledstrip_read_labels(fwnode, description) :
			  ledstrip_read_references(&node, description);
}

void ledstrip_free_group(struct ledstrip_group_description *description)
{
	unsigned int i;

	for (i = 0; i < description->count; i++)
		kfree(description->members[i]);
	kfree(description->name);
}

/* Checks the label, and warns of everything in the node that is ignored. */
int ledstrip_read_group_label(struct device *dev, const char **label)
{
	struct ledstrip_node node = { dev, dev_fwnode(dev) };
	u32 max_ua;
	int ret;

	*label = dev_name(dev);
	ret = ledstrip_node_name(&node, "label", LED_MAX_NAME_SIZE - 1, label);

	/* Older releases ignored the limit, so a bad value warns instead of failing the probe. */
	node.lenient = true;
	ledstrip_node_u32(&node, "strip-max-microamp", LEDSTRIP_IDLE_UA, U32_MAX, &max_ua);
	ledstrip_node_applies(&node, "strip-names", !ledstrip_node_has(&node, "strips"),
			      "strips is given too");
	ledstrip_node_finish(&node, ledstrip_group_properties);

	return ret;
}

/*
 * Checks a node with "strip-names" before it has a device. A probe would do so
 * only once all members are there, and would merely warn about a wrong limit.
 */
int ledstrip_check_group(struct fwnode_handle *fwnode)
{
	const char *names[LEDSTRIP_GROUP_MAX_MEMBERS], *label = NULL;
	int count = ledstrip_count_members(fwnode, true), i;
	struct ledstrip_node node = { NULL, fwnode };
	u32 max_ua;

	if (!count || count > LEDSTRIP_GROUP_MAX_MEMBERS)
		return ledstrip_refuse_count(&node, true, count);

	count = fwnode_property_read_string_array(fwnode, "strip-names", names, count);
	for (i = 0; i < count; i++) {
		if (!*names[i])
			return ledstrip_node_refuse(&node, "strip-names",
						    "found an empty name, allowed labels of strips");
		if (match_string(names, i, names[i]) >= 0)
			return ledstrip_node_refuse(&node, "strip-names",
						    "found %s twice, allowed each strip once",
						    names[i]);
	}

	return ledstrip_node_name(&node, "label", LED_MAX_NAME_SIZE - 1, &label) ?:
	       ledstrip_node_u32(&node, "strip-max-microamp", LEDSTRIP_IDLE_UA, U32_MAX, &max_ua);
}
EXPORT_SYMBOL_GPL(ledstrip_check_group);
