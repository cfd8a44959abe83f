// SPDX-License-Identifier: GPL-2.0-only
/* The DesignWare SSI block of the Raspberry Pi 5. */

#include "soc.h"

#define CTRLR0		0x00
#define   CTRLR0_MODE	GENMASK(7, 6)
#define SSIENR		0x08
#define SER		0x10
#define BAUDR		0x14
#define TXFTLR		0x18
#define RXFTLR		0x1c
#define TXFLR		0x20
#define RXFLR		0x24
#define SR		0x28
#define   SR_BUSY	BIT(0)
#define   SR_TF_EMPTY	BIT(2)
#define IMR		0x2c
#define ISR		0x30
#define   INT_TX_LOW	BIT(0)
#define   INT_RX_HIGH	BIT(4)
#define DMACR		0x4c
#define   DMACR_TX	BIT(1)
#define DMATDLR		0x50
#define DR		0x60

static struct port_setup dw_spi_decode(struct port *port)
{
	struct block *block = &port->block;
	u32 divisor = REG(block, BAUDR);

	return (struct port_setup){
		.enabled = REG(block, SSIENR) && REG(block, SER),
		.hz = divisor ? block->clock_hz / divisor : 0,
		.mode = FIELD_GET(CTRLR0_MODE, REG(block, CTRLR0)),
		.depth = PORT_FIFO_BYTES,
		.dma = REG(block, SSIENR) && REG(block, DMACR) & DMACR_TX,
		.dma_level = REG(block, DMATDLR),
		.irq_tx_below = REG(block, IMR) & INT_TX_LOW ? REG(block, TXFTLR) + 1 : 0,
		.irq_rx_from = REG(block, IMR) & INT_RX_HIGH ? REG(block, RXFTLR) + 1 : 0,
	};
}

static u32 dw_spi_interrupts(struct port *port)
{
	return (port_tx_level(port) < port->setup.irq_tx_below ? INT_TX_LOW : 0) |
	       (port->setup.irq_rx_from && port->rx_level >= port->setup.irq_rx_from ?
		INT_RX_HIGH : 0);
}

static u32 dw_spi_read(struct block *block, u32 offset)
{
	struct port *port = to_port(block);

	switch (offset) {
	case TXFLR:
		return port_tx_level(port);
	case RXFLR:
		return port->rx_level;
	case SR:
		return (port->busy ? SR_BUSY : 0) | (port_tx_level(port) ? 0 : SR_TF_EMPTY);
	case ISR:
		return dw_spi_interrupts(port);
	case DR:
		return port_pop(port);
	default:
		return REG(block, offset);
	}
}

static void dw_spi_write(struct block *block, u32 offset, u32 value, u32 old)
{
	struct port *port = to_port(block);

	if (offset == SSIENR && !value) {
		port_flush_tx(port);
		port->rx_level = 0;
	} else if (offset == TXFTLR && value >= PORT_FIFO_BYTES) {
		/* This is how the driver finds the depth. */
		REG(block, TXFTLR) = old;
	} else if (offset == DR) {
		port_push(port, value);
	}
}

static u8 dw_spi_lines(struct block *block)
{
	return !!dw_spi_interrupts(to_port(block));
}

const struct port_ops dw_spi_ops = {
	.block = {
		.compatible = "snps,dw-apb-ssi",
		.size = sizeof(struct port),
		.is_port = true,
		.read = dw_spi_read,
		.write = dw_spi_write,
		.lines = dw_spi_lines,
	},
	.fifo = DR,
	.decode = dw_spi_decode,
};
