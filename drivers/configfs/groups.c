// SPDX-License-Identifier: GPL-2.0-only
/* The directory "groups": each directory in it becomes a platform device for the group driver. */

#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/slab.h>

#include "../describe/group.h"
#include "groups.h"
#include "live.h"
#include "nodes.h"

/**
 * struct ledstrip_group_item - a group's directory
 * @live: its properties, and the files that strips have too
 * @pdev: the device of the description in effect, or NULL
 */
struct ledstrip_group_item {
	struct ledstrip_live live;
	struct platform_device *pdev;
};

static struct ledstrip_group_item *to_ledstrip_group_item(struct ledstrip_live *live)
{
	return container_of(live, struct ledstrip_group_item, live);
}

/* Succeeds if the group is bound, or waits for a member. */
static int ledstrip_group_result(struct ledstrip_live *live, struct device *dev)
{
	struct device_driver *driver = driver_find(LEDSTRIP_GROUP_DRIVER, &platform_bus_type);
	int ret;

	if (live->report.error[0])
		return -EINVAL;

	/* Registering a device does not say how its probe ended, but this does. */
	ret = device_driver_attach(driver, dev);

	return ret == -EAGAIN || READ_ONCE(dev->driver) ? 0 : ret;
}

static int ledstrip_group_replace(struct ledstrip_live *live, const struct software_node *node)
{
	struct platform_device_info info = {
		.name = LEDSTRIP_GROUP_DRIVER,
		.id = PLATFORM_DEVID_AUTO,
		.properties = node->properties,
	};
	struct ledstrip_group_item *group = to_ledstrip_group_item(live);
	struct platform_device *pdev;
	int ret;

	/* The old device stays until the new one is there, so that its limit does too. */
	if (group->pdev)
		device_release_driver(&group->pdev->dev);

	pdev = platform_device_register_full(&info);
	ret = PTR_ERR_OR_ZERO(pdev) ?: ledstrip_group_result(live, &pdev->dev);
	if (!ret)
		swap(group->pdev, pdev);
	platform_device_unregister(pdev);
	if (ret && group->pdev && device_attach(&group->pdev->dev) < 0)
		dev_warn(&group->pdev->dev, "cannot bind the group again\n");

	return ret;
}

static int ledstrip_group_apply(struct ledstrip_live *live)
{
	struct ledstrip_nodes *nodes;
	int ret;

	if (!IS_ENABLED(CONFIG_LEDS_STRIP_GROUP)) {
		ledstrip_err(NULL, "the driver was built without CONFIG_LEDS_STRIP_GROUP\n");
		return -EOPNOTSUPP;
	}

	nodes = ledstrip_nodes_create(&live->directory, NULL);
	if (IS_ERR(nodes))
		return PTR_ERR(nodes);

	/* The device gets a copy of the node. */
	ret = ledstrip_check_group(software_node_fwnode(nodes->node)) ?:
	      ledstrip_group_replace(live, nodes->node);
	ledstrip_nodes_destroy(nodes);

	return ret;
}

static void ledstrip_group_end(struct ledstrip_live *live)
{
	struct ledstrip_group_item *group = to_ledstrip_group_item(live);

	platform_device_unregister(group->pdev);
	group->pdev = NULL;
}

static bool ledstrip_group_is_live(struct ledstrip_live *live)
{
	return to_ledstrip_group_item(live)->pdev;
}

static const struct ledstrip_live_ops ledstrip_group_live_ops = {
	.apply = ledstrip_group_apply,
	.end = ledstrip_group_end,
	.is_live = ledstrip_group_is_live,
};

static void ledstrip_group_release(struct config_item *item)
{
	struct ledstrip_group_item *group = to_ledstrip_group_item(to_ledstrip_live(item));

	ledstrip_directory_free(&group->live.directory);
	kfree(group);
}

static struct configfs_item_operations ledstrip_group_item_ops = {
	.release = ledstrip_group_release,
};

static struct ledstrip_directory_type ledstrip_group_type = {
	.type.ct_item_ops = &ledstrip_group_item_ops,
	.properties = ledstrip_group_properties,
};

static struct config_group *ledstrip_group_make(struct config_group *parent, const char *name)
{
	struct ledstrip_group_item *group = kzalloc(sizeof(*group), GFP_KERNEL);

	if (!group)
		return ERR_PTR(-ENOMEM);

	group->live.ops = &ledstrip_group_live_ops;
	ledstrip_directory_init(&group->live.directory, name, &ledstrip_group_type);

	return &group->live.directory.group;
}

static struct configfs_group_operations ledstrip_groups_group_ops = {
	.make_group = ledstrip_group_make,
	.drop_item = ledstrip_live_drop,
};

static const struct config_item_type ledstrip_groups_type = {
	.ct_group_ops = &ledstrip_groups_group_ops,
	.ct_owner = THIS_MODULE,
};

/* Adds the directory "groups" to @root, which is not registered yet. */
int ledstrip_groups_init(struct config_group *root)
{
	static struct configfs_attribute *const files[] = {
		&ledstrip_attr_live, &ledstrip_attr_error, &ledstrip_attr_warnings, NULL
	};
	static struct config_group groups;

	config_group_init_type_name(&groups, "groups", &ledstrip_groups_type);
	configfs_add_default_group(&groups, root);

	return ledstrip_directory_type_init(&ledstrip_group_type, files);
}
