/* SPDX-License-Identifier: GPL-2.0-only */
/* Finding where a picture ends, without waiting for any byte that follows it. */
#ifndef LEDSTRIP_SPLIT_H
#define LEDSTRIP_SPLIT_H

#include "input.h"

/**
 * struct piece - a picture, or a frame of a GIF, at the start of an input
 * @length: its bytes; 0 if it is damaged or cut short
 * @in_gif: more of the same GIF follows, so the next piece has no signature
 * @gif_end: it is only the end of a GIF, and holds no frame
 * @fps: a GIF's delay after this frame, as a rate; otherwise 0
 * @rates: the same for each frame of an animated PNG or WebP
 * @frames: the length of @rates; 0 unless it is such an animation
 */
struct piece {
	size_t length;
	bool in_gif;
	bool gif_end;
	double fps;
	double *rates;
	size_t frames;
};

/* @kind is from media_kind(), and @codec is the name of its decoder in ffmpeg. */
struct splitter {
	const char *kind;
	const char *codec;
	uint64_t (*measure)(struct input *input, struct piece *piece);
};

const struct splitter *splitter_find(const char *kind);
void split(const struct splitter *splitter, struct input *input, struct piece *piece);
void piece_clear(struct piece *piece);

#endif
