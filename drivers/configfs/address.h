/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LEDSTRIP_CONFIGFS_ADDRESS_H
#define LEDSTRIP_CONFIGFS_ADDRESS_H

#include <linux/spi/spi.h>

/**
 * struct ledstrip_address - a chip select on an SPI bus
 * @controller: the bus, with a reference
 * @chip_select: its number
 */
struct ledstrip_address {
	struct spi_controller *controller;
	unsigned int chip_select;
};

int ledstrip_address_init(void);
int ledstrip_address_find(struct ledstrip_address *address, const char *name);
struct spi_device *ledstrip_address_device(const struct ledstrip_address *address);

#endif
