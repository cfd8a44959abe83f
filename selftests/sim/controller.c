// SPDX-License-Identifier: GPL-2.0-only
/*
 * A simulated SPI controller that takes real wire time and records what it sends.
 *
 * A node "busN" with compatible "ledstrip,spi-sim" becomes SPI bus 10 + N.
 * "profile" names a controller to imitate, down to its compatible or its
 * driver's name; with "anonymous" it keeps its own. "parent-hz", "max-transfer",
 * "unreported", "no-dma", "rate-percent", "pause-every" and "pause-ns" alter it.
 * With "unbinds-at-shutdown" it unregisters itself at shutdown, like
 * spi-bcm2835. A controller from ACPI is bus0; for one without a node, see
 * adapter.c. Files in /sys/kernel/debug/spi-sim/busN/:
 *
 *   capture0, capture1   see record.h
 *   keep                 record at most so many bytes of each transfer
 *   fail, timeout        so many transfers fail, or never end ...
 *   cut                  ... after so many bytes
 *   stall                while set, the controller is stuck and no timeout helps
 *   rate_percent         the clock runs at this share of the rate it reports
 *   pause_every          it pauses after every so many bytes ...
 *   pause_ns             ... for so long
 *   jitter_us            most transfers report their end up to so much later
 *   lock_ms              a write locks the bus for so long, like an SD card driver
 *   print_last           print each last transfer at power-off
 */

#include <linux/delay.h>
#include <linux/dmaengine.h>
#include <linux/hrtimer.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/prandom.h>
#include <linux/scatterlist.h>
#include <linux/sched/task_stack.h>

#include "compat.h"
#include "sim.h"

#define SIM_DRIVER		"spi-sim"
#define SIM_FIRST_BUS		10
#define SIM_CHIP_SELECTS	2

struct sim {
	struct spi_controller *controller;
	struct sim_profile profile;
	struct sim_capture captures[SIM_CHIP_SELECTS];
	struct dentry *dir;
	u32 keep, fail, timeout, cut, rate_percent, jitter_us;
	bool stall, print_last;
	bool has_seen_message;
	u32 setup_hz[SIM_CHIP_SELECTS];
	struct dma_chan channel;	/* Only shows that there is DMA. */
	struct rnd_state chance;
	struct property *compatible, own_compatible;

	/* The transfer in flight. */
	struct hrtimer timer;
	struct spi_transfer *transfer;
	struct sim_capture *capture;
	struct sim_entry *entry;
};

static struct dentry *sim_root;

static bool sim_can_dma(struct spi_controller *controller, struct spi_device *spi,
			struct spi_transfer *transfer)
{
	struct sim *sim = spi_controller_get_devdata(controller);

	/* Here spi-geni-qcom would divide by zero. */
	WARN(!sim->has_seen_message, "can_dma() was called before the first message\n");

	return transfer->len >= sim->profile.dma_from;
}

static int sim_prepare_message(struct spi_controller *controller, struct spi_message *message)
{
	struct sim *sim = spi_controller_get_devdata(controller);

	sim->has_seen_message = true;

	return 0;
}

/* Here a real controller frees what it keeps for the device. */
static void sim_cleanup(struct spi_device *spi)
{
	spi_set_ctldata(spi, NULL);
}

static int sim_setup(struct spi_device *spi)
{
	struct sim *sim = spi_controller_get_devdata(spi->controller);

	sim->setup_hz[ledstrip_chip_select(spi)] = spi->max_speed_hz;
	spi_set_ctldata(spi, sim);

	return 0;
}

static size_t sim_max_transfer_size(struct spi_device *spi)
{
	struct sim *sim = spi_controller_get_devdata(spi->controller);

	return sim->profile.max_transfer ?: SIZE_MAX;
}

static enum hrtimer_restart sim_transfer_end(struct hrtimer *timer)
{
	struct sim *sim = container_of(timer, struct sim, timer);
	struct sim_record *record = &sim->entry->record;
	int status = record->status;

	if (memcmp(sim->entry->bytes, sim->transfer->tx_buf, record->kept))
		record->flags |= SIM_UNSAFE;
	sim_capture_add(sim->capture, sim->entry);

	if (!status)
		spi_finalize_current_transfer(sim->controller);

	return HRTIMER_NORESTART;
}

/* On a slow host the SPI core's timeout can beat the timer. */
static void sim_handle_err(struct spi_controller *controller, struct spi_message *message)
{
	struct sim *sim = spi_controller_get_devdata(controller);

	if (hrtimer_cancel(&sim->timer)) {
		sim->entry->record.status = -ETIMEDOUT;
		sim_transfer_end(&sim->timer);
	}
}

static bool sim_use_up(u32 *counter)
{
	u32 left = READ_ONCE(*counter);

	return left && cmpxchg(counter, left, left - 1) == left;
}

static void sim_describe(struct sim *sim, struct spi_device *spi, struct spi_transfer *transfer,
			 struct sim_record *record)
{
	const struct sim_profile *profile = &sim->profile;
	u32 hz = transfer->speed_hz;

	if (profile->rate_from_setup)
		hz = sim->setup_hz[sim->capture - sim->captures];
	hz = profile->rate(profile->parent_hz, hz);
	if (!profile->unreported)
		transfer->effective_speed_hz = hz;
	if (profile->writes_back)
		transfer->speed_hz = hz;
	record->hz = div_u64((u64)hz * sim->rate_percent, 100) ?: 1;
	record->mode = spi->mode;

	if (transfer->tx_sg.nents ||
	    (profile->dma == SIM_DMA_OWN && transfer->len >= profile->dma_from &&
	     transfer->len < (profile->dma_below ?: U32_MAX)))
		record->flags |= SIM_DMA;
	if (profile->idle_high && (profile->ignores_idle_low || !(spi->mode & SPI_MOSI_IDLE_LOW)))
		record->flags |= SIM_IDLE_HIGH;
	if (!virt_addr_valid(transfer->tx_buf) || object_is_on_stack(transfer->tx_buf))
		record->flags |= SIM_UNSAFE;
	if (!IS_ALIGNED((unsigned long)transfer->tx_buf, 4))
		record->flags |= SIM_UNALIGNED;

	sim_profile_time(profile, record);
}

/* Like a thread that is woken late, three times in four. */
static u64 sim_jitter_ns(struct sim *sim)
{
	if (!sim->jitter_us || !(prandom_u32_state(&sim->chance) % 4))
		return 0;

	return (u64)(prandom_u32_state(&sim->chance) % sim->jitter_us) * NSEC_PER_USEC;
}

static int sim_transfer_one(struct spi_controller *controller, struct spi_device *spi,
			    struct spi_transfer *transfer)
{
	struct sim *sim = spi_controller_get_devdata(controller);
	u64 start_ns = sim->profile.bare ? ktime_get_ns() : 0;
	u32 length = sim_profile_length(&sim->profile, transfer->len);
	struct sim_record *record;
	int status = 0;

	while (READ_ONCE(sim->stall))
		msleep(20);

	if (WARN(!spi_get_ctldata(spi), "a transfer outlived its device\n"))
		return -ENODEV;
	if (!transfer->tx_buf || transfer->bits_per_word != 8)
		return -EINVAL;
	if (sim_use_up(&sim->fail))
		status = -EIO;
	else if (sim_use_up(&sim->timeout))
		status = -ETIMEDOUT;
	if (status)
		length = min(length, sim->cut);

	sim->transfer = transfer;
	sim->capture = &sim->captures[ledstrip_chip_select(spi)];
	sim->entry = sim_capture_reserve(sim->capture, min(length, sim->keep), GFP_KERNEL);
	if (!sim->entry)
		return -ENOMEM;

	record = &sim->entry->record;
	record->length = length;
	record->status = status;
	record->start_ns = start_ns ?: ktime_get_ns();
	sim_describe(sim, spi, transfer, record);

	if (transfer->tx_sg.nents)
		sg_copy_to_buffer(transfer->tx_sg.sgl, transfer->tx_sg.orig_nents,
				  sim->entry->bytes, record->kept);
	else
		memcpy(sim->entry->bytes, transfer->tx_buf, record->kept);

	if (status == -EIO) {
		fsleep(div_u64(record->end_ns - record->start_ns, NSEC_PER_USEC) + 1);
		sim_transfer_end(&sim->timer);
		return status;
	}
	hrtimer_start(&sim->timer, record->end_ns + sim_jitter_ns(sim), HRTIMER_MODE_ABS);

	return 1;
}

static void sim_free(void *data)
{
	struct sim *sim = data;
	unsigned int i;

	debugfs_remove(sim->dir);
	hrtimer_cancel(&sim->timer);
	for (i = 0; i < SIM_CHIP_SELECTS; i++)
		sim_capture_free(&sim->captures[i]);
	if (sim->compatible) {
		sim->compatible->value = sim->own_compatible.value;
		sim->compatible->length = sim->own_compatible.length;
	}
}

static int sim_lock_bus(void *data, u64 ms)
{
	struct sim *sim = data;

	spi_bus_lock(sim->controller);
	msleep(ms);

	return spi_bus_unlock(sim->controller);
}
DEFINE_DEBUGFS_ATTRIBUTE(sim_lock_fops, NULL, sim_lock_bus, "%llu\n");

static void sim_create_files(struct sim *sim, const char *name)
{
	sim->dir = debugfs_create_dir(name, sim_root);
	sim_capture_init(&sim->captures[0], "capture0", sim->dir);
	sim_capture_init(&sim->captures[1], "capture1", sim->dir);
	debugfs_create_u32("keep", 0600, sim->dir, &sim->keep);
	debugfs_create_u32("fail", 0600, sim->dir, &sim->fail);
	debugfs_create_u32("timeout", 0600, sim->dir, &sim->timeout);
	debugfs_create_u32("cut", 0600, sim->dir, &sim->cut);
	debugfs_create_u32("rate_percent", 0600, sim->dir, &sim->rate_percent);
	debugfs_create_u32("pause_every", 0600, sim->dir, &sim->profile.pause_every);
	debugfs_create_u32("pause_ns", 0600, sim->dir, &sim->profile.pause_ns);
	debugfs_create_u32("jitter_us", 0600, sim->dir, &sim->jitter_us);
	debugfs_create_bool("stall", 0600, sim->dir, &sim->stall);
	debugfs_create_file_unsafe("lock_ms", 0200, sim->dir, sim, &sim_lock_fops);
	debugfs_create_bool("print_last", 0600, sim->dir, &sim->print_last);
}

static void sim_unregister(void *controller)
{
	spi_unregister_controller(controller);
}

static void sim_configure(struct sim *sim, struct device_node *node)
{
	struct sim_profile *profile = &sim->profile;

	sim->keep = U32_MAX;
	sim->rate_percent = 100;
	prandom_seed_state(&sim->chance, 1);
	of_property_read_u32(node, "rate-percent", &sim->rate_percent);
	of_property_read_u32(node, "parent-hz", &profile->parent_hz);
	of_property_read_u32(node, "max-transfer", &profile->max_transfer);
	of_property_read_u32(node, "pause-every", &profile->pause_every);
	of_property_read_u32(node, "pause-ns", &profile->pause_ns);
	profile->unreported |= of_property_read_bool(node, "unreported");
	if (of_property_read_bool(node, "no-dma"))
		profile->dma = SIM_DMA_NONE;

	/* Only now, when the real controller's driver can no longer bind. sim_free() undoes it. */
	sim->compatible = of_find_property(node, "compatible", NULL);
	if (!sim->compatible)
		return;
	sim->own_compatible = *sim->compatible;
	if (profile->compatible && !of_property_read_bool(node, "anonymous")) {
		sim->compatible->value = (void *)profile->compatible;
		sim->compatible->length = strlen(profile->compatible) + 1;
	}
}

static int sim_probe(struct platform_device *pdev)
{
	struct device_node *node = pdev->dev.of_node;
	const struct sim_profile *profile;
	struct spi_controller *controller;
	const char *name = dev_get_platdata(&pdev->dev) ?: "ideal";
	char bus[32];
	struct sim *sim;
	int ret, number;

	of_property_read_string(node, "profile", &name);
	profile = sim_profile_find(name);
	if (!profile)
		return dev_err_probe(&pdev->dev, -EINVAL, "no profile named %s\n", name);
	if (strcmp(profile->driver ?: SIM_DRIVER, pdev->dev.driver->name))
		return -ENODEV;

	controller = __devm_spi_alloc_controller(&pdev->dev, sizeof(*sim), false);
	if (!controller)
		return -ENOMEM;

	sim = spi_controller_get_devdata(controller);
	sim->controller = controller;
	sim->profile = *profile;
	sim_configure(sim, node);
	hrtimer_setup(&sim->timer, sim_transfer_end, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
	platform_set_drvdata(pdev, sim);

	if (node)
		strscpy(bus, node->full_name, sizeof(bus));
	else
		snprintf(bus, sizeof(bus), "bus%d", max(pdev->id, 0));
	sim_create_files(sim, bus);
	ret = devm_add_action_or_reset(&pdev->dev, sim_free, sim);
	if (ret)
		return ret;

	if (str_has_prefix(bus, "bus") && !kstrtoint(bus + 3, 10, &number))
		controller->bus_num = SIM_FIRST_BUS + number;
	device_set_node(&controller->dev, dev_fwnode(&pdev->dev));
	controller->num_chipselect = SIM_CHIP_SELECTS;
	controller->max_speed_hz = profile->max_hz ?: sim->profile.parent_hz;
	controller->mode_bits = SPI_CPOL | SPI_CPHA | SPI_CS_HIGH | SPI_LSB_FIRST |
				(profile->offers_idle_low ? SPI_MOSI_IDLE_LOW : 0);
	if (sim->profile.dma == SIM_DMA_CORE)
		controller->can_dma = sim_can_dma;
	if (sim->profile.dma == SIM_DMA_OWN)
		controller->dma_rx = &sim->channel;
	controller->setup = sim_setup;
	controller->cleanup = sim_cleanup;
	controller->max_transfer_size = sim_max_transfer_size;
	controller->prepare_message = sim_prepare_message;
	controller->transfer_one = sim_transfer_one;
	controller->handle_err = sim_handle_err;

	ret = spi_register_controller(controller);

	return ret ?: devm_add_action_or_reset(&pdev->dev, sim_unregister, controller);
}

static void sim_shutdown(struct platform_device *pdev)
{
	struct sim *sim = platform_get_drvdata(pdev);

	if (of_property_read_bool(pdev->dev.of_node, "unbinds-at-shutdown"))
		devm_release_action(&pdev->dev, sim_unregister, sim->controller);
	else
		spi_controller_suspend(sim->controller);
	if (sim->print_last)
		sim_capture_print_last(&sim->captures[0], pdev->dev.of_node->full_name);
}

static int sim_suspend(struct device *dev)
{
	struct sim *sim = dev_get_drvdata(dev);

	return spi_controller_suspend(sim->controller);
}

static int sim_resume(struct device *dev)
{
	struct sim *sim = dev_get_drvdata(dev);

	return spi_controller_resume(sim->controller);
}

static DEFINE_SIMPLE_DEV_PM_OPS(sim_pm_ops, sim_suspend, sim_resume);

static const struct of_device_id sim_of_match[] = {
	{ .compatible = "ledstrip,spi-sim" },
	{ }
};
MODULE_DEVICE_TABLE(of, sim_of_match);

#define SIM_DRIVER_NAMED(text) (&(struct platform_driver){	\
	.driver = {						\
		.name = (text),					\
		.of_match_table = sim_of_match,			\
		.pm = pm_sleep_ptr(&sim_pm_ops),		\
	},							\
	.probe = sim_probe,					\
	.shutdown = sim_shutdown,				\
})

/* USB adapters have no compatible, and are known by their drivers. */
static struct platform_driver * const sim_drivers[] = {
	SIM_DRIVER_NAMED(SIM_DRIVER),
	SIM_DRIVER_NAMED("dln2-spi"),
	SIM_DRIVER_NAMED("spi-ch341"),
};

static int __init sim_init(void)
{
	int ret;

	sim_root = debugfs_create_dir("spi-sim", NULL);
	sim_tree_init(sim_root);
	sim_adapter_init(sim_root);

	ret = sim_supply_init(sim_root);
	if (ret)
		goto err_files;

	ret = platform_register_drivers(sim_drivers, ARRAY_SIZE(sim_drivers));
	if (ret)
		goto err_supply;

	return 0;

err_supply:
	sim_supply_exit();
err_files:
	debugfs_remove(sim_root);
	return ret;
}
module_init(sim_init);

static void __exit sim_exit(void)
{
	sim_adapter_exit();
	sim_tree_exit();
	platform_unregister_drivers(sim_drivers, ARRAY_SIZE(sim_drivers));
	sim_supply_exit();
	debugfs_remove(sim_root);
}
module_exit(sim_exit);

MODULE_DESCRIPTION("Simulated SPI controller for the ledstrip tests");
MODULE_LICENSE("GPL");
