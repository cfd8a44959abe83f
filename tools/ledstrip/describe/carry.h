/* SPDX-License-Identifier: GPL-2.0-only */
/* Keeping settings and a picture while the driver binds a strip anew. */
#ifndef LEDSTRIP_CARRY_H
#define LEDSTRIP_CARRY_H

#include "lib/setting.h"
#include "lib/strip.h"

struct carried {
	struct strip strip;
	ino_t inode;			/* Of its folder in sysfs, which a new binding replaces. */
	struct settings settings;	/* Those that differ from the initial ones. */
	struct picture picture;
};

struct carry {
	struct carried *strips;
	size_t count;
};

void carry_take(struct carry *carry, const char *name);
void carry_rename(struct carry *carry, const char *name, const char *new_name);
void carry_put(struct carry *carry);

#endif
