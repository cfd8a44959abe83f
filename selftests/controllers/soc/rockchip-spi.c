// SPDX-License-Identifier: GPL-2.0-only
/* Rockchip's SPI block. */

#include "soc.h"

#define CTRLR0		0x00
#define   CTRLR0_MODE	GENMASK(7, 6)
#define   CTRLR0_TX_ONLY BIT(18)
#define SSIENR		0x08
#define SER		0x0c
#define BAUDR		0x10
#define RXFTLR		0x18
#define TXFLR		0x1c
#define RXFLR		0x20
#define SR		0x24
#define   SR_BUSY	BIT(0)
#define IMR		0x2c
#define   INT_RX_HIGH	BIT(4)
#define DMACR		0x3c
#define   DMACR_TX	BIT(1)
#define DMATDLR		0x40
#define VERSION		0x48
#define   VERSION_DEEP_FIFO 0x00110002
#define TXDR		0x400
#define RXDR		0x800

static struct port_setup rockchip_spi_decode(struct port *port)
{
	struct block *block = &port->block;
	u32 divisor = REG(block, BAUDR);

	return (struct port_setup){
		.enabled = REG(block, SSIENR) && REG(block, SER),
		.hz = divisor ? block->clock_hz / divisor : 0,
		.mode = FIELD_GET(CTRLR0_MODE, REG(block, CTRLR0)),
		.depth = PORT_FIFO_BYTES,
		.rx_stalls = !(REG(block, CTRLR0) & CTRLR0_TX_ONLY),
		.dma = REG(block, SSIENR) && REG(block, DMACR) & DMACR_TX,
		.dma_level = REG(block, DMATDLR),
		.irq_rx_from = REG(block, IMR) & INT_RX_HIGH ? REG(block, RXFTLR) + 1 : 0,
	};
}

static u32 rockchip_spi_read(struct block *block, u32 offset)
{
	struct port *port = to_port(block);

	switch (offset) {
	case TXFLR:
		return port_tx_level(port);
	case RXFLR:
		return port->rx_level;
	case SR:
		return port->busy ? SR_BUSY : 0;
	case VERSION:
		return VERSION_DEEP_FIFO;
	case RXDR:
		return port_pop(port);
	default:
		return REG(block, offset);
	}
}

static void rockchip_spi_write(struct block *block, u32 offset, u32 value, u32 old)
{
	struct port *port = to_port(block);

	if (offset == SSIENR && !value) {
		port_flush_tx(port);
		port->rx_level = 0;
	} else if (offset == TXDR) {
		port_push(port, value);
	}
}

static u8 rockchip_spi_lines(struct block *block)
{
	struct port *port = to_port(block);

	return port->setup.irq_rx_from && port->rx_level >= port->setup.irq_rx_from;
}

const struct port_ops rockchip_spi_ops = {
	.block = {
		.compatible = "rockchip,rk3066-spi",
		.size = sizeof(struct port),
		.is_port = true,
		.read = rockchip_spi_read,
		.write = rockchip_spi_write,
		.lines = rockchip_spi_lines,
	},
	.fifo = TXDR,
	.decode = rockchip_spi_decode,
};
