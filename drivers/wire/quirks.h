/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LEDSTRIP_WIRE_QUIRKS_H
#define LEDSTRIP_WIRE_QUIRKS_H

#include <linux/spi/spi.h>

/* Where MOSI is between transfers. */
enum ledstrip_rest {
	LEDSTRIP_REST_AS_ASKED,		/* As SPI_MOSI_IDLE_LOW or _HIGH says, or unknown. */
	LEDSTRIP_REST_LOW,
	LEDSTRIP_REST_ANYWHERE,		/* Unknown: it accepts those flags but ignores them. */
};

/**
 * struct ledstrip_quirk - what a controller does and the SPI core does not know
 * @names: compatibles or driver names, up to a NULL
 * @node: if set, the row is only for the node of this name
 * @rate: computes the rate for a request, or returns 0 if it is unknown; used
 *	instead of timing when the controller reports no rate
 * @dma: whether so many bytes go by DMA, where can_dma() does not tell
 * @max_dma_bytes: a longer transfer goes without DMA
 * @max_bytes: the controller drops the rest of a longer transfer
 * @run_bytes: it stops after this many bytes, until an interrupt restarts it
 * @packet_bytes: it also stops after the last whole packet of this size
 * @runs_on_without_dma: @run_bytes applies only with DMA
 * @gaps: it rests between bytes or bursts, so a transfer outlasts its bits
 * @no_pulses: it cannot time a one-wire chip's pulses at all
 * @rest: see &enum ledstrip_rest
 */
struct ledstrip_quirk {
	const char * const *names;
	const char *node;
	u32 (*rate)(const struct spi_controller *controller, u32 ask_hz);
	bool (*dma)(struct spi_device *device, size_t length);
	u32 max_dma_bytes;
	u32 max_bytes;
	u32 run_bytes;
	u32 packet_bytes;
	bool runs_on_without_dma;
	bool gaps;
	bool no_pulses;
	enum ledstrip_rest rest;
};

const struct ledstrip_quirk *ledstrip_quirk_find(const struct spi_controller *controller);
bool ledstrip_quirk_uses_dma(const struct ledstrip_quirk *quirk, struct spi_device *device,
			     size_t length);
bool ledstrip_quirk_rests_at(const struct ledstrip_quirk *quirk, const struct spi_device *device,
			     bool high);

#endif
