/* SPDX-License-Identifier: GPL-2.0-only */
/* Making topics and IDs. Returned texts are the caller's to free. */
#ifndef LEDSTRIP_TEXT_H
#define LEDSTRIP_TEXT_H

#include "lib/util.h"

char *new_text(const char *format, ...) __printf(1, 2);
char *new_id(const char *name);

#endif
