/* SPDX-License-Identifier: GPL-2.0-only */
/* The current that strips draw together, computed from what their chip models show. */
#ifndef METER_H
#define METER_H

#include "rig.h"

/* What the model would draw, at 1 mA a pixel and 20 mA a channel. */
long draw_ua(const struct rig *rig);

/* Meters every transfer that @rig is fed from now on. */
void meter_attach(struct rig *rig);
/* The most that the strip may be drawing: its last good frame, or any frame tried since. */
long meter_held_ua(const struct rig *rig);
/* The strip lost its power at @ns, after the last transfer that was metered, and so went dark. */
void meter_power_lost(struct rig *rig, uint64_t ns);
/*
 * Drains all metered rigs, and returns the most that they held together between
 * the last call and @ns. A transfer that is under way is counted by a later call.
 */
long meter_peak_until(uint64_t ns);

static inline long meter_peak_ua(void)
{
	return meter_peak_until(now_ns());
}

#endif
