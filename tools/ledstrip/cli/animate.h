/* SPDX-License-Identifier: GPL-2.0-only */
/* The options and the loop that the effects share. */
#ifndef LEDSTRIP_ANIMATE_H
#define LEDSTRIP_ANIMATE_H

#include "args.h"
#include "lib/effect.h"

int animate(struct args *args, const struct effect *effect);

#endif
