// SPDX-License-Identifier: GPL-2.0-only
/* The SPI block of Allwinner's H3, for transfers that discard what they receive. */

#include "soc.h"

#define GBL_CTL		0x04
#define   GBL_ENABLE	BIT(0)
#define TFR_CTL		0x08
#define   TFR_MODE	GENMASK(1, 0)
#define   TFR_XCH	BIT(31)
#define INT_CTL		0x10
#define INT_STA		0x14
#define   INT_TX_LOW	BIT(4)
#define   INT_TC	BIT(12)
#define FIFO_CTL	0x18
#define   FIFO_TX_LEVEL	GENMASK(23, 16)
#define   FIFO_TX_DRQ	BIT(24)
#define   FIFO_TX_RESET	BIT(31)
#define FIFO_STA	0x1c
#define CLK_CTL		0x24
#define   CLK_CDR2	GENMASK(7, 0)
#define   CLK_CDR1	GENMASK(11, 8)
#define   CLK_USE_CDR2	BIT(12)
#define BURST_CNT	0x30
#define TXDATA		0x200

static struct port_setup sun6i_spi_decode(struct port *port)
{
	struct block *block = &port->block;
	u32 level = FIELD_GET(FIFO_TX_LEVEL, REG(block, FIFO_CTL)), clk = REG(block, CLK_CTL);

	return (struct port_setup){
		.enabled = REG(block, GBL_CTL) & GBL_ENABLE && REG(block, TFR_CTL) & TFR_XCH,
		.hz = clk & CLK_USE_CDR2 ? block->clock_hz / (2 * FIELD_GET(CLK_CDR2, clk) + 2) :
					   block->clock_hz >> FIELD_GET(CLK_CDR1, clk),
		.mode = FIELD_GET(TFR_MODE, REG(block, TFR_CTL)),
		.depth = PORT_FIFO_BYTES,
		.counted = true,
		.dma = REG(block, FIFO_CTL) & FIFO_TX_DRQ,
		.dma_level = level,
		.irq_tx_below = REG(block, INT_CTL) & INT_TX_LOW ? level + 1 : 0,
		.irq_at_end = REG(block, INT_CTL) & INT_TC,
	};
}

static void sun6i_spi_count_done(struct port *port)
{
	REG(&port->block, TFR_CTL) &= ~TFR_XCH;
	if (!port->setup.dma || !port_loses_irq(port))
		REG(&port->block, INT_STA) |= INT_TC;
}

static u32 sun6i_spi_read(struct block *block, u32 offset)
{
	struct port *port = to_port(block);

	switch (offset) {
	case INT_STA:
		return REG(block, INT_STA) |
		       (port_tx_level(port) <= port->setup.dma_level ? INT_TX_LOW : 0);
	case FIFO_STA:
		return FIELD_PREP(FIFO_TX_LEVEL, port_tx_level(port));
	default:
		return REG(block, offset);
	}
}

static void sun6i_spi_write(struct block *block, u32 offset, u32 value, u32 old)
{
	struct port *port = to_port(block);

	if (offset == INT_STA)
		REG(block, INT_STA) = old & ~value;
	else if (offset == FIFO_CTL && value & FIFO_TX_RESET)
		port_flush_tx(port);
	else if (offset == BURST_CNT)
		port->count = value;
	else if (offset == TXDATA)
		port_push(port, value);
}

static u8 sun6i_spi_lines(struct block *block)
{
	return !!(sun6i_spi_read(block, INT_STA) & REG(block, INT_CTL));
}

const struct port_ops sun6i_spi_ops = {
	.block = {
		.compatible = "allwinner,sun8i-h3-spi",
		.size = sizeof(struct port),
		.is_port = true,
		.read = sun6i_spi_read,
		.write = sun6i_spi_write,
		.lines = sun6i_spi_lines,
	},
	.fifo = TXDATA,
	.signals_end = true,
	.decode = sun6i_spi_decode,
	.count_done = sun6i_spi_count_done,
};
