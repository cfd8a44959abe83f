// SPDX-License-Identifier: GPL-2.0-only
/* ledstrip off */
#include "cli/find.h"
#include "cli/paint.h"
#include "commands.h"

static int off(struct args *args)
{
	static const struct option options[] = { ALL_OPTION, FADE_OPTION, HELP_OPTION, {} };
	struct paint paint = { .off = true };
	struct strip *strips;
	size_t count;
	int status;

	paint_options(&paint, args, options);
	if (!paint.all) {
		struct strip strip = find_strip_or_zone(args_last_name(args));

		return paint_strips(&paint, &strip, 1);
	}

	args_end(args);
	count = paint_every_strip(&strips);
	status = paint_strips(&paint, strips, count);
	free(strips);
	return status;
}

const struct command off_command = {
	.name = "off",
	.operands = "[STRIP | --all]",
	.summary = "Turn every pixel off, and end the triggers",
	.details = "  --all        turn every strip off\n" FADE_HELP,
	.run = off,
};
