/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LEDSTRIP_PICTURE_CURRENT_H
#define LEDSTRIP_PICTURE_CURRENT_H

#include "../wire/chips.h"
#include "pixels.h"

/**
 * struct ledstrip_current_model - how a strip draws current
 * @encoder: its encoding
 * @idle_ua: what it draws when dark
 * @unit_ua: the largest current that divides every channel's
 * @weight: each channel's current in those units, in wire order
 * @top_weight: the highest of those
 * @pixel_weight: the same for a pixel with every channel full
 * @series: a pixel draws by its brightest channel, and not by their sum
 */
struct ledstrip_current_model {
	const struct ledstrip_encoder *encoder;
	u32 idle_ua;
	u32 unit_ua;
	u32 weight[LEDSTRIP_MAX_CHANNELS];
	u32 top_weight;
	u32 pixel_weight;
	bool series;
};

void ledstrip_current_init(struct ledstrip_current_model *model, const struct ledstrip_chip *chip,
			   const struct ledstrip_encoder *encoder, u32 count);
struct ledstrip_scale ledstrip_current_limit(const struct ledstrip_current_model *model,
					     const struct ledstrip_levels *levels,
					     struct ledstrip_scale full, bool dithered,
					     u32 limit_ua);
u64 ledstrip_current_need_ua(const struct ledstrip_current_model *model,
			     const struct ledstrip_levels *levels, struct ledstrip_scale full,
			     bool dithered);
u64 ledstrip_current_bound_ua(const struct ledstrip_current_model *model,
			      const struct ledstrip_levels *levels, struct ledstrip_scale full);
u64 ledstrip_current_draw_ua(const struct ledstrip_current_model *model,
			     const struct ledstrip_levels *levels, struct ledstrip_scale scale,
			     bool dithered);

#endif
