/* SPDX-License-Identifier: GPL-2.0-only */
/* The options and the loop that the effects share. */
#ifndef LEDSTRIP_ANIMATE_H
#define LEDSTRIP_ANIMATE_H

#include "args.h"
#include "lib/effect.h"

#define ANIMATE_HELP(period) \
	"  --period TIME    length of one cycle (" period " seconds)\n" \
	"  --duration TIME  stop after this long (run until Ctrl-C)\n" \
	"  --fps RATE       frames a second (60)\n" \
	"\nTIME is in seconds, or ends in ms, s, m or h. The earlier picture returns at the end.\n"

int animate(struct args *args, const struct effect *effect);

#endif
