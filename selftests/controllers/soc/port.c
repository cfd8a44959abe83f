// SPDX-License-Identifier: GPL-2.0-only
/*
 * The wire of an SPI block. Nothing runs while bytes are sent: port_advance()
 * works out what has happened since its last call. That is exact, because the
 * registers change only right after such a call.
 *
 * DMA therefore reads memory later than real DMA would, and any write to a
 * buffer that is in flight shows on the wire.
 */

#include <linux/io.h>
#include <linux/math64.h>
#include <linux/vmalloc.h>

#include "port.h"

/* Room for the longest frame. */
#define PORT_BURST_BYTES	(SZ_1M + SZ_64K)

static u32 port_byte_clocks(const struct port *port)
{
	return port->burst.pause_every ? 9 : 8;
}

/* When the first @bytes of the burst have left the wire. */
static u64 port_time_ns(const struct port *port, u32 bytes)
{
	return port->burst.start_ns +
	       DIV_ROUND_UP_ULL((u64)bytes * port_byte_clocks(port) * NSEC_PER_SEC, port->burst.hz);
}

/* How many bytes the burst would have sent by @now_ns, if nothing stopped it. */
static u32 port_bytes_by(const struct port *port, u64 now_ns)
{
	u64 ns = min(now_ns - port->burst.start_ns, 60ULL * NSEC_PER_SEC);

	return div64_u64(ns * port->burst.hz, (u64)port_byte_clocks(port) * NSEC_PER_SEC);
}

/* How long the burst can get, however much is written to the FIFO. */
static u32 port_limit(const struct port *port)
{
	const struct port_setup *setup = &port->setup;
	u32 limit = PORT_BURST_BYTES - 2 * PORT_FIFO_BYTES;

	if (!setup->enabled || !setup->hz)
		return port->done;
	if (setup->counted)
		limit = min(limit, port->done + port->count);
	if (setup->rx_stalls && !port->rx_discarded)
		limit = min(limit, port->done + setup->depth - port->rx_level);

	return limit;
}

/* Lets DMA do all that it would have done by the time @started bytes had left the FIFO. */
static void port_serve_dma(struct port *port, u32 started)
{
	u32 wanted = started + port->setup.dma_level + 1;

	while (port->channel && port->setup.dma && port->queued < wanted) {
		struct channel *channel = port->channel;
		u32 written = ALIGN(min(wanted - port->queued, channel->left), channel->width);
		u32 length = min(written, channel->left);

		/* The rest of a last word is junk, which must never reach the wire. */
		if (port->queued < port->keep) {
			memcpy(port->bytes + port->queued, channel->source, length);
			memset(port->bytes + port->queued + length, 0xff, written - length);
		}
		port->queued += written;
		port->burst.flags |= SIM_DMA;
		channel->source += length;
		channel->left -= length;
		if (!channel->left)
			channel->segment_done(channel);
	}
}

static void port_begin_burst(struct port *port, u64 now_ns, u64 model_ns)
{
	struct sim_record *burst = &port->burst;

	port->busy = true;
	burst->start_ns = now_ns;
	burst->model_ns = model_ns - port->model_ns_at_end;
	burst->hz = port->setup.hz;
	burst->mode = port->setup.mode;
	burst->pause_every = port->setup.rests_a_clock;
	burst->pause_ns = NSEC_PER_SEC / burst->hz;
}

static void port_record_burst(struct port *port)
{
	struct sim_record *burst = &port->burst;
	struct sim_entry *entry;

	burst->end_ns = port_time_ns(port, port->done);
	burst->length = port->done;
	burst->kept = min(port->done, port->keep);

	entry = sim_capture_reserve(&port->capture, burst->kept, GFP_ATOMIC);
	if (WARN_ON(!entry))
		return;
	burst->flags |= entry->record.flags;
	entry->record = *burst;
	memcpy(entry->bytes, port->bytes, burst->kept);
	sim_capture_add(&port->capture, entry);
}

static void port_end_burst(struct port *port, u64 model_ns)
{
	u32 level = port_tx_level(port);
	bool stalled = level && port->setup.enabled && port->setup.rx_stalls &&
		       (!port->setup.counted || port->count);

	if (port->done)
		port_record_burst(port);

	/* When a full receive FIFO stalls a transfer, MOSI holds the last bit. */
	if (!stalled)
		port->burst.flags = 0;
	else if (port->done)
		port->burst.flags = (port->burst.flags & SIM_DMA) |
				    (port->bytes[port->done - 1] & 1 ? SIM_IDLE_HIGH : 0);

	memmove(port->bytes, port->bytes + port->started, level);
	port->queued = level;
	port->started = 0;
	port->done = 0;
	port->busy = false;
	port->model_ns_at_end = model_ns;

	if (port->setup.counted && !port->count && port_ops(port)->count_done) {
		port_ops(port)->count_done(port);
		port->setup = port_ops(port)->decode(port);
	}
}

/* Brings the port up to @now_ns. By then the models themselves have run for @model_ns. */
void port_advance(struct port *port, u64 now_ns, u64 model_ns)
{
	u32 limit = port_limit(port), due, sent;

	if (!port->busy) {
		port_serve_dma(port, 0);
		if (!port->queued || !limit)
			return;
		port_begin_burst(port, now_ns, model_ns);
	}

	due = port_bytes_by(port, now_ns);
	port_serve_dma(port, min(due + 1, limit));
	limit = min(limit, port->queued);
	sent = min(due, limit) - port->done;

	port->done += sent;
	port->started = max(port->started, min(due + 1, limit));
	if (port->setup.counted)
		port->count -= sent;
	if (!port->rx_discarded)
		port->rx_level = min(port->rx_level + sent, port->setup.depth);

	if (due >= limit)
		port_end_burst(port, model_ns);
}

/* The next time at which an interrupt line may rise by itself, or U64_MAX. */
u64 port_next_event_ns(const struct port *port)
{
	const struct port_setup *setup = &port->setup;
	const struct channel *channel = port->channel;
	u32 bytes = U32_MAX;

	if (!port->busy)
		return U64_MAX;

	/* DMA keeps the FIFO filled until it is asked for the last word of its segment. */
	if (channel && setup->dma)
		return port_time_ns(port, port->queued - setup->dma_level - 1 +
					  round_down(channel->left - 1, channel->width));

	if (setup->irq_at_end)
		bytes = min(port_limit(port), port->queued);
	if (setup->irq_tx_below && port_tx_level(port) >= setup->irq_tx_below)
		bytes = min(bytes, port->queued - setup->irq_tx_below);
	if (setup->irq_rx_from > port->rx_level)
		bytes = min(bytes, port->done + setup->irq_rx_from - port->rx_level);

	return bytes == U32_MAX ? U64_MAX : port_time_ns(port, bytes);
}

void port_push(struct port *port, u8 byte)
{
	if (!WARN_ONCE(port_tx_level(port) >= port->setup.depth, "the transmit FIFO overflowed\n"))
		port->bytes[port->queued++] = byte;
}

u32 port_pop(struct port *port)
{
	if (!WARN_ONCE(!port->rx_level, "the receive FIFO was read while empty\n"))
		port->rx_level--;

	return 0;
}

void port_flush_tx(struct port *port)
{
	port->queued = port->started;
}

/* Call where the interrupt that ends a DMA transfer would be raised. */
bool port_loses_irq(struct port *port)
{
	port->irq_lost = port->lose_irq;
	port->lose_irq = false;

	return port->irq_lost;
}

/* The SoC's bus addresses are physical ones. Without a port, the channel waits for ever. */
void channel_start(struct channel *channel, struct port *port, dma_addr_t source, u32 length,
		   u8 width)
{
	if (WARN(!port || !length, "a DMA segment is empty, or does not go to a FIFO\n")) {
		channel_stop(channel);
		return;
	}

	channel->port = port;
	channel->source = phys_to_virt(source);
	channel->left = length;
	channel->width = width;
	port->channel = channel;
}

void channel_stop(struct channel *channel)
{
	if (channel->port)
		channel->port->channel = NULL;
	channel->port = NULL;
}

/* Call port_free() even if this fails. */
int port_init(struct port *port, struct dentry *dir)
{
	port->keep = U32_MAX;
	port->setup = port_ops(port)->decode(port);
	sim_capture_init(&port->capture, "capture0", dir);
	debugfs_create_u32("keep", 0600, dir, &port->keep);
	port->bytes = vmalloc(PORT_BURST_BYTES);

	return port->bytes ? 0 : -ENOMEM;
}

void port_free(struct port *port)
{
	sim_capture_free(&port->capture);
	vfree(port->bytes);
}
