/* SPDX-License-Identifier: GPL-2.0-only */
/* Converting values between what people type and what the driver's files hold. */
#ifndef LEDSTRIP_VALUE_H
#define LEDSTRIP_VALUE_H

#include <stdio.h>

#include "lib/util.h"

/* In a file of configfs, this leaves out a property that the firmware gives. */
#define VALUE_LEFT_OUT	"-"
/* The span of "30-", until the strip's length is known. */
#define VALUE_TO_END	"end"

/* How the value stands in a device tree. */
enum syntax {
	SYNTAX_STRING,
	SYNTAX_NUMBERS,
	SYNTAX_FLAG,
};

struct unit {
	const char *name;
	double factor;
};

/**
 * struct value_type - a way to write values
 * @placeholder: what stands for a value in --help
 * @form: what a value looks like, in words
 * @syntax: how the value stands in a device tree
 * @parse: checks what was typed, and prints it as the driver's file takes it
 * @format: does the reverse; NULL if the two are the same
 * @units: those that may follow a number, up to one without a name
 */
struct value_type {
	const char *placeholder;
	const char *form;
	enum syntax syntax;
	bool (*parse)(const struct value_type *type, const char *text, FILE *value);
	void (*format)(const char *value, FILE *text);
	const struct unit *units;
};

extern const struct value_type text_type, names_type, device_type, chip_type, flag_type;
extern const struct value_type number_type, pattern_type, pixels_type, map_type, order_type;
extern const struct value_type rate_type, current_type, currents_type, ms_type, us_type, ns_type;
extern const struct value_type color_type, levels_type, color_id_type, state_type;

char *value_parse(const struct value_type *type, const char *text);
void value_format(const struct value_type *type, const char *value, FILE *text);
bool value_order_letters(const char *value, char *letters);

#endif
