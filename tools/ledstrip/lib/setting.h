/* SPDX-License-Identifier: GPL-2.0-only */
/* The keys of "ledstrip config", and the values that each takes. */
#ifndef LEDSTRIP_SETTING_H
#define LEDSTRIP_SETTING_H

#include "layout.h"

/* The limit comes first, so that it applies before anything gets brighter. */
enum key {
	KEY_LIMIT,
	KEY_BRIGHTNESS,
	KEY_GAMMA,
	KEY_WHITE_BALANCE,
	KEY_HIGH_DEPTH,
	KEY_DITHER,
	KEY_AUTO_WHITE,
	KEY_WARM_WHITE,
	KEY_COLD_WHITE,
	KEY_STARTUP,
	KEY_MATRIX,
	KEY_SERPENTINE,
	KEY_COLUMNS,
	KEY_START,
	KEY_TILES,
	KEY_COUNT
};

#define VALUE_SIZE	32
#define VALUE_NONE	"none"

/**
 * struct setting - a key
 * @name: as it is typed
 * @file: the driver's file, or NULL if only the command uses it
 * @initial: its value until one is set, or NULL if that depends on the strip
 * @form: what it takes, in words
 * @parse: checks what a user wrote, and gives the one spelling that is saved
 */
struct setting {
	const char *name;
	const char *file;
	const char *initial;
	const char *form;
	bool (*parse)(const char *text, char *value);
};

/* A value is empty unless it is set. */
struct settings {
	char value[KEY_COUNT][VALUE_SIZE];
};

extern const struct setting setting_table[KEY_COUNT];

enum key setting_find(const char *name);
const char *setting_parse_number(const char *text, double *number);
bool setting_parse_levels(const char *text, char *value);
bool setting_parse_switch(const char *text, char *value);
unsigned int setting_count_values(const char *value);
uint32_t setting_limit_ua(const char *value);
void setting_format_limit(uint32_t limit_ua, char *value);
struct layout settings_layout(const struct settings *settings);

#endif
