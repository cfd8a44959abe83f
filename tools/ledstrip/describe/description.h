/* SPDX-License-Identifier: GPL-2.0-only */
/* What a strip, a zone or a group is made of. */
#ifndef LEDSTRIP_DESCRIPTION_H
#define LEDSTRIP_DESCRIPTION_H

#include "property.h"

/*
 * A value is NULL unless it is given, and is spelt as its file in configfs holds
 * it. The strings are never changed or freed, so a description can be copied.
 *
 * A label that differs from @name is the name that it is about to get.
 */
struct description {
	const char *name;
	enum kind kind;
	const char *values[PROP_MAX];
};

struct descriptions {
	struct description *items;
	size_t count;
};

const char *description_set(struct description *description, int index, const char *text);
enum kind description_kind(const struct description *description);
const char *description_problem(const struct description *description);
const char *description_name_problem(const char *name);
const char *description_new_name(const struct description *description);
bool description_has_member(const struct description *group, const char *name);
unsigned long description_number(const struct description *description, int index);
void description_print_value(const struct description *description, int index, FILE *text);

void descriptions_add(struct descriptions *list, const struct description *description);
struct description *descriptions_find(const struct descriptions *list, const char *name);
struct descriptions descriptions_zones(const struct descriptions *list, const char *strip);

#endif
