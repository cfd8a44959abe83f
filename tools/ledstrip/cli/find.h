/* SPDX-License-Identifier: GPL-2.0-only */
/* Finding the strips that a user means. These functions exit if they cannot. */
#ifndef LEDSTRIP_FIND_H
#define LEDSTRIP_FIND_H

#include "lib/strip.h"

size_t find_all_strips(struct strip **strips);
size_t find_members(const struct strip *strip, struct strip **members);
size_t find_zones(const struct strip *strip, struct strip **zones);
struct strip find_strip(const char *name);
struct strip find_strip_or_zone(const char *name);
noreturn void exit_without_strips(void);

#endif
