// SPDX-License-Identifier: GPL-2.0-only
/* Finding the strips that a user means. */
#include <unistd.h>

#include "find.h"
#include "lib/path.h"
#include "lib/zone.h"
#include "must.h"

/* Returns how many strips and groups there are, in an array for the caller to free. */
size_t find_all_strips(struct strip **strips)
{
	size_t count;

	must(strip_list(strips, &count));
	return count;
}

/* Likewise for a group's strips, or else the strip itself. */
size_t find_members(const struct strip *strip, struct strip **members)
{
	size_t count;

	must(strip_members(strip, members, &count));
	return count;
}

/* Likewise for a strip's zones. */
size_t find_zones(const struct strip *strip, struct strip **zones)
{
	size_t count;

	must(strip_zones(strip, zones, &count));
	return count;
}

noreturn void exit_without_strips(void)
{
	errx(EXIT_FAILURE, "%s\n"
	     "Run 'sudo ledstrip test' to find one and add it. If there should be one already,\n"
	     "'ledstrip doctor' says what is wrong.",
	     access(STRIP_CLASS, F_OK) ? "the leds-strip module is not loaded" : "no strip found");
}

static noreturn void exit_with_choices(const struct strip *strips, size_t count, bool with_zones)
{
	fputs("Choose from:", stderr);
	for (size_t i = 0; i < count; i++) {
		struct strip *zones = NULL, other;
		size_t zone_count = with_zones ? find_zones(&strips[i], &zones) : 0;

		fprintf(stderr, " %s", strips[i].name);
		for (const struct strip *zone = zones; zone_count--; zone++) {
			if (zone_load(&other, zone->name) > 1 || strip_exists(zone->name))
				fprintf(stderr, " %s/%s", zone->owner, zone->name);
			else
				fprintf(stderr, " %s", zone->name);
		}
		free(zones);
	}
	fputc('\n', stderr);
	exit(EXIT_FAILURE);
}

/* A zone that only has an LED is on a driver from before the list of zones. */
static void check_driver_knows_zones(const struct strip *strip, const char *name)
{
	if (access(strip_path(strip, "zones"), F_OK) &&
	    !access(strip_path(strip, path_of("device/leds/%s", name).text), F_OK))
		errx(EXIT_FAILURE, "the driver loaded for %s is too old to list its zones; reboot",
		     strip->name);
}

static struct strip find(const char *name, bool with_zones)
{
	struct strip strip, *strips;
	size_t count, zones;

	if (name && strip_load(&strip, name))
		return strip;
	zones = name ? zone_load(&strip, name) : 0;
	if (zones == 1 && with_zones)
		return strip;
	if (zones && !with_zones)
		errx(EXIT_FAILURE, "%s is a zone, and this command takes a whole strip, such as %s",
		     name, strip.owner);

	count = find_all_strips(&strips);
	if (!count)
		exit_without_strips();
	if (!name && count == 1) {
		strip = strips[0];
		free(strips);
		return strip;
	}

	for (size_t i = 0; i < count && name && *name && with_zones; i++)
		check_driver_knows_zones(&strips[i], name);
	if (zones)
		warnx("%zu strips have a zone named '%s', so put its strip in front", zones, name);
	else if (name)
		warnx("no strip is named '%s'", name);
	else
		warnx("there are %zu strips, so name one after the command", count);
	exit_with_choices(strips, count, name && with_zones);
}

/* Returns the strip or group of that name or, without a name, the only one. */
struct strip find_strip(const char *name)
{
	return find(name, false);
}

/* Likewise, but a name that no strip or group has may be a zone's. */
struct strip find_strip_or_zone(const char *name)
{
	return find(name, true);
}
