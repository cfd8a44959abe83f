/* SPDX-License-Identifier: GPL-2.0-only */
/* Zones: the parts of a strip that have names. */
#ifndef LEDSTRIP_ZONE_H
#define LEDSTRIP_ZONE_H

#include "strip.h"

struct strip strip_part(const struct strip *strip, size_t first, size_t count);
bool strip_zones(const struct strip *strip, struct strip **zones, size_t *count);
size_t zone_load(struct strip *zone, const char *name);
bool zone_exists(const char *name);

#endif
