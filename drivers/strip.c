// SPDX-License-Identifier: GPL-2.0-only
/* The SPI driver: it puts a strip's layers together, and follows it from probe to unbind. */

#include <linux/export.h>
#include <linux/pm.h>
#include <linux/slab.h>

#include "class/class.h"
#include "class/reset.h"
#include "class/settings.h"
#include "class/statistics.h"
#include "class/zones.h"
#include "describe/strip.h"
#include "group/roster.h"
#include "strip.h"

/* The last reference to the class device frees all of it. */
struct ledstrip {
	struct ledstrip_classdev classdev;
	struct ledstrip_description description;
	struct ledstrip_supply supply;
	struct ledstrip_bus bus;
	struct ledstrip_picture picture;
	struct attribute_group zones;
};

/*
 * Prepares a strip for being bound anew with another description. That may
 * cover fewer pixels, so the strip will be blanked even if it is to retain its
 * state. Returns the current limit if one was written at run time, or else 0.
 */
u32 ledstrip_prepare_rebind(struct device *dev)
{
	u32 limit_ua = 0;

	device_lock(dev);
	if (dev->driver == &ledstrip_driver.driver) {
		struct ledstrip *strip = dev_get_drvdata(dev);

		strip->description.retain = false;
		limit_ua = READ_ONCE(strip->picture.display.limit_ua);
		if (limit_ua == strip->picture.display.max_ua)
			limit_ua = 0;
	}
	device_unlock(dev);

	return limit_ua;
}
EXPORT_SYMBOL_GPL(ledstrip_prepare_rebind);

static void ledstrip_free(struct ledstrip_classdev *classdev)
{
	struct ledstrip *strip = container_of(classdev, struct ledstrip, classdev);

	ledstrip_picture_free(&strip->picture);
	ledstrip_bus_free(&strip->bus);
	kfree(strip);
}

static void ledstrip_stop(void *data)
{
	struct ledstrip *strip = data;

	ledstrip_picture_stop(&strip->picture, !strip->description.retain);
}

static void ledstrip_close(void *picture)
{
	ledstrip_picture_close(picture);
}

/* The picture starts dark, so the first frame blanks whatever the strip woke up with. */
static int devm_ledstrip_start(struct device *dev, struct ledstrip *strip)
{
	struct ledstrip_display *display = &strip->picture.display;
	int ret;

	ret = ledstrip_picture_init(&strip->picture, &strip->description.picture, &strip->bus,
				    &strip->supply, &strip->classdev.dev) ?:
	      devm_add_action_or_reset(dev, ledstrip_close, &strip->picture) ?:
	      devm_ledstrip_roster_join(dev, &strip->picture);
	if (ret)
		return ret;

	if (strip->description.first_limit_ua != display->limit_ua)
		display->ops->set_limit(display, strip->description.first_limit_ua);
	ledstrip_picture_start(&strip->picture);

	return devm_add_action_or_reset(dev, ledstrip_stop, strip);
}

static int devm_ledstrip_add_files(struct device *dev, struct ledstrip *strip)
{
	const struct attribute_group *groups[] = {
		&ledstrip_reset_group,
		&ledstrip_settings_group,
		&ledstrip_statistics_group,
		&strip->zones,
		NULL
	};

	return devm_ledstrip_zones_init(dev, &strip->description.leds, &strip->zones) ?:
	       devm_ledstrip_classdev_add(&strip->classdev, &strip->picture.display, groups);
}

static int ledstrip_probe(struct spi_device *spi)
{
	struct device *dev = &spi->dev;
	struct ledstrip *strip;
	int ret;

	strip = kzalloc(sizeof(*strip), GFP_KERNEL);
	if (!strip)
		return -ENOMEM;
	spi_set_drvdata(spi, strip);

	ret = devm_ledstrip_classdev_init(dev, &strip->classdev, ledstrip_free) ?:
	      devm_ledstrip_read_strip(dev, &strip->description) ?:
	      devm_ledstrip_classdev_claim(&strip->classdev, strip->description.leds.label) ?:
	      devm_ledstrip_supply_enable(dev, &strip->supply) ?:
	      ledstrip_bus_setup(&strip->bus, spi, &strip->description.bus) ?:
	      devm_ledstrip_start(dev, strip) ?:
	      devm_ledstrip_leds_register(dev, &strip->description.leds, &strip->picture) ?:
	      devm_add_action_or_reset(dev, ledstrip_stop, strip) ?:
	      devm_ledstrip_add_files(dev, strip);
	if (ret)
		return ret;

	ledstrip_bus_announce(&strip->bus, strip->description.leds.label);

	return 0;
}

static void ledstrip_shutdown(struct spi_device *spi)
{
	struct ledstrip *strip = spi_get_drvdata(spi);

	ledstrip_stop(strip);
	if (strip->description.retain)
		ledstrip_supply_keep(&strip->supply);
	else
		ledstrip_supply_set(&strip->supply, false);
}

static int ledstrip_suspend(struct device *dev)
{
	struct ledstrip *strip = dev_get_drvdata(dev);
	bool retain = strip->description.retain_suspended;
	int ret;

	ledstrip_picture_stop(&strip->picture, !retain);
	if (retain && !ledstrip_picture_awaits_power_off(&strip->picture))
		return 0;

	ret = ledstrip_supply_set(&strip->supply, false);
	if (ret)
		ledstrip_picture_start(&strip->picture);

	return ret;
}

static int ledstrip_resume(struct device *dev)
{
	struct ledstrip *strip = dev_get_drvdata(dev);

	/* The picture switches the supply on, and waits for it to settle. */
	ledstrip_supply_resume(&strip->supply);
	ledstrip_picture_start(&strip->picture);

	return 0;
}

static DEFINE_SIMPLE_DEV_PM_OPS(ledstrip_pm_ops, ledstrip_suspend, ledstrip_resume);

struct spi_driver ledstrip_driver = {
	.driver = {
		.name = "leds-strip",
		.of_match_table = ledstrip_of_match,
		.pm = pm_sleep_ptr(&ledstrip_pm_ops),
		/* The LED core takes seconds to register thousands of pixels. */
		.probe_type = PROBE_PREFER_ASYNCHRONOUS,
	},
	.id_table = ledstrip_spi_ids,
	.probe = ledstrip_probe,
	.shutdown = ledstrip_shutdown,
};
EXPORT_SYMBOL_GPL(ledstrip_driver);
