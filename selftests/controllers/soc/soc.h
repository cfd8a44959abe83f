/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SOC_H
#define SOC_H

#include <linux/device.h>

#include "port.h"

/* QEMU's virt board has nothing here. */
#define SOC_BASE	0x0c000000
#define SOC_BLOCKS	8
#define SOC_LINES	(SOC_BLOCKS * BLOCK_LINES)

extern const struct port_ops bcm2835_spi_ops, dw_spi_ops, omap_spi_ops, rockchip_spi_ops;
extern const struct port_ops sun6i_spi_ops;
extern const struct block_ops bcm2835_dma_ops, dw_dma_ops;

void soc_init(struct dentry *dir);
int soc_add_block(unsigned int number, struct block *block);
void soc_remove_block(unsigned int number);
void soc_mask_line(unsigned int line, bool masked);
void soc_set_lose_irq(struct port *port, bool lose);

/* For the DMA controllers. Both return NULL if @address is something else. */
struct port *soc_port_at(u64 address);
struct port *soc_fifo_at(u64 address);

/* @blocks has %SOC_BLOCKS entries, of which any may be NULL. */
int devm_soc_clocks_register(struct device *dev, struct block **blocks);

#endif
