// SPDX-License-Identifier: GPL-2.0-only
/* ledstrip list */
#include <stdio.h>
#include <string.h>

#include "cli/find.h"
#include "commands.h"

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
		putchar('}');
	}
	puts(count ? "\n]" : "]");
}

static void print_table(const struct strip *strips, size_t count)
{
	int width = strlen("NAME");

	for (size_t i = 0; i < count; i++)
		width = MAX(width, (int)strlen(strips[i].name));

	printf("%-*s  %-8s  %6s  %s\n", width, "NAME", "CHIP", "PIXELS", "CHANNELS");
	for (size_t i = 0; i < count; i++)
		printf("%-*s  %-8s  %6zu  %s\n", width, strips[i].name,
		       *strips[i].chip ? strips[i].chip : "(group)", strips[i].pixels,
		       format_name(strips[i].format));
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
	.summary = "List the strips and groups",
	.details = "  --json  print a JSON array, for scripts\n",
	.run = list,
};
