/* SPDX-License-Identifier: GPL-2.0-only */
/* Every difference between the supported kernels, 6.1 and later. */
#ifndef LEDSTRIP_COMPAT_H
#define LEDSTRIP_COMPAT_H

#include <linux/hrtimer.h>
#include <linux/property.h>
#include <linux/ptp_clock_kernel.h>
#include <linux/spi/spi.h>
#include <linux/version.h>

#if LINUX_VERSION_CODE >= KERNEL_VERSION(6, 12, 0)
#include <linux/unaligned.h>
#else
#include <asm/unaligned.h>
#endif

#if LINUX_VERSION_CODE >= KERNEL_VERSION(6, 2, 0)
#define LEDSTRIP_DEVNODE_CONST const
#else
#define LEDSTRIP_DEVNODE_CONST
#endif

#if LINUX_VERSION_CODE >= KERNEL_VERSION(6, 16, 0)
#define LEDSTRIP_BIN_CONST const
#else
#define LEDSTRIP_BIN_CONST
#endif

#ifndef SPI_MOSI_IDLE_LOW	/* 6.5 */
#define SPI_MOSI_IDLE_LOW 0
#endif

#ifndef SPI_MOSI_IDLE_HIGH	/* 6.12 */
#define SPI_MOSI_IDLE_HIGH 0
#endif

static inline u8 ledstrip_chip_select(struct spi_device *spi)
{
#if LINUX_VERSION_CODE >= KERNEL_VERSION(6, 3, 0)
	return spi_get_chipselect(spi, 0);
#else
	return spi->chip_select;
#endif
}

static inline void ledstrip_hrtimer_setup(struct hrtimer *timer,
					  enum hrtimer_restart (*function)(struct hrtimer *))
{
#if LINUX_VERSION_CODE >= KERNEL_VERSION(6, 13, 0)
	hrtimer_setup(timer, function, CLOCK_MONOTONIC, HRTIMER_MODE_REL);
#else
	hrtimer_init(timer, CLOCK_MONOTONIC, HRTIMER_MODE_REL);
	timer->function = function;
#endif
}

/* From Linux 7.0, spi-imx copies each transfer into DMA buffers of its own. */
#define LEDSTRIP_IMX_OWN_DMA (LINUX_VERSION_CODE >= KERNEL_VERSION(7, 0, 0))

/* The time between the two stamps that the SPI core puts around a transfer. */
static inline s64 ledstrip_stamped_ns(const struct ptp_system_timestamp *stamps)
{
#if LINUX_VERSION_CODE >= KERNEL_VERSION(7, 2, 0)
	return ktime_sub(stamps->post_sts.systime, stamps->pre_sts.systime);
#else
	return (stamps->post_ts.tv_sec - stamps->pre_ts.tv_sec) * NSEC_PER_SEC +
	       stamps->post_ts.tv_nsec - stamps->pre_ts.tv_nsec;
#endif
}

#endif
