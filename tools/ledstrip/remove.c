// SPDX-License-Identifier: GPL-2.0-only
/* ledstrip remove */
#include "cli/wait.h"
#include "commands.h"
#include "describe/edit.h"

static int run_remove(struct args *args)
{
	const char *name;

	args_no_options(args);
	name = args_last_name(args);
	if (!name)
		args_fail(args, "name the strip, zone or group to remove");
	if (edit_lock() < 0)
		return EXIT_FAILURE;
	catch_signals(0);
	return edit_remove(name) ? EXIT_SUCCESS : EXIT_FAILURE;
}

const struct command remove_command = {
	.name = "remove",
	.operands = "NAME",
	.summary = "Remove a strip, a zone or a group that was added",
	.details = "A strip's zones go with it. A strip from the device tree returns to what the\n"
		   "tree says. It needs root.\n",
	.run = run_remove,
};
