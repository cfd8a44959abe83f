/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LEDSTRIP_PICTURE_RENDER_H
#define LEDSTRIP_PICTURE_RENDER_H

#include "../wire/bus.h"
#include "color.h"
#include "current.h"
#include "dither.h"
#include "layout.h"

/**
 * struct ledstrip_render - from pixels to wire bytes; its user serialises the calls
 * @encoder: the encoding
 * @frame_us: the time that a whole frame takes
 * @layout: see there
 * @current_model: see there
 * @dither: see there
 * @full: the scale that the settings give without a limit
 * @levels: they are kept between frames, so that only changed pixels are computed
 * @scratch: room for as many, if they are dithered or reordered on their way
 * @reach: how many pixels on the wire the next frame must cover
 * @scale: of the last frame
 * @whole: the last frame covered every pixel
 * @fractions: it was one of a dithered cycle
 * @color: see there
 */
struct ledstrip_render {
	const struct ledstrip_encoder *encoder;
	u32 frame_us;
	struct ledstrip_layout layout;
	struct ledstrip_current_model current_model;
	struct ledstrip_dither dither;
	struct ledstrip_scale full;
	struct ledstrip_levels levels;
	u16 *scratch;
	u32 reach;
	struct ledstrip_scale scale;
	bool whole;
	bool fractions;
	struct ledstrip_color color;
};

/* Makes the next frame cover every pixel. */
static inline void ledstrip_render_touch_all(struct ledstrip_render *render)
{
	render->reach = render->levels.count;
}

int ledstrip_render_init(struct ledstrip_render *render, const struct ledstrip_bus *bus,
			 const struct ledstrip_layout_config *layout);
void ledstrip_render_free(struct ledstrip_render *render);
int ledstrip_render_configure(struct ledstrip_render *render,
			      const struct ledstrip_settings *settings);

void ledstrip_render_update(struct ledstrip_render *render, struct ledstrip_pixels pixels,
			    struct ledstrip_span span);
void ledstrip_render_blank(struct ledstrip_render *render);
bool ledstrip_render_limit(struct ledstrip_render *render, u32 limit_ua);
u32 ledstrip_render_encode(struct ledstrip_render *render, u8 *buffer);
void ledstrip_render_discard(struct ledstrip_render *render);

bool ledstrip_render_is_black(const struct ledstrip_render *render);
u64 ledstrip_render_need_ua(const struct ledstrip_render *render, bool exact);
u64 ledstrip_render_draw_ua(const struct ledstrip_render *render);

#endif
