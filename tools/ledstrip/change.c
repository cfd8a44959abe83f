// SPDX-License-Identifier: GPL-2.0-only
/* ledstrip change */
#include <string.h>

#include "cli/find.h"
#include "cli/must.h"
#include "cli/wait.h"
#include "commands.h"
#include "describe/arguments.h"
#include "describe/edit.h"
#include "doctor/firmware.h"

static int run_change(struct args *args)
{
	struct description before, after;
	struct strip strip;
	const char *name;

	args_no_options(args);
	name = arguments_name(args);
	if (!args->count)
		args_fail(args, "say what to change, as in: ledstrip change shelf length=300");
	if (edit_lock() < 0)
		return EXIT_FAILURE;
	if (!edit_find(name ?: copy_text(find_strip(NULL).name), &before))
		return EXIT_FAILURE;

	after = before;
	arguments_read(args, &after);
	arguments_check(args, &after);
	if (after.kind == KIND_ZONE && strcmp(after.values[PROP_STRIP], before.values[PROP_STRIP]))
		args_fail(args, "a zone cannot move to another strip; remove it, and add it there");
	catch_signals(0);
	if (!edit_change(&after))
		return EXIT_FAILURE;
	if (after.values[PROP_CHIP] != before.values[PROP_CHIP] &&
	    strip_load(&strip, description_new_name(&after)))
		firmware_check_core_clock(strip.chip);
	return EXIT_SUCCESS;
}

const struct command change_command = {
	.name = "change",
	.operands = "[NAME] KEY=VALUE...",
	.summary = "Change a strip, a zone or a group, and save that",
	.details =
	"  sudo ledstrip change shelf length=300 order=grbw\n"
	"\nA strip from the device tree can be changed too. KEY=default forgets a value, and\n"
	"KEY=none leaves out one that the tree gives. Device-tree properties are in brackets.\n",
	.print_more_help = property_print_help,
	.run = run_change,
};
