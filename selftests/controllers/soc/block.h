/* SPDX-License-Identifier: GPL-2.0-only */
/* One peripheral of the modelled SoC: a page of registers and its interrupt lines. */
#ifndef BLOCK_H
#define BLOCK_H

#include <linux/bitfield.h>
#include <linux/sizes.h>
#include <linux/types.h>

#define BLOCK_BYTES	SZ_4K
#define BLOCK_LINES	8

struct block;
struct irq_domain;

/**
 * struct block_ops - a register model, whose functions all run under the SoC's lock
 * @compatible: the nodes that it stands behind
 * @size: of the structure that begins with its &struct block
 * @is_port: that structure is a &struct port
 * @read: returns a register; one that it does not know reads as it was written
 * @write: is called after @value has been stored, with the @old value
 * @lines: returns a bit for each interrupt line that is up
 */
struct block_ops {
	const char *compatible;
	size_t size;
	bool is_port;
	u32 (*read)(struct block *block, u32 offset);
	void (*write)(struct block *block, u32 offset, u32 value, u32 old);
	u8 (*lines)(struct block *block);
};

struct block {
	const struct block_ops *ops;
	struct irq_domain *domain;
	u32 clock_hz;
	u32 regs[BLOCK_BYTES / 4];
};

#define REG(block, offset)	((block)->regs[(offset) / 4])

#endif
