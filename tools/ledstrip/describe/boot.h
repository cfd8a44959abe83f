/* SPDX-License-Identifier: GPL-2.0-only */
/* Bringing back the saved descriptions. */
#ifndef LEDSTRIP_BOOT_H
#define LEDSTRIP_BOOT_H

#include <stdbool.h>

bool boot_add_saved(void);

#endif
