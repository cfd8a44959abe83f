/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LEDSTRIP_DESCRIBE_BINDING_H
#define LEDSTRIP_DESCRIBE_BINDING_H

/**
 * enum ledstrip_property_type - what a property's file in configfs holds
 * @LEDSTRIP_NO_FILE: there is no file, since only firmware can give the property
 * @LEDSTRIP_NUMBERS: one or more cells
 * @LEDSTRIP_STRING: one string
 * @LEDSTRIP_NAMES: a list of strings
 * @LEDSTRIP_FLAG: the property is present or absent, and has no value
 */
enum ledstrip_property_type {
	LEDSTRIP_NO_FILE,
	LEDSTRIP_NUMBERS,
	LEDSTRIP_STRING,
	LEDSTRIP_NAMES,
	LEDSTRIP_FLAG,
};

/**
 * struct ledstrip_property - a property that a node may have
 * @name: NULL at the end of a table. A last '*' matches any ending.
 * @type: its type in configfs
 */
struct ledstrip_property {
	const char *name;
	enum ledstrip_property_type type;
};

extern const struct ledstrip_property ledstrip_common_properties[];
extern const struct ledstrip_property ledstrip_strip_properties[];
extern const struct ledstrip_property ledstrip_child_properties[];
extern const struct ledstrip_property ledstrip_group_properties[];

#endif
