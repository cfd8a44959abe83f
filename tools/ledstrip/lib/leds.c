// SPDX-License-Identifier: GPL-2.0-only
/* A strip's LED devices: its pixels and zones. */
#include <dirent.h>
#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "configfs.h"
#include "leds.h"

static const char *led_file(const struct led *led, const char *file)
{
	static char path[PATH_MAX];

	snprintf(path, sizeof(path), "device/leds/%s/%s", led->name, file);
	return path;
}

struct led_state leds_get(const struct leds *leds, const struct led *led)
{
	const struct strip *strip = &leds->strip;
	struct led_state state = {};
	char text[16];

	strip_read_text(strip, led_file(led, "brightness"), text, sizeof(text));
	state.brightness = atoi(text);
	strip_read_text(strip, led_file(led, "multi_intensity"), state.intensity,
			sizeof(state.intensity));
	return state;
}

static bool read_node_cell(const struct strip *strip, const char *node, const char *property,
			   size_t *value)
{
	char path[PATH_MAX];
	uint8_t cell[4];

	snprintf(path, sizeof(path), "device/of_node/%s/%s", node, property);
	if (strip_read_file(strip, path, cell, sizeof(cell)) != sizeof(cell))
		return false;
	*value = get_be(cell, sizeof(cell));
	return true;
}

/* A child node may give its LED any name, but uevent leads back to the node. */
static bool place_by_node(const struct strip *strip, struct led *led)
{
	char uevent[1024] = "", *path;

	strip_read_file(strip, led_file(led, "uevent"), uevent, sizeof(uevent) - 1);
	path = strstr(uevent, "OF_FULLNAME=");
	if (!path)
		return false;
	path[strcspn(path, "\n")] = '\0';
	path = strrchr(path, '/');
	if (!path || !read_node_cell(strip, path + 1, "reg", &led->first))
		return false;
	led->count = 1;
	led->zone = read_node_cell(strip, path + 1, "span", &led->count);
	return true;
}

/* A zone that was added at run time has a folder in configfs, and no node. */
static bool place_by_folder(const struct strip *strip, struct led *led)
{
	struct path folder = configfs_find(CONFIGFS_ZONES, led->name);
	size_t span = strtoul(configfs_read(folder.text, "span").text, NULL, 0);

	if (!*folder.text || strcmp(configfs_name(path_parent(folder.text).text).text, strip->name))
		return false;
	led->first = strtoul(configfs_read(folder.text, "reg").text, NULL, 0);
	led->count = span ?: 1;
	led->zone = span;
	return true;
}

static void place(const struct strip *strip, struct led *led)
{
	size_t length = strlen(strip->name);
	const char *rest = strncmp(led->name, strip->name, length) ? "" : led->name + length;

	if (sscanf(rest, ":rgb:pixel-%zu", &led->first) == 1) {
		led->count = 1;
	} else if (!strcmp(rest, ":rgb:all") ||
		   (!place_by_node(strip, led) && !place_by_folder(strip, led))) {
		led->count = strcmp(rest, ":rgb:all") ? 0 : strip->pixels;
		led->zone = true;
	}
	if (led->first >= strip->pixels || led->count > strip->pixels - led->first)
		led->count = 0;
}

static int compare(const void *left, const void *right)
{
	const struct led *a = left, *b = right;

	return b->zone - a->zone ?: (int)(b->count - a->count) ?: (int)(a->first - b->first);
}

static int is_led(const struct dirent *entry)
{
	return strcmp(entry->d_name, ".") && strcmp(entry->d_name, "..");
}

static int is_named_led(const struct dirent *entry)
{
	return is_led(entry) && !strstr(entry->d_name, ":rgb:pixel-");
}

static void read_some(struct leds *leds, const struct strip *strip,
		      int (*wanted)(const struct dirent *entry))
{
	struct dirent **entries = NULL;
	char path[PATH_MAX], trigger[8];
	int count;

	snprintf(path, sizeof(path), STRIP_CLASS "/%s/device/leds", strip->name);
	count = scandir(path, &entries, wanted, NULL);
	*leds = (struct leds){ .strip = *strip, .count = MAX(count, 0) };
	leds->led = zalloc(leds->count + 1, sizeof(*leds->led));

	for (size_t i = 0; i < leds->count; i++) {
		struct led *led = &leds->led[i];

		led->name = zalloc(strlen(entries[i]->d_name) + 1, 1);
		stpcpy(led->name, entries[i]->d_name);
		free(entries[i]);
		place(strip, led);
		led->state = leds_get(leds, led);
		if (strip_read_text(strip, led_file(led, "trigger"), trigger, sizeof(trigger)))
			led->triggered = *trigger != '[';	/* The list starts with "none". */
	}
	free(entries);
	qsort(leds->led, leds->count, sizeof(*leds->led), compare);
}

/* There are none on a kernel without the multicolor class. */
void leds_read(struct leds *leds, const struct strip *strip)
{
	read_some(leds, strip, is_led);
}

/* Leaves out the LEDs that are only numbered, of which there can be thousands. */
void leds_read_named(struct leds *leds, const struct strip *strip)
{
	read_some(leds, strip, is_named_led);
}

void leds_free(struct leds *leds)
{
	for (size_t i = 0; i < leds->count; i++)
		free(leds->led[i].name);
	free(leds->led);
}

/* Gives the intensities that were read in frame order, which OpenWrt's nodes do not follow. */
void leds_color(const struct leds *leds, const struct led *led, uint8_t *color)
{
	const char *values = led->state.intensity;
	char index[64], *names = index, *name, *end;

	strip_read_text(&leds->strip, led_file(led, "multi_index"), index, sizeof(index));
	while ((name = strsep(&names, " "))) {
		unsigned long value = strtoul(values, &end, 10);

		for (unsigned int i = 0; i < leds->strip.format; i++)
			if (!strcmp(name, channel_name(i)))
				color[i] = value;
		values = end;
	}
}

static void write_text(struct leds *leds, const struct led *led, const char *file, const char *text)
{
	if (!leds->error && !strip_write_text(&leds->strip, led_file(led, file), text))
		leds->error = errno;
}

/*
 * Writes what differs, and changes the colour at the lower of the two brightnesses,
 * so that the LED does not flash. Nothing more is written after a failure.
 */
void leds_set(struct leds *leds, const struct led *led, const struct led_state *state)
{
	struct led_state now = leds_get(leds, led);
	char text[16];

	snprintf(text, sizeof(text), "%u", state->brightness);
	if (state->brightness < now.brightness)
		write_text(leds, led, "brightness", text);
	if (strcmp(now.intensity, state->intensity))
		write_text(leds, led, "multi_intensity", state->intensity);
	if (state->brightness > now.brightness)
		write_text(leds, led, "brightness", text);
}

void leds_end_triggers(struct leds *leds)
{
	for (size_t i = 0; i < leds->count; i++)
		if (leds->led[i].triggered)
			write_text(leds, &leds->led[i], "trigger", "none");
}

/* Leaves them as after probe: full intensities, and brightness 0. */
void leds_reset(struct leds *leds)
{
	struct led_state initial = { 0, "255 255 255 255 255" };

	initial.intensity[leds->strip.format * strlen("255 ") - 1] = '\0';
	for (size_t i = 0; i < leds->count; i++)
		leds_set(leds, &leds->led[i], &initial);
}
