/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Is included before each of the kernel's own drivers, and sends their register
 * accesses to the models. A "mapping" is just the bus address, so an accessor
 * that is missing here faults.
 */
#ifndef REDIRECT_H
#define REDIRECT_H

#include <linux/io.h>
#include <linux/platform_device.h>

#include "soc/access.h"

static inline void __iomem *redirect_map(struct platform_device *pdev, unsigned int index,
					 struct resource **found)
{
	struct resource *resource = platform_get_resource(pdev, IORESOURCE_MEM, index);

	if (found)
		*found = resource;

	return resource ? (void __iomem *)resource->start : IOMEM_ERR_PTR(-EINVAL);
}

#define devm_platform_get_and_ioremap_resource		redirect_map
#define devm_platform_ioremap_resource(pdev, index)	redirect_map(pdev, index, NULL)

#define redirect_read(address)		soc_model_read((unsigned long)(address))
#define redirect_write(value, address)	soc_model_write(value, (unsigned long)(address))

#undef __raw_readl
#undef __raw_writel
#undef ioread32
#undef iowrite32
#undef readb
#undef readl
#undef readl_relaxed
#undef writeb
#undef writel
#undef writel_relaxed

#define __raw_readl	redirect_read
#define __raw_writel	redirect_write
#define ioread32	redirect_read
#define iowrite32	redirect_write
#define readb		redirect_read
#define readl		redirect_read
#define readl_relaxed	redirect_read
#define writeb		redirect_write
#define writel		redirect_write
#define writel_relaxed	redirect_write

#endif
