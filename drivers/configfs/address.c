// SPDX-License-Identifier: GPL-2.0-only
/* Finds the SPI controller and chip select that a name such as "spi0.0" stands for. */

#include <linux/module.h>
#include <linux/string.h>

#include "../compat.h"
#include "address.h"

static const struct class *ledstrip_host_class;

/*
 * The SPI core exports no way to find a controller that has neither a firmware
 * node nor a device. A controller that is never registered shows their class.
 */
int ledstrip_address_init(void)
{
	struct device *parent = root_device_register(KBUILD_MODNAME);
	struct spi_controller *controller;

	if (IS_ERR(parent))
		return PTR_ERR(parent);

	controller = __spi_alloc_controller(parent, 0, false);
	if (controller)
		ledstrip_host_class = controller->dev.class;
	spi_controller_put(controller);
	root_device_unregister(parent);

	return ledstrip_host_class ? 0 : -ENOMEM;
}

static int ledstrip_address_parse(struct ledstrip_address *address, const char *name)
{
	const char *dot = strchr(name, '.');
	struct device *dev;
	char bus[16];

	if (!dot || dot - name >= sizeof(bus) || kstrtouint(dot + 1, 10, &address->chip_select))
		return -ENODEV;

	strscpy(bus, name, dot - name + 1);
	dev = class_find_device_by_name((struct class *)ledstrip_host_class, bus);
	if (!dev)
		return -ENODEV;
	address->controller = container_of(dev, struct spi_controller, dev);

	return 0;
}

/* @name is "spiBUS.CS", or that of a device, which ACPI names differently. */
int ledstrip_address_find(struct ledstrip_address *address, const char *name)
{
	struct device *dev = bus_find_device_by_name(&spi_bus_type, NULL, name);
	struct spi_device *spi = to_spi_device(dev);

	if (!dev)
		return ledstrip_address_parse(address, name);

	/* A controller in target mode cannot drive a strip. */
	address->controller = NULL;
	if (spi->controller->dev.class == ledstrip_host_class)
		address->controller = spi_controller_get(spi->controller);
	address->chip_select = ledstrip_chip_select(spi);
	put_device(dev);

	return address->controller ? 0 : -ENODEV;
}

static int ledstrip_address_match(struct device *dev, const void *data)
{
	const struct ledstrip_address *address = data;
	struct spi_device *spi = to_spi_device(dev);

	return spi->controller == address->controller &&
	       ledstrip_chip_select(spi) == address->chip_select;
}

/* Returns the device at @address with a reference, or NULL if the chip select is free. */
struct spi_device *ledstrip_address_device(const struct ledstrip_address *address)
{
	struct device *dev = bus_find_device(&spi_bus_type, NULL, address, ledstrip_address_match);

	return dev ? to_spi_device(dev) : NULL;
}
