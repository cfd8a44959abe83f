// SPDX-License-Identifier: GPL-2.0-only
/* What a strip or group shows, brightnesses included, kept to be put back. */
#include <string.h>

#include "snapshot.h"

/*
 * A frame does not change the brightness of a pixel that has a trigger. So the
 * snapshot keeps such a pixel's intensities, and not what it shows at this moment.
 */
static void take_part(struct snapshot_part *part, const struct strip *strip)
{
	part->picture = strip_read_frame(strip);
	leds_read(&part->leds, strip);
	for (size_t i = 0; i < part->leds.count; i++) {
		const struct led *led = &part->leds.led[i];

		if (led->triggered && !led->zone && led->count)
			leds_color(&part->leds, led, picture_pixel(&part->picture, led->first));
	}
}

void snapshot_take(struct snapshot *snapshot, const struct strip *strip)
{
	struct strip *members;

	snapshot->count = strip_writable_members(strip, &members);
	snapshot->parts = zalloc(snapshot->count, sizeof(*snapshot->parts));
	for (size_t i = 0; i < snapshot->count; i++)
		take_part(&snapshot->parts[i], &members[i]);
	free(members);
}

static bool is_full(const struct led *led)
{
	return led->state.brightness == UINT8_MAX;
}

/* The zone's trigger has kept running, so its pixels get the brightness that it has now. */
static void follow_trigger(struct leds *leds, struct led *zone)
{
	unsigned int brightness = leds_get(leds, zone).brightness;

	if (brightness == zone->state.brightness)
		return;
	zone->state.brightness = brightness;
	for (struct led *led = leds->led; led < leds->led + leds->count; led++)
		if (!led->zone && led->first - zone->first < zone->count)
			led->state.brightness = brightness;
}

/* If a zone over the whole strip is about to be written, a frame before it would only blink. */
static bool needs_frame(const struct leds *leds)
{
	for (size_t i = 0; i < leds->count; i++)
		if (leds->led[i].triggered)
			return true;
	return !leds->led->zone || leds->led->count != leds->strip.pixels || is_full(leds->led);
}

/* Writes again the pixels that have no LED of their own, if restoring a zone changed them. */
static void repair_pixels(const struct snapshot_part *part)
{
	const struct strip *strip = &part->leds.strip;
	struct picture now = strip_read_frame(strip);
	size_t run = 0;

	for (size_t i = 0; i < part->leds.count; i++) {
		const struct led *led = &part->leds.led[i];

		if (led->count && (!led->zone || (led->triggered && !is_full(led))))
			memcpy(picture_pixel(&now, led->first),
			       picture_pixel(&part->picture, led->first), led->count * now.format);
	}
	for (size_t i = 0; i <= now.pixels; i++) {
		bool wrong = i < now.pixels && memcmp(picture_pixel(&now, i),
						      picture_pixel(&part->picture, i), now.format);

		if (!wrong && run)
			strip_write_pixels(strip, &part->picture, i - run, run);
		run = wrong ? run + 1 : 0;
	}
	picture_free(&now);
}

static void restore_part(struct snapshot_part *part)
{
	struct leds *leds = &part->leds;
	const struct strip *strip = &leds->strip;
	int fd = strip_open(strip, 0);

	if (needs_frame(leds))
		strip_send(strip, fd, &part->picture);
	strip_sync(strip, fd);

	leds->error = 0;
	for (struct led *led = leds->led; led < leds->led + leds->count; led++) {
		if (!led->triggered)
			leds_set(leds, led, &led->state);
		else if (led->zone)
			follow_trigger(leds, led);
	}

	if (leds->error) {
		warnx("%s has its colours back, but not its LEDs' brightnesses: %s", strip->name,
		      strerror(leds->error));
		strip_send(strip, fd, &part->picture);
	} else {
		repair_pixels(part);
	}
	strip_close(strip, fd);
}

/* Call once the caller's own frames have latched. Returns when this one has. */
void snapshot_restore(struct snapshot *snapshot)
{
	for (size_t i = 0; i < snapshot->count; i++)
		restore_part(&snapshot->parts[i]);
}

void snapshot_free(struct snapshot *snapshot)
{
	for (size_t i = 0; i < snapshot->count; i++) {
		picture_free(&snapshot->parts[i].picture);
		leds_free(&snapshot->parts[i].leds);
	}
	free(snapshot->parts);
	*snapshot = (struct snapshot){};
}
