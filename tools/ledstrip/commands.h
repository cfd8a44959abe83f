/* SPDX-License-Identifier: GPL-2.0-only */
/* The sub-commands. Each is defined beside the code that runs it. */
#ifndef LEDSTRIP_COMMANDS_H
#define LEDSTRIP_COMMANDS_H

#include "cli/args.h"

extern const struct command list_command;
extern const struct command fill_command;
extern const struct command set_command;
extern const struct command off_command;
extern const struct command reset_command;
extern const struct command show_command;
extern const struct command config_command;
extern const struct command restore_command;
extern const struct command add_command;
extern const struct command change_command;
extern const struct command remove_command;
extern const struct command export_command;
extern const struct command test_command;
extern const struct command doctor_command;
extern const struct command rainbow_command;
extern const struct command chase_command;
extern const struct command breathe_command;
extern const struct command wipe_command;
extern const struct command twinkle_command;
extern const struct command fire_command;
extern const struct command play_command;
extern const struct command serve_command;

#endif
