/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LEDSTRIP_WIRE_LATE_H
#define LEDSTRIP_WIRE_LATE_H

#include <linux/jiffies.h>

#include "../compat.h"

/* The time allowed for starting a transfer, and for waking from a sleep state at its end. */
#define LEDSTRIP_LATE_SLACK_NS	(500 * NSEC_PER_USEC)

/* While a stream on DMA is on time, one of its frames is timed this often. */
#define LEDSTRIP_LATE_TRUST_MS	20

/**
 * struct ledstrip_lateness - watches how long a strip's transfers take
 * @stamps: taken by the SPI core around a transfer, so a wait for the bus is left out
 * @timed_at: the jiffies at the start of the last timed transfer
 * @percent: the share of its wire time that a transfer may take, or 0 if
 *	none is timed
 * @history: a bit for each recently timed transfer, set if it was late
 * @started: the first transfer has gone
 * @warned: the cause is in the log
 *
 * Only the start and the end of a transfer use this, and there is one at a time.
 */
struct ledstrip_lateness {
	struct ptp_system_timestamp stamps;
	unsigned long timed_at;
	u8 percent;
	u16 history;
	bool started;
	bool warned;
};

void ledstrip_lateness_init(struct ledstrip_lateness *lateness, bool gaps);
void ledstrip_lateness_warn(struct ledstrip_lateness *lateness, struct device *dev, bool dma);

/*
 * Returns the stamps for the next transfer, or NULL to leave it untimed. Taking
 * them delays the transfer. A @steady one can be late only if the clock has
 * changed for good, so most of those are left untimed.
 */
static inline struct ptp_system_timestamp *
ledstrip_lateness_stamps(struct ledstrip_lateness *lateness, bool steady)
{
	/* The probe keeps the CPU busy, so the first frame would always seem late. */
	if (!lateness->started) {
		lateness->started = true;
		return NULL;
	}
	if (steady && !(lateness->history & 1) &&
	    jiffies - lateness->timed_at < msecs_to_jiffies(LEDSTRIP_LATE_TRUST_MS))
		return NULL;
	lateness->timed_at = jiffies;

	return &lateness->stamps;
}

/* Judges a transfer of @length bytes at @hz. Inline, since the next frame waits for it. */
static inline bool ledstrip_lateness_check(struct ledstrip_lateness *lateness, u32 length, u32 hz)
{
	s64 ns = ledstrip_stamped_ns(&lateness->stamps) - LEDSTRIP_LATE_SLACK_NS;
	bool late = ns > 0 &&
		    (u64)ns * hz > (u64)length * lateness->percent * (NSEC_PER_SEC / 100 * 8);

	lateness->history = lateness->history << 1 | late;

	return late;
}

#endif
