/* SPDX-License-Identifier: GPL-2.0-only */
/* Each strip's saved settings, in a text file of its own. */
#ifndef LEDSTRIP_STORE_H
#define LEDSTRIP_STORE_H

#include "setting.h"

#define STORE_PARENT	"/var/lib"
#define STORE_FOLDER	STORE_PARENT "/ledstrip"

bool store_load(const char *name, struct settings *settings);
bool store_is_read_only(void);
int store_lock(gid_t group);
void store_unlock(int lock);
bool store_save(const char *name, const struct settings *settings);
bool store_rename(const char *name, const char *new_name);

#endif
