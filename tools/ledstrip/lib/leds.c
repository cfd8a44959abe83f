// SPDX-License-Identifier: GPL-2.0-only
/*
 * Saving and restoring LEDs one by one, for a driver that lacks the ioctls. Such
 * a driver stays loaded between an upgrade and the next reboot.
 */
#include <dirent.h>

#include "configfs.h"
#include "failure.h"
#include "frames.h"
#include "leds.h"

static struct path led_file(const struct led *led, const char *file)
{
	return path_of("device/leds/%s/%s", led->name, file);
}

static struct led_state read_state(const struct led *led)
{
	struct led_state state;
	char text[16];

	strip_read_text(led->member, led_file(led, "brightness").text, text, sizeof(text));
	state.brightness = atoi(text);
	strip_read_text(led->member, led_file(led, "multi_intensity").text, state.intensity,
			sizeof(state.intensity));
	return state;
}

/* Reads a number from the LED's node, or from its folder in configfs if it has no node. */
static size_t read_property(const struct led *led, const char *property, size_t fallback)
{
	char uevent[1024] = "", *node;
	struct configfs_text text;
	struct path file;
	uint8_t cell[4];

	strip_read_file(led->member, led_file(led, "uevent").text, uevent, sizeof(uevent) - 1);
	node = strstr(uevent, "OF_FULLNAME=");
	if (!node) {
		text = configfs_read(configfs_find(CONFIGFS_ZONES, led->name).text, property);
		return *text.text ? strtoul(text.text, NULL, 0) : fallback;
	}

	node[strcspn(node, "\n")] = '\0';
	file = path_of("device/of_node/%s/%s", path_name(node), property);
	if (strip_read_file(led->member, file.text, cell, sizeof(cell)) != sizeof(cell))
		return fallback;
	return get_be(cell, sizeof(cell));
}

/* Returns false if the LED's pixels cannot be told. */
static bool place(struct led *led)
{
	const struct strip *member = led->member;
	size_t length = strlen(member->name), span = 0;
	const char *rest = strncmp(led->name, member->name, length) ? "" : led->name + length;

	if (!strcmp(rest, ":rgb:all")) {
		span = member->pixels;
	} else if (sscanf(rest, ":rgb:pixel-%zu", &led->first) != 1) {
		led->first = read_property(led, "reg", SIZE_MAX);
		span = read_property(led, "span", 0);
	}
	led->zone = span;
	led->count = span ?: 1;
	return led->first < member->pixels && led->count <= member->pixels - led->first;
}

static void save_led(struct leds *leds, const struct strip *member, size_t offset, const char *name)
{
	struct led *led = &leds->led[leds->count];
	char trigger[8];

	*led = (struct led){ .member = member };
	snprintf(led->name, sizeof(led->name), "%.*s", (int)sizeof(led->name) - 1, name);
	led->state = read_state(led);
	if (!*led->state.intensity || !place(led))
		return;

	/* The list of triggers starts with "none". */
	led->triggered = strip_read_text(member, led_file(led, "trigger").text, trigger,
					 sizeof(trigger)) && *trigger != '[';
	led->first += offset;
	leds->count++;
}

static bool save_member(struct leds *leds, const struct strip *member, size_t offset)
{
	struct dirent **entries = NULL;
	int listed = scandir(strip_path(member, "device/leds"), &entries, NULL, NULL);
	struct led *grown = realloc(leds->led, (leds->count + MAX(listed, 1)) * sizeof(*grown));

	leds->led = grown ?: leds->led;
	for (int i = 0; i < listed; i++) {
		if (grown)
			save_led(leds, member, offset, entries[i]->d_name);
		free(entries[i]);
	}
	free(entries);
	return grown || fail_memory();
}

static int compare(const void *left, const void *right)
{
	const struct led *a = left, *b = right;

	return b->zone - a->zone ?: (int)(b->count - a->count) ?: (int)(a->first - b->first);
}

/* Takes a strip or a group. Call leds_free() even if this fails. */
bool leds_save(struct leds *leds, const struct strip *strip)
{
	size_t count, offset = 0;

	*leds = (struct leds){};
	if (!strip_members(strip, &leds->members, &count))
		return false;
	for (size_t i = 0; i < count; offset += leds->members[i++].pixels)
		if (!save_member(leds, &leds->members[i], offset))
			return false;
	qsort(leds->led, leds->count, sizeof(*leds->led), compare);
	return true;
}

/* Gives the saved intensities in frame order, which OpenWrt's nodes do not follow. */
static void read_color(const struct led *led, uint8_t *color)
{
	const char *values = led->state.intensity;
	char index[64], *names = index, *name, *end;

	strip_read_text(led->member, led_file(led, "multi_index").text, index, sizeof(index));
	while ((name = strsep(&names, " "))) {
		unsigned long value = strtoul(values, &end, 10);

		for (unsigned int i = 0; i < led->member->format; i++)
			if (!strcmp(name, channel_name(i)))
				color[i] = value;
		values = end;
	}
}

/* A frame sets the colour of a pixel that has a trigger, so it must not hold a dark moment. */
void leds_undim_triggered(const struct leds *leds, struct picture *picture)
{
	for (size_t i = 0; i < leds->count; i++)
		if (leds->led[i].triggered && !leds->led[i].zone)
			read_color(&leds->led[i], picture_pixel(picture, leds->led[i].first));
}

static bool write_file(const struct led *led, const char *file, const char *text)
{
	return strip_write_text(led->member, led_file(led, file).text, text) ||
	       fail("cannot write the %s of %s: %m", file, led->name);
}

/* The colour changes at the lower of the two brightnesses, so that the LED does not flash. */
static bool restore_led(const struct led *led)
{
	struct led_state now = read_state(led);
	char text[16];

	snprintf(text, sizeof(text), "%u", led->state.brightness);
	return (led->state.brightness >= now.brightness || write_file(led, "brightness", text)) &&
	       (!strcmp(now.intensity, led->state.intensity) ||
		write_file(led, "multi_intensity", led->state.intensity)) &&
	       (led->state.brightness <= now.brightness || write_file(led, "brightness", text));
}

/* The zone's trigger has kept running, so its pixels get the brightness that it has now. */
static void follow_trigger(struct leds *leds, const struct led *zone)
{
	unsigned int brightness = read_state(zone).brightness;

	for (size_t i = 0; i < leds->count && brightness != zone->state.brightness; i++)
		if (!leds->led[i].zone && leds->led[i].first - zone->first < zone->count)
			leds->led[i].state.brightness = brightness;
}

/* Writes again the pixels that have no LED of their own, if restoring a zone changed them. */
static bool repair_pixels(const struct leds *leds, const struct strip *strip,
			  const struct picture *picture)
{
	struct picture now;
	bool good = picture_init(&now, strip->pixels, strip->format) &&
		    strip_read_frame(strip, &now);
	size_t run = 0;

	for (size_t i = 0; i < leds->count && good; i++) {
		const struct led *led = &leds->led[i];

		if (!led->zone || (led->triggered && led->state.brightness != UINT8_MAX))
			memcpy(picture_pixel(&now, led->first), picture_pixel(picture, led->first),
			       led->count * now.format);
	}
	for (size_t i = 0; i <= now.pixels && good; i++) {
		bool wrong = i < now.pixels &&
			     memcmp(picture_pixel(&now, i), picture_pixel(picture, i), now.format);

		if (!wrong && run)
			good = strip_write_pixels(strip, picture, i - run, run);
		run = wrong ? run + 1 : 0;
	}
	picture_free(&now);
	return good;
}

/* Call once @picture, which was read when the LEDs were saved, has been sent again. */
bool leds_restore(struct leds *leds, const struct strip *strip, const struct picture *picture)
{
	for (size_t i = 0; i < leds->count; i++) {
		const struct led *led = &leds->led[i];

		if (!led->triggered && !restore_led(led))
			return false;
		if (led->triggered && led->zone)
			follow_trigger(leds, led);
	}
	return !leds->count || repair_pixels(leds, strip, picture);
}

void leds_free(struct leds *leds)
{
	free(leds->members);
	free(leds->led);
	*leds = (struct leds){};
}
