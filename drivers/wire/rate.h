/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LEDSTRIP_WIRE_RATE_H
#define LEDSTRIP_WIRE_RATE_H

#include "quirks.h"
#include "timing.h"

#define LEDSTRIP_RATE_TRIALS	32

/* How far a timed rate may be from the real one. On a busy machine it has read 2.6% low. */
#define LEDSTRIP_TIMED_ERROR_PERCENT	5

/**
 * struct ledstrip_rates - what is known of the rates that a controller delivers
 * @device: the strip's SPI device
 * @quirk: the habits of its controller
 * @idle: a byte at the line's resting level
 * @reset_us: the chip's reset time
 * @max_bytes: the longest transfer that has no pause
 * @clocked: the chip has a clock line, so it works at any rate
 * @timed: the controller reports nothing, and a rate was timed
 * @far_off: a timed rate was far from its request
 * @gaps: a rate seemed slow, which gaps between bytes could explain, so timing has stopped
 * @last_ask_hz: the last request that went on the wire
 * @count: the entries of @trials in use
 * @trials: requests and their results, which are 0 if unknown
 *
 * The caller sets the first six, and zeroes the rest.
 */
struct ledstrip_rates {
	struct spi_device *device;
	const struct ledstrip_quirk *quirk;
	u8 idle;
	u32 reset_us;
	size_t max_bytes;
	bool clocked;
	bool timed;
	bool far_off;
	bool gaps;
	u32 last_ask_hz;
	unsigned int count;
	struct ledstrip_trial {
		u32 ask_hz;
		u32 hz;
	} trials[LEDSTRIP_RATE_TRIALS];
};

int ledstrip_rates_measure(struct ledstrip_rates *rates, u32 ask_hz, u32 *hz);
int ledstrip_rates_search(struct ledstrip_rates *rates, const struct ledstrip_pulses *pulses,
			  struct ledstrip_range limits_hz, struct ledstrip_clock *clock);
void ledstrip_rates_list(const struct ledstrip_rates *rates, char *text, size_t size);

#endif
