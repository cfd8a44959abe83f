/* SPDX-License-Identifier: GPL-2.0-only */
/* The options that put a file in the place of a strip. */
#ifndef LEDSTRIP_DESTINATION_H
#define LEDSTRIP_DESTINATION_H

#include "args.h"

/* The options' codes are above those of the one-letter and the matrix options. */
enum {
	DESTINATION_PATH = 512,
	DESTINATION_PIXELS,
	DESTINATION_FORMAT,
};

#define OUTPUT_OPTION		{ "output", required_argument, NULL, DESTINATION_PATH }
#define PIXELS_OPTION		{ "pixels", required_argument, NULL, DESTINATION_PIXELS }
#define OUTPUT_FORMAT_OPTION	{ "output-format", required_argument, NULL, DESTINATION_FORMAT }

#define DESTINATION_HELP(usual) \
	"  --output FILE    write the frames to FILE, or - for standard output\n" \
	"  --pixels N       the length of a frame in FILE\n" \
	"  --output-format FORMAT\n" \
	"                   rgb, rgbw or rgbwa, in FILE (" usual ")\n"

struct destination {
	struct strip strip;	/* With a path, only the frame's size. */
	const char *path;
};

void destination_option(struct destination *destination, const struct args *args, int code);
void destination_check(struct destination *destination, const struct args *args, const char *name,
		       enum format usual);

#endif
