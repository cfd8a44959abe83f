// SPDX-License-Identifier: GPL-2.0-only
/*
 * Describes LED strips through configfs, on a running system. The interface is
 * in Documentation/ABI/testing/configfs-ledstrip.
 */

#include <linux/module.h>

#include "groups.h"
#include "strips.h"

static const struct config_item_type ledstrip_root_type = {
	.ct_owner = THIS_MODULE,
};

static struct configfs_subsystem ledstrip_subsystem;

static int __init ledstrip_configfs_init(void)
{
	struct config_group *root = &ledstrip_subsystem.su_group;

	mutex_init(&ledstrip_subsystem.su_mutex);
	config_group_init_type_name(root, "ledstrip", &ledstrip_root_type);

	return ledstrip_strips_init(root) ?: ledstrip_groups_init(root) ?:
	       configfs_register_subsystem(&ledstrip_subsystem);
}
module_init(ledstrip_configfs_init);

/* Each description holds a reference to the module, so none is left by now. */
static void __exit ledstrip_configfs_exit(void)
{
	configfs_unregister_subsystem(&ledstrip_subsystem);
}
module_exit(ledstrip_configfs_exit);

MODULE_DESCRIPTION("Addressable LED strips described through configfs");
MODULE_LICENSE("GPL");
