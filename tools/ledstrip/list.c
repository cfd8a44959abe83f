// SPDX-License-Identifier: GPL-2.0-only
/* ledstrip list */
#include <stdio.h>
#include <string.h>

#include "cli/chip.h"
#include "cli/find.h"
#include "cli/pins.h"
#include "commands.h"

#define ZONE_INDENT 2

static void print_json_string(const char *prefix, const char *text)
{
	printf("\"%s", prefix);
	for (; *text; text++) {
		if (*text == '"' || *text == '\\')
			printf("\\%c", *text);
		else if ((unsigned char)*text < ' ')
			printf("\\u%04x", *text);
		else
			putchar(*text);
	}
	putchar('"');
}

static void print_json_pins(const struct strip *strip)
{
	const struct chip *chip = chip_find(strip->chip);
	struct pins pins;

	if (!pins_of_strip(strip, &pins))
		return;
	printf(", \"data_pin\": \"%s\"", pins.data);
	if (chip && chip->timing != CHIP_ONE_WIRE)
		printf(", \"clock_pin\": \"%s\"", pins.clock);
}

static void print_json_zones(const struct strip *strip)
{
	struct strip *zones;
	size_t count = find_zones(strip, &zones);

	for (size_t i = 0; i < count; i++) {
		fputs(i ? ", {\"name\": " : ", \"zones\": [{\"name\": ", stdout);
		print_json_string("", zones[i].name);
		printf(", \"first\": %zu, \"pixels\": %zu}%s", zones[i].first, zones[i].pixels,
		       i + 1 < count ? "" : "]");
	}
	free(zones);
}

static void print_json(const struct strip *strips, size_t count)
{
	putchar('[');
	for (size_t i = 0; i < count; i++) {
		const struct strip *strip = &strips[i];

		printf("%s\n  {\"name\": ", i ? "," : "");
		print_json_string("", strip->name);
		printf(", \"type\": \"%s\", \"chip\": ", *strip->chip ? "strip" : "group");
		if (*strip->chip)
			print_json_string("", strip->chip);
		else
			fputs("null", stdout);
		printf(", \"pixels\": %zu", strip->pixels);
		fputs(", \"channels\": [", stdout);
		for (unsigned int channel = 0; channel < strip->format; channel++)
			printf("%s\"%s\"", channel ? ", " : "", channel_name(channel));
		fputs("], \"device\": ", stdout);
		print_json_string(STRIP_DEVICES "/", strip->name);
		print_json_pins(strip);
		print_json_zones(strip);
		putchar('}');
	}
	puts(count ? "\n]" : "]");
}

/* The columns that the names of a strip and its zones need. */
static int name_width(const struct strip *strip)
{
	size_t width = strlen(strip->name);
	struct strip *zones;

	for (size_t count = find_zones(strip, &zones); count--;)
		width = MAX(width, strlen(zones[count].name) + ZONE_INDENT);
	free(zones);
	return width;
}

static void print_zones(const struct strip *strip, int width)
{
	struct strip *zones;
	size_t count = find_zones(strip, &zones);

	for (const struct strip *zone = zones; zone < zones + count; zone++) {
		printf("%*s%-*s  %-8s  %6zu  %-8s  %zu", ZONE_INDENT, "", width - ZONE_INDENT,
		       zone->name, zone->named_pixel ? "(pixel)" : "(zone)", zone->pixels,
		       format_name(zone->format), zone->first);
		if (!zone->named_pixel)
			printf("-%zu", zone->first + zone->pixels - 1);
		putchar('\n');
	}
	free(zones);
}

static void print_table(const struct strip *strips, size_t count)
{
	int width = strlen("NAME");

	for (size_t i = 0; i < count; i++) {
		int needed = name_width(&strips[i]);

		width = MAX(width, needed);
	}

	printf("%-*s  %-8s  %6s  %s\n", width, "NAME", "CHIP", "PIXELS", "CHANNELS");
	for (size_t i = 0; i < count; i++) {
		printf("%-*s  %-8s  %6zu  %s\n", width, strips[i].name,
		       *strips[i].chip ? strips[i].chip : "(group)", strips[i].pixels,
		       format_name(strips[i].format));
		print_zones(&strips[i], width);
	}
}

static int list(struct args *args)
{
	static const struct option options[] = {
		{ "json", no_argument, NULL, 'j' },
		HELP_OPTION,
		{}
	};
	struct strip *strips;
	bool json = false;
	size_t count;

	while (args_option(args, options))
		json = true;
	args_end(args);

	count = find_all_strips(&strips);
	if (json)
		print_json(strips, count);
	else if (count)
		print_table(strips, count);
	free(strips);
	if (!count)
		exit_without_strips();
	return EXIT_SUCCESS;
}

const struct command list_command = {
	.name = "list",
	.operands = "[--json]",
	.summary = "List the strips, their zones, and the groups",
	.details = "  --json  print a JSON array, for scripts\n",
	.run = list,
};
