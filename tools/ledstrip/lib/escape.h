/* SPDX-License-Identifier: GPL-2.0-only */
/* Making text from a file safe to print on a terminal. */
#ifndef LEDSTRIP_ESCAPE_H
#define LEDSTRIP_ESCAPE_H

#include "path.h"

bool escape_needed(const char *text);
struct path escape(const char *text);

#endif
