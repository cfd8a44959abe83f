// SPDX-License-Identifier: GPL-2.0-only
/* The modelled SoC's address map, its time and its interrupts. */

#include <linux/export.h>
#include <linux/irq.h>

#include "../../sim/compat.h"
#include "access.h"
#include "soc.h"

/* A register access names no device, so there is only one SoC. */
static struct {
	struct block *blocks[SOC_BLOCKS];
	unsigned long unmasked;
	struct hrtimer timer;
	u64 timer_ns;		/* When the timer is due, or U64_MAX. */
	bool delivering;	/* Its callback runs, and will set it again. */
	u64 now_ns;		/* The time that the ports have reached. */
	u64 left_ns;		/* When the models last stopped running. */
	u64 clock_cost_ns;	/* What a reading of the time takes. */
	bool polling;		/* The last access was to a port that drains after DMA. */
	u64 model_ns;
	u64 wait_ns;
} soc;

/* Protects the blocks, and all of the above but the mask. */
static DEFINE_SPINLOCK(soc_lock);

static struct block *soc_block_at(u64 address)
{
	u64 number = (address - SOC_BASE) / BLOCK_BYTES;

	return number < SOC_BLOCKS ? soc.blocks[number] : NULL;
}

static struct port *soc_as_port(struct block *block)
{
	return block && block->ops->is_port ? to_port(block) : NULL;
}

struct port *soc_port_at(u64 address)
{
	return soc_as_port(soc_block_at(address));
}

struct port *soc_fifo_at(u64 address)
{
	struct port *port = soc_port_at(address);

	return port && address % BLOCK_BYTES == port_ops(port)->fifo ? port : NULL;
}

static void soc_advance(void)
{
	unsigned int i;

	for (i = 0; i < SOC_BLOCKS; i++)
		if (soc_as_port(soc.blocks[i]))
			port_advance(to_port(soc.blocks[i]), soc.now_ns, soc.model_ns);
}

static unsigned long soc_lines(void)
{
	unsigned long lines = 0;
	unsigned int i;

	for (i = 0; i < SOC_BLOCKS; i++)
		if (soc.blocks[i])
			lines |= (unsigned long)soc.blocks[i]->ops->lines(soc.blocks[i]) <<
				 i * BLOCK_LINES;

	return lines & READ_ONCE(soc.unmasked);
}

/* Interrupt lines are levels, so the timer is due at once for as long as one is up. */
static void soc_set_timer(void)
{
	u64 ns = soc_lines() ? 0 : U64_MAX;
	unsigned int i;

	for (i = 0; i < SOC_BLOCKS; i++)
		if (soc_as_port(soc.blocks[i]))
			ns = min(ns, port_next_event_ns(to_port(soc.blocks[i])));
	if (ns == soc.timer_ns)
		return;

	soc.timer_ns = ns;
	if (ns == U64_MAX)
		hrtimer_try_to_cancel(&soc.timer);
	else
		hrtimer_start(&soc.timer, max(ns, soc.now_ns), HRTIMER_MODE_ABS_HARD);
}

/* Locks the models and brings them up to date. */
static unsigned long soc_enter(void)
{
	unsigned long flags;

	spin_lock_irqsave(&soc_lock, flags);
	soc.now_ns = ktime_get_ns();
	if (soc.polling)
		soc.wait_ns += soc.now_ns - soc.left_ns - soc.clock_cost_ns;
	soc_advance();

	return flags;
}

/* @port is the one that was accessed, if any. */
static void soc_leave(unsigned long flags, const struct port *port)
{
	u64 *account;

	if (!soc.delivering)
		soc_set_timer();
	soc.polling = port && port->busy && port->burst.flags & SIM_DMA && !port->channel;
	account = soc.polling ? &soc.wait_ns : &soc.model_ns;
	soc.left_ns = ktime_get_ns();
	*account += soc.left_ns - soc.now_ns + soc.clock_cost_ns;
	spin_unlock_irqrestore(&soc_lock, flags);
}

u32 soc_model_read(unsigned long address)
{
	unsigned long flags = soc_enter();
	struct block *block = soc_block_at(address);
	u32 value = 0;

	if (!WARN_ON_ONCE(!block))
		value = block->ops->read(block, address % BLOCK_BYTES);

	/* Taking a byte from a full receive FIFO lets the wire go on. */
	soc_advance();
	soc_leave(flags, soc_as_port(block));

	return value;
}
EXPORT_SYMBOL_GPL(soc_model_read);

void soc_model_write(u32 value, unsigned long address)
{
	unsigned long flags = soc_enter();
	struct block *block = soc_block_at(address);
	struct port *port = soc_as_port(block);
	u32 offset = address % BLOCK_BYTES, old;

	if (!WARN_ON_ONCE(!block)) {
		old = REG(block, offset);
		REG(block, offset) = value;
		block->ops->write(block, offset, value, old);
	}
	if (port)
		port->setup = port_ops(port)->decode(port);
	soc_advance();
	soc_leave(flags, port);
}
EXPORT_SYMBOL_GPL(soc_model_write);

static enum hrtimer_restart soc_deliver_irqs(struct hrtimer *timer)
{
	unsigned long flags = soc_enter(), lines = soc_lines();
	unsigned int line;

	soc.delivering = true;
	soc_leave(flags, NULL);

	for_each_set_bit(line, &lines, SOC_LINES)
		generic_handle_domain_irq(soc.blocks[line / BLOCK_LINES]->domain, line);

	flags = soc_enter();
	soc.delivering = false;
	soc.timer_ns = U64_MAX;
	soc_leave(flags, NULL);

	return HRTIMER_NORESTART;
}

/* A driver accesses a register after it has enabled its interrupt, and that sets the timer. */
void soc_mask_line(unsigned int line, bool masked)
{
	assign_bit(line, &soc.unmasked, !masked);
}

void soc_set_lose_irq(struct port *port, bool lose)
{
	unsigned long flags = soc_enter();

	port->lose_irq = lose;
	port->irq_lost = false;
	soc_leave(flags, NULL);
}

int soc_add_block(unsigned int number, struct block *block)
{
	unsigned long flags = soc_enter();
	bool vacant = !soc.blocks[number];

	if (vacant)
		soc.blocks[number] = block;
	soc_leave(flags, NULL);

	return vacant ? 0 : -EBUSY;
}

void soc_remove_block(unsigned int number)
{
	unsigned long flags = soc_enter();

	soc.blocks[number] = NULL;
	soc_leave(flags, NULL);
}

static u64 soc_clock_cost_ns(void)
{
	u64 start = ktime_get_ns();
	unsigned int i;

	for (i = 1; i < 16; i++)
		ktime_get_ns();

	return (ktime_get_ns() - start) / 16;
}

void soc_init(struct dentry *dir)
{
	hrtimer_setup(&soc.timer, soc_deliver_irqs, CLOCK_MONOTONIC, HRTIMER_MODE_ABS_HARD);
	soc.timer_ns = U64_MAX;
	soc.clock_cost_ns = soc_clock_cost_ns();
	debugfs_create_u64("model_ns", 0400, dir, &soc.model_ns);
	debugfs_create_u64("wait_ns", 0400, dir, &soc.wait_ns);
}
