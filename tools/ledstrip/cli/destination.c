// SPDX-License-Identifier: GPL-2.0-only
/* The options that put a file in the place of a strip. */
#include <unistd.h>

#include "destination.h"
#include "must.h"

#define MAX_PIXELS 1000000

/* Takes one of the three options. */
void destination_option(struct destination *destination, const struct args *args, int code)
{
	if (code == DESTINATION_PATH)
		destination->path = optarg;
	else if (code == DESTINATION_PIXELS)
		destination->strip.pixels = args_integer(args, 1, MAX_PIXELS);
	else
		destination->strip.format = args_format(args);
}

/* Call after the options, with the @name of a strip if one was given. */
void destination_check(struct destination *destination, const struct args *args, const char *name,
		       enum format usual)
{
	struct strip *strip = &destination->strip;

	if (!destination->path && (strip->pixels || strip->format))
		args_fail(args, "--pixels and --output-format go with --output FILE");
	if (destination->path && name)
		args_fail(args, "give either the strip '%s' or --output, not both", name);
	if (destination->path && !strip->pixels)
		args_fail(args, "--output needs --pixels N, the length of a frame");
	if (destination->path && !strcmp(destination->path, "-") && isatty(STDOUT_FILENO))
		errx(EXIT_USAGE, "frames are binary; send them to a file or a pipe");
	if (!strip->format)
		strip->format = usual;
}
