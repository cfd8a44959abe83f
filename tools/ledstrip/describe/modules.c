// SPDX-License-Identifier: GPL-2.0-only
/* Loading the modules that descriptions need. */
#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <string.h>
#include <sys/mount.h>
#include <sys/wait.h>
#include <unistd.h>

#include "lib/configfs.h"
#include "modules.h"

#define MODULE "leds-strip-configfs"

/* PATH may lack /sbin, as under udev or after "su". The caller looks at the result itself. */
static void load(const char *module, bool quiet)
{
	char program[] = "modprobe";
	char *const words[] = { program, (char *)module, NULL };
	posix_spawn_file_actions_t actions;
	pid_t child;

	posix_spawn_file_actions_init(&actions);
	if (quiet)
		posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
	if (!posix_spawnp(&child, program, &actions, NULL, words, environ) ||
	    !posix_spawn(&child, "/sbin/modprobe", &actions, NULL, words, environ))
		waitpid(child, NULL, 0);
	posix_spawn_file_actions_destroy(&actions);
}

static bool exists(const char *path)
{
	return !access(path, F_OK);
}

/* Makes CONFIGFS appear. Reports a failure. */
bool modules_load(void)
{
	/* The driver takes a device from spidev, but not one that is waiting for its driver. */
	if (!exists("/sys/bus/spi/drivers/spidev"))
		load("spidev", true);
	if (exists(CONFIGFS))
		return true;

	load(MODULE, false);
	if (!exists(CONFIGFS) && exists(CONFIGFS_MOUNT) &&
	    mount("configfs", CONFIGFS_MOUNT, "configfs", MS_NOSUID | MS_NODEV | MS_NOEXEC, NULL) &&
	    errno != EBUSY) {
		warn("cannot mount configfs on " CONFIGFS_MOUNT);
		return false;
	}
	if (exists(CONFIGFS))
		return true;
	warnx("cannot load the module " MODULE "; 'ledstrip doctor' says why");
	if (exists("/sys/module/leds_strip"))
		fputs("After an upgrade, reboot: the older driver is still loaded.\n", stderr);
	return false;
}

/* The kernel starts a default trigger whenever it appears. Not every trigger is a module. */
void modules_load_trigger(const char *trigger)
{
	struct path module = path_of("ledtrig-%s", trigger);

	for (char *dash = module.text; (dash = strchr(dash, '-'));)
		*dash = '_';
	if (!exists(path_of("/sys/module/%s", module.text).text))
		load(module.text, true);
}
