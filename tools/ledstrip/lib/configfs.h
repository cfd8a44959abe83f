/* SPDX-License-Identifier: GPL-2.0-only */
/* Finding, reading and writing the driver's descriptions in configfs. */
#ifndef LEDSTRIP_CONFIGFS_H
#define LEDSTRIP_CONFIGFS_H

#include "path.h"

#define CONFIGFS_MOUNT	"/sys/kernel/config"
#define CONFIGFS	CONFIGFS_MOUNT "/ledstrip"

/* Each pattern matches one file in every folder of that kind. */
#define CONFIGFS_STRIPS	CONFIGFS "/strips/*/live"
#define CONFIGFS_ZONES	CONFIGFS "/strips/*/*/reg"
#define CONFIGFS_GROUPS	CONFIGFS "/groups/*/live"

/* A file of configfs holds a page at most. */
struct configfs_text {
	char text[4096];
};

struct configfs_text configfs_read(const char *folder, const char *file);
bool configfs_write(const char *folder, const char *file, const char *text);
bool configfs_is_live(const char *folder);
struct configfs_text configfs_name(const char *folder);
struct path configfs_find(const char *pattern, const char *name);
struct path configfs_of_strip(const struct strip *strip);

#endif
