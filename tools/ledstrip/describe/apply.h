/* SPDX-License-Identifier: GPL-2.0-only */
/* Giving descriptions to the driver. */
#ifndef LEDSTRIP_APPLY_H
#define LEDSTRIP_APPLY_H

#include "description.h"

bool apply_strip(const struct description *strip, const struct descriptions *zones,
		 const char *dropped_zone);
bool apply_group(const struct description *group);
bool apply_removal(const char *name);

#endif
