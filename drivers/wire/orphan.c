// SPDX-License-Identifier: GPL-2.0-only
/*
 * Delaying an SPI device's removal until a transfer that outlived the driver ends.
 * A reference is not enough: the controller frees what it keeps for the device
 * as soon as that is removed.
 */

#include <linux/notifier.h>
#include <linux/wait.h>

#include "orphan.h"

static LIST_HEAD(ledstrip_orphans);
static DEFINE_SPINLOCK(ledstrip_orphans_lock);
static DECLARE_WAIT_QUEUE_HEAD(ledstrip_orphans_wait);

/* Runs in any context. */
void ledstrip_orphan_begin(struct ledstrip_orphan *orphan, struct spi_device *device)
{
	unsigned long flags;

	orphan->device = spi_dev_get(device);
	spin_lock_irqsave(&ledstrip_orphans_lock, flags);
	list_add(&orphan->list, &ledstrip_orphans);
	spin_unlock_irqrestore(&ledstrip_orphans_lock, flags);
}

void ledstrip_orphan_end(struct ledstrip_orphan *orphan)
{
	spin_lock_irq(&ledstrip_orphans_lock);
	list_del(&orphan->list);
	spin_unlock_irq(&ledstrip_orphans_lock);

	wake_up_all(&ledstrip_orphans_wait);
	spi_dev_put(orphan->device);
}

static bool ledstrip_orphans_use(struct device *dev)
{
	struct ledstrip_orphan *orphan;
	bool used = false;

	spin_lock_irq(&ledstrip_orphans_lock);
	list_for_each_entry(orphan, &ledstrip_orphans, list)
		used |= &orphan->device->dev == dev;
	spin_unlock_irq(&ledstrip_orphans_lock);

	return used;
}

/* This event lies between the unbinding and the controller's cleanup(). */
static int ledstrip_orphans_notify(struct notifier_block *block, unsigned long action, void *dev)
{
	if (action == BUS_NOTIFY_REMOVED_DEVICE)
		wait_event(ledstrip_orphans_wait, !ledstrip_orphans_use(dev));

	return NOTIFY_DONE;
}

static struct notifier_block ledstrip_orphans_notifier = {
	.notifier_call = ledstrip_orphans_notify,
};

int ledstrip_orphans_register(void)
{
	return bus_register_notifier(&spi_bus_type, &ledstrip_orphans_notifier);
}

void ledstrip_orphans_unregister(void)
{
	bus_unregister_notifier(&spi_bus_type, &ledstrip_orphans_notifier);
}
