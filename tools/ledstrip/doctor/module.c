// SPDX-License-Identifier: GPL-2.0-only
/* Checks that the kernel has the module. */
#include <fnmatch.h>
#include <glob.h>
#include <stdio.h>
#include <string.h>
#include <sys/utsname.h>
#include <unistd.h>

#include "lib/configfs.h"
#include "module.h"
#include "report.h"

/* Returns the first of the @files that has a line like @pattern, or an empty path. */
static struct path find_line(const char *files, const char *pattern)
{
	struct path found = {};
	char *line = NULL;
	glob_t paths;
	size_t size;

	if (glob(files, 0, NULL, &paths))
		return found;
	for (char **path = paths.gl_pathv; *path && !*found.text; path++) {
		FILE *file = fopen(*path, "re");

		while (file && getline(&line, &size, file) > 0)
			if (!fnmatch(pattern, line, 0))
				found = path_of("%s", *path);
		if (file)
			fclose(file);
	}
	free(line);
	globfree(&paths);
	return found;
}

/* The package's check-kernel script finds the cause, and prints it after "on it: ". */
static void explain_missing(const char *release)
{
	struct path script = path_of("%s/check-kernel", report_data_folder().text);
	char said[512] = "", *reason;
	FILE *output;

	report_problem("the leds-strip module is not built for this kernel, %s.", release);
	if (access(script.text, X_OK)) {
		report_detail("Install the kernel's headers, then the package: DKMS builds it.");
		return;
	}
	setenv("SCRIPT", script.text, true);
	output = popen("\"$SCRIPT\" '' \"$(uname -r)\" 2>&1", "r");
	if (output) {
		if (fgets(said, sizeof(said), output))
			said[strcspn(said, "\n")] = '\0';
		pclose(output);
	}
	reason = strstr(said, "on it: ");
	if (reason)
		report_detail("The cause: %s", reason + strlen("on it: "));
	else
		report_detail("Run: sudo depmod; if that does not help: sudo dkms autoinstall");
}

static bool is_built(const char *release, const char *module)
{
	return *find_line(path_of("/lib/modules/%s/modules.dep", release).text,
			  path_of("*/%s.ko*", module).text).text;
}

static void check_configfs(const char *release)
{
	if (!access(CONFIGFS, F_OK) || !access("/sys/module/leds_strip_configfs", F_OK) ||
	    is_built(release, "leds-strip-configfs"))
		return;
	report_problem("the leds-strip-configfs module is not built, so no strip can be added.");
	report_detail("It needs a kernel with CONFIG_CONFIGFS_FS. Install the package again.");
}

/*
 * Returns whether the driver is loaded. It loads by itself only if the firmware describes
 * a strip, and so is @needed. @for_adding asks about the module of "ledstrip add" too.
 */
bool module_check(bool needed, bool for_adding)
{
	bool loaded = !access("/sys/bus/spi/drivers/leds-strip", F_OK);
	struct path blacklist;
	struct utsname kernel;

	uname(&kernel);
	if (for_adding && (loaded || is_built(kernel.release, "leds-strip")))
		check_configfs(kernel.release);
	if (loaded)
		return true;

	blacklist = find_line("/etc/modprobe.d/*.conf", "blacklist*leds[-_]strip*");
	if (!is_built(kernel.release, "leds-strip")) {
		explain_missing(kernel.release);
	} else if (*blacklist.text) {
		report_problem("%s keeps the leds-strip module from loading.", blacklist.text);
		report_detail("Remove that line, and run: sudo modprobe leds-strip");
	} else if (needed) {
		report_problem("the leds-strip module is built, but not loaded.");
		report_detail("Run: sudo modprobe leds-strip");
	}
	return false;
}
