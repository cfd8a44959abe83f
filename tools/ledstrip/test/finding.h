/* SPDX-License-Identifier: GPL-2.0-only */
/* What "ledstrip test" found out about a strip, and how to describe it so. */
#ifndef LEDSTRIP_FINDING_H
#define LEDSTRIP_FINDING_H

#include "lib/strip.h"

/* The order is the wire's, in letters such as "grb". */
struct finding {
	const char *chip;
	char order[FORMAT_MAX + 1];
	size_t length;
};

void finding_fit_chip(struct finding *finding);
void finding_print_command(const struct finding *finding, const char *verb, const char *name,
			   const char *device);
void finding_print_firmware(const struct finding *finding, const struct strip *strip);

#endif
