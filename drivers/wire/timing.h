/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LEDSTRIP_TIMING_H
#define LEDSTRIP_TIMING_H

#include <linux/types.h>

/* Dividers round down, so an unknown rate may be this much below the request. */
#define LEDSTRIP_UNREPORTED_PERCENT	8

struct ledstrip_range {
	u32 min;
	u32 max;
};

/* The pulses that a one-wire chip reads correctly. */
struct ledstrip_window {
	struct ledstrip_range t0h_ns;
	struct ledstrip_range t1h_ns;
	struct ledstrip_range period_ns;
};

/**
 * struct ledstrip_pulses - what a one-wire chip asks of its data line
 * @rated: the window to meet if at all possible; its longest period is only a
 *	preference, since chips time nothing but the high part
 * @wide_t0h_ns: high times outside @rated that are known to work, or zeros
 * @wide_t1h_ns: the same for a 1
 * @shortest: go for the shortest period, not for the fewest bytes
 */
struct ledstrip_pulses {
	struct ledstrip_window rated;
	struct ledstrip_range wide_t0h_ns;
	struct ledstrip_range wide_t1h_ns;
	bool shortest;
};

/* One data bit as SPI bits: the first @high0 or @high1 of @bits are ones. */
struct ledstrip_symbol {
	u8 bits;
	u8 high0;
	u8 high1;
};

/**
 * struct ledstrip_clock - a rate and the symbol that suits it
 * @ask_hz: what to request from the controller
 * @hz: what the controller then delivers, as far as is known
 * @symbol: for one-wire chips
 * @reported: @hz was reported or measured, and is not merely assumed
 * @wide: the pulses are outside the rated window
 */
struct ledstrip_clock {
	u32 ask_hz;
	u32 hz;
	struct ledstrip_symbol symbol;
	bool reported;
	bool wide;
};

/* Stores the rate delivered for @ask_hz in @hz, or 0 if it is unknown. */
typedef int (*ledstrip_measure_fn)(void *context, u32 ask_hz, u32 *hz);

int ledstrip_timing_search(const struct ledstrip_pulses *pulses, struct ledstrip_range limits_hz,
			   ledstrip_measure_fn measure, void *context,
			   struct ledstrip_clock *clock);
void ledstrip_timing_advise(const struct ledstrip_pulses *pulses, char *text, size_t size);

#endif
