// SPDX-License-Identifier: GPL-2.0-only
/* Finding, reading and writing the driver's descriptions in configfs. */
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <string.h>
#include <unistd.h>

#include "configfs.h"

/* Returns the text without its last newline. It is empty if there is no such file or folder. */
struct configfs_text configfs_read(const char *folder, const char *file)
{
	int fd = *folder ? open(path_of("%s/%s", folder, file).text, O_RDONLY | O_CLOEXEC) : -1;
	struct configfs_text value = {};
	ssize_t length;

	if (fd < 0)
		return value;
	length = read(fd, value.text, sizeof(value.text) - 1);
	if (length > 0 && value.text[length - 1] == '\n')
		value.text[length - 1] = '\0';
	close(fd);
	return value;
}

/* Returns false, with errno set, if the file cannot be written or refuses the text. */
bool configfs_write(const char *folder, const char *file, const char *text)
{
	int fd = open(path_of("%s/%s", folder, file).text, O_WRONLY | O_CLOEXEC);
	struct configfs_text line;
	size_t length = snprintf(line.text, sizeof(line.text), "%s\n", text);
	int error = 0;

	if (fd < 0)
		return false;
	if (length >= sizeof(line.text))
		error = E2BIG;
	else if (write(fd, line.text, length) < 0)
		error = errno;
	close(fd);
	errno = error;
	return !error;
}

bool configfs_is_live(const char *folder)
{
	return *configfs_read(folder, "live").text == '1';
}

/* Returns the name of what @folder describes: its label, or else the folder's own name. */
struct configfs_text configfs_name(const char *folder)
{
	struct configfs_text name = configfs_read(folder, "label");

	if (!*name.text)
		snprintf(name.text, sizeof(name.text), "%s", path_name(folder));
	return name;
}

/* Returns the folder of that kind which describes @name, or an empty path. */
struct path configfs_find(const char *pattern, const char *name)
{
	struct path found = {};
	glob_t files;

	if (glob(pattern, 0, NULL, &files))
		return found;
	for (char **file = files.gl_pathv; *file && !*found.text; file++)
		if (!strcmp(configfs_name(path_parent(*file).text).text, name))
			found = path_parent(*file);
	globfree(&files);
	return found;
}

/* Returns an empty path for a strip or group that only the firmware describes. */
struct path configfs_of_strip(const struct strip *strip)
{
	const char *pattern = strip_is_group(strip) ? CONFIGFS_GROUPS : CONFIGFS_STRIPS;
	struct path folder = configfs_find(pattern, strip->name);

	return configfs_is_live(folder.text) ? folder : (struct path){};
}
