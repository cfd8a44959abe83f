// SPDX-License-Identifier: GPL-2.0-only
/* The DesignWare AXI DMA controller of the Raspberry Pi 5, from memory to a FIFO only. */

#include <linux/io.h>

#include "soc.h"

#define CHANNELS	8
#define CHANNEL_BYTES	0x100

#define CFG		0x10
#define   CFG_INT_EN	BIT(1)
#define CHEN		0x18
#define   CHEN_WE_SHIFT	8

/* Of each channel, which follow the common registers. */
#define LLP		0x28
#define INTSTATUS	0x88
#define   INT_DMA_DONE	BIT(1)
#define INTCLEAR	0x98

#define CTL_SRC_WIDTH	GENMASK_ULL(10, 8)
#define CTL_DST_WIDTH	GENMASK_ULL(13, 11)
#define CTL_LLI_LAST	BIT_ULL(62)

struct list_item {
	u64 source, destination, last_word, next, control;
};

struct dw_channel {
	struct channel channel;
	const struct list_item *item;	/* NULL while the channel is disabled. */
	bool done;
	struct port *unheard;		/* The port that lost the interrupt for that. */
};

struct dw_dma {
	struct block block;
	struct dw_channel channels[CHANNELS];
};

static struct dw_channel *dw_dma_channel(struct block *block, unsigned int number)
{
	return &container_of(block, struct dw_dma, block)->channels[number % CHANNELS];
}

static void dw_dma_load(struct dw_channel *own, u64 address)
{
	const struct list_item *item = phys_to_virt(address);

	own->item = item;
	channel_start(&own->channel, soc_fifo_at(item->destination), item->source,
		      (item->last_word + 1) << FIELD_GET(CTL_SRC_WIDTH, item->control),
		      BIT(FIELD_GET(CTL_DST_WIDTH, item->control)));
}

static void dw_dma_segment_done(struct channel *channel)
{
	struct dw_channel *own = container_of(channel, struct dw_channel, channel);
	struct port *port = channel->port;

	if (!(own->item->control & CTL_LLI_LAST)) {
		dw_dma_load(own, own->item->next);
		return;
	}

	channel_stop(channel);
	own->item = NULL;
	own->done = true;
	own->unheard = !port_ops(port)->signals_end && port_loses_irq(port) ? port : NULL;
}

static bool dw_dma_interrupts(const struct dw_channel *own)
{
	return own->done && !(own->unheard && own->unheard->irq_lost);
}

static void dw_dma_enable(struct block *block, unsigned int number, bool enable)
{
	struct dw_channel *own = dw_dma_channel(block, number);
	u32 llp = (number + 1) * CHANNEL_BYTES + LLP;

	own->channel.segment_done = dw_dma_segment_done;
	if (!enable) {
		channel_stop(&own->channel);
		own->item = NULL;
		own->done = dw_dma_interrupts(own);
		own->unheard = NULL;
	} else if (!own->item) {
		dw_dma_load(own, (u64)REG(block, llp + 4) << 32 | REG(block, llp));
	}
}

static u32 dw_dma_read(struct block *block, u32 offset)
{
	unsigned int i;
	u32 enabled = 0;

	if (offset > CHANNEL_BYTES && offset % CHANNEL_BYTES == INTSTATUS)
		return dw_dma_interrupts(dw_dma_channel(block, offset / CHANNEL_BYTES - 1)) ?
		       INT_DMA_DONE : 0;
	if (offset != CHEN)
		return REG(block, offset);

	for (i = 0; i < CHANNELS; i++)
		enabled |= !!dw_dma_channel(block, i)->item << i;

	return enabled;
}

static void dw_dma_write(struct block *block, u32 offset, u32 value, u32 old)
{
	unsigned int i;

	if (offset > CHANNEL_BYTES && offset % CHANNEL_BYTES == INTCLEAR && value & INT_DMA_DONE)
		dw_dma_channel(block, offset / CHANNEL_BYTES - 1)->done = false;

	for (i = 0; offset == CHEN && i < CHANNELS; i++)
		if (value & BIT(CHEN_WE_SHIFT + i))
			dw_dma_enable(block, i, value & BIT(i));
}

static u8 dw_dma_lines(struct block *block)
{
	unsigned int i;

	for (i = 0; i < CHANNELS; i++)
		if (dw_dma_interrupts(dw_dma_channel(block, i)))
			return !!(REG(block, CFG) & CFG_INT_EN);

	return 0;
}

const struct block_ops dw_dma_ops = {
	.compatible = "snps,axi-dma-1.01a",
	.size = sizeof(struct dw_dma),
	.read = dw_dma_read,
	.write = dw_dma_write,
	.lines = dw_dma_lines,
};
