// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reads and checks single properties. A refusal is one line, of the form
 * "property: found this, allowed that". All of a node's unknown or unused
 * properties are named in one warning. A reader does not change its result if
 * the property is absent or wrong.
 */

#include <linux/acpi.h>
#include <linux/ctype.h>
#include <linux/of.h>
#include <linux/slab.h>

#include "../class/leds.h"
#include "../wire/report.h"
#include "property.h"

static void ledstrip_node_warn(const struct ledstrip_node *node, const char *ignored)
{
	if (node->child)
		ledstrip_warn(node->dev, "%pfwP: ignored: %s\n", node->fwnode, ignored);
	else
		ledstrip_warn(node->dev, "ignored: %s\n", ignored);
}

/* Adds @what to the warning that ledstrip_node_finish() will log. */
void ledstrip_node_ignore(struct ledstrip_node *node, const char *what, const char *why)
{
	char *longer = kasprintf(GFP_KERNEL, "%s%s%s (%s)", node->ignored ?: "",
				 node->ignored ? "; " : "", what, why);

	if (!longer) {
		ledstrip_node_warn(node, what);
		return;
	}

	kfree(node->ignored);
	node->ignored = longer;
}

int ledstrip_node_refuse(struct ledstrip_node *node, const char *property, const char *format, ...)
{
	struct va_format text = { .fmt = format };
	char why[160];
	va_list args;

	va_start(args, format);
	text.va = &args;
	if (node->lenient) {
		vsnprintf(why, sizeof(why), format, args);
		ledstrip_node_ignore(node, property, why);
	} else if (node->child) {
		ledstrip_err(node->dev, "%pfwP: %s: %pV\n", node->fwnode, property, &text);
	} else {
		ledstrip_err(node->dev, "%s: %pV\n", property, &text);
	}
	va_end(args);

	return -EINVAL;
}

/* Returns whether @property is present and @applies. If it does not apply, it is warned about. */
bool ledstrip_node_applies(struct ledstrip_node *node, const char *property, bool applies,
			   const char *why_not)
{
	if (!ledstrip_node_has(node, property))
		return false;
	if (!applies)
		ledstrip_node_ignore(node, property, why_not);

	return applies;
}

static bool ledstrip_table_has(const struct ledstrip_property *row, const char *name)
{
	for (; row->name; row++) {
		size_t length = strcspn(row->name, "*");

		if (row->name[length] ? !strncmp(name, row->name, length) :
					!strcmp(name, row->name))
			return true;
	}

	return false;
}

static void ledstrip_node_check_known(struct ledstrip_node *node,
				      const struct ledstrip_property *known, const char *name)
{
	if (!ledstrip_table_has(ledstrip_common_properties, name) &&
	    !ledstrip_table_has(known, name))
		ledstrip_node_ignore(node, name, "unknown here");
}

/* The ACPI core has checked that each property is a package that begins with its name. */
static void ledstrip_node_check_acpi(struct ledstrip_node *node,
				     const struct ledstrip_property *known)
{
#ifdef CONFIG_ACPI
	const struct acpi_device_properties *set;
	const struct acpi_device_data *data;
	u32 i;

	if (is_acpi_device_node(node->fwnode))
		data = &to_acpi_device_node(node->fwnode)->data;
	else if (is_acpi_data_node(node->fwnode))
		data = &to_acpi_data_node(node->fwnode)->data;
	else
		return;

	list_for_each_entry(set, &data->properties, list) {
		for (i = 0; i < set->properties->package.count; i++) {
			const union acpi_object *pair = &set->properties->package.elements[i];

			if (pair->type == ACPI_TYPE_PACKAGE)
				ledstrip_node_check_known(node, known,
							  pair->package.elements[0].string.pointer);
		}
	}
#endif
}

/* Logs the node's warning, after adding the properties that are not @known. Call it last. */
void ledstrip_node_finish(struct ledstrip_node *node, const struct ledstrip_property *known)
{
	struct device_node *of_node = to_of_node(node->fwnode);
	struct property *property;

	for (property = of_node ? of_node->properties : NULL; property; property = property->next)
		ledstrip_node_check_known(node, known, property->name);
	ledstrip_node_check_acpi(node, known);

	if (node->ignored)
		ledstrip_node_warn(node, node->ignored);
	kfree(node->ignored);
}

static int ledstrip_node_bytes(const struct ledstrip_node *node, const char *property)
{
	return max(fwnode_property_count_u8(node->fwnode, property), 0);
}

static int ledstrip_node_count(const struct ledstrip_node *node, const char *property)
{
	return max(fwnode_property_count_u32(node->fwnode, property), 0);
}

/* Reads between @min and @max cells and returns their number, or 0 for any other size. */
static int ledstrip_node_read_cells(const struct ledstrip_node *node, const char *property, u8 min,
				    u8 max, u32 *cells)
{
	int count = ledstrip_node_count(node, property);

	if (count < min || count > max ||
	    (is_of_node(node->fwnode) && ledstrip_node_bytes(node, property) % sizeof(u32)) ||
	    fwnode_property_read_u32_array(node->fwnode, property, cells, count))
		return 0;

	return count;
}

/* A device tree has bytes, of which four make a cell. ACPI and configfs have numbers. */
static int ledstrip_node_refuse_size(struct ledstrip_node *node, const char *property, u8 count,
				     u32 min, u32 max)
{
	if (is_of_node(node->fwnode))
		return ledstrip_node_refuse(node, property,
					    "found %d bytes, allowed %s of %u to %u",
					    ledstrip_node_bytes(node, property),
					    count == 1 ? "one cell" : "a cell for each channel",
					    min, max);

	return ledstrip_node_refuse(node, property, "found %d numbers, allowed %u of %u to %u",
				    ledstrip_node_count(node, property), count, min, max);
}

/* Reads one value for each of @count channels. */
int ledstrip_node_channels(struct ledstrip_node *node, const char *property, u8 count, u32 min,
			   u32 max, u32 *values)
{
	u32 cells[LEDSTRIP_MAX_CHANNELS];
	unsigned int i;

	if (!ledstrip_node_has(node, property))
		return 0;
	if (!ledstrip_node_read_cells(node, property, count, count, cells))
		return ledstrip_node_refuse_size(node, property, count, min, max);

	for (i = 0; i < count; i++)
		if (cells[i] < min || cells[i] > max)
			return ledstrip_node_refuse(node, property, "found %u, allowed %u to %u",
						    cells[i], min, max);
	memcpy(values, cells, count * sizeof(*cells));

	return 0;
}

int ledstrip_node_u32(struct ledstrip_node *node, const char *property, u32 min, u32 max,
		      u32 *value)
{
	return ledstrip_node_channels(node, property, 1, min, max, value);
}

/*
 * Reads red, green and blue, and then white and amber, which are @omitted if they
 * are left out. Returns whether the property is there and is right.
 */
bool ledstrip_node_color(struct ledstrip_node *node, const char *property, u8 channels, u8 omitted,
			 u8 *color)
{
	u32 values[LEDSTRIP_MAX_CHANNELS] = { [LEDSTRIP_WHITE] = omitted, omitted }, i;
	int given = fwnode_property_count_u32(node->fwnode, property);

	if (!ledstrip_node_has(node, property) ||
	    ledstrip_node_channels(node, property, clamp_t(int, given, 3, channels), 0,
				   LEDSTRIP_FULL, values))
		return false;

	for (i = 0; i < ARRAY_SIZE(values); i++)
		color[i] = values[i];

	return true;
}

int ledstrip_node_string(struct ledstrip_node *node, const char *property, const char **value)
{
	if (ledstrip_node_has(node, property) &&
	    fwnode_property_read_string(node->fwnode, property, value))
		return ledstrip_node_refuse(node, property,
					    "found %d bytes that are no string, allowed a string",
					    ledstrip_node_bytes(node, property));

	return 0;
}

/* Reads a string that becomes part of a file name. A default in @name is checked too. */
int ledstrip_node_name(struct ledstrip_node *node, const char *property, size_t max_length,
		       const char **name)
{
	const char *c;
	int ret;

	ret = ledstrip_node_string(node, property, name);
	if (ret || !*name)
		return ret;

	for (c = *name; *c && *c != '/' && (!isascii(*c) || !iscntrl(*c)); c++)
		;
	if (*c || c == *name || c - *name > max_length || !strcmp(*name, ".") ||
	    !strcmp(*name, ".."))
		return ledstrip_node_refuse(node, property,
					    "found \"%*pE\", allowed a file name of 1 to %zu characters without '/'",
					    (int)strnlen(*name, 128), *name, max_length);

	return 0;
}

/* Reads the wire order of @min to @max channels. The fourth is white and the fifth amber. */
int ledstrip_node_order(struct ledstrip_node *node, const char *property, u8 min, u8 max, u8 *order,
			u8 *channels)
{
	const char *allowed = max == 3 ? "red (1), green (2) and blue (3)" :
			      min == 3 ? "red (1), green (2), blue (3) and optionally white (0)" :
			      max == 4 ? "red (1), green (2), blue (3) and white (0)" :
			      "red (1), green (2), blue (3), white (0) and amber (4)";
	u8 read[LEDSTRIP_MAX_CHANNELS], channel;
	u32 ids[LEDSTRIP_MAX_CHANNELS];
	unsigned long seen = 0;
	int count, i, used = 0;
	char found[64];

	if (!ledstrip_node_has(node, property))
		return 0;

	count = ledstrip_node_read_cells(node, property, min, max, ids);
	if (!count)
		return ledstrip_node_refuse(node, property, "found %d cells, allowed %s, once each",
					    ledstrip_node_count(node, property), allowed);

	for (i = 0; i < count; i++) {
		used += scnprintf(found + used, sizeof(found) - used, " %u", ids[i]);
		for (channel = 0; channel < count; channel++) {
			if (ledstrip_color_ids[channel] == ids[i]) {
				read[i] = channel;
				seen |= BIT(channel);
			}
		}
	}
	if (hweight_long(seen) != count)
		return ledstrip_node_refuse(node, property, "found <%s>, allowed %s, once each",
					    found + 1, allowed);

	memcpy(order, read, count);
	*channels = count;

	return 0;
}
