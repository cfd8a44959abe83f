/* SPDX-License-Identifier: GPL-2.0-only */
/* Checks what "ledstrip add" has saved, and says how to add a first strip. */
#ifndef LEDSTRIP_ADDED_H
#define LEDSTRIP_ADDED_H

#include "lib/strip.h"

void added_check(void);
void added_describe(const struct strip *strip);
bool added_report_free_buses(void);
void added_report_next_step(void);

#endif
