// SPDX-License-Identifier: GPL-2.0-only
/*
 * Estimating a picture's current, and dimming it to a budget. A load is a sum of
 * levels or of steps, each counted by the weight of its channel.
 */

#include <linux/gcd.h>
#include <linux/kernel.h>
#include <linux/math64.h>

#include "current.h"

static u64 ledstrip_current_add(const struct ledstrip_current_model *model, u64 pixel, u32 position,
				u32 value)
{
	u64 load = (u64)model->weight[position] * value;

	return model->series ? max(pixel, load) : pixel + load;
}

static u64 ledstrip_current_levels(const struct ledstrip_current_model *model,
				   const struct ledstrip_levels *levels)
{
	u32 channels = model->encoder->channels, at, i;
	u64 load = 0, pixel;

	if (!model->series && model->pixel_weight == channels)
		return levels->sum;

	for (at = 0; at < levels->count * channels; at += channels) {
		for (pixel = 0, i = 0; i < channels; i++)
			pixel = ledstrip_current_add(model, pixel, i, levels->values[at + i]);
		load += pixel;
	}

	return load;
}

/* Exactly as they would be sent without dithering. */
static u64 ledstrip_current_steps(const struct ledstrip_current_model *model,
				  const struct ledstrip_levels *levels, struct ledstrip_scale scale)
{
	u32 channels = model->encoder->channels, steps[LEDSTRIP_MAX_CHANNELS], at, i;
	u64 load = 0, pixel;

	for (at = 0; at < levels->count * channels; at += channels) {
		ledstrip_encoder_pixel_steps(model->encoder, levels->values + at, scale, steps);
		for (pixel = 0, i = 0; i < channels; i++)
			pixel = ledstrip_current_add(model, pixel, i, steps[i]);
		load += pixel;
	}

	return load;
}

static u64 ledstrip_current_unrounded(u64 load, struct ledstrip_scale scale)
{
	return mul_u64_u32_shr(load, scale.factor, LEDSTRIP_SCALE_BITS);
}

/*
 * How far a dithered frame can exceed the mean. Each channel's steps add up to
 * within one of it, but the brightest of each pixel need not.
 */
static u64 ledstrip_current_swing(const struct ledstrip_current_model *model, u32 count)
{
	return (u64)model->pixel_weight * (model->series ? count : 1);
}

/* The most steps in any dithered frame, whose mean may be rounded up by a quarter. */
static u64 ledstrip_current_dithered(const struct ledstrip_current_model *model, u32 count,
				     u64 load, struct ledstrip_scale scale)
{
	return ledstrip_current_unrounded(load, scale) + ledstrip_current_swing(model, count) +
	       (u64)count * model->pixel_weight / 4 + 2;
}

/* The most that rounding can add to a load, or take from it. */
static u64 ledstrip_current_rounding(const struct ledstrip_current_model *model, u32 count,
				     struct ledstrip_scale scale)
{
	u64 steps = scale.high_depth ? LEDSTRIP_GLOBAL_MAX + 1 : 1;

	return steps * count * model->pixel_weight + 1;
}

static bool ledstrip_current_fits(const struct ledstrip_current_model *model,
				  const struct ledstrip_levels *levels, u64 load,
				  struct ledstrip_scale scale, u64 budget)
{
	u64 unrounded = ledstrip_current_unrounded(load, scale);
	u64 rounding = ledstrip_current_rounding(model, levels->count, scale);

	/* Only a close call needs a look at every pixel. */
	if (unrounded + rounding <= budget)
		return true;
	if (unrounded > budget + rounding)
		return false;

	return ledstrip_current_steps(model, levels, scale) <= budget;
}

/**
 * ledstrip_current_limit() - choose the scale that keeps a picture within a limit
 * @model: the strip's model
 * @levels: what is to be shown
 * @full: the scale without a limit
 * @dithered: the levels will be dithered
 * @limit_ua: the budget, or 0 for none
 *
 * Return: @full if the picture fits. Otherwise a scale that brings the
 * unrounded picture to the budget and rounds down, and so cannot exceed it.
 */
struct ledstrip_scale ledstrip_current_limit(const struct ledstrip_current_model *model,
					     const struct ledstrip_levels *levels,
					     struct ledstrip_scale full, bool dithered,
					     u32 limit_ua)
{
	u64 one = BIT_ULL(LEDSTRIP_SCALE_BITS);
	u64 budget, load, factor;

	if (!limit_ua || !levels->sum)
		return full;

	load = ledstrip_current_levels(model, levels);
	budget = div_u64((u64)(limit_ua - min(limit_ua, model->idle_ua)) *
			 ledstrip_encoder_steps(model->encoder, full.high_depth), model->unit_ua);
	if (dithered ? ledstrip_current_dithered(model, levels->count, load, full) <= budget :
		       ledstrip_current_fits(model, levels, load, full, budget))
		return full;

	if (dithered)
		budget -= min(budget, ledstrip_current_swing(model, levels->count));
	factor = mul_u64_u64_div_u64(budget, one, load);

	/* Make up for the division, where that adds less than one step in all. */
	if (budget && load < one)
		factor++;

	full.factor = min_t(u64, factor, full.factor);
	full.bias = 0;

	return full;
}

static u64 ledstrip_current_ua(const struct ledstrip_current_model *model, u64 load, u32 steps,
			       u32 bias)
{
	return model->idle_ua + div_u64(load * model->unit_ua + bias, steps);
}

/* The lowest limit that leaves the picture at @full. */
u64 ledstrip_current_need_ua(const struct ledstrip_current_model *model,
			     const struct ledstrip_levels *levels, struct ledstrip_scale full,
			     bool dithered)
{
	u32 steps = ledstrip_encoder_steps(model->encoder, full.high_depth);
	u64 load = dithered ?
			   ledstrip_current_dithered(model, levels->count,
						     ledstrip_current_levels(model, levels), full) :
			   ledstrip_current_steps(model, levels, full);

	return ledstrip_current_ua(model, load, steps, steps - 1);
}

/* At least what the picture draws at @full, dithered or not, without a look at each pixel. */
u64 ledstrip_current_bound_ua(const struct ledstrip_current_model *model,
			      const struct ledstrip_levels *levels, struct ledstrip_scale full)
{
	u32 steps = ledstrip_encoder_steps(model->encoder, full.high_depth);
	u64 load = ledstrip_current_unrounded(levels->sum * model->top_weight, full) +
		   ledstrip_current_rounding(model, levels->count, full);

	load = min(load, (u64)levels->count * model->pixel_weight * steps);

	return ledstrip_current_ua(model, load, steps, steps - 1);
}

/* What the picture draws at @scale; if it is @dithered, on average. */
u64 ledstrip_current_draw_ua(const struct ledstrip_current_model *model,
			     const struct ledstrip_levels *levels, struct ledstrip_scale scale,
			     bool dithered)
{
	u32 steps = ledstrip_encoder_steps(model->encoder, scale.high_depth);
	u64 load;

	if (dithered)
		load = ledstrip_current_unrounded(ledstrip_current_levels(model, levels), scale);
	else
		load = ledstrip_current_steps(model, levels, scale);

	return ledstrip_current_ua(model, load, steps, steps / 2);
}

/* @count includes skipped pixels. */
void ledstrip_current_init(struct ledstrip_current_model *model, const struct ledstrip_chip *chip,
			   const struct ledstrip_encoder *encoder, u32 count)
{
	unsigned int i;

	*model = (struct ledstrip_current_model){
		.encoder = encoder,
		.idle_ua = count * (chip->idle_ua ?: LEDSTRIP_IDLE_UA),
		.series = chip->series,
	};

	for (i = 0; i < encoder->channels; i++)
		model->unit_ua = gcd(model->unit_ua, encoder->channel_ua[i]);
	for (i = 0; i < encoder->channels; i++) {
		model->weight[i] = encoder->channel_ua[i] / model->unit_ua;
		model->top_weight = max(model->top_weight, model->weight[i]);
		model->pixel_weight = ledstrip_current_add(model, model->pixel_weight, i, 1);
	}
}
