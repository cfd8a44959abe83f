// SPDX-License-Identifier: GPL-2.0-only
/*
 * The led-strip-group platform driver: strips on several buses as one frame.
 *
 * A group is bound only while all of its members are. It defers its probe until
 * they have come, and device links then unbind it ahead of a member. That
 * member's next probe brings the group back.
 */

#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/slab.h>

#include "../class/class.h"
#include "../describe/property.h"
#include "driver.h"
#include "group.h"
#include "roster.h"

/* The last reference to the class device frees all of it. */
struct ledstrip_group_device {
	struct ledstrip_classdev classdev;
	struct ledstrip_group group;
};

static ssize_t members_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct ledstrip_group *group = to_ledstrip_group(dev_get_drvdata(dev));
	int length = 0, i;

	for (i = 0; i < group->count; i++)
		length += sysfs_emit_at(buf, length, "%s\n",
					ledstrip_picture_label(group->pictures[i]));

	return length;
}
static DEVICE_ATTR_RO(members);

static struct attribute *ledstrip_members_attrs[] = {
	&dev_attr_members.attr,
	NULL
};
ATTRIBUTE_GROUPS(ledstrip_members);

static int ledstrip_group_check(struct device *dev, struct ledstrip_picture **pictures, int count)
{
	struct ledstrip_node node = { dev, dev_fwnode(dev) };
	int i, earlier;

	for (i = 0; i < count; i++) {
		const char *label = ledstrip_picture_label(pictures[i]);

		for (earlier = 0; earlier < i; earlier++)
			if (pictures[earlier] == pictures[i])
				return ledstrip_node_refuse(&node, "strips",
							    "found %s twice, allowed each strip once",
							    label);

		if (pictures[i]->display.channels != pictures[0]->display.channels)
			return ledstrip_node_refuse(&node, "strips",
						    "found %u channels on %s and %u on %s, allowed the same channels on all",
						    pictures[0]->display.channels,
						    ledstrip_picture_label(pictures[0]),
						    pictures[i]->display.channels, label);
	}

	return 0;
}

static void ledstrip_group_release(struct ledstrip_classdev *classdev)
{
	struct ledstrip_group_device *device = container_of(classdev, typeof(*device), classdev);

	ledstrip_group_free(&device->group);
	kfree(device);
}

static void ledstrip_group_unbind(void *group)
{
	ledstrip_group_close(group);
}

static int ledstrip_group_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct ledstrip_group_device *device;
	struct ledstrip_roster *roster;
	struct ledstrip_budget *budget;
	struct ledstrip_group *group;
	const char *label;
	int ret, count;
	u32 max_ua;

	roster = ledstrip_roster_of(dev);
	if (IS_ERR(roster))
		return PTR_ERR(roster);

	device = kzalloc(sizeof(*device), GFP_KERNEL);
	if (!device)
		return -ENOMEM;
	group = &device->group;

	ret = devm_ledstrip_classdev_init(dev, &device->classdev, ledstrip_group_release);
	if (ret)
		return ret;

	count = ledstrip_roster_link(roster, group->pictures);
	if (count < 0)
		return count;

	/* Reading only once all have come keeps each arrival from repeating a warning. */
	ret = ledstrip_read_group_label(dev, &label) ?:
	      devm_ledstrip_classdev_claim(&device->classdev, label) ?:
	      ledstrip_group_check(dev, group->pictures, count);
	if (ret)
		return ret;

	budget = ledstrip_roster_claim(roster, &max_ua);
	if (IS_ERR(budget))
		return PTR_ERR(budget);

	ledstrip_group_init(group, count, budget, max_ua);

	return devm_add_action_or_reset(dev, ledstrip_group_unbind, group) ?:
	       devm_ledstrip_classdev_add(&device->classdev, &group->display,
					  ledstrip_members_groups);
}

static const struct of_device_id ledstrip_group_of_match[] = {
	{ .compatible = LEDSTRIP_GROUP_COMPATIBLE },
	{ }
};
MODULE_DEVICE_TABLE(of, ledstrip_group_of_match);

static struct platform_driver ledstrip_group_driver = {
	.driver = {
		.name = LEDSTRIP_GROUP_DRIVER,
		.of_match_table = ledstrip_group_of_match,
	},
	.probe = ledstrip_group_probe,
};

int ledstrip_group_register(void)
{
	return platform_driver_register(&ledstrip_group_driver);
}

void ledstrip_group_unregister(void)
{
	platform_driver_unregister(&ledstrip_group_driver);
}
