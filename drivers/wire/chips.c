// SPDX-License-Identifier: GPL-2.0-only
/* Turns chip-table.h into a structure for each chip, and the tables that match devices. */

#include <linux/module.h>
#include <linux/units.h>

#include "chips.h"

/* The options that describe pulses. */
#define T0H(least, most)	.rated.t0h_ns = { least, most },
#define T1H(least, most)	.rated.t1h_ns = { least, most },
#define PERIOD(least, most)	.rated.period_ns = { least, most },
#define WIDE_PULSES(t0h_least, t0h_most, t1h_least, t1h_most) \
	.wide_t0h_ns = { t0h_least, t0h_most }, .wide_t1h_ns = { t1h_least, t1h_most },
#define PULSES(...)		(&(const struct ledstrip_pulses){ __VA_ARGS__ })

/* The options of a row. */
#define CLOCKED(mhz, max_mhz)	.default_hz = (mhz) * HZ_PER_MHZ, .max_hz = (max_mhz) * HZ_PER_MHZ,
#define LATCH_US(us)		.reset_us = (us),
#define ONE_WIRE(...)		.pulses = PULSES(__VA_ARGS__),
#define FAST_TIMING(...)	.fast_pulses = PULSES(.shortest = true, __VA_ARGS__),
#define RESET_US(us)		.reset_us = (us),
#define REFRESH_MS(ms, max_ms)	.refresh_ms = (ms), .refresh_max_ms = (max_ms),
#define IN_SERIES(dark_ua)	.series = true, .idle_ua = (dark_ua),
#define OPTIONAL_WHITE		.optional_white = true,
#define COUNTERPART(part)	/* Only the ledstrip command uses this. */

#define ALIAS(vendor, alias, part)
#define CHIP(vendor, part, ...)	LEDSTRIP_CHIP_##part,

enum {
#include "chip-table.h"
};

#undef CHIP
#define CHIP(vendor, part, family, wire_order, ua, ...)	\
	[LEDSTRIP_CHIP_##part] = {			\
		.name = #part,				\
		.format = &ledstrip_format_##family,	\
		.order = wire_order,			\
		.channel_ua = ua,			\
		__VA_ARGS__				\
	},

static const struct ledstrip_chip ledstrip_chips[] = {
#include "chip-table.h"
};

#undef CHIP
#undef ALIAS
#define CHIP(vendor, part, ...)	ALIAS(vendor, #part, part)
#define ALIAS(vendor, alias, part) \
	{ .compatible = #vendor "," alias, .data = &ledstrip_chips[LEDSTRIP_CHIP_##part] },

const struct of_device_id ledstrip_of_match[] = {
#include "chip-table.h"
	{ }
};
MODULE_DEVICE_TABLE(of, ledstrip_of_match);

/* An SPI device's modalias has no vendor, so autoloading needs these names too. */
#define WITHOUT_VENDORS
#undef ALIAS
#define ALIAS(vendor, alias, part) { .name = alias },

const struct spi_device_id ledstrip_spi_ids[] = {
#include "chip-table.h"
	{ }
};
MODULE_DEVICE_TABLE(spi, ledstrip_spi_ids);
