// SPDX-License-Identifier: GPL-2.0-only
/* Writing the lines of a Raspberry Pi's config.txt that describe a strip. */
#include <glob.h>
#include <string.h>

#include "dtoverlay.h"
#include "node.h"

#define DEFAULT_SETTLE_US 100000

/* An OWN parameter has code of its own, here or in the caller. */
static const struct parameter {
	const char *name;
	const char *property;
	enum { OWN, TEXT, NUMBER, SWITCH } kind;
} parameters[] = {
	{ "chip", "compatible", OWN },
	{ "length", "chain-length", OWN },
	{ "order", "color-mapping", OWN },
	{ "label", "label", OWN },
	{ "speed", "spi-max-frequency", NUMBER },
	{ "max_ua", "strip-max-microamp", NUMBER },
	{ "channel_ua", "channel-microamp", NUMBER },
	{ "skip", "skip-pixels", NUMBER },
	{ "reversed", "reversed", SWITCH },
	{ "invert", "invert-data", SWITCH },
	{ "fast", "fast-timing", SWITCH },
	{ "refresh_ms", "refresh-interval-ms", NUMBER },
	{ "reset_us", "reset-delay-us", NUMBER },
	{ "t0h_ns", "t0h-ns", NUMBER },
	{ "t1h_ns", "t1h-ns", NUMBER },
	{ "period_ns", "bit-period-ns", NUMBER },
	{ "retain", "retain-state-shutdown", SWITCH },
	{ "trigger", "linux,default-trigger", TEXT },
	{ "pattern", "led-pattern", OWN },
	{ "default_color", "default-color", OWN },
	{ "default_state", "default-state", TEXT },
	{ "retain_suspended", "retain-state-suspended", SWITCH },
	{ "pixel_leds", "pixel-leds", NUMBER },
	{ "off_delay_ms", "power-off-delay-ms", NUMBER },
	{ "power_gpio", "vdd-supply", OWN },
};

/* Mainline's trees number the buses as they come, so only the address tells them apart. */
static const char *const mainline_buses[] = {
	"spi@7e204000", "spi@7e215080", "", "spi@7e204600", "spi@7e204800", "spi@7e204a00",
	"spi@7e204c00",
};

/* A value in config.txt cannot hold commas, so the overlays have patterns by name. */
static const struct {
	const char *name;
	const char *cells;
} patterns[] = {
	{ "breathe", "0 2000 255 2000" },
	{ "pulse", "0 500 255 500" },
	{ "flash", "255 100 255 0 0 1900 0 0" },
};

/* Returns the numbers of a named pattern, or NULL. */
const char *dtoverlay_pattern(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(patterns); i++)
		if (!strcasecmp(name, patterns[i].name))
			return patterns[i].cells;
	return NULL;
}

/* Returns the parameter that sets @property, if there is one. */
const char *dtoverlay_parameter(const char *property)
{
	for (size_t i = 0; i < ARRAY_SIZE(parameters); i++)
		if (!strcmp(property, parameters[i].property))
			return parameters[i].name;
	return NULL;
}

static int mainline_bus(const char *bus)
{
	for (size_t i = 0; i < ARRAY_SIZE(mainline_buses); i++)
		if (!strcmp(path_name(bus), mainline_buses[i]))
			return node_has(NODE_ROOT, "aliases/spi0") ? -1 : (int)i;
	return -1;
}

/* Returns the overlay that can make the strip at @node. */
const char *dtoverlay_name(const char *node)
{
	struct path bus = path_parent(node);

	if (node_is(bus.text, "spi-gpio"))
		return "ledstrip-gpio";
	return mainline_bus(bus.text) < 0 ? "ledstrip" : "ledstrip-mainline";
}

/* Returns the value of the overlays' bus parameter that selects the node @bus, or -1. */
int dtoverlay_bus(const char *bus)
{
	for (size_t number = 0; number < ARRAY_SIZE(mainline_buses); number++)
		if (!strcmp(bus, node_named("aliases", path_of("spi%zu", number).text).text))
			return number;
	return mainline_bus(bus);
}

/* A bus without an alias has the number in its device's name, as in "spi1.0". */
static unsigned int bus_number(const char *bus, const char *device)
{
	unsigned int number;

	if (dtoverlay_bus(bus) >= 0)
		return dtoverlay_bus(bus);
	return sscanf(device, "spi%u.", &number) == 1 ? number : 0;
}

static void add_cell(FILE *line, const char *name, const char *node, const char *property,
		     size_t index)
{
	uint32_t value;

	if (node_cell(node, property, index, &value))
		fprintf(line, ",%s=%u", name, value);
}

/* A comma or a space would end the value. */
static void add_text(FILE *line, const char *name, const char *node, const char *property)
{
	char text[NAME_MAX + 1];

	if (!node_text(node, property, text, sizeof(text)))
		return;
	fprintf(line, ",%s=", name);
	for (const char *letter = text; *letter; letter++)
		fprintf(line, strchr(", \\", *letter) ? "\\x%02x" : "%c", *letter);
}

static void add_bus(FILE *line, const char *bus, const char *device)
{
	if (node_is(bus, "spi-gpio")) {
		add_cell(line, "data_gpio", bus, "mosi-gpios", 1);
		add_cell(line, "clock_gpio", bus, "sck-gpios", 1);
	} else if (bus_number(bus, device)) {
		fprintf(line, ",bus=%u", bus_number(bus, device));
	}
}

static void add_color(FILE *line, const char *node)
{
	uint32_t rgb = 0, value;

	for (size_t i = 0; i < FORMAT_RGB; i++) {
		if (!node_cell(node, "default-color", i, &value))
			return;
		rgb = rgb << 8 | (uint8_t)value;
	}
	fprintf(line, ",default_color=0x%06x", rgb);
}

static void add_pattern(FILE *line, const char *node)
{
	struct path cells = {};
	uint32_t value;

	for (size_t i = 0; node_cell(node, "led-pattern", i, &value); i++)
		cells = path_of("%s%s%u", cells.text, i ? " " : "", value);
	for (size_t i = 0; i < ARRAY_SIZE(patterns); i++)
		if (!strcmp(cells.text, patterns[i].cells))
			fprintf(line, ",pattern=%s", patterns[i].name);
}

static void add_supply(FILE *line, const char *node)
{
	uint32_t wanted, value;
	glob_t supplies;

	if (!node_cell(node, "vdd-supply", 0, &wanted) ||
	    glob(NODE_ROOT "/ledstrip-power@*", 0, NULL, &supplies))
		return;
	for (char **supply = supplies.gl_pathv; *supply; supply++) {
		if (!node_cell(*supply, "phandle", 0, &value) || value != wanted)
			continue;
		add_cell(line, "power_gpio", *supply, "gpio", 1);
		if (!node_has(*supply, "enable-active-high"))
			fputs(",power_low", line);
		if (node_cell(*supply, "startup-delay-us", 0, &value) && value != DEFAULT_SETTLE_US)
			fprintf(line, ",settle_us=%u", value);
	}
	globfree(&supplies);
}

/* Adds every parameter that the strip at @node was given, except chip, length and order. */
void dtoverlay_add_settings(FILE *line, const char *node, const char *device)
{
	add_text(line, "label", node, "label");
	add_bus(line, path_parent(node).text, device);
	for (size_t i = 0; i < ARRAY_SIZE(parameters); i++) {
		const struct parameter *parameter = &parameters[i];

		if (parameter->kind == TEXT)
			add_text(line, parameter->name, node, parameter->property);
		else if (parameter->kind == NUMBER)
			add_cell(line, parameter->name, node, parameter->property, 0);
		else if (parameter->kind == SWITCH && node_has(node, parameter->property))
			fprintf(line, ",%s", parameter->name);
	}
	add_color(line, node);
	add_pattern(line, node);
	add_supply(line, node);
}

/* Prints @line, and carries on with dtparam lines wherever the firmware would cut it. */
void dtoverlay_print(const char *indent, const char *line)
{
	int column = strcspn(line, ",");

	printf("%s%.*s", indent, column, line);
	for (line += column; *line;) {
		int length = strcspn(++line, ",");

		if (column + 1 + length > DTOVERLAY_LINE_MAX) {
			printf("\n%s", indent);
			column = printf("dtparam=%.*s", length, line);
		} else {
			column += printf(",%.*s", length, line);
		}
		line += length;
	}
	putchar('\n');
}
