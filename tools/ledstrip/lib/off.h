/* SPDX-License-Identifier: GPL-2.0-only */
/* Turning a strip, group or zone off, so that it stays off. */
#ifndef LEDSTRIP_OFF_H
#define LEDSTRIP_OFF_H

#include "strip.h"

bool reset_strip(const struct strip *strip, const char *how);
void off_end_triggers(const struct strip *strip);
bool off_strip(const struct strip *strip);

#endif
