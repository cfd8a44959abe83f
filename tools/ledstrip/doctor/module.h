/* SPDX-License-Identifier: GPL-2.0-only */
/* Checks that the kernel has the module. */
#ifndef LEDSTRIP_MODULE_H
#define LEDSTRIP_MODULE_H

#include <stdbool.h>

bool module_check(bool needed, bool for_adding);

#endif
