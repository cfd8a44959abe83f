// SPDX-License-Identifier: GPL-2.0-only
/*
 * A regulator with a switch. Files in /sys/kernel/debug/spi-sim/NODE/:
 *
 *   on         whether it is on
 *   on_ns      when it last came on, on CLOCK_MONOTONIC
 *   off_ns     when it last went off
 *   broken     while set, it will not come on
 *   refusals   how often it would not
 *   delay_ms   how long it takes to switch
 */

#include <linux/delay.h>
#include <linux/mod_devicetable.h>
#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/regulator/driver.h>
#include <linux/regulator/of_regulator.h>

#include "sim.h"

struct sim_supply {
	bool on;
	bool broken;
	u32 refusals;
	u32 delay_ms;
	u64 on_ns, off_ns;
};

static struct dentry *sim_supply_root;

static int sim_supply_enable(struct regulator_dev *regulator)
{
	struct sim_supply *supply = rdev_get_drvdata(regulator);

	if (supply->delay_ms)
		msleep(supply->delay_ms);
	supply->on = !READ_ONCE(supply->broken);
	if (supply->on)
		supply->on_ns = ktime_get_ns();
	supply->refusals += !supply->on;

	return supply->on ? 0 : -EREMOTEIO;
}

static int sim_supply_disable(struct regulator_dev *regulator)
{
	struct sim_supply *supply = rdev_get_drvdata(regulator);

	if (supply->delay_ms)
		msleep(supply->delay_ms);
	supply->on = false;
	supply->off_ns = ktime_get_ns();

	return 0;
}

static int sim_supply_is_enabled(struct regulator_dev *regulator)
{
	struct sim_supply *supply = rdev_get_drvdata(regulator);

	return supply->on;
}

static const struct regulator_ops sim_supply_ops = {
	.enable = sim_supply_enable,
	.disable = sim_supply_disable,
	.is_enabled = sim_supply_is_enabled,
};

static const struct regulator_desc sim_supply_desc = {
	.name = "supply-sim",
	.ops = &sim_supply_ops,
	.type = REGULATOR_VOLTAGE,
	.owner = THIS_MODULE,
};

static void sim_supply_remove_files(void *dir)
{
	debugfs_remove(dir);
}

static int sim_supply_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct sim_supply *supply = devm_kzalloc(dev, sizeof(*supply), GFP_KERNEL);
	struct regulator_config config = {
		.dev = dev,
		.init_data = of_get_regulator_init_data(dev, dev->of_node, &sim_supply_desc),
		.driver_data = supply,
		.of_node = dev->of_node,
	};
	struct dentry *dir;

	if (!supply || !config.init_data)
		return -ENOMEM;

	dir = debugfs_create_dir(dev->of_node->full_name, sim_supply_root);
	debugfs_create_bool("broken", 0600, dir, &supply->broken);
	debugfs_create_bool("on", 0400, dir, &supply->on);
	debugfs_create_u32("refusals", 0400, dir, &supply->refusals);
	debugfs_create_u32("delay_ms", 0600, dir, &supply->delay_ms);
	debugfs_create_u64("on_ns", 0400, dir, &supply->on_ns);
	debugfs_create_u64("off_ns", 0400, dir, &supply->off_ns);

	return devm_add_action_or_reset(dev, sim_supply_remove_files, dir) ?:
	       PTR_ERR_OR_ZERO(devm_regulator_register(dev, &sim_supply_desc, &config));
}

static const struct of_device_id sim_supply_of_match[] = {
	{ .compatible = "ledstrip,supply-sim" },
	{ }
};

static struct platform_driver sim_supply_driver = {
	.driver = {
		.name = "supply-sim",
		.of_match_table = sim_supply_of_match,
	},
	.probe = sim_supply_probe,
};

int sim_supply_init(struct dentry *dir)
{
	sim_supply_root = dir;

	return platform_driver_register(&sim_supply_driver);
}

void sim_supply_exit(void)
{
	platform_driver_unregister(&sim_supply_driver);
}
