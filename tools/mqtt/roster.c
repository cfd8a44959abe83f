// SPDX-License-Identifier: GPL-2.0-only
/* Which lights there are. A strip is bound anew whenever a zone is added to it or removed. */
#include <unistd.h>

#include "cli/find.h"
#include "cli/must.h"
#include "lib/path.h"
#include "roster.h"

/* The strips, groups, zones and named pixels that the driver has now. */
struct census {
	struct strip *strips;
	size_t count;
};

static struct census take_census(void)
{
	struct census census;

	census.count = find_all_strips(&census.strips);
	for (size_t i = 0, strips = census.count; i < strips; i++) {
		struct strip *zones;
		size_t count = find_zones(&census.strips[i], &zones);

		census.strips = resize(census.strips, census.count + count, sizeof(*zones));
		memcpy(census.strips + census.count, zones, count * sizeof(*zones));
		census.count += count;
		free(zones);
	}
	return census;
}

/* Finds the zone @name of the strip @owner. With an empty @owner, it finds a strip. */
static const struct strip *find_in(const struct strip *strips, size_t count, const char *owner,
				   const char *name)
{
	for (size_t i = 0; i < count; i++)
		if (!strcmp(strips[i].owner, owner) && !strcmp(strips[i].name, name))
			return &strips[i];
	return NULL;
}

/* A strip brings its zones, but not its named pixels, which are mostly status lights. */
static bool is_wanted(const struct roster *roster, const struct strip *strip)
{
	if (find_in(roster->named, roster->named_count, strip->owner, strip->name))
		return true;
	return !strip->named_pixel &&
	       (!roster->named_count ||
		find_in(roster->named, roster->named_count, "", strip_label(strip)));
}

static bool is_namesake(const struct strip *strip, const struct strip *other)
{
	return !strcmp(strip->name, other->name) && strcmp(strip->owner, other->owner);
}

/*
 * As in a command, a zone needs its strip's name too if its own is ambiguous. Lights
 * whose strips are away count, so that binding one strip anew renames nothing.
 */
static struct path light_name(const struct roster *roster, const struct census *census,
			      const struct strip *strip)
{
	bool ambiguous = false;

	for (size_t i = 0; i < census->count; i++)
		ambiguous |= is_namesake(strip, &census->strips[i]);
	for (struct entity *entity = roster->entities; entity; entity = entity->next)
		ambiguous |= is_namesake(strip, &entity->strip);

	if (ambiguous && strip_is_zone(strip))
		return path_of("%s/%s", strip->owner, strip->name);
	return path_of("%s", strip->name);
}

/* A zone must be missed twice, since it also vanishes a moment before its strip does. */
static bool is_obsolete(const struct roster *roster, const struct census *census,
			struct entity *entity)
{
	const struct strip *old = &entity->strip;
	const struct strip *now = find_in(census->strips, census->count, old->owner, old->name);
	bool missed_before = entity->missed;

	entity->missed = now ? !is_wanted(roster, now) :
			       !!find_in(census->strips, census->count, "", old->owner);
	return (missed_before && entity->missed) ||
	       strcmp(entity->name, light_name(roster, census, old).text);
}

static void remove_obsolete(struct roster *roster, const struct census *census)
{
	for (struct entity **link = &roster->entities, *entity; (entity = *link);) {
		if (!is_obsolete(roster, census, entity)) {
			link = &entity->next;
			continue;
		}
		if (entity->available)
			entity_close(entity);
		entity_withdraw(entity);
		*link = entity->next;
		roster->count--;
		entity_free(entity);
	}
}

static struct entity *find_or_add(struct roster *roster, const struct strip *strip,
				  const char *name)
{
	struct entity **link = &roster->entities;

	while (*link && strcmp((*link)->name, name))
		link = &(*link)->next;
	if (!*link) {
		*link = entity_new(roster->node, strip, name);
		roster->count++;
	}
	return *link;
}

/* Makes the one light whose frames go to @path. Do not update such a roster. */
void roster_add_file(struct roster *roster, const struct strip *size, const char *path)
{
	must(entity_open(find_or_add(roster, size, FILE_LIGHT), size, path));
}

/*
 * When @starting, it exits if a strip cannot be opened. Later, a strip that is new or
 * back is skipped until udev has made it writable for this user.
 */
void roster_update(struct roster *roster, bool starting)
{
	struct census census = take_census();

	remove_obsolete(roster, &census);
	for (struct strip *strip = census.strips; strip < census.strips + census.count; strip++) {
		struct entity *entity;

		if (!is_wanted(roster, strip) || (!starting && access(strip_device(strip), W_OK)))
			continue;
		entity = find_or_add(roster, strip, light_name(roster, &census, strip).text);
		if (entity->available) {
			entity_update_config(entity);
		} else if (!entity_open(entity, strip, NULL)) {
			must(!starting);
			warnx("%s", failure());
		}
	}
	free(census.strips);
}
