// SPDX-License-Identifier: GPL-2.0-only
/* An input clock and a reset line for each block. */

#include <linux/clk-provider.h>
#include <linux/reset-controller.h>

#include "soc.h"

/* Only spi-sun6i sets its clock, which Allwinner's H3 divides from this PLL. */
#define CLOCK_PLL_HZ	600000000UL

struct clock {
	struct clk_hw hw;
	struct block *block;
};

static unsigned long clock_recalc_rate(struct clk_hw *hw, unsigned long parent_hz)
{
	return container_of(hw, struct clock, hw)->block->clock_hz;
}

static int clock_determine_rate(struct clk_hw *hw, struct clk_rate_request *request)
{
	request->rate = CLOCK_PLL_HZ / DIV_ROUND_UP(CLOCK_PLL_HZ, request->rate);

	return 0;
}

static int clock_set_rate(struct clk_hw *hw, unsigned long hz, unsigned long parent_hz)
{
	container_of(hw, struct clock, hw)->block->clock_hz = hz;

	return 0;
}

static const struct clk_ops clock_ops = {
	.recalc_rate = clock_recalc_rate,
	.determine_rate = clock_determine_rate,
	.set_rate = clock_set_rate,
};

static struct clk_hw *devm_clock_register(struct device *dev, struct block *block,
					  unsigned int number)
{
	struct clock *clock = devm_kzalloc(dev, sizeof(*clock), GFP_KERNEL);
	char name[16];
	int ret;

	if (!clock)
		return ERR_PTR(-ENOMEM);

	snprintf(name, sizeof(name), "soc-model-%u", number);
	clock->block = block;
	clock->hw.init = &(struct clk_init_data){ .name = name, .ops = &clock_ops };
	ret = devm_clk_hw_register(dev, &clock->hw);

	return ret ? ERR_PTR(ret) : &clock->hw;
}

/* spi-sun6i sets every register for each transfer, so a reset has nothing to undo. */
static int reset_ignore(struct reset_controller_dev *resets, unsigned long number)
{
	return 0;
}

static const struct reset_control_ops reset_ops = {
	.assert = reset_ignore,
	.deassert = reset_ignore,
};

int devm_soc_clocks_register(struct device *dev, struct block **blocks)
{
	struct reset_controller_dev *resets = devm_kzalloc(dev, sizeof(*resets), GFP_KERNEL);
	struct clk_hw_onecell_data *clocks;
	unsigned int i;

	clocks = devm_kzalloc(dev, struct_size(clocks, hws, SOC_BLOCKS), GFP_KERNEL);
	if (!clocks || !resets)
		return -ENOMEM;

	clocks->num = SOC_BLOCKS;
	for (i = 0; i < SOC_BLOCKS; i++) {
		if (blocks[i])
			clocks->hws[i] = devm_clock_register(dev, blocks[i], i);
		if (IS_ERR(clocks->hws[i]))
			return PTR_ERR(clocks->hws[i]);
	}

	resets->ops = &reset_ops;
	resets->of_node = dev->of_node;
	resets->nr_resets = SOC_BLOCKS;

	return devm_of_clk_add_hw_provider(dev, of_clk_hw_onecell_get, clocks) ?:
	       devm_reset_controller_register(dev, resets);
}
