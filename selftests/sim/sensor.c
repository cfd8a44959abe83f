// SPDX-License-Identifier: GPL-2.0-only
/* An SPI driver that does nothing. It stands for one whose device a strip must not take. */

#include <linux/module.h>
#include <linux/spi/spi.h>

static const struct spi_device_id sim_sensor_ids[] = {
	{ "sensor-sim" },
	{ }
};

static struct spi_driver sim_sensor_driver = {
	.driver.name = "sensor-sim",
	.id_table = sim_sensor_ids,
};
module_spi_driver(sim_sensor_driver);

MODULE_DESCRIPTION("Simulated SPI sensor for the ledstrip tests");
MODULE_LICENSE("GPL");
