// SPDX-License-Identifier: GPL-2.0-only
/* Showing the part of a level below one step, as an average over frames. */

#include <linux/bitrev.h>
#include <linux/kernel.h>
#include <linux/math64.h>

#include "dither.h"

#define LEDSTRIP_DITHER_MAX_BITS	3

/* A cycle that repeats less than 40 times a second shows as flicker. */
#define LEDSTRIP_DITHER_CYCLE_US	25000

/* The bits that frames of @frame_us can hide. A 16-bit chip has no fractions to show. */
u8 ledstrip_dither_bits(const struct ledstrip_encoder *encoder, u32 frame_us)
{
	u8 bits = encoder->format->depth > 8 ? 0 : LEDSTRIP_DITHER_MAX_BITS;

	while (bits && frame_us > LEDSTRIP_DITHER_CYCLE_US >> bits)
		bits--;

	return bits;
}

/* The next frames may be @frame_us apart, so their cycle must be shorter not to flicker. */
void ledstrip_dither_slow_down(struct ledstrip_dither *dither,
			       const struct ledstrip_encoder *encoder, u32 frame_us)
{
	dither->slow_bits = ledstrip_dither_bits(encoder, frame_us);
	dither->slow_frames = 2 * BIT(LEDSTRIP_DITHER_MAX_BITS);
}

/* Rounds to the nearest fraction that is shown. */
struct ledstrip_scale ledstrip_dither_full_scale(const struct ledstrip_dither *dither,
						 const struct ledstrip_encoder *encoder)
{
	u64 steps = ledstrip_encoder_steps(encoder, false);

	return (struct ledstrip_scale){
		.factor = DIV_ROUND_UP_ULL(steps << LEDSTRIP_SCALE_BITS, LEDSTRIP_LEVEL_MAX),
		.bias = BIT(LEDSTRIP_SCALE_BITS - 1 - dither->bits),
	};
}

/**
 * ledstrip_dither_apply() - make the next frame of the cycle
 * @dither: moves on by one frame
 * @encoder: the strip's format
 * @levels: what is to be shown
 * @scale: from those to steps
 * @out: gets levels that are whole steps at the wire's full scale
 *
 * Each channel carries what it could not show on to the next pixel, so the
 * strip's light is the same in every frame to within one step. The first carry
 * takes every value once in a cycle, and therefore so does every later one: a
 * pixel with a fraction of n rounds up in exactly n frames.
 *
 * Return: whether any level had a fraction.
 */
bool ledstrip_dither_apply(struct ledstrip_dither *dither, const struct ledstrip_encoder *encoder,
			   const struct ledstrip_levels *levels, struct ledstrip_scale scale,
			   u16 *out)
{
	u32 step_level = LEDSTRIP_LEVEL_MAX / LEDSTRIP_FULL << (8 - encoder->format->depth);
	u32 bits = dither->bits, mask = BIT(bits) - 1, fractions = 0, channel, at;
	u32 channels = encoder->channels, end = levels->count * channels;
	u8 phase = dither->phase++, first_carry;

	if (dither->slow_frames) {
		dither->slow_frames--;
		phase %= BIT(dither->slow_bits);
	}

	/* Reversed, the counter spreads a pixel's bright frames evenly over the cycle. */
	first_carry = bitrev8(phase) >> (8 - bits);

	for (channel = 0; channel < channels; channel++) {
		u32 carry = first_carry;

		for (at = channel; at < end; at += channels) {
			u32 fine = ((u64)levels->values[at] * scale.factor + scale.bias) >>
				   (LEDSTRIP_SCALE_BITS - bits);

			fractions |= fine;
			carry += fine;
			out[at] = (carry >> bits) * step_level;
			carry &= mask;
		}
	}

	return fractions & mask;
}
