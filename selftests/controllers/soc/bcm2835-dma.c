// SPDX-License-Identifier: GPL-2.0-only
/* The DMA controller of the Raspberry Pi 0 to 4, as far as transmitting on SPI needs it. */

#include <linux/io.h>

#include "soc.h"

#define CHANNELS	8
#define CHANNEL_BYTES	0x100

/* Of each channel. */
#define CS		0x00
#define   CS_ACTIVE	BIT(0)
#define   CS_INT	BIT(2)
#define   CS_RESET	BIT(31)
#define CONBLK_AD	0x04

#define INFO_INTEN	BIT(0)

#define SPI_CS_CLEAR_RX	BIT(5)

struct control_block {
	u32 info, source, destination, length, stride, next;
};

struct bcm2835_channel {
	struct channel channel;
	u32 address;		/* Of the current control block, or 0 after the last. */
	bool active;
	bool interrupt;
	struct port *clearing;	/* The port whose receive FIFO it keeps empty. */
};

struct bcm2835_dma {
	struct block block;
	struct bcm2835_channel channels[CHANNELS];
};

static void bcm2835_dma_stop(struct bcm2835_channel *own)
{
	channel_stop(&own->channel);
	if (own->clearing)
		own->clearing->rx_discarded = false;
	own->clearing = NULL;
	own->active = false;
}

static void bcm2835_dma_load(struct bcm2835_channel *own)
{
	const struct control_block *cb = phys_to_virt(own->address);
	struct port *port = soc_port_at(cb->destination);

	own->active = true;

	/* For a transfer that receives nothing, a cyclic block keeps writing to the port's CS. */
	if (port && cb->next == own->address && cb->destination % BLOCK_BYTES == 0) {
		own->clearing = port;
		port->rx_discarded = *(u32 *)phys_to_virt(cb->source) & SPI_CS_CLEAR_RX;
		return;
	}

	channel_start(&own->channel, soc_fifo_at(cb->destination), cb->source, cb->length, 4);
}

static void bcm2835_dma_segment_done(struct channel *channel)
{
	struct bcm2835_channel *own = container_of(channel, struct bcm2835_channel, channel);
	const struct control_block *cb = phys_to_virt(own->address);

	if (cb->info & INFO_INTEN && !port_loses_irq(channel->port))
		own->interrupt = true;

	own->address = cb->next;
	if (own->address)
		bcm2835_dma_load(own);
	else
		bcm2835_dma_stop(own);
}

static struct bcm2835_channel *bcm2835_dma_channel(struct block *block, u32 offset)
{
	struct bcm2835_dma *dma = container_of(block, struct bcm2835_dma, block);

	return &dma->channels[offset / CHANNEL_BYTES % CHANNELS];
}

static u32 bcm2835_dma_read(struct block *block, u32 offset)
{
	struct bcm2835_channel *own = bcm2835_dma_channel(block, offset);

	switch (offset % CHANNEL_BYTES) {
	case CS:
		return (own->active ? CS_ACTIVE : 0) | (own->interrupt ? CS_INT : 0);
	case CONBLK_AD:
		return own->address;
	default:
		return REG(block, offset);
	}
}

static void bcm2835_dma_write(struct block *block, u32 offset, u32 value, u32 old)
{
	struct bcm2835_channel *own = bcm2835_dma_channel(block, offset);

	if (offset % CHANNEL_BYTES == CONBLK_AD)
		own->address = value;
	if (offset % CHANNEL_BYTES != CS)
		return;

	if (value & (CS_INT | CS_RESET))
		own->interrupt = false;
	if (value & CS_RESET)
		own->address = 0;

	/* The driver pauses a channel only to reset it. */
	own->channel.segment_done = bcm2835_dma_segment_done;
	if (!(value & CS_ACTIVE))
		bcm2835_dma_stop(own);
	else if (own->address && !own->active)
		bcm2835_dma_load(own);
}

static u8 bcm2835_dma_lines(struct block *block)
{
	unsigned int i;
	u8 lines = 0;

	for (i = 0; i < CHANNELS; i++)
		lines |= bcm2835_dma_channel(block, i * CHANNEL_BYTES)->interrupt << i;

	return lines;
}

const struct block_ops bcm2835_dma_ops = {
	.compatible = "brcm,bcm2835-dma",
	.size = sizeof(struct bcm2835_dma),
	.read = bcm2835_dma_read,
	.write = bcm2835_dma_write,
	.lines = bcm2835_dma_lines,
};
