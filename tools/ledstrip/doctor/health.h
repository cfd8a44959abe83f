/* SPDX-License-Identifier: GPL-2.0-only */
/* Describes a strip that the driver has, and checks for late and failed frames. */
#ifndef LEDSTRIP_HEALTH_H
#define LEDSTRIP_HEALTH_H

#include "lib/strip.h"

void health_describe(const struct strip *strip);
void health_check(const struct strip *strip);

#endif
