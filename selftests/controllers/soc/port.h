/* SPDX-License-Identifier: GPL-2.0-only */
/* What all SPI blocks share: the FIFOs, the shift register, and the record of the wire. */
#ifndef PORT_H
#define PORT_H

#include "../../sim/sim.h"
#include "block.h"

#define PORT_FIFO_BYTES	64

struct port;

/**
 * struct channel - a DMA channel that feeds a port
 * @port: whose transmit FIFO it writes to
 * @source: the rest of the current segment
 * @left: its length
 * @width: the bytes of one write
 * @segment_done: starts the next segment, or calls channel_stop()
 */
struct channel {
	struct port *port;
	const u8 *source;
	u32 left;
	u8 width;
	void (*segment_done)(struct channel *channel);
};

/**
 * struct port_setup - what the registers of an SPI block currently ask for
 * @enabled: bytes in the FIFO are sent; a byte under way is cut off without it
 * @hz: the clock
 * @mode: SPI_CPOL and SPI_CPHA
 * @rests_a_clock: each byte takes a ninth clock
 * @depth: of both FIFOs
 * @counted: it stops when &port.count reaches 0
 * @rx_stalls: it stops while the receive FIFO is full, and does not overflow
 * @dma: it requests DMA ...
 * @dma_level: ... while the transmit FIFO holds no more than this
 * @irq_tx_below: it interrupts when the transmit FIFO holds less, or 0
 * @irq_rx_from: it interrupts when the receive FIFO holds so much, or 0
 * @irq_at_end: it interrupts when the wire stops
 */
struct port_setup {
	bool enabled;
	u32 hz;
	u32 mode;
	bool rests_a_clock;
	u32 depth;
	bool counted;
	bool rx_stalls;
	bool dma;
	u32 dma_level;
	u32 irq_tx_below;
	u32 irq_rx_from;
	bool irq_at_end;
};

/**
 * struct port_ops - the register model of an SPI block
 * @block: see there
 * @fifo: the offset of the register that DMA must write to
 * @signals_end: its own interrupt ends a DMA transfer, and not the DMA controller's
 * @decode: reads the registers
 * @count_done: optional; is called when a counted transfer has left the wire
 */
struct port_ops {
	struct block_ops block;
	u32 fifo;
	bool signals_end;
	struct port_setup (*decode)(struct port *port);
	void (*count_done)(struct port *port);
};

/**
 * struct port - an SPI block
 * @block: its registers
 * @setup: what they mean
 * @count: the bytes left of a counted transfer
 * @rx_level: the bytes in the receive FIFO, all of which are zeros
 * @rx_discarded: a DMA channel keeps emptying that FIFO
 * @channel: the one that feeds the transmit FIFO, if any
 * @busy: a burst is on the wire, which is a run of bytes without a pause
 * @burst: its record so far
 * @bytes: those of the burst, followed by those in the transmit FIFO
 * @done: how many of them have left the wire
 * @started: how many have left the FIFO
 * @queued: how many there are
 * @model_ns_at_end: the models' own time when the last burst ended
 * @capture: the finished bursts
 * @keep: how many bytes of each are recorded
 * @lose_irq: the interrupt that ends the next DMA transfer is to be lost
 * @irq_lost: the last one was
 */
struct port {
	struct block block;
	struct port_setup setup;
	u32 count;
	u32 rx_level;
	bool rx_discarded;
	struct channel *channel;
	bool busy;
	struct sim_record burst;
	u8 *bytes;
	u32 done;
	u32 started;
	u32 queued;
	u64 model_ns_at_end;
	struct sim_capture capture;
	u32 keep;
	bool lose_irq;
	bool irq_lost;
};

static inline struct port *to_port(struct block *block)
{
	return container_of(block, struct port, block);
}

static inline const struct port_ops *port_ops(const struct port *port)
{
	return container_of(port->block.ops, struct port_ops, block);
}

static inline u32 port_tx_level(const struct port *port)
{
	return port->queued - port->started;
}

int port_init(struct port *port, struct dentry *dir);
void port_free(struct port *port);
void port_advance(struct port *port, u64 now_ns, u64 model_ns);
u64 port_next_event_ns(const struct port *port);

void port_push(struct port *port, u8 byte);
u32 port_pop(struct port *port);
void port_flush_tx(struct port *port);
bool port_loses_irq(struct port *port);

void channel_start(struct channel *channel, struct port *port, dma_addr_t source, u32 length,
		   u8 width);
void channel_stop(struct channel *channel);

#endif
