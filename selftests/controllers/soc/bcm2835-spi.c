// SPDX-License-Identifier: GPL-2.0-only
/* The SPI block of the Raspberry Pi 0 to 4. */

#include <linux/spi/spi.h>

#include "soc.h"

#define CS		0x00
#define   CS_CPHA	BIT(2)
#define   CS_CPOL	BIT(3)
#define   CS_CLEAR_TX	BIT(4)
#define   CS_CLEAR_RX	BIT(5)
#define   CS_TA		BIT(7)
#define   CS_DMAEN	BIT(8)
#define   CS_INTD	BIT(9)
#define   CS_INTR	BIT(10)
#define   CS_DONE	BIT(16)
#define   CS_RXD	BIT(17)
#define   CS_TXD	BIT(18)
#define   CS_RXR	BIT(19)
#define   CS_RXF	BIT(20)
#define   CS_STATUS	GENMASK(20, 16)
#define FIFO		0x04
#define CLK		0x08
#define DLEN		0x0c

#define RXR_LEVEL	48

static struct port_setup bcm2835_spi_decode(struct port *port)
{
	u32 cs = REG(&port->block, CS);

	return (struct port_setup){
		.enabled = cs & CS_TA,
		.hz = port->block.clock_hz / (REG(&port->block, CLK) ?: SZ_64K),
		.mode = (cs & CS_CPOL ? SPI_CPOL : 0) | (cs & CS_CPHA ? SPI_CPHA : 0),
		.rests_a_clock = !(cs & CS_DMAEN),
		.depth = PORT_FIFO_BYTES,
		.counted = cs & CS_DMAEN,
		.rx_stalls = true,
		.dma = cs & CS_DMAEN,
		.dma_level = 32,
		.irq_rx_from = cs & CS_INTR ? RXR_LEVEL : 0,
		.irq_at_end = cs & CS_INTD,
	};
}

static u32 bcm2835_spi_status(struct port *port)
{
	u32 left = port->setup.counted ? port->count : port_tx_level(port);

	return (port->setup.enabled && !port->busy && !left ? CS_DONE : 0) |
	       (port->rx_level ? CS_RXD : 0) |
	       (port_tx_level(port) < PORT_FIFO_BYTES ? CS_TXD : 0) |
	       (port->rx_level >= RXR_LEVEL ? CS_RXR : 0) |
	       (port->rx_level == PORT_FIFO_BYTES ? CS_RXF : 0);
}

static u32 bcm2835_spi_read(struct block *block, u32 offset)
{
	if (offset == FIFO)
		return port_pop(to_port(block));

	return REG(block, offset) | (offset == CS ? bcm2835_spi_status(to_port(block)) : 0);
}

static void bcm2835_spi_write(struct block *block, u32 offset, u32 value, u32 old)
{
	struct port *port = to_port(block);
	unsigned int i;

	switch (offset) {
	case CS:
		REG(block, CS) &= ~(CS_STATUS | CS_CLEAR_TX | CS_CLEAR_RX);
		if (value & CS_CLEAR_TX)
			port_flush_tx(port);
		if (value & CS_CLEAR_RX)
			port->rx_level = 0;
		break;
	case FIFO:
		for (i = 0; i < (port->setup.dma ? 4 : 1); i++)
			port_push(port, value >> 8 * i);
		break;
	case DLEN:
		port->count = value & 0xffff;
		break;
	}
}

static u8 bcm2835_spi_lines(struct block *block)
{
	u32 cs = REG(block, CS), status = bcm2835_spi_status(to_port(block));

	return (cs & CS_INTD && status & CS_DONE) || (cs & CS_INTR && status & CS_RXR);
}

const struct port_ops bcm2835_spi_ops = {
	.block = {
		.compatible = "brcm,bcm2835-spi",
		.size = sizeof(struct port),
		.is_port = true,
		.read = bcm2835_spi_read,
		.write = bcm2835_spi_write,
		.lines = bcm2835_spi_lines,
	},
	.fifo = FIFO,
	.decode = bcm2835_spi_decode,
};
