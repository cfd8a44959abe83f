// SPDX-License-Identifier: GPL-2.0-only
/*
 * Takes an SPI device for a strip, binds the strip's driver to it, and gives it
 * back. The driver is attached by hand, since the bus would not match it. That
 * also makes the probe synchronous.
 */

#include <linux/string.h>

#include "../compat.h"
#include "../strip.h"
#include "../wire/report.h"
#include "address.h"
#include "claim.h"

#define LEDSTRIP_SPIDEV	"spidev"

static struct ledstrip_spi_settings ledstrip_settings_get(const struct spi_device *spi)
{
	return (struct ledstrip_spi_settings){ spi->mode, spi->max_speed_hz, spi->bits_per_word,
					       spi->rt };
}

static void ledstrip_settings_put(struct spi_device *spi, struct ledstrip_spi_settings settings)
{
	spi->mode = settings.mode;
	spi->max_speed_hz = settings.max_speed_hz;
	spi->bits_per_word = settings.bits_per_word;
	spi->rt = settings.rt;
}

static bool ledstrip_bound_to(struct device *dev, const char *driver)
{
	bool bound;

	device_lock(dev);
	bound = dev->driver && !strcmp(dev->driver->name, driver);
	device_unlock(dev);

	return bound;
}

bool ledstrip_claim_is_bound(struct ledstrip_claim *claim)
{
	return claim->taken && ledstrip_bound_to(&claim->spi->dev, ledstrip_driver.driver.name);
}

/* Returns the origin of a device that a strip may have. */
static int ledstrip_check_device(struct spi_device *spi)
{
	struct device *dev = &spi->dev;
	const char *driver;
	int ret = -EBUSY;

	device_lock(dev);
	driver = dev->driver ? dev->driver->name : NULL;
	if (driver && !strcmp(driver, LEDSTRIP_SPIDEV))
		ret = LEDSTRIP_FROM_SPIDEV;
	else if (driver && dev->driver != &ledstrip_driver.driver)
		ledstrip_err(dev, "device: %s belongs to the driver %s\n", dev_name(dev), driver);
	else if (driver || ledstrip_match_node(dev_fwnode(dev)))
		ret = LEDSTRIP_FROM_FIRMWARE;
	else if (!dev_fwnode(dev) || !strcmp(spi->modalias, LEDSTRIP_SPIDEV) ||
		 ledstrip_is_overridden(dev))
		ret = LEDSTRIP_FROM_PLACEHOLDER;
	else
		ledstrip_err(dev,
			     "device: %s is described as \"%s\", whose driver is not bound; if it is meant for spidev, load that module\n",
			     dev_name(dev), spi->modalias);
	device_unlock(dev);

	return ret;
}

static int ledstrip_claim_existing(struct ledstrip_claim *claim, struct spi_device *spi)
{
	int origin = -EBUSY;

	if (ledstrip_is_overridden(&spi->dev))
		ledstrip_err(&spi->dev, "device: %s already has a strip that was added\n",
			     dev_name(&spi->dev));
	else
		origin = ledstrip_check_device(spi);
	if (origin < 0)
		return origin;

	claim->spi = spi_dev_get(spi);
	claim->origin = origin;
	claim->saved = ledstrip_settings_get(spi);

	return 0;
}

static int ledstrip_claim_new(struct ledstrip_claim *claim, const struct ledstrip_address *address)
{
	struct spi_board_info info = { "leds-strip", .chip_select = address->chip_select };
	struct spi_controller *controller = address->controller;

	if (address->chip_select >= controller->num_chipselect) {
		ledstrip_err(NULL, "device: found chip select %u, allowed 0 to %u on %s\n",
			     address->chip_select, controller->num_chipselect - 1,
			     dev_name(&controller->dev));
		return -EINVAL;
	}

	claim->spi = spi_dev_get(spi_new_device(controller, &info));
	if (!claim->spi) {
		ledstrip_err(NULL, "device: %s refused a device on chip select %u\n",
			     dev_name(&controller->dev), address->chip_select);
		return -ENODEV;
	}
	claim->origin = LEDSTRIP_FROM_NOTHING;
	claim->saved = ledstrip_settings_get(claim->spi);

	return 0;
}

/*
 * Locks the controller's parent, and returns false if the controller has gone.
 * No reference outlasts the lock, as it would keep an overlay from being removed.
 */
static bool ledstrip_claim_lock_host(struct ledstrip_claim *claim,
				     struct spi_controller *controller)
{
	mutex_lock(&controller->add_lock);
	if (device_is_registered(&controller->dev))
		claim->host = get_device(controller->dev.parent);
	mutex_unlock(&controller->add_lock);
	if (!claim->host)
		return false;

	device_lock(claim->host);
	if (device_is_registered(&controller->dev))
		return true;
	ledstrip_claim_unlock(claim);

	return false;
}

void ledstrip_claim_unlock(struct ledstrip_claim *claim)
{
	device_unlock(claim->host);
	put_device(claim->host);
	claim->host = NULL;
}

/* The same for the claimed device, which an overlay can also remove on its own. */
static bool ledstrip_claim_lock_device(struct ledstrip_claim *claim)
{
	if (!claim->spi || !ledstrip_claim_lock_host(claim, claim->spi->controller))
		return false;
	if (device_is_registered(&claim->spi->dev))
		return true;
	ledstrip_claim_unlock(claim);

	return false;
}

static int ledstrip_claim_find(struct ledstrip_claim *claim, const char *name)
{
	struct ledstrip_address address = {};
	struct spi_device *spi;
	int ret = -ENODEV;

	if (ledstrip_address_find(&address, name) ||
	    !ledstrip_claim_lock_host(claim, address.controller)) {
		ledstrip_err(NULL,
			     "device: found \"%*pE\", allowed a bus that exists and a chip select, such as spi0.0\n",
			     (int)strnlen(name, 64), name);
		goto out;
	}

	spi = ledstrip_address_device(&address);
	ret = spi ? ledstrip_claim_existing(claim, spi) : ledstrip_claim_new(claim, &address);
	spi_dev_put(spi);
	if (ret)
		ledstrip_claim_unlock(claim);
out:
	spi_controller_put(address.controller);

	return ret;
}

/*
 * Claims the device @name, unless @claim has one that is still there. If this
 * succeeds, the controller stays until ledstrip_claim_unlock().
 */
int ledstrip_claim_lock(struct ledstrip_claim *claim, const char *name)
{
	if (ledstrip_claim_lock_device(claim))
		return 0;
	ledstrip_claim_release(claim, 0);

	return ledstrip_claim_find(claim, name);
}

/* Binds the strip anew, with @source and the clock phase and polarity in @mode. */
int ledstrip_claim_bind(struct ledstrip_claim *claim, struct ledstrip_source source, u32 mode)
{
	struct ledstrip_spi_settings settings = { mode, .bits_per_word = 8 };
	struct spi_device *spi = claim->spi;
	int ret;

	/* The override comes first, so that no probe in between gets the old node. */
	ret = ledstrip_check_device(spi);
	ledstrip_override_set(&claim->override, &spi->dev, source);
	if (ret < 0)
		return ret;
	device_release_driver(&spi->dev);
	claim->taken = true;

	/* Of spidev's mode, only the chip select's polarity is a fact of the board. */
	if (claim->origin == LEDSTRIP_FROM_FIRMWARE)
		settings.mode |= claim->saved.mode &
				 ~(SPI_MODE_X_MASK | SPI_MOSI_IDLE_LOW | SPI_MOSI_IDLE_HIGH);
	else
		settings.mode |= claim->saved.mode & SPI_CS_HIGH;
	fwnode_property_read_u32(source.fwnode, "spi-max-frequency", &settings.max_speed_hz);
	ledstrip_settings_put(spi, settings);

	ret = device_driver_attach(&ledstrip_driver.driver, &spi->dev);
	if (ret == -EAGAIN)
		ledstrip_err(&spi->dev, "device: %s waits for a supplier, such as its vdd-supply\n",
			     dev_name(&spi->dev));

	return ledstrip_claim_is_bound(claim) ? 0 : ret;
}

static int ledstrip_attach_spidev(struct device_driver *driver, void *dev)
{
	return !strcmp(driver->name, LEDSTRIP_SPIDEV) && !device_driver_attach(driver, dev);
}

static void ledstrip_claim_give_back(struct ledstrip_claim *claim, u32 limit_ua)
{
	struct spi_device *spi = claim->spi;
	struct device *dev = &spi->dev;

	ledstrip_override_set(&claim->override, dev,
			      (struct ledstrip_source){ dev_fwnode(dev), limit_ua });
	if (ledstrip_claim_is_bound(claim))
		device_release_driver(dev);
	if (READ_ONCE(dev->driver))
		return;

	ledstrip_settings_put(spi, claim->saved);
	if (spi_setup(spi))
		dev_warn(dev, "cannot restore the device's mode and rate\n");

	/* spidev may have been bound by hand, in which case the bus would not match it. */
	if (claim->origin == LEDSTRIP_FROM_SPIDEV)
		bus_for_each_drv(&spi_bus_type, NULL, dev, ledstrip_attach_spidev);
	else if (device_attach(dev) < 0)
		dev_warn(dev, "cannot look for the device's driver\n");
}

/* Returns the device to its origin. A strip from the firmware starts with @limit_ua, if any. */
void ledstrip_claim_release(struct ledstrip_claim *claim, u32 limit_ua)
{
	struct spi_device *spi = claim->spi;

	if (ledstrip_claim_lock_device(claim)) {
		if (claim->origin == LEDSTRIP_FROM_NOTHING)
			spi_unregister_device(spi);
		else if (claim->taken)
			ledstrip_claim_give_back(claim, limit_ua);
		ledstrip_claim_unlock(claim);
	}

	ledstrip_override_clear(&claim->override);
	spi_dev_put(spi);
	ledstrip_claim_init(claim);
}
