/* SPDX-License-Identifier: GPL-2.0-only */
/* Building paths, and taking them apart. */
#ifndef LEDSTRIP_PATH_H
#define LEDSTRIP_PATH_H

#include <limits.h>

#include "strip.h"

/* A path, to be passed and returned by value. */
struct path {
	char text[PATH_MAX];
};

struct path path_of(const char *format, ...) __printf(1, 2);
struct path path_resolve(const char *folder, const char *link);
struct path path_of_device(const struct strip *strip);
struct path path_of_controller(const struct strip *strip);
struct path path_parent(const char *path);
const char *path_name(const char *path);

#endif
