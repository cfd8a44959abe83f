// SPDX-License-Identifier: GPL-2.0-only
/*
 * A modelled SoC, on which the kernel's own SPI and DMA drivers run unchanged.
 *
 * A node with compatible "ledstrip,soc-model" provides interrupts, clocks and
 * resets. Its child at SOC_BASE + N * BLOCK_BYTES gets the register model for
 * its compatible, clock N at "model,clock-hz", reset N, and the interrupt lines
 * from N * BLOCK_LINES. dma.dts is one such node, and lib/soc.c writes another
 * for each test. An SPI block has these files in /sys/kernel/debug/spi-sim/busN/:
 *
 *   capture0   see sim/record.h; there is a record for each run of bytes without a pause
 *   keep       record at most so many bytes of each
 *   lose_irq   1 loses the interrupt that ends the next DMA transfer; 0 then
 *              delivers it after all, if a driver is still waiting
 *
 * The benchmark leaves out the times in /sys/kernel/debug/spi-sim/soc/:
 *
 *   wait_ns    spent by drivers that poll until a FIFO has drained after DMA
 *   model_ns   spent in the models, apart from that
 */

#include <linux/irq.h>
#include <linux/irqdomain.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/of_platform.h>
#include <linux/platform_device.h>

#include "soc.h"

/* What one "ledstrip,soc-model" node has added to the SoC. */
struct node {
	struct irq_domain *domain;
	struct block *blocks[SOC_BLOCKS];
	struct dentry *dirs[SOC_BLOCKS];
};

static const struct block_ops * const node_models[] = {
	&bcm2835_spi_ops.block, &dw_spi_ops.block, &omap_spi_ops.block, &rockchip_spi_ops.block,
	&sun6i_spi_ops.block, &bcm2835_dma_ops, &dw_dma_ops,
};

static void node_irq_mask(struct irq_data *data)
{
	soc_mask_line(data->hwirq, true);
}

static void node_irq_unmask(struct irq_data *data)
{
	soc_mask_line(data->hwirq, false);
}

static const struct irq_chip node_irq_chip = {
	.name = "soc-model",
	.irq_mask = node_irq_mask,
	.irq_unmask = node_irq_unmask,
};

static int node_irq_map(struct irq_domain *domain, unsigned int irq, irq_hw_number_t line)
{
	irq_set_chip_and_handler(irq, &node_irq_chip, handle_simple_irq);

	return 0;
}

static const struct irq_domain_ops node_irq_ops = {
	.map = node_irq_map,
	.xlate = irq_domain_xlate_onecell,
};

static int node_set_lose_irq(void *port, u64 value)
{
	soc_set_lose_irq(port, value);

	return 0;
}
DEFINE_DEBUGFS_ATTRIBUTE(node_lose_irq_fops, NULL, node_set_lose_irq, "%llu\n");

/* The tests look for a bus's files in the simulator's directory. */
static struct dentry *node_create_dir(const char *name)
{
	struct dentry *parent = debugfs_lookup("spi-sim", NULL);
	struct dentry *dir = debugfs_create_dir(name, parent);

	dput(parent);

	return dir;
}

static int node_add_block(struct device *dev, struct node *node, struct device_node *child)
{
	const struct block_ops *ops = NULL;
	u32 address = 0, number, i;
	struct block *block;
	char name[16];

	for (i = 0; i < ARRAY_SIZE(node_models); i++)
		if (of_device_is_compatible(child, node_models[i]->compatible))
			ops = node_models[i];
	of_property_read_u32(child, "reg", &address);
	number = (address - SOC_BASE) / BLOCK_BYTES;
	if (!ops || number >= SOC_BLOCKS)
		return dev_err_probe(dev, -EINVAL, "%pOF has no model, or a bad address\n", child);

	block = devm_kzalloc(dev, ops->size, GFP_KERNEL);
	if (!block)
		return -ENOMEM;
	block->ops = ops;
	block->domain = node->domain;
	of_property_read_u32(child, "model,clock-hz", &block->clock_hz);
	if (soc_add_block(number, block))
		return dev_err_probe(dev, -EBUSY, "the address of %pOF is taken\n", child);
	node->blocks[number] = block;
	if (!ops->is_port)
		return 0;

	snprintf(name, sizeof(name), "bus%u", number);
	node->dirs[number] = node_create_dir(name);
	debugfs_create_file_unsafe("lose_irq", 0200, node->dirs[number], to_port(block),
				   &node_lose_irq_fops);

	return port_init(to_port(block), node->dirs[number]);
}

static void node_remove_block(struct node *node, unsigned int number)
{
	debugfs_remove(node->dirs[number]);
	soc_remove_block(number);
	if (node->blocks[number]->ops->is_port)
		port_free(to_port(node->blocks[number]));
}

static void node_free(void *data)
{
	struct node *node = data;
	unsigned int i;

	for (i = 0; i < SOC_BLOCKS; i++)
		if (node->blocks[i])
			node_remove_block(node, i);
	for (i = 0; i < SOC_LINES; i++)
		irq_dispose_mapping(irq_find_mapping(node->domain, i));
	irq_domain_remove(node->domain);
}

static int node_add_blocks(struct device *dev, struct node *node)
{
	struct device_node *child;
	int ret = 0;

	node->domain = irq_domain_create_linear(dev_fwnode(dev), SOC_LINES, &node_irq_ops, NULL);
	if (!node->domain)
		return -ENOMEM;

	for_each_child_of_node(dev->of_node, child)
		ret = ret ?: node_add_block(dev, node, child);

	return devm_add_action_or_reset(dev, node_free, node) ?: ret;
}

static int node_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct node *node = devm_kzalloc(dev, sizeof(*node), GFP_KERNEL);

	if (!node)
		return -ENOMEM;

	return node_add_blocks(dev, node) ?: devm_soc_clocks_register(dev, node->blocks) ?:
	       devm_of_platform_populate(dev);
}

static const struct of_device_id node_of_match[] = {
	{ .compatible = "ledstrip,soc-model" },
	{ }
};

static struct platform_driver node_driver = {
	.driver = {
		.name = "soc-model",
		.of_match_table = node_of_match,
	},
	.probe = node_probe,
};

/* There is no exit, because dw-axi-dmac does not survive being unbound. */
static int __init node_init(void)
{
	soc_init(node_create_dir("soc"));

	return platform_driver_register(&node_driver);
}
module_init(node_init);

MODULE_DESCRIPTION("Register models of SPI and DMA controllers for the ledstrip tests");
MODULE_LICENSE("GPL");
