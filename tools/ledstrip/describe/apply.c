// SPDX-License-Identifier: GPL-2.0-only
/*
 * Giving descriptions to the driver. Edits in configfs have no effect until "live"
 * is written, and a refusal keeps the former description in effect. So each edit
 * is noted here, and after a refusal they are all undone. Failures are reported.
 */
#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "apply.h"
#include "cli/must.h"
#include "lib/configfs.h"
#include "modules.h"
#include "running.h"

struct step {
	enum { WROTE_FILE, MADE_FOLDER, REMOVED_FOLDER } action;
	char *folder;
	const char *file;
	char *former_text;
};

struct journal {
	struct step *steps;
	size_t count;
};

static void note(struct journal *journal, int action, const char *folder, const char *file,
		 const char *former_text)
{
	journal->steps = resize(journal->steps, journal->count + 1, sizeof(*journal->steps));
	journal->steps[journal->count++] = (struct step){
		action, copy_text(folder), file, copy_text(former_text)
	};
}

static bool undo(const struct step *step)
{
	if (step->action == MADE_FOLDER)
		return !rmdir(step->folder);
	if (step->action == REMOVED_FOLDER)
		return !mkdir(step->folder, 0755);
	return configfs_write(step->folder, step->file, step->former_text);
}

/* Undoes the steps unless all went @well, and returns @well. */
static bool finish(struct journal *journal, bool well)
{
	while (journal->count--) {
		struct step *step = &journal->steps[journal->count];

		if (!well && !undo(step))
			warn("cannot undo a change to %s", step->folder);
		free(step->folder);
		free(step->former_text);
	}
	free(journal->steps);
	return well;
}

static bool write_file(struct journal *journal, const char *folder, const char *file,
		       const char *text)
{
	struct configfs_text former = configfs_read(folder, file);

	if (!strcmp(former.text, text))
		return true;
	if (!configfs_write(folder, file, text)) {
		warn("cannot write '%s' to %s/%s", text, folder, file);
		return false;
	}
	note(journal, WROTE_FILE, folder, file, former.text);
	return true;
}

/* A file, or a description that was renamed, may have the name. The label is what counts. */
static bool make_folder(struct journal *journal, const char *parent, const char *name,
			struct path *folder)
{
	*folder = path_of("%s/%s", parent, name);
	for (unsigned int number = 2; !access(folder->text, F_OK); number++)
		*folder = path_of("%s/%s-%u", parent, name, number);
	if (mkdir(folder->text, 0755)) {
		warn("cannot make %s", folder->text);
		return false;
	}
	note(journal, MADE_FOLDER, folder->text, NULL, "");
	return true;
}

static const char *file_text(const struct description *description, size_t index,
			     const char *folder)
{
	const char *value = description->values[index] ?: "";

	/* A label would win over the function, so the folder alone has the zone's name. */
	if (index == PROP_LABEL && description->values[PROP_FUNCTION] &&
	    !strcmp(path_name(folder), description_new_name(description)))
		return "";
	if (index == PROP_LABEL)
		return description_new_name(description);
	return description->kind != KIND_STRIP && !strcmp(value, VALUE_LEFT_OUT) ? "" : value;
}

/* Makes @folder below @parent if it is empty, and fills it in. */
static bool write_folder(struct journal *journal, const char *parent, struct path *folder,
			 const struct description *description)
{
	const char *trigger = description->values[PROP_TRIGGER];

	if (trigger && strcmp(trigger, VALUE_LEFT_OUT))
		modules_load_trigger(trigger);
	if (!*folder->text && !make_folder(journal, parent, description->name, folder))
		return false;
	for (size_t i = 0; i < property_count; i++)
		if (properties[i].name && properties[i].kinds & description->kind &&
		    !write_file(journal, folder->text, properties[i].name,
				file_text(description, i, folder->text)))
			return false;
	return true;
}

static struct path find_zone(const char *strip_folder, const char *name)
{
	struct path folder = configfs_find(CONFIGFS_ZONES, name);

	return strcmp(path_parent(folder.text).text, strip_folder) ? (struct path){} : folder;
}

/* The files are emptied first, so that the journal can bring the zone back. */
static bool remove_zone(struct journal *journal, const char *folder)
{
	if (!*folder)
		return true;
	for (size_t i = 0; i < property_count; i++)
		if (properties[i].name && properties[i].kinds & KIND_ZONE &&
		    !write_file(journal, folder, properties[i].name, ""))
			return false;
	if (rmdir(folder)) {
		warn("cannot remove %s", folder);
		return false;
	}
	note(journal, REMOVED_FOLDER, folder, NULL, "");
	return true;
}

/* The driver speaks of properties, as in "chain-length: found 0". The user typed keys. */
static void name_key(const char *error)
{
	for (size_t i = 0; i < property_count; i++) {
		const struct property *property = &properties[i];
		const char *key = property->key ?: properties[PROP_PIXELS].key;

		if (property->name && strcmp(property->name, key) &&
		    strstr(path_of(" %s", error).text, path_of(" %s: ", property->name).text)) {
			fprintf(stderr, "The key for %s is %s=.\n", property->name, key);
			return;
		}
	}
}

static bool go_live(const struct journal *journal, const char *folder, const char *name)
{
	struct configfs_text said;

	if (!journal->count && configfs_is_live(folder))
		return true;
	if (!configfs_write(folder, "live", "1")) {
		int error = errno;

		said = configfs_read(folder, "error");
		warnx("the driver refuses %s: %s", name, *said.text ? said.text : strerror(error));
		name_key(said.text);
		return false;
	}
	said = configfs_read(folder, "warnings");
	for (char *rest = said.text, *line; (line = strsep(&rest, "\n")) && *line;)
		warnx("%s: %s", name, line);
	return true;
}

/*
 * Puts a strip into effect with @zones and without @dropped_zone, either of which
 * may be NULL. Its other zones stay. A live strip is left alone if nothing differs.
 */
bool apply_strip(const struct description *strip, const struct descriptions *zones,
		 const char *dropped_zone)
{
	struct path folder = configfs_find(CONFIGFS_STRIPS, strip->name);
	struct journal journal = {};
	bool good = true;

	/* A strip cannot move to another device while it is live. */
	if (*folder.text &&
	    strcmp(configfs_read(folder.text, "device").text, strip->values[PROP_SPI]))
		good = write_file(&journal, folder.text, "live", "0");

	good = good && write_folder(&journal, CONFIGFS "/strips", &folder, strip);
	for (size_t i = 0; good && zones && i < zones->count; i++) {
		struct path zone = find_zone(folder.text, zones->items[i].name);

		good = write_folder(&journal, folder.text, &zone, &zones->items[i]);
	}
	if (good && dropped_zone)
		good = remove_zone(&journal, find_zone(folder.text, dropped_zone).text);
	return finish(&journal, good && go_live(&journal, folder.text, strip->name));
}

bool apply_group(const struct description *group)
{
	struct path folder = configfs_find(CONFIGFS_GROUPS, group->name);
	struct journal journal = {};

	return finish(&journal, write_folder(&journal, CONFIGFS "/groups", &folder, group) &&
				go_live(&journal, folder.text, group->name));
}

/* Removes the folder of @name, if there is one, with any zones in it. A strip or group ends. */
bool apply_removal(const char *name)
{
	struct descriptions zones = running_zones(name);
	struct journal journal = {};
	enum kind kind;
	struct path folder = running_folder(name, &kind);
	bool good = true;

	for (size_t i = 0; good && i < zones.count; i++)
		good = remove_zone(&journal, find_zone(folder.text, zones.items[i].name).text);
	free(zones.items);
	if (good && *folder.text && rmdir(folder.text)) {
		warn("cannot remove %s", folder.text);
		good = false;
	}
	return finish(&journal, good);
}
