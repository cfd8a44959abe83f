/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LEDSTRIP_CHIPS_H
#define LEDSTRIP_CHIPS_H

#include <linux/mod_devicetable.h>

#include "encode.h"
#include "timing.h"

/* What a dark pixel draws, unless its chip says otherwise. */
#define LEDSTRIP_IDLE_UA	1000

/* The reset with fast timing: the longest that any WS2812B family datasheet asks for. */
#define LEDSTRIP_FAST_RESET_US	350

/**
 * struct ledstrip_chip - one row of chip-table.h
 * @format: the layout of a frame
 * @order: the usual wire order, such as "GRB"
 * @channel_ua: the current of one channel at full value
 * @idle_ua: the current of a dark pixel, if it is not %LEDSTRIP_IDLE_UA
 * @series: the LEDs of a pixel are in series, so the brightest sets its current
 * @default_hz: a clocked chip's rate if the node gives none
 * @max_hz: a clocked chip's highest rate
 * @pulses: a one-wire chip's pulse times, or NULL for a clocked chip
 * @fast_pulses: the pulse times with fast-timing, or NULL if the chip lacks it
 * @reset_us: the idle time that latches a frame, or 0 if the chip has none; such
 *	a chip also latches on a pause inside a frame
 * @refresh_ms: how often a chip that needs it is refreshed by default
 * @refresh_max_ms: the longest interval that such a chip tolerates
 * @optional_white: the part also comes with a fourth channel
 * @name: the compatible without its vendor
 */
struct ledstrip_chip {
	const struct ledstrip_format *format;
	const char *order;
	u32 channel_ua;
	u32 idle_ua;
	bool series;
	u32 default_hz;
	u32 max_hz;
	const struct ledstrip_pulses *pulses;
	const struct ledstrip_pulses *fast_pulses;
	u32 reset_us;
	u32 refresh_ms;
	u32 refresh_max_ms;
	bool optional_white;
	const char *name;
};

extern const struct of_device_id ledstrip_of_match[];
extern const struct spi_device_id ledstrip_spi_ids[];

#endif
