// SPDX-License-Identifier: GPL-2.0-only
/* What a strip, group or zone shows, brightnesses included, kept to be put back. */
#include <errno.h>
#include <unistd.h>

#include "failure.h"
#include "frames.h"
#include "snapshot.h"

/* So many transfers must fail before the strip is given up. */
#define ATTEMPTS 3

static bool save_leds(struct snapshot *snapshot)
{
	if (strip_is_zone(snapshot->strip) || strip_has_ioctls(snapshot->fd))
		return true;
	if (!leds_save(&snapshot->leds, snapshot->strip))
		return false;

	leds_undim_triggered(&snapshot->leds, &snapshot->picture);
	return true;
}

/* @strip must outlive the snapshot. */
bool snapshot_take(struct snapshot *snapshot, const struct strip *strip)
{
	*snapshot = (struct snapshot){ .strip = strip, .fd = strip_open(strip, 0) };
	if (snapshot->fd >= 0 && picture_init(&snapshot->picture, strip->pixels, strip->format) &&
	    picture_add_brightness(&snapshot->picture) &&
	    strip_read_pixels(strip, snapshot->fd, &snapshot->picture) && save_leds(snapshot))
		return true;

	snapshot_free(snapshot);
	return false;
}

/*
 * Returns once the picture has latched. If the bus keeps failing this fails too,
 * but the driver shows the picture when the bus recovers.
 */
bool snapshot_restore(struct snapshot *snapshot)
{
	if (!strip_merge(snapshot->strip, snapshot->fd, &snapshot->picture))
		return false;
	if (!leds_restore(&snapshot->leds, snapshot->strip, &snapshot->picture)) {
		warnx("%s has its colours back, but not its LEDs' brightnesses: %s",
		      snapshot->strip->name, failure());
		strip_merge(snapshot->strip, snapshot->fd, &snapshot->picture);
	}

	for (unsigned int attempt = 1; !strip_sync(snapshot->strip, snapshot->fd); attempt++)
		if (attempt == ATTEMPTS || errno == ENODEV || errno == ETIMEDOUT)
			return false;
	return true;
}

void snapshot_free(struct snapshot *snapshot)
{
	if (snapshot->strip && snapshot->fd >= 0)
		close(snapshot->fd);
	picture_free(&snapshot->picture);
	leds_free(&snapshot->leds);
	snapshot->strip = NULL;
}
