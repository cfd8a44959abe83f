/* SPDX-License-Identifier: GPL-2.0-only */
/* Adding, changing and removing descriptions, in the kernel and on the disk together. */
#ifndef LEDSTRIP_EDIT_H
#define LEDSTRIP_EDIT_H

#include "description.h"

int edit_lock(void);
bool edit_find(const char *name, struct description *description);
bool edit_name_is_free(const char *name);
bool edit_apply(struct description *description);
bool edit_change(struct description *description);
bool edit_remove(const char *name);

#endif
