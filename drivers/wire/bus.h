/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LEDSTRIP_WIRE_BUS_H
#define LEDSTRIP_WIRE_BUS_H

#include <linux/spi/spi.h>

#include "chips.h"
#include "late.h"

/**
 * struct ledstrip_bus_config - what a strip asks of its bus
 * @chip: from the compatible
 * @pixels: the length of the chain
 * @skip: black pixels before them
 * @channels: 3 to 5
 * @max_hz: spi-max-frequency, or 0 for none
 * @pulses: the chip's pulse times, after overrides
 * @reset_us: the chip's reset time, after overrides
 * @channel_ua: the draw of each channel at full value, in wire order
 * @invert: an inverter sits on the data line
 * @fast: the shortest bits, and one reset a frame
 */
struct ledstrip_bus_config {
	const struct ledstrip_chip *chip;
	u32 pixels;
	u32 skip;
	u8 channels;
	u32 max_hz;
	struct ledstrip_pulses pulses;
	u32 reset_us;
	u32 channel_ua[LEDSTRIP_MAX_CHANNELS];
	bool invert;
	bool fast;
};

/**
 * struct ledstrip_bus - a strip fitted to its controller
 * @device: valid until unbind
 * @config: constant after setup, like the next six
 * @clock: the SPI rate
 * @encoder: the encoding
 * @max_transfer: the most bytes that go in one transfer
 * @tried: a trial transfer has gone through the controller
 * @timed: the rate in @clock was measured
 * @dma: whole frames go by DMA
 * @speed_hz: the rate of the last transfer, as far as is known; read without a
 *	lock, like the next
 * @late: counts the frames that took clearly longer than their wire time
 * @lateness: decides which frames are late
 * @message: reused for every frame, since only one is under way at a time
 * @transfer: the only transfer of @message
 */
struct ledstrip_bus {
	struct spi_device *device;
	struct ledstrip_bus_config config;
	struct ledstrip_clock clock;
	struct ledstrip_encoder encoder;
	size_t max_transfer;
	bool tried;
	bool timed;
	bool dma;
	u32 speed_hz;
	unsigned long late;
	struct ledstrip_lateness lateness;
	struct spi_message message;
	struct spi_transfer transfer;
};

/* The time that @bytes take on the wire, with any latch that follows them. */
static inline u32 ledstrip_bus_time_us(const struct ledstrip_bus *bus, u32 bytes)
{
	u32 latch_us = ledstrip_format_is_one_wire(bus->encoder.format) ? 0 : bus->config.reset_us;

	return min_t(u64, div_u64(8ULL * USEC_PER_SEC * bytes, bus->clock.hz) + latch_us, U32_MAX);
}

int ledstrip_bus_setup(struct ledstrip_bus *bus, struct spi_device *device,
		       const struct ledstrip_bus_config *config);
void ledstrip_bus_free(struct ledstrip_bus *bus);
void ledstrip_bus_announce(const struct ledstrip_bus *bus, const char *label);
int ledstrip_bus_submit(struct ledstrip_bus *bus, const u8 *bytes, size_t length,
			void (*complete)(void *context), void *context);
int ledstrip_bus_finish(struct ledstrip_bus *bus);

#endif
