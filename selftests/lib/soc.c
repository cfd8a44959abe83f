// SPDX-License-Identifier: GPL-2.0-only
#include "soc.h"

/* As in controllers/soc/soc.h. */
#define ADDRESS(block)	(0x0c000000 + 0x1000 * (block))
#define LINE(block)	(8 * (block))

/* The phandles in controllers/dma.dts. */
#define BCM2835_DMA	0xd001
#define DW_DMA		0xd002

#define TX_RX		"\"tx\", \"rx\""

const struct soc_controller soc_bcm2835 = {
	"brcm,bcm2835-spi", 250000000, "\"core\", \"unused\"", TX_RX, BCM2835_DMA,
};

const struct soc_controller soc_dw = {
	"snps,dw-apb-ssi", 200000000, "\"ssi_clk\", \"pclk\"", TX_RX, DW_DMA,
};

const struct soc_controller soc_rockchip = {
	"rockchip,rk3066-spi", 200000000, "\"spiclk\", \"apb_pclk\"", TX_RX, DW_DMA,
};

const struct soc_controller soc_sun6i = {
	"allwinner,sun8i-h3-spi", 24000000, "\"ahb\", \"mod\"", TX_RX, DW_DMA,
};

const struct soc_controller soc_omap = {
	"ti,omap4-mcspi", 48000000, "\"fck\", \"unused\"", "\"tx0\", \"rx0\"", DW_DMA,
};

static char *bus_node(const struct soc_controller *controller, int number, const char *child)
{
	char *clocks = str("model,clock-hz = <%u>; clocks = <&soc %d &soc %d>; clock-names = %s;",
			   controller->clock_hz, number, number, controller->clock_names);
	char *wires = str("reg = <%#x 0x1000>; interrupts = <%d>; resets = <&soc %d>;",
			  ADDRESS(number), LINE(number), number);
	char *dma = "";

	if (controller->dma_names)
		dma = str("dmas = <%u %d>, <%u %d>; dma-names = %s;", controller->dma,
			  2 * number + 1, controller->dma, 2 * number + 2, controller->dma_names);

	return str("spi@%x { compatible = \"%s\"; num-cs = <1>; %s %s %s %s %s };", ADDRESS(number),
		   controller->compatible, clocks, wires, dma, CHILDREN, child);
}

char *soc_node(const struct soc_controller *controller, char * const *children, int count)
{
	char *nodes = "";

	for (int i = 0; i < count; i++)
		nodes = str("%s %s", nodes, bus_node(controller, i, children[i]));

	/* spi-bcm2835 takes its DMA address from the first cell of reg, so there is only one. */
	return str("soc: soc { compatible = \"ledstrip,soc-model\"; %s %s %s %s };",
		   "#address-cells = <1>; #size-cells = <1>; ranges = <0 0 0 0x10000000>;",
		   "interrupt-controller; #interrupt-cells = <1>;",
		   "#clock-cells = <1>; #reset-cells = <1>;", nodes);
}

char *soc_strip(int number, const char *chip, unsigned int pixels, const char *properties)
{
	struct model *model = model_new(chip, 0);

	return str("strip%d: s@0 { compatible = \"%s\"; reg = <0>; %s %s };", number,
		   model ? model->part.compatible : chip,
		   str("label = \"s%d\"; chain-length = <%u>;", number, pixels), properties);
}

struct rig *soc_load(const struct soc_controller *controller, const char *chip,
		     unsigned int pixels, const char *properties)
{
	char *strip = soc_strip(0, chip, pixels, properties);

	tree_load(soc_node(controller, &strip, 1));

	return rig_attach("s0", 0, chip);
}

char *soc_device(int number)
{
	return str("%x.spi", ADDRESS(number));
}
