// SPDX-License-Identifier: GPL-2.0-only
/* Building paths, and taking them apart. */
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "path.h"

struct path path_of(const char *format, ...)
{
	struct path path;
	va_list values;

	va_start(values, format);
	vsnprintf(path.text, sizeof(path.text), format, values);
	va_end(values);
	return path;
}

/* Returns an empty path if the link leads nowhere. */
struct path path_resolve(const char *folder, const char *link)
{
	struct path path;

	if (!realpath(path_of("%s/%s", folder, link).text, path.text))
		*path.text = '\0';
	return path;
}

/* The SPI device of a strip, or the platform device of a group. */
struct path path_of_device(const struct strip *strip)
{
	return path_resolve(path_of(STRIP_CLASS "/%s", strip->name).text, "device");
}

struct path path_of_controller(const struct strip *strip)
{
	return path_parent(path_of_device(strip).text);
}

struct path path_parent(const char *path)
{
	return path_of("%.*s", (int)MAX(path_name(path) - path - 1, 0), path);
}

const char *path_name(const char *path)
{
	const char *slash = strrchr(path, '/');

	return slash ? slash + 1 : path;
}
