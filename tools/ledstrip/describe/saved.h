/* SPDX-License-Identifier: GPL-2.0-only */
/* The descriptions that are brought back at boot. */
#ifndef LEDSTRIP_SAVED_H
#define LEDSTRIP_SAVED_H

#include "description.h"
#include "lib/textfile.h"

#define SAVED_FOLDER "/etc/ledstrip/strips"

struct path saved_path(const char *name);
bool saved_exists(const char *name);
bool saved_any(void);
bool saved_load(const char *name, struct description *description);
bool saved_load_all(struct descriptions *list);
bool saved_draft(struct draft *draft, const struct description *description);
bool saved_remove(const char *name);

#endif
