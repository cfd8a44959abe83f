/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LEDSTRIP_PICTURE_DITHER_H
#define LEDSTRIP_PICTURE_DITHER_H

#include "pixels.h"

/* Dithered frames start no more often than this. */
#define LEDSTRIP_DITHER_FRAME_US	2000

/**
 * struct ledstrip_dither - spreading fractions of a step over frames
 * @bits: of a fraction that are shown, in a cycle of two to that power; or 0
 * @phase: counts frames
 * @slow_frames: for so many more frames, the cycle is shortened
 * @slow_bits: and is two to this power
 */
struct ledstrip_dither {
	u8 bits;
	u8 phase;
	u8 slow_frames;
	u8 slow_bits;
};

u8 ledstrip_dither_bits(const struct ledstrip_encoder *encoder, u32 frame_us);
void ledstrip_dither_slow_down(struct ledstrip_dither *dither,
			       const struct ledstrip_encoder *encoder, u32 frame_us);
struct ledstrip_scale ledstrip_dither_full_scale(const struct ledstrip_dither *dither,
						 const struct ledstrip_encoder *encoder);
bool ledstrip_dither_apply(struct ledstrip_dither *dither, const struct ledstrip_encoder *encoder,
			   const struct ledstrip_levels *levels, struct ledstrip_scale scale,
			   u16 *out);

#endif
