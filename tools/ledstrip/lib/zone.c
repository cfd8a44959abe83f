// SPDX-License-Identifier: GPL-2.0-only
/* Zones: the parts of a strip that have names. */
#include <dirent.h>

#include "failure.h"
#include "path.h"
#include "zone.h"

/* Returns some pixels of a strip or zone, as a zone that keeps its name. */
struct strip strip_part(const struct strip *strip, size_t first, size_t count)
{
	struct strip part = *strip;

	memcpy(part.owner, strip_label(strip), sizeof(part.owner));
	part.first += first;
	part.pixels = count;
	return part;
}

/* Returns false, and leaves @zone alone, if @strip has no zone of that name. */
static bool load_from(const struct strip *strip, const char *name, struct strip *zone)
{
	size_t first, last;
	char range[32];
	int numbers;

	if (strchr(name, '/') ||
	    !strip_read_text(strip, path_of("zones/%s", name).text, range, sizeof(range)))
		return false;
	numbers = sscanf(range, "%zu-%zu", &first, &last);
	if (numbers == 1)
		last = first;
	if (numbers < 1 || last < first || last >= strip->pixels)
		return false;

	*zone = strip_part(strip, first, last - first + 1);
	zone->named_pixel = numbers == 1;
	snprintf(zone->name, sizeof(zone->name), "%s", name);
	return true;
}

static int compare_zones(const void *left, const void *right)
{
	const struct strip *a = left, *b = right;

	return (int)(a->first - b->first) ?: (int)(b->pixels - a->pixels) ?:
	       strcmp(a->name, b->name);
}

/* Gives a strip's zones from its start to its end, in an array for the caller to free. */
bool strip_zones(const struct strip *strip, struct strip **zones, size_t *count)
{
	struct dirent **entries = NULL;
	int listed = 0;

	if (!strip_is_zone(strip))
		listed = scandir(strip_path(strip, "zones"), &entries, NULL, NULL);

	*count = 0;
	*zones = calloc(MAX(listed, 1), sizeof(**zones));
	for (int i = 0; i < listed; i++) {
		*count += *zones && load_from(strip, entries[i]->d_name, &(*zones)[*count]);
		free(entries[i]);
	}
	free(entries);
	if (!*zones)
		return fail_memory();

	qsort(*zones, *count, sizeof(**zones), compare_zones);
	return true;
}

/* Takes "ZONE" or "STRIP/ZONE". Returns how many zones have that name, and gives one of them. */
size_t zone_load(struct strip *zone, const char *name)
{
	struct strip strip, *strips;
	size_t count, found = 0;

	if (strchr(name, '/'))
		return strip_load(&strip, path_parent(name).text) &&
		       load_from(&strip, path_name(name), zone);

	if (!strip_list(&strips, &count))
		return 0;
	for (size_t i = 0; i < count; i++)
		found += load_from(&strips[i], name, zone);
	free(strips);
	return found;
}

bool zone_exists(const char *name)
{
	struct strip zone;

	return zone_load(&zone, name);
}
