// SPDX-License-Identifier: GPL-2.0-only
/* Turning a strip or group off, so that it stays off. */
#include <string.h>
#include <unistd.h>

#include "leds.h"
#include "off.h"

/* Returns the LEDs of each member, in an array for the caller to free. */
static size_t end_triggers(const struct strip *strip, struct leds **leds)
{
	struct strip *members;
	size_t count = strip_members(strip, &members);

	*leds = zalloc(count, sizeof(**leds));
	for (size_t i = 0; i < count; i++) {
		leds_read(&(*leds)[i], &members[i]);
		leds_end_triggers(&(*leds)[i]);
	}
	free(members);
	return count;
}

/* Call before a fade, which triggers would disturb. off_strip() reports any failure. */
void off_end_triggers(const struct strip *strip)
{
	struct leds *leds;
	size_t count = end_triggers(strip, &leds);

	while (count--)
		leds_free(&leds[count]);
	free(leds);
}

/* Returns false if a member has no such file, or the user may not write it. */
static bool off_in_driver(const struct strip *strip)
{
	struct strip *members;
	size_t count = strip_members(strip, &members);
	bool done = true;

	for (size_t i = 0; i < count && done; i++)
		done = strip_write_text(&members[i], "reset", "off");
	free(members);
	return done;
}

/*
 * The black frame darkens all pixels at once, those without an LED too. A user
 * who may write frames but not LEDs gets only that frame, and a warning.
 */
static void off_led_by_led(const struct strip *strip)
{
	struct picture black = picture_new(strip->pixels, strip->format);
	int fd = strip_open(strip, 0);
	struct leds *leds;
	size_t count = end_triggers(strip, &leds);

	strip_send(strip, fd, &black);
	for (size_t i = 0; i < count; i++) {
		leds_reset(&leds[i]);
		if (leds[i].error)
			warnx("%s is black, but its LEDs' triggers and brightnesses stay: %s",
			      leds[i].strip.name, strerror(leds[i].error));
		leds_free(&leds[i]);
	}
	free(leds);
	close(fd);
	picture_free(&black);
}

/*
 * The second way is for an older driver that is still loaded, and for a user who
 * has only the device. The caller must wait until the strip has latched.
 */
void off_strip(const struct strip *strip)
{
	if (!off_in_driver(strip))
		off_led_by_led(strip);
}
