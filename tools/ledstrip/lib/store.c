// SPDX-License-Identifier: GPL-2.0-only
/*
 * Each strip's saved settings, in a text file of its own: "version=N", and then
 * a line of KEY=VALUE for each setting. A new key needs a new version, since an
 * unknown one counts as damage.
 */
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "failure.h"
#include "store.h"
#include "textfile.h"

#define STORE_VERSION 3

static struct path store_path(const char *name)
{
	return path_of(STORE_FOLDER "/%s.conf", name);
}

static bool take_setting(void *context, const char *where, const char *name, const char *text)
{
	struct settings *settings = context;
	enum key key = setting_find(name);

	if (key == KEY_COUNT)
		warnx("%s: unknown key '%s'", where, name);
	else if (*settings->value[key])
		warnx("%s: %s is given twice", where, name);
	else if (!setting_table[key].parse(text, settings->value[key]))
		warnx("%s: %s takes %s, not '%s'", where, name, setting_table[key].form, text);
	else
		return true;
	return false;
}

/* Of several limits, the lowest is the safe one. */
static bool take_limit(void *context, const char *where, const char *name, const char *text)
{
	uint32_t *lowest_ua = context, limit_ua = setting_limit_ua(text);

	(void)where;
	if (setting_find(name) == KEY_LIMIT && limit_ua && (!*lowest_ua || limit_ua < *lowest_ua))
		*lowest_ua = limit_ua;
	return true;
}

/*
 * A missing file sets nothing. A bad file is reported, and sets only its limit, if that can
 * be read, since the supply depends on it.
 */
bool store_load(const char *name, struct settings *settings)
{
	uint32_t limit_ua = 0;

	*settings = (struct settings){};
	if (textfile_read(store_path(name).text, STORE_VERSION, take_setting, settings))
		return true;

	*settings = (struct settings){};
	textfile_salvage(store_path(name).text, take_limit, &limit_ua);
	if (limit_ua)
		setting_format_limit(limit_ua, settings->value[KEY_LIMIT]);
	return false;
}

/*
 * Returns the folder, locked until it is closed so that no change is lost between
 * loading and saving. If it is missing, root creates it and gives it to @group.
 */
int store_lock(gid_t group)
{
	int fd;

	if (!mkdir(STORE_FOLDER, 0755) &&
	    (chown(STORE_FOLDER, -1, group) || chmod(STORE_FOLDER, 02775)))
		warn("cannot give " STORE_FOLDER " to the strip's group");

	fd = open(STORE_FOLDER, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
	if (fd < 0 || eaccess(STORE_FOLDER, W_OK) || flock(fd, LOCK_EX)) {
		fail("cannot save settings in " STORE_FOLDER ": %m\n"
		     "The package gives that folder to the leds group. Join it, or use sudo.");
		if (fd >= 0)
			close(fd);
		return -1;
	}
	return fd;
}

/* A file gets the lowest version that can hold its settings, so that older releases can read it. */
static int version_for(const struct settings *settings)
{
	if (*settings->value[KEY_WARM_WHITE] || *settings->value[KEY_COLD_WHITE])
		return 3;
	return strchr(settings->value[KEY_GAMMA], ',') ? 2 : 1;
}

/* Reports a failure. */
bool store_save(const char *name, const struct settings *settings)
{
	char text[KEY_COUNT * 2 * VALUE_SIZE], *end = text;
	struct draft draft;

	end += sprintf(end, "# Saved by 'ledstrip config'.\nversion=%d\n", version_for(settings));
	for (enum key key = 0; key < KEY_COUNT; key++)
		if (*settings->value[key])
			end += sprintf(end, "%s=%s\n", setting_table[key].name,
				       settings->value[key]);
	return draft_write(&draft, store_path(name).text, text, 0664) && draft_commit(&draft);
}

/* Moves a strip's settings to its new name. Reports a failure. */
bool store_rename(const char *name, const char *new_name)
{
	if (!rename(store_path(name).text, store_path(new_name).text) || errno == ENOENT)
		return true;
	warn("cannot rename %s", store_path(name).text);
	return false;
}
