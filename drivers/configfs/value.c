// SPDX-License-Identifier: GPL-2.0-only
/* Converts between the text of a property's file and the property in a node. */

#include <linux/slab.h>
#include <linux/string.h>

#include "../describe/source.h"
#include "value.h"

#define LEDSTRIP_NUMBER_CHARS	sizeof("4294967295")

static int ledstrip_parse_numbers(const char *name, const char *text, struct property_entry *entry)
{
	int count, ret, i;
	u32 *numbers;
	char **words;

	words = argv_split(GFP_KERNEL, text, &count);
	if (!words)
		return -ENOMEM;

	numbers = kcalloc(count, sizeof(*numbers), GFP_KERNEL);
	ret = !numbers ? -ENOMEM : !count ? -EINVAL : 0;
	for (i = 0; i < count && !ret; i++)
		if (kstrtou32(words[i], strncasecmp(words[i], "0x", 2) ? 10 : 16, &numbers[i]))
			ret = -EINVAL;
	argv_free(words);

	if (ret)
		kfree(numbers);
	else
		*entry = PROPERTY_ENTRY_U32_ARRAY_LEN(name, numbers, count);

	return ret;
}

/* One allocation holds the pointers and, after them, the strings. */
static int ledstrip_parse_strings(const char *name, const char *text, const char *separator,
				  struct property_entry *entry)
{
	size_t count = 1, size = strlen(text) + 1, i;
	const char **strings;
	char *rest;

	for (i = 0; text[i]; i++)
		count += text[i] == *separator;

	strings = kmalloc(count * sizeof(*strings) + size, GFP_KERNEL);
	if (!strings)
		return -ENOMEM;

	rest = memcpy(strings + count, text, size);
	for (i = 0; i < count; i++)
		strings[i] = strsep(&rest, separator);
	*entry = PROPERTY_ENTRY_STRING_ARRAY_LEN(name, strings, count);

	return 0;
}

/* Fills in a zeroed @entry. It stays zeroed if @text says that the property is absent. */
int ledstrip_value_parse(const struct ledstrip_property *property, const char *text,
			 struct property_entry *entry)
{
	if (!strcmp(text, "-"))
		return 0;

	switch (property->type) {
	case LEDSTRIP_NUMBERS:
		return ledstrip_parse_numbers(property->name, text, entry);
	case LEDSTRIP_STRING:
		return ledstrip_parse_strings(property->name, text, "", entry);
	case LEDSTRIP_NAMES:
		return ledstrip_parse_strings(property->name, text, ",", entry);
	case LEDSTRIP_FLAG:
		if (!strcmp(text, "1"))
			*entry = PROPERTY_ENTRY_BOOL(property->name);
		return entry->name || !strcmp(text, "0") ? 0 : -EINVAL;
	default:
		return -EINVAL;
	}
}

void ledstrip_value_free(const struct property_entry *entry)
{
	if (!entry->is_inline)
		kfree(entry->pointer);
}

static char *ledstrip_read_numbers(const char *name, const struct fwnode_handle *fwnode)
{
	int count = fwnode_property_count_u32(fwnode, name), used = 0, i;
	char *text = ERR_PTR(-EINVAL);
	u32 *numbers;

	if (count <= 0)
		return text;

	numbers = kcalloc(count, sizeof(*numbers), GFP_KERNEL);
	if (!numbers)
		return ERR_PTR(-ENOMEM);

	if (!fwnode_property_read_u32_array(fwnode, name, numbers, count))
		text = kcalloc(count, LEDSTRIP_NUMBER_CHARS, GFP_KERNEL) ?: ERR_PTR(-ENOMEM);
	for (i = 0; i < count && !IS_ERR(text); i++)
		used += sprintf(text + used, "%s%u", i ? " " : "", numbers[i]);
	kfree(numbers);

	return text;
}

/*
 * Returns a property of a strip's node as text, which the caller frees. Returns
 * NULL if the property is absent, and -EINVAL if it has the wrong type.
 */
char *ledstrip_value_read(const struct ledstrip_property *property,
			  const struct fwnode_handle *fwnode)
{
	const struct of_device_id *id = ledstrip_match_node(fwnode);
	const char *text = "1";

	if (!id || !fwnode_property_present(fwnode, property->name))
		return NULL;
	if (property->type == LEDSTRIP_NUMBERS)
		return ledstrip_read_numbers(property->name, fwnode);

	/* Firmware may list several compatibles, of which the first that matches counts. */
	if (!strcmp(property->name, "compatible"))
		text = id->compatible;
	else if (property->type != LEDSTRIP_FLAG &&
		 fwnode_property_read_string(fwnode, property->name, &text))
		return ERR_PTR(-EINVAL);

	return kstrdup(text, GFP_KERNEL) ?: ERR_PTR(-ENOMEM);
}
