// SPDX-License-Identifier: GPL-2.0-only
/*
 * A fault for the tests to catch. A copy of the driver calls this in place of
 * spi_async(), and so writes to each long frame while DMA is sending it.
 */

#include <linux/module.h>

#include "../sim/compat.h"

/* By then the transfer has started, and a long one has not ended. */
#define PLANTED_DELAY_NS	(500 * NSEC_PER_USEC)
#define PLANTED_MIN_BYTES	3000

static struct hrtimer planted_timer;
static u8 *planted_byte;

static enum hrtimer_restart planted_write(struct hrtimer *timer)
{
	/* On a one-wire chip this turns a 0 into a 1, or a 1 into a 0. */
	*planted_byte ^= 0x40;

	return HRTIMER_NORESTART;
}

int planted_spi_async(struct spi_device *spi, struct spi_message *message);

int planted_spi_async(struct spi_device *spi, struct spi_message *message)
{
	struct spi_transfer *transfer = list_first_entry(&message->transfers, struct spi_transfer,
							 transfer_list);

	if (transfer->len >= PLANTED_MIN_BYTES) {
		planted_byte = (u8 *)transfer->tx_buf + transfer->len / 2;
		hrtimer_start(&planted_timer, PLANTED_DELAY_NS, HRTIMER_MODE_REL);
	}

	return spi_async(spi, message);
}
EXPORT_SYMBOL_GPL(planted_spi_async);

static int __init planted_init(void)
{
	hrtimer_setup(&planted_timer, planted_write, CLOCK_MONOTONIC, HRTIMER_MODE_REL);

	return 0;
}
module_init(planted_init);

MODULE_DESCRIPTION("A planted fault for the ledstrip tests");
MODULE_LICENSE("GPL");
