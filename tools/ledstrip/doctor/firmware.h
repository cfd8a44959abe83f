/* SPDX-License-Identifier: GPL-2.0-only */
/* Checks the configuration of a Raspberry Pi's firmware. */
#ifndef LEDSTRIP_FIRMWARE_H
#define LEDSTRIP_FIRMWARE_H

#include "nodes.h"

bool firmware_check(const struct nodes *nodes, bool described);
void firmware_check_core_clock(const char *chip);

#endif
