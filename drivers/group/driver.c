// SPDX-License-Identifier: GPL-2.0-only
/*
 * The led-strip-group platform driver: strips on several buses as one frame.
 *
 * A group is bound only while all of its members are. It defers its probe until
 * they have come; device links then unbind it ahead of a member, and bring it
 * back with that member.
 */

#include <linux/module.h>
#include <linux/of_platform.h>
#include <linux/platform_device.h>
#include <linux/slab.h>
#include <linux/uleds.h>

#include "../class/class.h"
#include "../describe/property.h"
#include "../strip.h"
#include "driver.h"
#include "group.h"
#include "node.h"

/**
 * struct ledstrip_group - a group
 * @classdev: its last reference frees all of this
 * @joint: the members' pictures as one
 * @count: of members
 * @strips: their devices, each with a reference
 * @pictures: likewise, as open files outlive the binding
 */
struct ledstrip_group {
	struct ledstrip_classdev classdev;
	struct ledstrip_joint joint;
	int count;
	struct device *strips[LEDSTRIP_JOINT_MAX_MEMBERS];
	struct ledstrip_picture *pictures[LEDSTRIP_JOINT_MAX_MEMBERS];
};

static void ledstrip_group_free(struct ledstrip_classdev *classdev)
{
	struct ledstrip_group *group = container_of(classdev, struct ledstrip_group, classdev);
	int i;

	for (i = 0; i < group->count; i++) {
		if (group->pictures[i])
			ledstrip_put_picture(group->pictures[i]);
		put_device(group->strips[i]);
	}
	kfree(group);
}

/* Finds the members once all are bound, unless the list can never be satisfied. */
static int ledstrip_group_find(struct device *dev, struct ledstrip_group *group)
{
	int count = ledstrip_of_group_count(dev->of_node);
	int strips = ledstrip_of_group_strips(dev->of_node);
	struct device_node *node;
	int ret = 0;

	if (!count || count > LEDSTRIP_JOINT_MAX_MEMBERS) {
		dev_err(dev, "strips: found %d phandles, allowed 1 to %d\n", count,
			LEDSTRIP_JOINT_MAX_MEMBERS);
		return -EINVAL;
	}

	if (strips != count) {
		node = of_parse_phandle(dev->of_node, "strips", strips);
		dev_err(dev, "strips: found %pOF as entry %d, allowed only LED strips\n", node,
			strips);
		of_node_put(node);
		return -EINVAL;
	}

	for (; group->count < count && !ret; group->count++) {
		node = of_parse_phandle(dev->of_node, "strips", group->count);
		group->strips[group->count] = driver_find_device_by_of_node(&ledstrip_driver.driver,
									    node);
		if (!group->strips[group->count])
			ret = dev_err_probe(dev, -EPROBE_DEFER, "strips: waiting for %pOF\n", node);
		of_node_put(node);
	}

	return ret;
}

/* Once it is linked, a strip stays bound for as long as the group does. */
static int ledstrip_group_link(struct device *dev, struct ledstrip_group *group, int i)
{
	struct device *strip = group->strips[i], *bound;
	struct device_link *link = device_link_add(dev, strip, DL_FLAG_AUTOPROBE_CONSUMER);

	if (!link)
		return dev_err_probe(dev, -EINVAL, "cannot link to %s\n", dev_name(strip));

	/* Since it was found, the strip may have begun to leave, or even to probe again. */
	bound = driver_find_device_by_of_node(&ledstrip_driver.driver, strip->of_node);
	put_device(bound);
	if (bound != strip || READ_ONCE(link->status) != DL_STATE_CONSUMER_PROBE)
		return -EPROBE_DEFER;

	group->pictures[i] = ledstrip_get_picture(strip);

	return 0;
}

static int ledstrip_group_read(struct device *dev, const char **label, u32 *max_ua)
{
	struct ledstrip_node node = { dev, dev_fwnode(dev) };
	int ret;

	*label = dev_name(dev);
	ret = ledstrip_node_name(&node, "label", LED_MAX_NAME_SIZE - 1, label);

	/* Nodes with this bound before it meant anything, so a wrong one is only named. */
	node.lenient = true;
	ledstrip_node_u32(&node, "strip-max-microamp", LEDSTRIP_IDLE_UA, U32_MAX, max_ua);
	ledstrip_node_finish(&node, ledstrip_group_properties);

	return ret;
}

static const char *ledstrip_group_label(struct ledstrip_group *group, int i)
{
	return dev_name(group->pictures[i]->client.owner);
}

static int ledstrip_group_add(struct device *dev, struct ledstrip_group *group, int i)
{
	u8 channels = group->pictures[i]->display.channels;
	const char *label = ledstrip_group_label(group, i);
	int earlier;

	for (earlier = 0; earlier < i; earlier++) {
		if (group->strips[earlier] == group->strips[i]) {
			dev_err(dev, "strips: found %s twice, allowed each strip once\n", label);
			return -EINVAL;
		}
	}

	if (channels != group->joint.display.channels) {
		dev_err(dev,
			"strips: found %u channels on %s and %u on %s, allowed the same channels on all\n",
			group->joint.display.channels, ledstrip_group_label(group, 0), channels,
			label);
		return -EINVAL;
	}

	if (!ledstrip_joint_add(&group->joint, group->pictures[i])) {
		dev_err(dev, "strips: found %s, which is in another group, allowed one group each\n",
			label);
		return -EBUSY;
	}

	return 0;
}

/* The supply that the node speaks of is still there, even if the group was refused. */
static void ledstrip_group_close(void *data)
{
	struct ledstrip_group *group = data;

	ledstrip_joint_close(&group->joint, group->joint.display.max_ua / group->count);
}

static int ledstrip_group_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct ledstrip_group *group;
	const char *label;
	u32 max_ua = 0;
	int ret, i;

	group = kzalloc(sizeof(*group), GFP_KERNEL);
	if (!group)
		return -ENOMEM;

	/* Reading only once all have come keeps each arrival from repeating a warning. */
	ret = devm_ledstrip_classdev_init(dev, &group->classdev, ledstrip_group_free) ?:
	      ledstrip_group_find(dev, group) ?:
	      ledstrip_group_read(dev, &label, &max_ua) ?:
	      devm_ledstrip_classdev_claim(&group->classdev, label);
	for (i = 0; !ret && i < group->count; i++)
		ret = ledstrip_group_link(dev, group, i);
	if (ret)
		return ret;

	ledstrip_joint_init(&group->joint, group->pictures[0]->display.channels, max_ua);
	ret = devm_add_action_or_reset(dev, ledstrip_group_close, group);
	for (i = 0; i < group->count && !ret; i++)
		ret = ledstrip_group_add(dev, group, i);
	if (ret)
		return ret;

	ledstrip_joint_start(&group->joint);

	return devm_ledstrip_classdev_add(&group->classdev, &group->joint.display, NULL);
}

static const struct of_device_id ledstrip_group_of_match[] = {
	{ .compatible = LEDSTRIP_GROUP_COMPATIBLE },
	{ }
};
MODULE_DEVICE_TABLE(of, ledstrip_group_of_match);

static struct platform_driver ledstrip_group_driver = {
	.driver = {
		.name = "leds-strip-group",
		.of_match_table = ledstrip_group_of_match,
	},
	.probe = ledstrip_group_probe,
};

/* A link goes when its strip's device does, so each new device is linked to its group. */
static int ledstrip_group_notify(struct notifier_block *block, unsigned long action, void *data)
{
	struct device_node *node = NULL;
	struct device *strip = data;

	if (action != BUS_NOTIFY_ADD_DEVICE || !strip->of_node)
		return NOTIFY_DONE;

	while ((node = ledstrip_of_group_next(node, strip->of_node))) {
		struct platform_device *group = of_find_device_by_node(node);

		if (group && !device_link_add(&group->dev, strip, DL_FLAG_AUTOPROBE_CONSUMER))
			dev_warn(&group->dev, "cannot link to %s\n", dev_name(strip));
		platform_device_put(group);
	}

	return NOTIFY_OK;
}

static struct notifier_block ledstrip_group_notifier = {
	.notifier_call = ledstrip_group_notify,
};

int ledstrip_group_register(void)
{
	int ret;

	ret = bus_register_notifier(&spi_bus_type, &ledstrip_group_notifier);
	if (ret)
		return ret;

	ret = platform_driver_register(&ledstrip_group_driver);
	if (ret)
		bus_unregister_notifier(&spi_bus_type, &ledstrip_group_notifier);

	return ret;
}

void ledstrip_group_unregister(void)
{
	platform_driver_unregister(&ledstrip_group_driver);
	bus_unregister_notifier(&spi_bus_type, &ledstrip_group_notifier);
}
