/* SPDX-License-Identifier: GPL-2.0-only */
/* Loading the modules that descriptions need. */
#ifndef LEDSTRIP_MODULES_H
#define LEDSTRIP_MODULES_H

#include <stdbool.h>

bool modules_load(void);
void modules_load_trigger(const char *trigger);

#endif
