/* SPDX-License-Identifier: GPL-2.0-only */
/* Printing doctor's findings on standard output. */
#ifndef LEDSTRIP_REPORT_H
#define LEDSTRIP_REPORT_H

#include "cli/node.h"

#define REPORT_INDENT	"    "
#define REPORT_INSTALL	"Install ledstrip: in its source, run 'make setup' or 'sudo make install'."

void report_problem(const char *format, ...) __printf(1, 2);
void report_detail(const char *format, ...) __printf(1, 2);
void report_change(const char *node, const char *property);
unsigned int report_count(void);

struct path report_data_folder(void);
void report_run_setup(void);

#endif
