/* SPDX-License-Identifier: GPL-2.0-only */
/* The command's list of chips, which is generated from the driver's table. */
#ifndef LEDSTRIP_CHIP_H
#define LEDSTRIP_CHIP_H

#include "lib/util.h"

/* Only CHIP_CLOCKED tolerates a pause inside a frame; the others take it for the frame's end. */
enum chip_timing {
	CHIP_CLOCKED,
	CHIP_TIMED_LATCH,
	CHIP_ONE_WIRE,
};

/*
 * @order is the wire order when the node gives none, such as "grb".
 * @bits is the depth of a channel.
 * @counterpart, if set, is the chip that has the same timing but the other
 * number of channels (RGB or RGBW), and may be the chip itself. A strip that is
 * described as one of the two may really be the other.
 */
struct chip {
	const char *name;
	const char *compatible;
	const char *order;
	unsigned int bits;
	enum chip_timing timing;
	const char *counterpart;
};

/* Ends with a row that has no name. */
extern const struct chip chips[];

const struct chip *chip_find(const char *name);

#endif
