// SPDX-License-Identifier: GPL-2.0-only
/* ledstrip export */
#include <ctype.h>
#include <glob.h>
#include <string.h>

#include "cli/find.h"
#include "cli/must.h"
#include "cli/node.h"
#include "cli/spi.h"
#include "commands.h"
#include "describe/edit.h"
#include "describe/running.h"
#include "describe/saved.h"
#include "lib/escape.h"

static void print_string(const char *indent, const char *property, const char *text)
{
	printf("%s%s = \"", indent, property);
	while (*text) {
		int plain = strcspn(text, "\"\\");

		fputs(escape(path_of("%.*s", plain, text).text).text, stdout);
		text += plain;
		if (*text)
			printf("\\%c", *text++);
	}
	puts("\";");
}

/* A node's label has only letters, digits and underscores, and does not begin with a digit. */
static void print_identifier(const char *name)
{
	if (isdigit((unsigned char)*name))
		putchar('_');
	for (; *name; name++)
		putchar(isalnum((unsigned char)*name) ? *name : '_');
}

/* Prints a pair of cells for each run. */
static void print_map(const char *indent, const char *value)
{
	bool second = false;

	printf("%s%s = <", indent, properties[PROP_MAP].name);
	for (; *value; value++) {
		if (*value == ' ' && second)
			fputs(">, <", stdout);
		else
			putchar(*value);
		second ^= *value == ' ';
	}
	puts(">;");
}

static void print_properties(const char *indent, const struct description *description)
{
	for (size_t i = PROP_PIXELS; i < property_count; i++) {
		const struct property *property = &properties[i];
		const char *value = description->values[i];

		if (!value || !strcmp(value, VALUE_LEFT_OUT))
			continue;
		if (i == PROP_MAP)
			print_map(indent, value);
		else if (property->type->syntax == SYNTAX_STRING)
			print_string(indent, property->name, value);
		else if (property->type->syntax == SYNTAX_NUMBERS)
			printf("%s%s = <%s>;\n", indent, property->name, value);
		else if (*value == '1')
			printf("%s%s;\n", indent, property->name);
	}
}

/* A zone from the device tree has no strip=, and keeps its node's name and its label. */
static void print_zone(const char *indent, struct description *zone)
{
	fputs(indent, stdout);
	if (zone->values[PROP_STRIP]) {
		print_identifier(zone->name);
		printf("@%lx {\n", description_number(zone, PROP_PIXELS));
		if (!zone->values[PROP_FUNCTION])
			zone->values[PROP_LABEL] = zone->name;
	} else {
		printf("%s {\n", zone->name);
	}
	print_properties(path_of("%s\t", indent).text, zone);
	printf("%s};\n", indent);
}

/* Refers to the bus by its label or its path. Without a node, its name is the best guess. */
static void print_bus(const char *node, const char *device)
{
	struct path reference = path_of("%.*s", (int)strcspn(device, "."), device);
	glob_t symbols;

	if (*node)
		reference = path_of("{%s}", node + strlen(NODE_ROOT));
	if (*node && !glob(NODE_ROOT "/__symbols__/*", 0, NULL, &symbols)) {
		for (char **symbol = symbols.gl_pathv; *symbol; symbol++)
			if (!strcmp(node_named("__symbols__", path_name(*symbol)).text, node))
				reference = path_of("%s", path_name(*symbol));
		globfree(&symbols);
	}
	printf("&%s {\n\t#address-cells = <1>;\n\t#size-cells = <0>;\n\n", reference.text);
}

/* The node that has the chip select now, such as spidev's, must give way. */
static void print_displaced(const char *bus, unsigned long select, const char *own_name)
{
	glob_t children;
	uint32_t reg;

	if (!*bus || glob(path_of("%s/*", bus).text, 0, NULL, &children))
		return;
	for (char **child = children.gl_pathv; *child; child++)
		if (node_cell(*child, "reg", 0, &reg) && reg == select && node_enabled(*child) &&
		    strcmp(path_name(*child), own_name))
			printf("\t%s {\n\t\tstatus = \"disabled\";\n\t};\n\n", path_name(*child));
	globfree(&children);
}

static void print_strip(struct description *strip, const struct descriptions *zones)
{
	const char *device = strip->values[PROP_SPI] ?: "spi0.0";
	struct path located = spi_locate(strip->values[PROP_CONTROLLER], device), bus = {};
	unsigned long select = strchr(device, '.') ? strtoul(strchr(device, '.') + 1, NULL, 10) : 0;
	struct path name = path_of("led-controller@%lx", select);

	if (*located.text)
		bus = path_resolve(spi_controller(located.text).text, "of_node");
	print_bus(bus.text, *located.text ? path_name(spi_controller(located.text).text) : device);
	print_displaced(bus.text, select, name.text);

	putchar('\t');
	print_identifier(strip->name);
	printf(": %s {\n", name.text);
	print_string("\t\t", "compatible", strip->values[PROP_CHIP]);
	printf("\t\treg = <%lu>;\n", select);
	strip->values[PROP_LABEL] = strip->name;
	print_properties("\t\t", strip);
	if (*located.text && node_has(path_of(SPI_DEVICES "/%s/of_node", located.text).text,
				      "vdd-supply"))
		puts("\t\t/* Add the vdd-supply that the strip has now. */");

	if (zones->count)
		puts("\t\t#address-cells = <1>;\n\t\t#size-cells = <0>;");
	for (size_t i = 0; i < zones->count; i++) {
		putchar('\n');
		print_zone("\t\t", &zones->items[i]);
	}
	puts("\t};\n};");
}

static void print_group(struct description *group)
{
	struct path names = path_of("%s", group->values[PROP_STRIPS] ?: "");

	fputs("&{/} {\n\t", stdout);
	print_identifier(group->name);
	puts(" {\n\t\tcompatible = \"led-strip-group\";");
	group->values[PROP_LABEL] = group->name;
	print_properties("\t\t", group);
	fputs("\t\tstrips = <", stdout);
	for (char *rest = names.text, *name; (name = strsep(&rest, ","));) {
		putchar('&');
		print_identifier(name);
		fputs(rest ? " " : ">;\n", stdout);
	}
	puts("\t};\n};");
}

static int run_export(struct args *args)
{
	struct descriptions saved = {}, zones;
	struct description description;
	const char *name;

	args_no_options(args);
	name = args_last_name(args) ?: copy_text(find_strip(NULL).name);
	if (running_read(name, &description)) {
		zones = running_zones(name);
		running_add_firmware(&description, &zones);
	} else if (edit_find(name, &description)) {
		saved_load_all(&saved);
		zones = descriptions_zones(&saved, name);
	} else {
		return EXIT_FAILURE;
	}

	if (description.kind == KIND_ZONE)
		print_zone("", &description);
	else if (description.kind == KIND_GROUP)
		print_group(&description);
	else if (description.values[PROP_CHIP])
		print_strip(&description, &zones);
	else
		errx(EXIT_FAILURE, "cannot read the firmware's description of %s", name);
	free(zones.items);
	free(saved.items);
	return EXIT_SUCCESS;
}

const struct command export_command = {
	.name = "export",
	.operands = "[NAME]",
	.summary = "Print a strip, a zone or a group as a device-tree node",
	.details = "A strip's node includes its zones. It fits a board's source or an overlay.\n",
	.run = run_export,
};
