// SPDX-License-Identifier: GPL-2.0-only
/* The ledstrip command: picks a sub-command and runs it. */
#include <stdio.h>
#include <string.h>

#include "cli/must.h"
#include "commands.h"
#include "lib/zone.h"

static const struct command *const commands[] = {
	&list_command, &fill_command, &set_command, &off_command, &reset_command, &show_command,
	&test_command, &doctor_command, &rainbow_command, &chase_command, &breathe_command,
	&wipe_command, &twinkle_command, &fire_command, &play_command, &serve_command,
	&config_command, &restore_command, &add_command, &change_command, &remove_command,
	&export_command,
};

static void print_usage(FILE *stream)
{
	fputs("Usage: ledstrip COMMAND [STRIP] [ARGUMENT]...\n"
	      "   or: ledstrip --help | --version\n"
	      "Control addressable LED strips. With one strip, its name is optional.\n"
	      "The commands that light or show pixels take a zone in place of a strip.\n\n",
	      stream);
	for (size_t i = 0; i < ARRAY_SIZE(commands); i++)
		fprintf(stream, "  %-9s%s\n", commands[i]->name, commands[i]->summary);
	fputs("\nTry 'ledstrip fill red'. 'ledstrip COMMAND --help' and 'man ledstrip' say more.\n",
	      stream);
}

static int run(int count, char **words)
{
	for (size_t i = 0; i < ARRAY_SIZE(commands); i++) {
		struct args args = { .command = commands[i], .words = words, .count = count };

		if (!strcmp(words[0], commands[i]->name))
			return commands[i]->run(&args);
	}
	if (strip_exists(words[0]) || zone_exists(words[0]))
		errx(EXIT_USAGE, "the command comes before the strip: ledstrip fill %s red",
		     words[0]);
	errx(EXIT_USAGE, "unknown command '%s'; 'ledstrip --help' lists the commands", words[0]);
}

static bool asks_for_help(const char *word)
{
	return !strcmp(word, "help") || !strcmp(word, "--help") || !strcmp(word, "-h");
}

int main(int argc, char **argv)
{
	int status = EXIT_SUCCESS;

	if (argc < 2) {
		print_usage(stderr);
		return EXIT_USAGE;
	}

	if (!strcmp(argv[1], "--version"))
		puts("ledstrip " VERSION);
	else if (!asks_for_help(argv[1]))
		status = run(argc - 1, argv + 1);
	else if (argc > 2)
		status = run(2, (char *[]){ argv[2], "--help", NULL });
	else
		print_usage(stdout);

	if (fflush(stdout) || ferror(stdout))
		err(EXIT_FAILURE, "cannot write the output");
	return status;
}
