// SPDX-License-Identifier: GPL-2.0-only
/* What a strip, a zone or a group is made of. */
#include <ctype.h>
#include <string.h>

#include "cli/must.h"
#include "description.h"
#include "lib/path.h"
#include "lib/setting.h"

#define MAX_NAME_LENGTH 63

static struct path message;

/* The properties from PROP_LENGTH on are optional, and "none" switches them off. */
static bool means_none(int index, const char *text)
{
	return index >= PROP_LENGTH && properties[index].type->syntax != SYNTAX_FLAG &&
	       !strcasecmp(text, VALUE_NONE);
}

/* Sets a property from what was typed. Returns NULL, or what is wrong with @text. */
const char *description_set(struct description *description, int index, const char *text)
{
	const struct property *property = &properties[index];
	char *value;

	if (means_none(index, text)) {
		description->values[index] = VALUE_LEFT_OUT;
		return NULL;
	}
	value = value_parse(property->type, text);
	if (!value) {
		message = path_of("%s takes %s, not '%s'", property->key, property->type->form,
				  text);
		return message.text;
	}
	description->values[index] = index == PROP_PIXELS ? strsep(&value, " ") : value;
	if (index == PROP_PIXELS)
		description->values[PROP_SPAN] = value;
	return NULL;
}

/* Tells from its keys what a new description is of. */
enum kind description_kind(const struct description *description)
{
	if (description->values[PROP_STRIPS])
		return KIND_GROUP;
	if (description->values[PROP_STRIP] || description->values[PROP_PIXELS])
		return KIND_ZONE;
	return KIND_STRIP;
}

/* Returns NULL, or the key that is missing or out of place. The driver checks the values. */
const char *description_problem(const struct description *description)
{
	static const int needed[] = { PROP_SPI, PROP_STRIP, PROP_PIXELS, PROP_STRIPS };
	const char *kind = kind_name(description->kind);

	for (size_t i = 0; i < property_count; i++) {
		if (description->values[i] && properties[i].key &&
		    !(properties[i].kinds & description->kind)) {
			message = path_of("a %s has no %s%s", kind, properties[i].key,
					  setting_find(properties[i].key) == KEY_COUNT ? "" :
					  " here; 'ledstrip config' sets that");
			return message.text;
		}
	}
	for (size_t i = 0; i < ARRAY_SIZE(needed); i++) {
		const struct property *property = &properties[needed[i]];

		if (property->kinds & description->kind && !description->values[needed[i]]) {
			message = path_of("a %s needs %s=%s", kind, property->key,
					  property->type->placeholder);
			return message.text;
		}
	}
	return NULL;
}

/* A new name becomes a file's name, an argument, and a value in strip= and strips=. */
const char *description_name_problem(const char *name)
{
	size_t length = strlen(name);

	for (const char *letter = name; *letter; letter++)
		if (iscntrl((unsigned char)*letter) || strchr("/=,;#\"'", *letter))
			return "a name cannot have control characters, quotes or any of / = , ; #";
	if (!length || length > MAX_NAME_LENGTH)
		return "a name has 1 to 63 characters";
	if (strchr(".- ", *name) || name[length - 1] == ' ')
		return "a name cannot begin with a dot, a dash or a space, or end with a space";
	return NULL;
}

const char *description_new_name(const struct description *description)
{
	return description->values[PROP_LABEL] ?: description->name;
}

bool description_has_member(const struct description *group, const char *name)
{
	return group->kind == KIND_GROUP && group->values[PROP_STRIPS] &&
	       strstr(path_of(",%s,", group->values[PROP_STRIPS]).text, path_of(",%s,", name).text);
}

/* Returns 0 for a property that is not given. */
unsigned long description_number(const struct description *description, int index)
{
	return strtoul(description->values[index] ?: "0", NULL, 0);
}

/* Prints a value that is given, as it would be typed. */
void description_print_value(const struct description *description, int index, FILE *text)
{
	value_format(properties[index].type, description->values[index], text);
	if (index == PROP_PIXELS && description->values[PROP_SPAN])
		fprintf(text, "-%lu", description_number(description, PROP_PIXELS) +
			description_number(description, PROP_SPAN) - 1);
}

void descriptions_add(struct descriptions *list, const struct description *description)
{
	list->items = resize(list->items, list->count + 1, sizeof(*list->items));
	list->items[list->count++] = *description;
}

struct description *descriptions_find(const struct descriptions *list, const char *name)
{
	for (size_t i = 0; i < list->count; i++)
		if (!strcmp(list->items[i].name, name))
			return &list->items[i];
	return NULL;
}

struct descriptions descriptions_zones(const struct descriptions *list, const char *strip)
{
	struct descriptions zones = {};

	for (size_t i = 0; i < list->count; i++)
		if (list->items[i].kind == KIND_ZONE &&
		    !strcmp(list->items[i].values[PROP_STRIP], strip))
			descriptions_add(&zones, &list->items[i]);
	return zones;
}
