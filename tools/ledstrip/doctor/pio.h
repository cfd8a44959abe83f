/* SPDX-License-Identifier: GPL-2.0-only */
/* Translates from ws2812-pio, the Raspberry Pi 5's own overlay for a strip. */
#ifndef LEDSTRIP_PIO_H
#define LEDSTRIP_PIO_H

#include "config_txt.h"

bool pio_check_parameter(const char *place, const char *name, const char *value);
void pio_report_move(unsigned long gpio, unsigned long bus);
bool pio_report_lines(const struct config_txt *config);

#endif
