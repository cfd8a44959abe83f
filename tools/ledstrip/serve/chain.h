/* SPDX-License-Identifier: GPL-2.0-only */
/* The strips that one server drives, end to end, and where their pixels are in its frames. */
#ifndef LEDSTRIP_CHAIN_H
#define LEDSTRIP_CHAIN_H

#include "lib/layout.h"
#include "outlet.h"

#define CHAIN_STRIPS 64

struct chain {
	struct strip whole;	/* Only a name, the length, and the most channels that any has. */
	struct layout layout;	/* A matrix that spans them all, if they have none of their own. */
	struct strip strips[CHAIN_STRIPS];
	struct layout layouts[CHAIN_STRIPS];
	size_t count;
};

void chain_add(struct chain *chain, const struct strip *strip);
size_t chain_outlets(const struct chain *chain, struct outlet *outlets);

#endif
