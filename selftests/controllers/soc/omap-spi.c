// SPDX-License-Identifier: GPL-2.0-only
/* The first chip select of TI's McSPI, as on the BeagleBone, for transmit-only transfers. */

#include "soc.h"

#define IRQSTATUS	0x118
#define   IRQ_EOW	BIT(17)
#define CHCONF		0x12c
#define   CONF_MODE	GENMASK(1, 0)
#define   CONF_CLKD	GENMASK(5, 2)
#define   CONF_DMAW	BIT(14)
#define   CONF_FFET	BIT(27)
#define   CONF_CLKG	BIT(29)
#define CHSTAT		0x130
#define   STAT_TXS	BIT(1)
#define   STAT_EOT	BIT(2)
#define   STAT_TXFFE	BIT(3)
#define CHCTRL		0x134
#define   CTRL_EN	BIT(0)
#define   CTRL_EXTCLK	GENMASK(15, 8)
#define TX		0x138
#define XFERLEVEL	0x17c
#define   XFER_WCNT	GENMASK(31, 16)

static struct port_setup omap_spi_decode(struct port *port)
{
	struct block *block = &port->block;
	u32 conf = REG(block, CHCONF), ctrl = REG(block, CHCTRL);
	u32 clkd = FIELD_GET(CONF_CLKD, conf), depth = conf & CONF_FFET ? PORT_FIFO_BYTES : 1;

	return (struct port_setup){
		.enabled = ctrl & CTRL_EN,
		.hz = conf & CONF_CLKG ?
		      block->clock_hz / (16 * FIELD_GET(CTRL_EXTCLK, ctrl) + clkd + 1) :
		      block->clock_hz >> clkd,
		.mode = FIELD_GET(CONF_MODE, conf),
		.depth = depth,
		.counted = conf & CONF_FFET,
		.dma = ctrl & CTRL_EN && conf & CONF_DMAW,
		.dma_level = depth - 1,
	};
}

static void omap_spi_count_done(struct port *port)
{
	REG(&port->block, IRQSTATUS) |= IRQ_EOW;
}

static u32 omap_spi_read(struct block *block, u32 offset)
{
	struct port *port = to_port(block);

	if (offset != CHSTAT)
		return REG(block, offset);

	return (port_tx_level(port) < port->setup.depth ? STAT_TXS : 0) |
	       (port->busy ? 0 : STAT_EOT) | (port_tx_level(port) ? 0 : STAT_TXFFE);
}

static void omap_spi_write(struct block *block, u32 offset, u32 value, u32 old)
{
	struct port *port = to_port(block);

	if (offset == IRQSTATUS)
		REG(block, IRQSTATUS) = old & ~value;
	else if (offset == CHCTRL && !(value & CTRL_EN))
		port_flush_tx(port);
	else if (offset == XFERLEVEL)
		port->count = FIELD_GET(XFER_WCNT, value);
	else if (offset == TX)
		port_push(port, value);
}

/* As the host of the bus, the driver polls. */
static u8 omap_spi_lines(struct block *block)
{
	return 0;
}

const struct port_ops omap_spi_ops = {
	.block = {
		.compatible = "ti,omap4-mcspi",
		.size = sizeof(struct port),
		.is_port = true,
		.read = omap_spi_read,
		.write = omap_spi_write,
		.lines = omap_spi_lines,
	},
	.fifo = TX,
	.decode = omap_spi_decode,
	.count_done = omap_spi_count_done,
};
