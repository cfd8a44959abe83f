// SPDX-License-Identifier: GPL-2.0-only
/*
 * A simulated controller that has no firmware node, like a USB adapter. Writing
 * "N PROFILE" to /sys/kernel/debug/spi-sim/adapter plugs it in as busN. Any
 * write first unplugs the one before, and an empty line does only that.
 */

#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/spi/spi.h>

#include "sim.h"

static struct platform_device *sim_adapter;
static DEFINE_MUTEX(sim_adapter_lock);

/* Linux's spi-ch341 puts a device on its bus for which there is no driver. */
static int sim_adapter_add_placeholder(void)
{
	struct device *dev = device_find_any_child(&sim_adapter->dev);
	struct spi_board_info info = { "spi-ch341a" };
	struct spi_device *spi;

	if (!dev)
		return -ENODEV;

	spi = spi_new_device(container_of(dev, struct spi_controller, dev), &info);
	put_device(dev);

	return spi ? 0 : -ENODEV;
}

static int sim_adapter_plug(int number, const char *name)
{
	const struct sim_profile *profile = sim_profile_find(name);
	struct platform_device *pdev;

	if (!profile || !profile->driver)
		return -EINVAL;

	pdev = platform_device_register_data(NULL, profile->driver, number, name, strlen(name) + 1);
	if (IS_ERR(pdev))
		return PTR_ERR(pdev);
	sim_adapter = pdev;

	return strcmp(profile->driver, "spi-ch341") ? 0 : sim_adapter_add_placeholder();
}

static ssize_t sim_adapter_write(struct file *file, const char __user *from, size_t count,
				 loff_t *position)
{
	char line[32] = "", name[sizeof(line)];
	int number, ret;

	ret = simple_write_to_buffer(line, sizeof(line) - 1, position, from, count);
	if (ret < 0)
		return ret;

	mutex_lock(&sim_adapter_lock);
	sim_adapter_exit();
	ret = sscanf(line, "%d %s", &number, name) == 2 ? sim_adapter_plug(number, name) : 0;
	mutex_unlock(&sim_adapter_lock);

	return ret ?: count;
}

static const struct file_operations sim_adapter_fops = {
	.owner = THIS_MODULE,
	.write = sim_adapter_write,
};

void sim_adapter_init(struct dentry *dir)
{
	debugfs_create_file("adapter", 0200, dir, NULL, &sim_adapter_fops);
}

void sim_adapter_exit(void)
{
	platform_device_unregister(sim_adapter);
	sim_adapter = NULL;
}
