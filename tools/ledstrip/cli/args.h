/* SPDX-License-Identifier: GPL-2.0-only */
/* The options and operands of a program or a subcommand. Mistakes exit with EXIT_USAGE. */
#ifndef LEDSTRIP_ARGS_H
#define LEDSTRIP_ARGS_H

#include <getopt.h>

#include "lib/color.h"
#include "lib/strip.h"

struct args;

struct command {
	const char *name;	/* NULL in a program that has no subcommands. */
	const char *operands;
	const char *summary;
	const char *details;
	void (*print_more_help)(void);
	bool takes_color;
	int (*run)(struct args *args);
};

/* Once the options are read, @words holds the operands not yet taken. */
struct args {
	const struct command *command;
	char **words;
	int count;
	const char *option;
};

/* Every table of options has this one. */
#define HELP_OPTION	{ "help", no_argument, NULL, 'h' }

noreturn void args_fail(const struct args *args, const char *format, ...) __printf(2, 3);

int args_option(struct args *args, const struct option *options);
void args_no_options(struct args *args);
unsigned long args_integer(const struct args *args, unsigned long min, unsigned long max);
double args_fps(const struct args *args);
int64_t args_time_ns(const struct args *args);
enum format args_format(const struct args *args);

const char *args_take(struct args *args);
void args_end(const struct args *args);
const char *args_last_name(struct args *args);
const char *args_color(const struct args *args, const char *fallback, struct color *color);
void args_check_color(const struct args *args, const struct strip *strip, const struct color *color,
		      const char *text);
struct strip args_strip_and_color(struct args *args, const char **pixels, const char *fallback,
				  struct color *color);

#endif
