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
#include <sys/statvfs.h>
#include <unistd.h>

#include "failure.h"
#include "store.h"
#include "textfile.h"

#define STORE_VERSION	3
#define LOCK_FILE	STORE_FOLDER "/.lock"
#define CANNOT_SAVE	"cannot save settings in " STORE_FOLDER ": "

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

/* Tells whether the folder is on a read-only file system, or would be if it were made. */
bool store_is_read_only(void)
{
	struct statvfs status;

	return (!statvfs(STORE_FOLDER, &status) || !statvfs(STORE_PARENT, &status)) &&
	       status.f_flag & ST_RDONLY;
}

/* Fails with the cause behind errno, after the folder could not be made or written. */
static bool fail_to_save(void)
{
	int error = errno;

	if (access(STORE_PARENT, F_OK) && errno == ENOENT)
		return fail(CANNOT_SAVE STORE_PARENT " does not exist\n"
			    "Make it, on a file system that lasts through a reboot.");
	if (store_is_read_only())
		return fail(CANNOT_SAVE "%s is on a read-only file system\n"
			    "Mount it for writing while you change a setting.",
			    access(STORE_FOLDER, F_OK) ? STORE_PARENT : "it");
	return fail(CANNOT_SAVE "%s%s", strerror(error), error != EACCES ? "" :
		    "\nThe package gives that folder to the leds group. Join it, or use sudo.");
}

/* If the folder is missing, root creates it and gives it to @group. */
static bool make_folder(gid_t group)
{
	if (mkdir(STORE_FOLDER, 0755))
		return errno == EEXIST;
	if (chown(STORE_FOLDER, -1, group) || chmod(STORE_FOLDER, 02775))
		warn("cannot give " STORE_FOLDER " to the strip's group");
	return true;
}

/*
 * Whoever can open a file can lock it, and anyone can open the folder. So the lock is
 * a file that nobody may read, and that only those may write who may write the folder.
 */
static int open_lock(const struct stat *folder)
{
	mode_t mask = umask(0);
	int fd = open(LOCK_FILE, O_WRONLY | O_CREAT | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC,
		      folder->st_mode & 0222);

	umask(mask);
	return fd;
}

/* The last holder removes the file, so one that was waited for may be gone. */
static bool is_lock_file(int fd)
{
	struct stat held, named;

	return !fstat(fd, &held) && !lstat(LOCK_FILE, &named) && held.st_ino == named.st_ino;
}

/*
 * Returns a lock for store_unlock(), or -1. While it is held, no other change can get
 * between loading and saving. If the folder is missing, @group gets it.
 */
int store_lock(gid_t group)
{
	struct stat folder;
	int fd;

	if (!make_folder(group) || stat(STORE_FOLDER, &folder) || eaccess(STORE_FOLDER, W_OK)) {
		fail_to_save();
		return -1;
	}

	while ((fd = open_lock(&folder)) >= 0 && !flock(fd, LOCK_EX)) {
		if (is_lock_file(fd)) {
			draft_sweep(STORE_FOLDER);
			return fd;
		}
		close(fd);
	}
	fail(CANNOT_SAVE "cannot lock " LOCK_FILE ": %m");
	if (fd >= 0)
		close(fd);
	return -1;
}

/* The file is removed, so that the next one has the folder's permissions of that time. */
void store_unlock(int lock)
{
	unlink(LOCK_FILE);
	close(lock);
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
