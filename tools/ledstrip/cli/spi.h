/* SPDX-License-Identifier: GPL-2.0-only */
/* The SPI controllers and their devices. */
#ifndef LEDSTRIP_SPI_H
#define LEDSTRIP_SPI_H

#include "lib/path.h"

#define SPI_CONTROLLERS	"/sys/class/spi_master"
#define SPI_DEVICES	"/sys/bus/spi/devices"

#define SPI_NONE_FREE	"no SPI bus is free; 'ledstrip doctor' says how to switch one on"

/* Names such as "spi0.0", in an array for the caller to free. */
struct spi_names {
	struct path *names;
	size_t count;
};

struct path spi_controller(const char *device);
struct path spi_driver(const char *device);
struct spi_names spi_devices(const char *controller);
struct spi_names spi_free_buses(void);
struct path spi_of_overlay_bus(unsigned int bus);

struct path spi_identity(const char *controller);
struct path spi_locate(const char *identity, const char *device);

#endif
