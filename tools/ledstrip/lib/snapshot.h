/* SPDX-License-Identifier: GPL-2.0-only */
/* What a strip, group or zone shows, brightnesses included, kept to be put back. */
#ifndef LEDSTRIP_SNAPSHOT_H
#define LEDSTRIP_SNAPSHOT_H

#include "leds.h"

/*
 * While it holds one, a program must send only pictures that have a brightness.
 * A plain frame would change the brightness of the zones' LEDs, which is not kept.
 */
struct snapshot {
	const struct strip *strip;	/* NULL unless one is taken. */
	int fd;
	struct picture picture;
	struct leds leds;		/* Empty, unless the driver lacks the ioctls. */
};

bool snapshot_take(struct snapshot *snapshot, const struct strip *strip);
bool snapshot_restore(struct snapshot *snapshot);
void snapshot_free(struct snapshot *snapshot);

#endif
