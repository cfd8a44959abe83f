// SPDX-License-Identifier: GPL-2.0-only
/* Reading the descriptions that the kernel has, in configfs or from the firmware. */
#include <glob.h>
#include <string.h>

#include "cli/chip.h"
#include "cli/find.h"
#include "cli/must.h"
#include "cli/node.h"
#include "lib/configfs.h"
#include "running.h"

/* Returns the folder in configfs that describes @name, or an empty path. */
struct path running_folder(const char *name, enum kind *kind)
{
	static const char *const patterns[] = { CONFIGFS_STRIPS, CONFIGFS_ZONES, CONFIGFS_GROUPS };
	struct path folder = {};

	for (size_t i = 0; i < ARRAY_SIZE(patterns) && !*folder.text; i++) {
		folder = configfs_find(patterns[i], name);
		*kind = 1 << i;
	}
	return folder;
}

/* A first colour may still be given under its earlier name. */
static const struct property old_default_color = {
	.name = "default-intensity", .type = &color_type,
};

static struct description read_folder(const char *folder, enum kind kind)
{
	struct description description = { copy_text(configfs_name(folder).text), kind, {} };

	for (size_t i = 0; i < property_count; i++) {
		struct configfs_text value;

		if (!properties[i].name || !(properties[i].kinds & kind) || i == PROP_LABEL)
			continue;
		value = configfs_read(folder, properties[i].name);
		if (!*value.text && i == PROP_DEFAULT_COLOR)
			value = configfs_read(folder, old_default_color.name);
		if (*value.text)
			description.values[i] = copy_text(value.text);
	}
	if (kind == KIND_ZONE)
		description.values[PROP_STRIP] =
			copy_text(configfs_name(path_parent(folder).text).text);
	return description;
}

static const char *member_names(const struct strip *group)
{
	struct strip *members;
	size_t size, count = find_members(group, &members);
	char *names;
	FILE *stream = open_text(&names, &size);

	for (size_t i = 0; i < count; i++)
		fprintf(stream, "%s%s", i ? "," : "", members[i].name);
	fclose(stream);
	free(members);
	return names;
}

/*
 * Reads what configfs has on @name. If only the firmware describes it, the result
 * says no more than where a strip is, or which strips a group has. Returns false
 * if the kernel does not know the name.
 */
bool running_read(const char *name, struct description *description)
{
	enum kind kind;
	struct path folder = running_folder(name, &kind);
	struct strip strip;

	if (*folder.text) {
		*description = read_folder(folder.text, kind);
		return true;
	}
	if (!strip_load(&strip, name))
		return false;
	*description = (struct description){ name, strip_is_group(&strip) ? KIND_GROUP : KIND_STRIP,
					     {} };
	if (strip_is_group(&strip))
		description->values[PROP_STRIPS] = member_names(&strip);
	else
		description->values[PROP_SPI] = copy_text(path_name(path_of_device(&strip).text));
	return true;
}

/* Whether the description of the strip @name only changes one that the firmware describes. */
bool running_changes_firmware(const char *name)
{
	return *configfs_read(configfs_find(CONFIGFS_STRIPS, name).text, "firmware").text;
}

/* Returns the zones that configfs has for a strip. */
struct descriptions running_zones(const char *strip)
{
	struct path folder = configfs_find(CONFIGFS_STRIPS, strip);
	struct descriptions zones = {};
	glob_t files;

	if (glob(CONFIGFS_ZONES, 0, NULL, &files))
		return zones;
	for (char **file = files.gl_pathv; *file; file++) {
		struct path zone = path_parent(*file);
		struct description description;

		if (strcmp(path_parent(zone.text).text, folder.text))
			continue;
		description = read_folder(zone.text, KIND_ZONE);
		descriptions_add(&zones, &description);
	}
	globfree(&files);
	return zones;
}

/* Returns a property of a device-tree node as its file in configfs would hold it, or NULL. */
static const char *read_node_value(const char *node, const struct property *property)
{
	uint8_t bytes[65536] = {};
	ssize_t length = node_read(node, property->name, bytes, sizeof(bytes) - 1);
	FILE *stream;
	size_t size;
	char *value;

	if (length < 0)
		return NULL;
	if (property->type->syntax == SYNTAX_FLAG)
		return "1";
	if (property->type->syntax == SYNTAX_STRING)
		return copy_text((char *)bytes);

	stream = open_text(&value, &size);
	for (ssize_t at = 0; at + 4 <= length; at += 4)
		fprintf(stream, "%s%u", at ? " " : "", get_be(bytes + at, 4));
	fclose(stream);
	return value;
}

/* Gives @description the node's values for the properties that it does not set itself. */
static void add_node(struct description *description, const char *node)
{
	for (size_t i = 0; i < property_count; i++)
		if (!description->values[i] && properties[i].name &&
		    properties[i].kinds & description->kind)
			description->values[i] = read_node_value(node, &properties[i]);
	if (!description->values[PROP_DEFAULT_COLOR] && description->kind == KIND_ZONE)
		description->values[PROP_DEFAULT_COLOR] = read_node_value(node, &old_default_color);
}

static void add_children(struct descriptions *zones, const char *node)
{
	glob_t files;

	if (glob(path_of("%s/*/reg", node).text, 0, NULL, &files))
		return;
	for (char **file = files.gl_pathv; *file; file++) {
		struct path child = path_parent(*file);
		struct description zone = { copy_text(path_name(child.text)), KIND_ZONE, {} };

		add_node(&zone, child.text);
		if (node_enabled(child.text))
			descriptions_add(zones, &zone);
	}
	globfree(&files);
}

/* ACPI's properties are not in sysfs, but configfs lists them for a strip that is changed. */
static void add_listed(struct description *strip)
{
	struct path folder = configfs_find(CONFIGFS_STRIPS, strip->name);
	struct configfs_text list = configfs_read(folder.text, "firmware");

	for (char *rest = list.text, *line; (line = strsep(&rest, "\n"));) {
		int index = property_find(strsep(&line, " "));

		if (index >= 0 && line && !strip->values[index])
			strip->values[index] = copy_text(line);
	}
}

/*
 * Completes the description of a running strip or group with what the firmware
 * says about it. A zone from the device tree has its node's name, and no strip=.
 */
void running_add_firmware(struct description *description, struct descriptions *zones)
{
	struct path node;
	struct strip strip;

	if (!strip_load(&strip, description->name))
		return;
	node = path_resolve(path_of_device(&strip).text, "of_node");
	if (*configfs_of_strip(&strip).text && !running_changes_firmware(strip.name))
		return;

	if (*node.text) {
		/* The node's first compatible may be a product's, and not the chip's. */
		if (chip_find(strip.chip))
			description->values[PROP_CHIP] = chip_find(strip.chip)->compatible;
		add_node(description, node.text);
		add_children(zones, node.text);
	}
	add_listed(description);
	description->values[PROP_LABEL] = NULL;
}
