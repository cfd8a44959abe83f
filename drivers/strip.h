/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LEDSTRIP_STRIP_H
#define LEDSTRIP_STRIP_H

#include <linux/spi/spi.h>

struct ledstrip_picture;

extern struct spi_driver ledstrip_driver;

struct ledstrip_picture *ledstrip_get_picture(struct device *dev);
void ledstrip_put_picture(struct ledstrip_picture *picture);
u32 ledstrip_prepare_rebind(struct device *dev);

#endif
