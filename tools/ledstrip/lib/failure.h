/* SPDX-License-Identifier: GPL-2.0-only */
/* Why a function of lib/ returned false, -1 or NULL. */
#ifndef LEDSTRIP_FAILURE_H
#define LEDSTRIP_FAILURE_H

#include "util.h"

bool fail(const char *format, ...) __printf(1, 2);
bool fail_memory(void);
const char *failure(void);

#endif
