// SPDX-License-Identifier: GPL-2.0-only
/* The subcommands that run an effect. */
#include "cli/animate.h"
#include "commands.h"

static int run_effect(struct args *args)
{
	const struct effect *const *effect = effects;

	while (strcmp((*effect)->name, args->command->name))
		effect++;
	return animate(args, *effect);
}

const struct command rainbow_command = {
	.name = "rainbow",
	.operands = "[STRIP] [OPTION]...",
	.summary = "Move a rainbow along the strip",
	.details = ANIMATE_HELP("5"),
	.run = run_effect,
};

const struct command chase_command = {
	.name = "chase",
	.operands = "[STRIP] [COLOUR] [OPTION]...",
	.summary = "Run a light with a fading tail along the strip",
	.details = ANIMATE_HELP("3"),
	.takes_color = true,
	.run = run_effect,
};

const struct command breathe_command = {
	.name = "breathe",
	.operands = "[STRIP] [COLOUR] [OPTION]...",
	.summary = "Fade the strip up and down",
	.details = ANIMATE_HELP("4"),
	.takes_color = true,
	.run = run_effect,
};
