/* SPDX-License-Identifier: GPL-2.0-only */
/* The keys of "ledstrip add", and the properties that they set. */
#ifndef LEDSTRIP_PROPERTY_H
#define LEDSTRIP_PROPERTY_H

#include "value.h"

/* What a description is of. A property applies to a set of these. */
enum kind {
	KIND_STRIP = 1,
	KIND_ZONE = 2,
	KIND_GROUP = 4,
};

/* The rows of the table that code refers to. The other rows follow them. */
enum property_index {
	PROP_SPI,
	PROP_CONTROLLER,
	PROP_STRIP,
	PROP_STRIPS,
	PROP_CHIP,
	PROP_PIXELS,
	PROP_SPAN,
	PROP_LABEL,
	PROP_LENGTH,
	PROP_ORDER,
	PROP_SKIP,
	PROP_REVERSED,
	PROP_TRIGGER,
	PROP_PIXEL_LEDS,
	PROP_MAX_UA,
	PROP_FUNCTION,
	PROP_COLOR_INDEX,
	PROP_MAP,
	PROP_DEFAULT_COLOR,
	PROP_MAX = 48
};

/**
 * struct property - a key
 * @key: as it is typed and saved, or NULL if another key sets this property
 * @name: the property's and its file's in configfs, or NULL if only the command uses it
 * @kinds: the descriptions that can have it
 * @type: how its values are written
 * @help: a few words for --help, or NULL if it is not typed on the command line
 */
struct property {
	const char *key;
	const char *name;
	enum kind kinds;
	const struct value_type *type;
	const char *help;
};

extern const struct property properties[];
extern const size_t property_count;

int property_find(const char *word);
const char *kind_name(enum kind kind);
void property_print_help(void);

#endif
