// SPDX-License-Identifier: GPL-2.0-only
/* The subcommands that run an effect. */
#include "cli/animate.h"
#include "cli/destination.h"
#include "commands.h"

#define PERIOD_HELP(what) \
	"  --period TIME    " what "\n" \
	"  --duration TIME  stop after this long (run until Ctrl-C)\n"

#define REVERSE_HELP	"  --reverse        run from the last pixel to the first\n"

#define FRAMES_HELP \
	"  --fps RATE       frames a second (60)\n" \
	DESTINATION_HELP("rgb") \
	"\nTIME is in seconds, or ends in ms, s, m or h.\n"

#define RESTORE_HELP	"The earlier picture returns at the end.\n"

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
	.details = PERIOD_HELP("length of one cycle (5 seconds)")
		   REVERSE_HELP FRAMES_HELP RESTORE_HELP,
	.run = run_effect,
};

const struct command chase_command = {
	.name = "chase",
	.operands = "[STRIP] [COLOUR] [OPTION]...",
	.summary = "Run a light with a fading tail along the strip",
	.details = PERIOD_HELP("length of one cycle (3 seconds)")
		   REVERSE_HELP FRAMES_HELP RESTORE_HELP,
	.takes_color = true,
	.run = run_effect,
};

const struct command breathe_command = {
	.name = "breathe",
	.operands = "[STRIP] [COLOUR] [OPTION]...",
	.summary = "Fade the strip up and down",
	.details = PERIOD_HELP("length of one cycle (4 seconds)") FRAMES_HELP RESTORE_HELP,
	.takes_color = true,
	.run = run_effect,
};

const struct command wipe_command = {
	.name = "wipe",
	.operands = "[STRIP] [COLOUR] [OPTION]...",
	.summary = "Light the strip from one end to the other, and leave it lit",
	.details =
	"  --period TIME    how long it takes (--duration, or else 2 seconds)\n"
	"  --duration TIME  be done after this long\n"
	REVERSE_HELP FRAMES_HELP
	"The colour covers what the strip shows, so 'ledstrip wipe off' darkens it again.\n",
	.takes_color = true,
	.run = run_effect,
};

const struct command twinkle_command = {
	.name = "twinkle",
	.operands = "[STRIP] [COLOUR] [OPTION]...",
	.summary = "Let pixels light up and fade at random",
	.details = PERIOD_HELP("each pixel lights once in this time (4 seconds)")
		   FRAMES_HELP RESTORE_HELP,
	.takes_color = true,
	.run = run_effect,
};

const struct command fire_command = {
	.name = "fire",
	.operands = "[STRIP] [OPTION]...",
	.summary = "Let flames rise along the strip",
	.details = PERIOD_HELP("how long a flame takes to reach the end (2 seconds)")
		   REVERSE_HELP FRAMES_HELP RESTORE_HELP,
	.run = run_effect,
};
