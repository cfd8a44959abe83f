// SPDX-License-Identifier: GPL-2.0-only
/* From intensities and brightnesses to 16-bit levels, in fixed point. */

#include <linux/bitops.h>
#include <linux/kernel.h>
#include <linux/math64.h>
#include <linux/string.h>

#include "color.h"

/* Fractions have 31 binary places and logarithms 26. */
#define LEDSTRIP_FRACTION_BITS	31
#define LEDSTRIP_ONE		BIT_ULL(LEDSTRIP_FRACTION_BITS)
#define LEDSTRIP_LOG_BITS	26
#define LEDSTRIP_LN2		1488522236ULL
#define LEDSTRIP_EXP_TERMS	10

/* -log2(@x) for a fraction in (0, 1]: each squaring yields one more bit. */
static u32 ledstrip_color_neg_log2(u32 x)
{
	unsigned int shift = LEDSTRIP_FRACTION_BITS + 1 - fls(x);
	u32 log = shift << LEDSTRIP_LOG_BITS;
	u64 mantissa = (u64)x << shift;
	u32 bit;

	for (bit = BIT(LEDSTRIP_LOG_BITS - 1); bit; bit >>= 1) {
		mantissa = mantissa * mantissa >> LEDSTRIP_FRACTION_BITS;
		if (mantissa >= 2 * LEDSTRIP_ONE) {
			mantissa >>= 1;
			log -= bit;
		}
	}

	return log;
}

/* 2^-@log as a fraction, by Taylor series. */
static u32 ledstrip_color_neg_exp2(u64 log)
{
	u64 t = (log & (BIT(LEDSTRIP_LOG_BITS) - 1)) * LEDSTRIP_LN2 >> LEDSTRIP_LOG_BITS;
	u64 result = LEDSTRIP_ONE;
	u32 term;

	for (term = LEDSTRIP_EXP_TERMS; term; term--)
		result = LEDSTRIP_ONE - (u32)(t * result >> LEDSTRIP_FRACTION_BITS) / term;

	log >>= LEDSTRIP_LOG_BITS;

	return log > LEDSTRIP_FRACTION_BITS ? 0 : result >> log;
}

static u32 ledstrip_color_pow(u8 value, u16 gamma)
{
	u32 x = div_u64(value * LEDSTRIP_ONE + LEDSTRIP_FULL / 2, LEDSTRIP_FULL);

	if (!x || gamma == LEDSTRIP_GAMMA_ONE)
		return x;

	return ledstrip_color_neg_exp2(div_u64((u64)ledstrip_color_neg_log2(x) * gamma,
					       LEDSTRIP_GAMMA_ONE));
}

/* A level times a fraction, or one fraction times another. */
static __always_inline u32 ledstrip_color_times(u32 value, u32 fraction)
{
	return ((u64)value * fraction + LEDSTRIP_ONE / 2) >> LEDSTRIP_FRACTION_BITS;
}

/**
 * struct ledstrip_gain - what all channels at one brightness have in common
 * @light: the pixel's and the strip's brightness, after gamma; only the first is
 *	used while the channels have one gamma
 * @top: the level of a channel at its fullest
 * @least: the level that full intensity keeps, however dim
 */
struct ledstrip_gain {
	u32 light[LEDSTRIP_MAX_CHANNELS];
	u16 top[LEDSTRIP_MAX_CHANNELS];
	u16 least[LEDSTRIP_MAX_CHANNELS];
};

static __always_inline const u32 *ledstrip_color_curve(const struct ledstrip_color *color,
						       unsigned int position, bool split)
{
	return split ? color->curves[position] : color->curve;
}

static struct ledstrip_gain ledstrip_color_gain(const struct ledstrip_color *color, u8 brightness)
{
	const struct ledstrip_settings *settings = &color->settings;
	struct ledstrip_gain gain = {};
	unsigned int i;

	for (i = 0; i < (color->split ? color->channels : 1); i++) {
		const u32 *curve = ledstrip_color_curve(color, i, color->split);

		gain.light[i] = ledstrip_color_times(curve[brightness],
						     curve[settings->brightness]);
	}

	for (i = 0; i < color->channels; i++) {
		/* White is moved before the balance. */
		u8 balance = settings->auto_white ? LEDSTRIP_FULL :
			     settings->balance[color->order[i]];

		gain.top[i] = balance * (LEDSTRIP_LEVEL_MAX / LEDSTRIP_FULL);
		gain.least[i] = balance && brightness && settings->brightness ? color->least : 0;
	}

	return gain;
}

static __always_inline u16 ledstrip_color_level(const struct ledstrip_color *color,
						const struct ledstrip_gain *gain,
						unsigned int position, u8 intensity, bool split)
{
	u32 light = ledstrip_color_times(ledstrip_color_curve(color, position, split)[intensity],
					 gain->light[split ? position : 0]);
	u16 level = ledstrip_color_times(gain->top[position], light);

	return intensity == LEDSTRIP_FULL ? max(level, gain->least[position]) : level;
}

static void ledstrip_color_make_curve(u32 *curve, u16 gamma)
{
	unsigned int value;

	for (value = 0; value <= LEDSTRIP_FULL; value++)
		curve[value] = ledstrip_color_pow(value, gamma);
}

/* Takes new settings. @least is the lowest level that the chip then shows. */
void ledstrip_color_update(struct ledstrip_color *color, const struct ledstrip_settings *settings,
			   u16 least)
{
	unsigned int value, i;
	struct ledstrip_gain gain;

	if (memcmp(settings->gamma, color->settings.gamma, sizeof(settings->gamma))) {
		color->split = ledstrip_gammas_differ(settings, color->channels);
		ledstrip_color_make_curve(color->curve, settings->gamma[0]);
		for (i = 0; color->split && i < color->channels; i++)
			ledstrip_color_make_curve(color->curves[i],
						  settings->gamma[color->order[i]]);
	}

	color->settings = *settings;
	color->least = least;
	gain = ledstrip_color_gain(color, LEDSTRIP_FULL);
	for (i = 0; i < color->channels; i++)
		for (value = 0; value <= LEDSTRIP_FULL; value++)
			color->level[i][value] = ledstrip_color_level(color, &gain, i, value,
								      color->split);
}

/* Call on a zeroed @color, and then ledstrip_color_update(). */
void ledstrip_color_init(struct ledstrip_color *color, u8 channels, const u8 *order)
{
	color->channels = channels;
	memcpy(color->order, order, channels);
}

/* A dimmed pixel has more than 8 bits of input, so the table of levels cannot serve it. */
static __always_inline u64 ledstrip_color_dimmed(const struct ledstrip_color *color, const u8 *in,
						 u8 brightness, u32 count, u16 *levels, bool split)
{
	struct ledstrip_gain gain = ledstrip_color_gain(color, brightness);
	unsigned int channels = color->channels, i;
	u64 sum = 0;

	for (; count; count--, in += channels, levels += channels) {
		for (i = 0; i < channels; i++) {
			levels[i] = ledstrip_color_level(color, &gain, i, in[color->order[i]],
							 split);
			sum += levels[i];
		}
	}

	return sum;
}

/* The table and the channel for each position on the wire. */
struct ledstrip_color_lookup {
	const u16 *table[LEDSTRIP_MAX_CHANNELS];
	size_t channel[LEDSTRIP_MAX_CHANNELS];
};

static __always_inline u64 ledstrip_color_look_up(const struct ledstrip_color_lookup *lookup,
						  const u8 *in, u16 *levels, unsigned int position)
{
	u64 level = lookup->table[position][in[lookup->channel[position]]];

	levels[position] = level;

	return level;
}

static __always_inline u64 ledstrip_color_run(struct ledstrip_color_lookup lookup, const u8 *in,
					      u32 count, u8 channels, u16 *levels)
{
	const u8 *end = in + count * channels;
	u64 sum = 0;

	for (; in != end; in += channels, levels += channels) {
		sum += ledstrip_color_look_up(&lookup, in, levels, 0);
		sum += ledstrip_color_look_up(&lookup, in, levels, 1);
		sum += ledstrip_color_look_up(&lookup, in, levels, 2);
		if (channels > 3)
			sum += ledstrip_color_look_up(&lookup, in, levels, 3);
		if (channels > 4)
			sum += ledstrip_color_look_up(&lookup, in, levels, 4);
	}

	return sum;
}

/* Every frame runs this loop. It compiles best in a function of its own, with @channels fixed. */
static noinline u64 ledstrip_color_full(const struct ledstrip_color_lookup *lookup, const u8 *in,
					u32 count, u8 channels, u16 *levels)
{
	if (channels == 3)
		return ledstrip_color_run(*lookup, in, count, 3, levels);
	if (channels == 4)
		return ledstrip_color_run(*lookup, in, count, 4, levels);

	return ledstrip_color_run(*lookup, in, count, 5, levels);
}

/* Moves the light that red, green and blue share to white, as far as that has room. */
static bool ledstrip_color_whiten(const struct ledstrip_color *color, u32 *light)
{
	u32 moved = min3(light[LEDSTRIP_RED], light[LEDSTRIP_GREEN], light[LEDSTRIP_BLUE]);
	unsigned int i;

	/* Less than a step would not light the white LED, and might put out a colour. */
	moved = min(moved, LEDSTRIP_LEVEL_MAX - light[LEDSTRIP_WHITE]);
	if (moved < color->least)
		return false;

	for (i = LEDSTRIP_RED; i <= LEDSTRIP_BLUE; i++)
		light[i] -= moved;
	light[LEDSTRIP_WHITE] += moved;

	return true;
}

/* The position on the wire of @channel. */
static unsigned int ledstrip_color_position(const struct ledstrip_color *color, u8 channel)
{
	unsigned int position = 0;

	while (color->order[position] != channel)
		position++;

	return position;
}

/* @intensity of @channel after gamma, as a fraction. */
static u32 ledstrip_color_light(const struct ledstrip_color *color, u8 channel, u8 intensity)
{
	if (!color->split)
		return color->curve[intensity];

	return color->curves[ledstrip_color_position(color, channel)][intensity];
}

/* The most light that can move if a channel, which already has @level, gets @share of it. */
static u32 ledstrip_color_room(u32 level, u32 share)
{
	return share ? (LEDSTRIP_LEVEL_MAX - level) * LEDSTRIP_SHARE_ALL / share : U32_MAX;
}

/* Moves the white that is in red, green and blue to two white LEDs, as far as they have room. */
static bool ledstrip_color_whiten_two(const struct ledstrip_color *color, const u8 *in, u32 *light)
{
	struct ledstrip_white white = ledstrip_white_in(in, color->settings.warm_kelvin,
							color->settings.cold_kelvin);
	u8 top = white.rgb[LEDSTRIP_RED] == LEDSTRIP_FULL ? LEDSTRIP_RED : LEDSTRIP_BLUE;
	u32 warm_share = white.warm_share, moved, taken;
	unsigned int i;

	if (!white.intensity)
		return false;

	/* The white's strongest channel tells how far the pixel is dimmed. */
	moved = div_u64((u64)light[top] * ledstrip_color_light(color, top, white.intensity),
			ledstrip_color_light(color, top, in[top]));

	/* Shared between the LEDs, a single step might light neither. */
	if (moved < 2 * color->least)
		warm_share = warm_share < LEDSTRIP_SHARE_ALL / 2 ? 0 : LEDSTRIP_SHARE_ALL;
	moved = min(moved, ledstrip_color_room(light[LEDSTRIP_AMBER], warm_share));
	moved = min(moved, ledstrip_color_room(light[LEDSTRIP_WHITE],
					       LEDSTRIP_SHARE_ALL - warm_share));
	if (moved < color->least)
		return false;

	for (i = LEDSTRIP_RED; i <= LEDSTRIP_BLUE; i++) {
		taken = ledstrip_color_times(moved, ledstrip_color_light(color, i, white.rgb[i]));
		light[i] -= min(light[i], taken);
	}
	light[LEDSTRIP_AMBER] += moved * warm_share / LEDSTRIP_SHARE_ALL;
	light[LEDSTRIP_WHITE] += moved * (LEDSTRIP_SHARE_ALL - warm_share) / LEDSTRIP_SHARE_ALL;

	return true;
}

/* A warm white with a balance of 0 is not fitted, or not wanted. */
static bool ledstrip_color_has_warm(const struct ledstrip_color *color, const u8 *own)
{
	return color->channels > LEDSTRIP_AMBER && color->settings.balance[LEDSTRIP_AMBER] &&
	       (!own || own[LEDSTRIP_AMBER]);
}

/* Whether the two whites add up to full intensity, and @channel is the stronger of them. */
static bool ledstrip_color_leads_whites(const u8 *in, u8 channel)
{
	return in[LEDSTRIP_WHITE] + in[LEDSTRIP_AMBER] >= LEDSTRIP_FULL &&
	       channel == (in[LEDSTRIP_WHITE] > in[LEDSTRIP_AMBER] ? LEDSTRIP_WHITE :
								      LEDSTRIP_AMBER);
}

/* Keeps a full mix of two whites from rounding to black. Returns how much the levels rose. */
static u64 ledstrip_color_keep_whites(const struct ledstrip_color *color, const u8 *in,
				      u8 brightness, u32 count, u16 *levels)
{
	const struct ledstrip_settings *settings = &color->settings;
	unsigned int position, i;
	u8 channel;
	u64 sum = 0;

	if (!brightness || !settings->brightness)
		return 0;

	for (channel = LEDSTRIP_WHITE; channel <= LEDSTRIP_AMBER; channel++) {
		if (!settings->balance[channel])
			continue;

		position = ledstrip_color_position(color, channel);
		for (i = 0; i < count * LEDSTRIP_MAX_CHANNELS; i += LEDSTRIP_MAX_CHANNELS) {
			u16 *level = &levels[i + position];

			if (*level < color->least && ledstrip_color_leads_whites(in + i, channel)) {
				sum += color->least - *level;
				*level = color->least;
			}
		}
	}

	return sum;
}

/* Does for one pixel what the tables cannot: auto_white, and a balance of the pixel's @own. */
static u32 ledstrip_color_finish(const struct ledstrip_color *color, const u8 *in, const u8 *own,
				 u16 *levels)
{
	const struct ledstrip_settings *settings = &color->settings;
	u32 light[LEDSTRIP_MAX_CHANNELS] = {}, sum = 0;
	bool two_whites = color->channels > LEDSTRIP_AMBER, whitened;
	unsigned int i;

	for (i = 0; i < color->channels; i++)
		light[color->order[i]] = levels[i];
	whitened = settings->auto_white && (!own || own[LEDSTRIP_WHITE]) &&
		   (ledstrip_color_has_warm(color, own) ?
		    ledstrip_color_whiten_two(color, in, light) :
		    ledstrip_color_whiten(color, light));

	for (i = 0; i < color->channels; i++) {
		u8 channel = color->order[i];
		bool keeps = in[channel] == LEDSTRIP_FULL ||
			     (channel >= LEDSTRIP_WHITE && whitened) ||
			     (two_whites && ledstrip_color_leads_whites(in, channel));
		u32 balance = (settings->auto_white ? settings->balance[channel] : LEDSTRIP_FULL) *
			      (own ? own[channel] : LEDSTRIP_FULL);

		levels[i] = DIV_ROUND_CLOSEST(light[channel] * balance,
					      LEDSTRIP_FULL * LEDSTRIP_FULL);
		if (keeps && balance)
			levels[i] = clamp_t(u32, color->least, levels[i], light[channel]);
		sum += levels[i];
	}

	return sum;
}

/**
 * ledstrip_color_apply() - turn pixels into levels in wire order
 * @color: the settings
 * @from: the pixels
 * @count: how many
 * @balance: by channel, to multiply the strip's; or NULL
 * @levels: room for a result for each of their channels
 *
 * Return: the sum of the levels.
 */
u64 ledstrip_color_apply(const struct ledstrip_color *color, struct ledstrip_pixels from,
			 u32 count, const u8 *balance, u16 *levels)
{
	struct ledstrip_color_lookup lookup = {};
	u32 channels = color->channels, done, run, i;
	u64 sum = 0;

	for (i = 0; i < channels; i++) {
		lookup.table[i] = color->level[i];
		lookup.channel[i] = color->order[i];
	}

	for (done = 0; done < count; done += run) {
		const u8 *in = from.intensity + done * channels;
		const u8 *brightness = from.brightness + done;
		const u8 *other = memchr_inv(brightness, *brightness, count - done);
		u16 *out = levels + done * channels;

		run = other ? other - brightness : count - done;
		if (*brightness == LEDSTRIP_FULL)
			sum += ledstrip_color_full(&lookup, in, run, channels, out);
		else if (color->split)
			sum += ledstrip_color_dimmed(color, in, *brightness, run, out, true);
		else
			sum += ledstrip_color_dimmed(color, in, *brightness, run, out, false);
		if (channels > LEDSTRIP_AMBER)
			sum += ledstrip_color_keep_whites(color, in, *brightness, run, out);
	}

	if (color->settings.auto_white || balance)
		for (sum = 0, i = 0; i < count * channels; i += channels)
			sum += ledstrip_color_finish(color, from.intensity + i, balance,
						     levels + i);

	return sum;
}
