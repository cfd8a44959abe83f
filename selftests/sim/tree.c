// SPDX-License-Identifier: GPL-2.0-only
/*
 * Lets each test bring its own device tree nodes. Writing a compiled overlay
 * for the root node to /sys/kernel/debug/spi-sim/tree replaces the one before;
 * writing anything shorter than a header only removes that. The write returns
 * once every probe has ended, asynchronous and deferred ones included.
 */

#include <linux/module.h>
#include <linux/of.h>
#include <linux/of_fdt.h>
#include <linux/of_platform.h>
#include <linux/platform_device.h>
#include <linux/sizes.h>
#include <linux/slab.h>

#include "sim.h"

#define SIM_FDT_HEADER_BYTES	40

static DEFINE_MUTEX(sim_tree_lock);

#ifndef CONFIG_OF

static int sim_tree_remove(void)
{
	return 0;
}

static int sim_tree_add(void *blob, size_t size)
{
	kvfree(blob);

	return -EOPNOTSUPP;
}

#elif defined(CONFIG_OF_OVERLAY)

static int sim_overlay;

static int sim_tree_remove(void)
{
	return sim_overlay ? of_overlay_remove(&sim_overlay) : 0;
}

static int sim_tree_add(void *blob, size_t size)
{
	int ret = of_overlay_fdt_apply(blob, size, &sim_overlay, NULL);

	kvfree(blob);

	return ret;
}

#else

/*
 * Distribution kernels have no overlays, so the nodes are linked in by hand, in
 * front of the root's own children. They are never freed: without reference
 * counts there is no telling who still points at them.
 */
static struct device_node *sim_first_original;

static void sim_tree_publish(struct device_node *node)
{
	if (kobject_add(&node->kobj, &node->parent->kobj, "%s", node->full_name))
		pr_warn("spi-sim: %pOF is missing from sysfs\n", node);
	of_node_clear_flag(node, OF_DETACHED);

	for (node = node->child; node; node = node->sibling)
		sim_tree_publish(node);
}

static void sim_tree_withdraw(struct device_node *node)
{
	struct device_node *child;

	for (child = node->child; child; child = child->sibling)
		sim_tree_withdraw(child);

	/* The phandle cache may still hold the node. */
	node->phandle = 0;
	kobject_del(&node->kobj);
}

/* Last node first, like an overlay. */
static void sim_tree_depopulate(struct device_node *node)
{
	struct platform_device *pdev;

	if (node == sim_first_original)
		return;

	sim_tree_depopulate(node->sibling);
	pdev = of_find_device_by_node(node);
	if (pdev) {
		of_platform_device_destroy(&pdev->dev, NULL);
		put_device(&pdev->dev);
	}
	sim_tree_withdraw(node);
}

static int sim_tree_remove(void)
{
	if (sim_first_original) {
		sim_tree_depopulate(of_root->child);
		of_root->child = sim_first_original;
		sim_first_original = NULL;
	}

	return 0;
}

static int sim_tree_add(void *blob, size_t size)
{
	struct device_node *root, *first, *node, **link;

	if (!of_fdt_unflatten_tree(blob, NULL, &root) || !root->child || !root->child->child)
		return -EINVAL;

	/* The children of /fragment@0/__overlay__ */
	first = root->child->child->child;
	for (link = &first; *link; link = &(*link)->sibling) {
		(*link)->parent = of_root;
		sim_tree_publish(*link);
	}
	sim_first_original = of_root->child;
	*link = sim_first_original;
	of_root->child = first;

	for (node = first; node != sim_first_original; node = node->sibling)
		if (of_get_property(node, "compatible", NULL))
			of_platform_device_create(node, NULL, NULL);

	return 0;
}

#endif

/* The last asynchronous probe may itself set off deferred ones, which take a second wait. */
static void sim_tree_settle(void)
{
	wait_for_device_probe();
	wait_for_device_probe();
}

static ssize_t sim_tree_write(struct file *file, const char __user *from, size_t count,
			      loff_t *unused)
{
	void *blob;
	int ret;

	if (count > SZ_4M)
		return -EFBIG;

	mutex_lock(&sim_tree_lock);
	wait_for_device_probe();
	ret = sim_tree_remove();
	if (!ret && count >= SIM_FDT_HEADER_BYTES) {
		blob = vmemdup_user(from, count);
		ret = IS_ERR(blob) ? PTR_ERR(blob) : sim_tree_add(blob, count);
		sim_tree_settle();
	}
	mutex_unlock(&sim_tree_lock);

	return ret ?: count;
}

static const struct file_operations sim_tree_fops = {
	.owner = THIS_MODULE,
	.write = sim_tree_write,
};

void sim_tree_init(struct dentry *dir)
{
	debugfs_create_file("tree", 0200, dir, NULL, &sim_tree_fops);
}

void sim_tree_exit(void)
{
	sim_tree_remove();
}
