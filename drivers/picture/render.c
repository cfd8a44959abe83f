// SPDX-License-Identifier: GPL-2.0-only
/* Bringing the changed pixels through colour, layout, limit and dither to the encoder. */

#include <linux/slab.h>

#include "render.h"

static size_t ledstrip_render_size(const struct ledstrip_render *render)
{
	return render->levels.count * render->encoder->channels * sizeof(u16);
}

/* @span lies within @run. Returns the new sum of its levels, less the old one if @subtract. */
static s64 ledstrip_render_run(struct ledstrip_render *render, const struct ledstrip_run *run,
			       struct ledstrip_pixels pixels, struct ledstrip_span span,
			       bool subtract)
{
	struct ledstrip_span positions = ledstrip_run_positions(run, span);
	u32 channels = render->encoder->channels, count = span.end - span.first, i;
	u16 *values = render->levels.values + positions.first * channels;
	s64 sum = 0;

	for (i = 0; subtract && i < count * channels; i++)
		sum -= values[i];

	pixels.intensity += span.first * channels;
	pixels.brightness += span.first;
	sum += ledstrip_color_apply(&render->color, pixels, count,
				    run->balanced ? run->balance : NULL, values);
	if (run->backwards)
		ledstrip_layout_flip(&render->layout, values, count);
	render->reach = max(render->reach, positions.end);

	return sum;
}

/* Brings the levels of @span up to @pixels, which begin at pixel 0. */
void ledstrip_render_update(struct ledstrip_render *render, struct ledstrip_pixels pixels,
			    struct ledstrip_span span)
{
	bool all = span.end - span.first == render->layout.pixels;
	const struct ledstrip_run *run = ledstrip_layout_find(&render->layout, span.first);

	if (all) {
		render->levels.sum = 0;
		ledstrip_render_touch_all(render);
	}

	for (; span.first < span.end; span.first = run++->span.end) {
		struct ledstrip_span part = { span.first, min(span.end, run->span.end) };

		render->levels.sum += ledstrip_render_run(render, run, pixels, part, !all);
	}
}

/* Makes the levels black. The next update must cover every pixel. */
void ledstrip_render_blank(struct ledstrip_render *render)
{
	memset(render->levels.values, 0, ledstrip_render_size(render));
	render->levels.sum = 0;
	ledstrip_render_touch_all(render);
}

/* Fits the levels to @limit_ua, and returns whether the strip needs a frame. */
bool ledstrip_render_limit(struct ledstrip_render *render, u32 limit_ua)
{
	struct ledstrip_scale scale = ledstrip_current_limit(&render->current_model,
							     &render->levels, render->full,
							     render->dither.bits, limit_ua);

	/* Pixels left at another scale would be uneven, and could break the budget. */
	if (scale.factor != render->scale.factor || scale.bias != render->scale.bias)
		ledstrip_render_touch_all(render);
	render->scale = scale;

	return render->reach || render->fractions;
}

/* The pixels in the shortest frame that does what is needed. */
static u32 ledstrip_render_count(const struct ledstrip_render *render)
{
	const struct ledstrip_format *format = render->encoder->format;
	u32 count = render->reach;

	if (!format->shortens)
		return render->levels.count;

	/* One-wire frames reach the length for DMA by their resets. */
	if (!ledstrip_format_is_one_wire(format))
		count = max_t(u32, count, LEDSTRIP_DMA_MIN_BYTES / format->pixel_bytes);

	return min(count, render->levels.count);
}

/* Writes the frame that ledstrip_render_limit() asked for, and returns its length. */
u32 ledstrip_render_encode(struct ledstrip_render *render, u8 *buffer)
{
	const struct ledstrip_encoder *encoder = render->encoder;
	struct ledstrip_scale scale = render->scale;
	bool had_fractions = render->fractions;
	u16 *values = render->levels.values;
	u32 count, used, length;

	render->fractions = false;
	if (render->dither.bits) {
		values = render->scratch;
		render->fractions = ledstrip_dither_apply(&render->dither, encoder, &render->levels,
							  scale, values);
		scale = ledstrip_encoder_full_scale(encoder, false);
	}
	if (render->fractions || had_fractions)
		ledstrip_render_touch_all(render);

	count = ledstrip_render_count(render);
	render->whole = count == render->levels.count;
	render->reach = 0;

	if (!render->layout.sources)
		return ledstrip_encode(encoder, buffer, values, count, scale);

	/* RGB pixels on an RGBW strip leave fewer levels, which need not fill the last pixel. */
	used = ledstrip_layout_reorder(&render->layout, values, count, render->scratch);
	count = DIV_ROUND_UP(used, encoder->channels);
	memset16(render->scratch + used, 0, count * encoder->channels - used);
	length = ledstrip_encode(encoder, buffer, render->scratch, count, scale);
	ledstrip_encode_cut(encoder, buffer, count, count * encoder->channels - used);

	return length;
}

/* Forgets that a frame is needed. */
void ledstrip_render_discard(struct ledstrip_render *render)
{
	render->reach = 0;
	render->fractions = false;
}

/* Whether the next frame is black on the wire, as are the others of its dithered cycle. */
bool ledstrip_render_is_black(const struct ledstrip_render *render)
{
	u32 channels = render->encoder->channels, steps[LEDSTRIP_MAX_CHANNELS], at;
	const u32 step = BIT(LEDSTRIP_SCALE_BITS);
	struct ledstrip_scale scale = render->scale;

	/* This rounds the smallest dithered part of a step up to a whole one. */
	scale.bias += step - (step >> render->dither.bits);

	for (at = 0; render->levels.sum && at < render->levels.count * channels; at += channels) {
		ledstrip_encoder_pixel_steps(render->encoder, render->levels.values + at, scale,
					     steps);
		if (memchr_inv(steps, 0, channels * sizeof(*steps)))
			return false;
	}

	return true;
}

/* A limit that would not dim the levels. If @exact it is the lowest, which takes longer. */
u64 ledstrip_render_need_ua(const struct ledstrip_render *render, bool exact)
{
	const struct ledstrip_current_model *model = &render->current_model;

	if (!render->levels.sum)
		return model->idle_ua;
	if (!exact)
		return ledstrip_current_bound_ua(model, &render->levels, render->full);

	return ledstrip_current_need_ua(model, &render->levels, render->full, render->dither.bits);
}

u64 ledstrip_render_draw_ua(const struct ledstrip_render *render)
{
	return ledstrip_current_draw_ua(&render->current_model, &render->levels, render->scale,
					render->dither.bits);
}

/* Takes new settings, which show in the levels of later updates. */
int ledstrip_render_configure(struct ledstrip_render *render,
			      const struct ledstrip_settings *settings)
{
	const struct ledstrip_encoder *encoder = render->encoder;
	struct ledstrip_color *color = &render->color;
	u8 bits = 0;
	u16 least;

	/* The global field already has steps as fine as dithering would make. */
	if (settings->dither && !settings->high_depth)
		bits = ledstrip_dither_bits(encoder, render->frame_us);

	if (!render->scratch && (bits || render->layout.sources)) {
		render->scratch = kvmalloc(ledstrip_render_size(render), GFP_KERNEL);
		if (!render->scratch)
			return -ENOMEM;
	}

	if (!color->curves && ledstrip_gammas_differ(settings, encoder->channels)) {
		color->curves = kmalloc_array(encoder->channels, sizeof(*color->curves),
					      GFP_KERNEL);
		if (!color->curves)
			return -ENOMEM;
	}

	render->dither.bits = bits;
	render->full = bits ? ledstrip_dither_full_scale(&render->dither, encoder) :
			      ledstrip_encoder_full_scale(encoder, settings->high_depth);

	/* The lowest level that rounds up to a step, or to the smallest dithered part of one. */
	least = DIV_ROUND_UP_ULL(BIT_ULL(LEDSTRIP_SCALE_BITS - bits) - render->full.bias,
				 render->full.factor);
	ledstrip_color_update(color, settings, least);

	return 0;
}

/* Call on a zeroed @render, and free it even if this fails. */
int ledstrip_render_init(struct ledstrip_render *render, const struct ledstrip_bus *bus,
			 const struct ledstrip_layout_config *layout)
{
	struct ledstrip_settings settings = {
		.warm_kelvin = LEDSTRIP_KELVIN_WARM,
		.cold_kelvin = LEDSTRIP_KELVIN_COLD,
		.brightness = LEDSTRIP_FULL,
	};
	const struct ledstrip_bus_config *config = &bus->config;
	u32 count = config->skip + config->pixels;

	render->encoder = &bus->encoder;
	render->frame_us =
		ledstrip_bus_time_us(bus, ledstrip_encoder_frame_bytes(&bus->encoder, count));
	ledstrip_current_init(&render->current_model, config->chip, &bus->encoder, count);
	ledstrip_color_init(&render->color, config->channels, layout->order);
	memset16(settings.gamma, LEDSTRIP_GAMMA_ONE, ARRAY_SIZE(settings.gamma));
	memset(settings.balance, LEDSTRIP_FULL, sizeof(settings.balance));

	render->levels.count = count;
	render->levels.values = kvzalloc(ledstrip_render_size(render), GFP_KERNEL);
	if (!render->levels.values)
		return -ENOMEM;

	return ledstrip_layout_init(&render->layout, layout, config->skip, count,
				    config->channels) ?:
	       ledstrip_render_configure(render, &settings);
}

void ledstrip_render_free(struct ledstrip_render *render)
{
	ledstrip_layout_free(&render->layout);
	kfree(render->color.curves);
	kvfree(render->scratch);
	kvfree(render->levels.values);
}
