// SPDX-License-Identifier: GPL-2.0-only
/* The options and operands of a program or a subcommand. */
#include <ctype.h>
#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "args.h"
#include "find.h"
#include "lib/event.h"
#include "lib/white.h"
#include "lib/zone.h"
#include "must.h"

static void print_name(FILE *stream, const struct command *command)
{
	if (command->name)
		fprintf(stream, "ledstrip %s", command->name);
	else
		fputs(program_invocation_short_name, stream);
}

noreturn void args_fail(const struct args *args, const char *format, ...)
{
	va_list values;

	va_start(values, format);
	vwarnx(format, values);
	va_end(values);
	fputs("See '", stderr);
	print_name(stderr, args->command);
	fputs(" --help'.\n", stderr);
	exit(EXIT_USAGE);
}

static void print_help(const struct command *command)
{
	fputs("Usage: ", stdout);
	print_name(stdout, command);
	printf(" %s\n%s.\n", command->operands, command->summary);
	if (command->details)
		printf("\n%s", command->details);
	if (command->print_more_help)
		command->print_more_help();
	if (command->takes_color) {
		printf("\nCOLOUR is written like " COLOR_FORMS ".\n"
		       "A fourth value is white and a fifth amber, where a strip has them. The names are:");
		color_print_names();
	}
}

/* Returns the next option's code, with its value in optarg, or 0 after the last. */
int args_option(struct args *args, const struct option *options)
{
	int index = 0;
	int code = getopt_long(args->count, args->words, ":h", options, &index);

	switch (code) {
	case -1:
		args->words += optind;
		args->count -= optind;
		return 0;
	case 'h':
		print_help(args->command);
		exit(EXIT_SUCCESS);
	case ':':
		args_fail(args, "%s needs a value", args->words[optind - 1]);
	case '?':
		if (optopt && strncmp(args->words[optind - 1], "--", 2))
			args_fail(args, "unknown option '-%c'", optopt);
		args_fail(args, "unknown option '%s'", args->words[optind - 1]);
	}
	args->option = options[index].name;
	return code;
}

void args_no_options(struct args *args)
{
	static const struct option options[] = { HELP_OPTION, {} };

	args_option(args, options);
}

unsigned long args_integer(const struct args *args, unsigned long min, unsigned long max)
{
	char *end;
	unsigned long value = strtoul(optarg, &end, 10);

	if (!isdigit((unsigned char)*optarg) || *end || value < min || value > max)
		args_fail(args, "--%s takes a whole number from %lu to %lu, not '%s'",
			  args->option, min, max, optarg);
	return value;
}

double args_fps(const struct args *args)
{
	char *end;
	double fps = strtod(optarg, &end);

	/* Video tools give rates as fractions, such as 30000/1001. */
	if (*end == '/')
		fps /= strtod(end + 1, &end);
	if (*end || !(fps >= 0.01 && fps <= 100000))
		args_fail(args, "--%s takes a rate from 0.01 to 100000, such as 29.97, not '%s'",
			  args->option, optarg);
	return fps;
}

int64_t args_time_ns(const struct args *args)
{
	static const struct {
		const char *name;
		double seconds;
	} units[] = { { "", 1 }, { "ms", 0.001 }, { "s", 1 }, { "m", 60 }, { "h", 3600 } };
	char *end;
	double value = strtod(optarg, &end);

	for (size_t i = 0; i < ARRAY_SIZE(units); i++) {
		double seconds = value * units[i].seconds;

		if (!strcmp(end, units[i].name) && seconds >= 0.001 && seconds <= 1000 * 3600)
			return seconds * NS_PER_S;
	}
	args_fail(args, "--%s takes a time from 1ms to 1000h, such as 2.5 (seconds), not '%s'",
		  args->option, optarg);
}

enum format args_format(const struct args *args)
{
	for (enum format format = FORMAT_RGB; format <= FORMAT_MAX; format++)
		if (!strcasecmp(optarg, format_name(format)))
			return format;
	args_fail(args, "--%s takes rgb, rgbw or rgbwa, not '%s'", args->option, optarg);
}

/* Returns the next operand, or NULL. */
const char *args_take(struct args *args)
{
	if (!args->count)
		return NULL;
	args->count--;
	return *args->words++;
}

void args_end(const struct args *args)
{
	if (args->count)
		args_fail(args, "unexpected '%s'", args->words[0]);
}

/* For commands whose only operand is a strip's name, which may be left out. */
const char *args_last_name(struct args *args)
{
	const char *name = args_take(args);

	args_end(args);
	return name;
}

/* Joins the operands from @first on, as the shell splits "255, 128, 0" and "warm white". */
static const char *join_words(const struct args *args, int first)
{
	static char text[256];
	size_t length = 0;

	text[0] = '\0';
	for (int i = first; i < args->count && length < sizeof(text); i++)
		length += snprintf(text + length, sizeof(text) - length, "%s%s",
				   i > first ? " " : "", args->words[i]);
	return text;
}

/* Tells whether the first operand is a strip's name, even a mistyped one. */
static bool starts_with_name(const struct args *args, int before_color, bool needs_color)
{
	struct color color;

	if (!args->count)
		return false;

	/* A strip may be called "red" or "1". Such a word is a colour or pixel if one is needed. */
	if (strip_exists(args->words[0]))
		return !needs_color || args->count != before_color + 1 ||
		       (before_color && !isdigit((unsigned char)*args->words[0])) ||
		       !color_parse(join_words(args, before_color), &color);

	/* A zone's name never takes the place of a colour or a pixel. */
	if (zone_exists(args->words[0]))
		return (before_color && !isdigit((unsigned char)*args->words[0])) ||
		       !color_parse(join_words(args, before_color), &color);

	return !color_parse(join_words(args, before_color), &color) &&
	       color_parse(join_words(args, before_color + 1), &color);
}

/* Reads the remaining operands, or else @fallback, as a colour. Returns its text. */
const char *args_color(const struct args *args, const char *fallback, struct color *color)
{
	const char *text = args->count ? join_words(args, 0) : fallback;

	if (!text)
		args_fail(args, "the colour is missing; if it starts with #, put it in quotes");
	if (!color_parse(text, color))
		args_fail(args, "'%s' is not a colour; write one like " COLOR_FORMS "\n"
			  "Decimal values run from 0 to 255, and temperatures from 1000K to 15000K.",
			  text);
	return text;
}

void args_check_color(const struct args *args, const struct strip *strip, const struct color *color,
		      const char *text)
{
	for (unsigned int i = strip->format; i < FORMAT_MAX; i++)
		if (color->value[i])
			args_fail(args, "%s has no %s channel; leave the %s value out of '%s'",
				  strip->name, channel_name(i), i == 3 ? "fourth" : "fifth", text);
}

/*
 * Reads "[STRIP] [PIXELS] COLOUR". PIXELS is expected only if @pixels is given,
 * and COLOUR may be left out only if there is a @fallback.
 */
struct strip args_strip_and_color(struct args *args, const char **pixels, const char *fallback,
				  struct color *color)
{
	const char *name = NULL, *text;
	struct strip strip;

	if (starts_with_name(args, !!pixels, !fallback))
		name = args_take(args);
	if (pixels) {
		*pixels = args_take(args);
		if (!*pixels || !isdigit((unsigned char)**pixels))
			args_fail(args, "say which pixels and which colour, such as: 0-9 red");
	}

	text = args_color(args, fallback, color);
	strip = find_strip_or_zone(name);

	/* In "set 1 2 255 0 0" the 2 is meant as a pixel, and would pass for red. */
	if (pixels && args->count > 1 && color_parse(text, color) > strip.format &&
	    !args->words[0][strspn(args->words[0], "0123456789")])
		args_fail(args, "'%s' has more values than the %d channels of %s\n"
			  "Join several pixels with commas, as in %s,%s.",
			  text, strip.format, strip.name, *pixels, args->words[0]);
	args_check_color(args, &strip, color, text);
	*color = white_fit(&strip, *color);
	return strip;
}
