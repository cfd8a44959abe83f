/* SPDX-License-Identifier: GPL-2.0-only */
/* Reading a description from the command line. */
#ifndef LEDSTRIP_ARGUMENTS_H
#define LEDSTRIP_ARGUMENTS_H

#include "cli/args.h"
#include "description.h"

const char *arguments_name(struct args *args);
void arguments_read(struct args *args, struct description *description);
void arguments_check(const struct args *args, const struct description *description);

#endif
