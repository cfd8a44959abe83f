/* SPDX-License-Identifier: GPL-2.0-only */
/* What fill, set and off share: giving pixels one colour, at once or in a fade. */
#ifndef LEDSTRIP_PAINT_H
#define LEDSTRIP_PAINT_H

#include "args.h"

#define FADE_OPTION	{ "fade", required_argument, NULL, 'f' }
#define ALL_OPTION	{ "all", no_argument, NULL, 'a' }
#define FADE_HELP	"  --fade TIME  get there gradually; TIME is in seconds, or ends in ms, s, m or h\n"

struct paint {
	struct color color;
	int64_t fade_ns;
	bool all;
	bool off;
	const bool *chosen;	/* A flag for each pixel and a last false one, or NULL for all. */
};

void paint_options(struct paint *paint, struct args *args, const struct option *options);
size_t paint_every_strip(struct strip **strips);
int paint_strips(const struct paint *paint, const struct strip *strips, size_t count);

#endif
