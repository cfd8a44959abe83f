// SPDX-License-Identifier: GPL-2.0-only
/* Checks that the user can light the strips and save their settings. */
#include <grp.h>
#include <pwd.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "access.h"
#include "cli/must.h"
#include "lib/store.h"
#include "report.h"

#define GROUP "leds"

struct membership {
	bool exists;
	bool listed;	/* In /etc/group. */
	bool held;	/* By this process. That starts at the next login. */
};

/* The files are read directly, since a static program cannot ask the name service. */
static struct path user_name(void)
{
	FILE *file = fopen("/etc/passwd", "re");
	struct path name = path_of("$USER");

	if (!file)
		return name;
	for (struct passwd *user; (user = fgetpwent(file));)
		if (user->pw_uid == getuid())
			name = path_of("%s", user->pw_name);
	fclose(file);
	return name;
}

static bool holds_group(gid_t group)
{
	int count = getgroups(0, NULL);
	gid_t *groups = zalloc(count + 1, sizeof(*groups));
	bool held = getegid() == group;

	for (count = getgroups(count, groups); count > 0; count--)
		held |= groups[count - 1] == group;
	free(groups);
	return held;
}

static struct membership membership_of(const char *user)
{
	FILE *file = fopen("/etc/group", "re");
	struct membership membership = {};

	if (!file)
		return membership;
	for (struct group *group; (group = fgetgrent(file));) {
		if (strcmp(group->gr_name, GROUP))
			continue;
		membership.exists = true;
		membership.held = holds_group(group->gr_gid);
		for (char **member = group->gr_mem; *member; member++)
			membership.listed |= !strcmp(*member, user);
	}
	fclose(file);
	return membership;
}

/* Returns the first file of the strips that this process cannot write, or an empty path. */
static struct path find_unwritable(const struct strip *strips, size_t count)
{
	for (size_t i = 0; i < count; i++) {
		struct path device = path_of("%s", strip_device(&strips[i]));
		struct path frame = path_of(STRIP_CLASS "/%s/frame", strips[i].name);

		if (access(device.text, W_OK))
			return device;
		if (access(frame.text, W_OK))
			return frame;
	}
	return path_of("%s", "");
}

static void report_not_member(const char *user, const struct membership *membership)
{
	if (!membership->exists) {
		report_problem("there is no " GROUP " group, so only root can use a strip.");
		report_detail(REPORT_INSTALL);
	} else if (!membership->listed) {
		report_problem("%s is not in the " GROUP " group.", user);
		report_detail("Run 'sudo usermod -aG " GROUP " %s', and log in again.", user);
	} else {
		report_problem("%s joined the " GROUP " group after this login.", user);
		report_detail("Log in again, or run: newgrp " GROUP);
	}
}

/* Under sudo, it checks the user who ran sudo. */
void access_check(const struct strip *strips, size_t count)
{
	struct path user = geteuid() ? user_name() : path_of("%s", getenv("SUDO_USER") ?: "root");
	struct membership membership = membership_of(user.text);
	struct path unwritable = find_unwritable(strips, count);

	if (!geteuid()) {
		if (strcmp(user.text, "root") && !membership.listed)
			report_not_member(user.text, &membership);
	} else if (!membership.held) {
		if (!count || *unwritable.text)
			report_not_member(user.text, &membership);
	} else if (*unwritable.text) {
		report_problem("udev has not given %s to the " GROUP " group.", unwritable.text);
		report_run_setup();
	} else if (store_is_read_only()) {
		report_problem(STORE_FOLDER " is read-only, so settings cannot be saved.");
		report_detail("Mount its file system for writing while you change a setting.");
	} else if (access(STORE_FOLDER, W_OK)) {
		report_problem("the " GROUP " group cannot save settings in " STORE_FOLDER ".");
		report_run_setup();
	}
}
