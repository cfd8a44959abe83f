// SPDX-License-Identifier: GPL-2.0-only
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mount.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "configfs.h"

#define KSFT_SKIP	4

/* The guest has the project's modules in its root directory, and no modprobe. */
int module_load(const char *name)
{
	int fd = open(str("/%s.ko", name), O_RDONLY), error = 0;

	if (fd < 0)
		return system(str("modprobe -q %s", name)) ? ENOENT : 0;
	if (syscall(SYS_finit_module, fd, "", 0) && errno != EEXIST)
		error = errno;
	close(fd);

	return error;
}

int module_unload(const char *name)
{
	char *module = strdup(name), *dash;

	while ((dash = strchr(module, '-')))
		*dash = '_';

	return syscall(SYS_delete_module, module, O_NONBLOCK) && errno != ENOENT ? errno : 0;
}

static void remove_matches(const char *pattern)
{
	glob_t found;

	if (glob(pattern, 0, NULL, &found))
		return;
	for (size_t i = 0; i < found.gl_pathc; i++)
		if (rmdir(found.gl_pathv[i]))
			err(1, "removing %s", found.gl_pathv[i]);
	globfree(&found);
}

void config_remove(const char *path)
{
	remove_matches(str(CONFIG_DIR "/%s/*/", path));
	remove_matches(str(CONFIG_DIR "/%s/", path));
}

void config_start(void)
{
	if (!exists(SIM_DIR "/tree"))
		errx(KSFT_SKIP, "this test needs the spi-sim module");

	errno = module_load("leds-strip") ?: module_load("leds-strip-configfs");
	if (errno)
		err(1, "loading leds-strip-configfs");
	if (!exists(CONFIG_DIR) && mount("config", "/sys/kernel/config", "configfs", 0, NULL))
		err(1, "mounting configfs");

	config_remove("*/*");
	put(SIM_DIR "/adapter", "\n");
	tree_unload();
	log_mark();
}

void config_stop(void)
{
	config_remove("*/*");
	put(SIM_DIR "/adapter", "\n");
	tree_unload();
	errno = module_unload("leds-strip-configfs");
	if (errno)
		err(1, "unloading leds-strip-configfs");
}

char *config_file(const char *path, const char *name)
{
	return str(CONFIG_DIR "/%s/%s", path, name);
}

void describe(const char *path, const char *settings)
{
	char *rest = strdup(settings), *value;

	if (mkdir(config_file(path, ""), 0755) && errno != EEXIST)
		err(1, "making %s", path);

	while ((value = strsep(&rest, ";"))) {
		char *name;

		value += strspn(value, " ");
		name = strsep(&value, "=");
		if (value)
			put(config_file(path, name), str("%s\n", value));
	}
}

int go_live(const char *path, const char *settings)
{
	describe(path, settings);

	return try_put(config_file(path, "live"), "1\n");
}

bool live_is_refused(const char *path, const char *settings, const char *reason)
{
	int error = go_live(path, settings);
	char *said = get(config_file(path, "error"));

	if (error && strstr(said, reason))
		return true;
	printf("# \"%s\" gave errno %d and \"%s\", not \"%s\"\n", settings, error, said, reason);

	return false;
}

char *bus_node(int number, const char *properties, const char *nodes)
{
	return str("bus%d { compatible = \"ledstrip,spi-sim\"; %s %s %s };", number, CHILDREN,
		   properties, nodes);
}

char *driver_of(const char *device)
{
	char *path = realpath(str("/sys/bus/spi/devices/%s/driver", device), NULL);

	return path ? strrchr(path, '/') + 1 : "";
}
