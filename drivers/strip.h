/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LEDSTRIP_STRIP_H
#define LEDSTRIP_STRIP_H

#include <linux/spi/spi.h>

extern struct spi_driver ledstrip_driver;

u32 ledstrip_prepare_rebind(struct device *dev);

#endif
