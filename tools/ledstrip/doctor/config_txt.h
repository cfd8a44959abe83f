/* SPDX-License-Identifier: GPL-2.0-only */
/* A Raspberry Pi's config.txt, as the firmware of this model reads it. */
#ifndef LEDSTRIP_CONFIG_TXT_H
#define LEDSTRIP_CONFIG_TXT_H

#include "cli/node.h"

struct config_line {
	char *text;	/* Without white space at either end. */
	char *place;	/* "FILE:NUMBER" */
	char *skipped;	/* The section, such as "[pi5]", that keeps this model from reading it. */
};

/* The lines of included files stand in the place of their "include". */
struct config_txt {
	const char *folder;
	struct config_line *lines;
	size_t count;
	struct path utf16;	/* A file in that encoding, or empty. */
	struct path lone_cr;	/* A file whose lines end in CR alone, or empty. */
};

bool config_txt_read(struct config_txt *config, const char *folder);
void config_txt_free(struct config_txt *config);
const char *config_txt_value(const struct config_txt *config, const char *name);
unsigned long config_txt_number(const struct config_txt *config, const char *name);

#endif
