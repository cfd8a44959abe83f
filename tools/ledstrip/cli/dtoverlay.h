/* SPDX-License-Identifier: GPL-2.0-only */
/* Writing the lines of a Raspberry Pi's config.txt that describe a strip. */
#ifndef LEDSTRIP_DTOVERLAY_H
#define LEDSTRIP_DTOVERLAY_H

#include <stdio.h>

/* The firmware drops the rest of a longer line. */
#define DTOVERLAY_LINE_MAX 98

const char *dtoverlay_parameter(const char *property);
const char *dtoverlay_pattern(const char *name);
const char *dtoverlay_name(const char *node);
int dtoverlay_bus(const char *bus);
void dtoverlay_add_settings(FILE *line, const char *node, const char *device);
void dtoverlay_print(const char *indent, const char *line);

#endif
