/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LEDSTRIP_WIRE_STOPWATCH_H
#define LEDSTRIP_WIRE_STOPWATCH_H

#include <linux/spi/spi.h>

/**
 * struct ledstrip_stopwatch - the timing of one rate
 * @device: the strip's SPI device
 * @ask_hz: the rate to request
 * @bytes: what to send
 * @length: of the long transfers; the short ones have a quarter of it
 * @hz: the result, or 0 if the long ones took no longer
 * @least_hz: a lower bound on the rate, which holds however late the CPU was
 * @linear: the times were nearly in proportion to the lengths
 * @settled: they also agreed well enough for @hz to be within about 1%
 */
struct ledstrip_stopwatch {
	struct spi_device *device;
	u32 ask_hz;
	const u8 *bytes;
	u32 length;
	u32 hz;
	u32 least_hz;
	bool linear;
	bool settled;
};

int ledstrip_stopwatch_run(struct ledstrip_stopwatch *watch);

#endif
