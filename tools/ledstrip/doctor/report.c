// SPDX-License-Identifier: GPL-2.0-only
/* Printing doctor's findings on standard output. */
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "cli/dtoverlay.h"
#include "lib/escape.h"
#include "report.h"

static unsigned int problems;

/* Findings quote config.txt, overlays and the kernel's log, so they are escaped. */
static __printf(2, 0) void print_line(const char *start, const char *format, va_list values)
{
	char text[PATH_MAX];

	vsnprintf(text, sizeof(text), format, values);
	printf("%s%s\n", start, escape(text).text);
}

void report_problem(const char *format, ...)
{
	va_list values;

	problems++;
	va_start(values, format);
	print_line("Problem: ", format, values);
	va_end(values);
}

/* A remedy, or anything else that belongs to the line before. */
void report_detail(const char *format, ...)
{
	va_list values;

	va_start(values, format);
	print_line(REPORT_INDENT, format, values);
	va_end(values);
}

/* Says where a property is set: in config.txt on a Raspberry Pi, and otherwise in its node. */
void report_change(const char *node, const char *property)
{
	const char *parameter = dtoverlay_parameter(property);

	if (parameter && node_is(NODE_ROOT, "raspberrypi,"))
		report_detail("Change %s= on its line in config.txt, and reboot.", parameter);
	else
		report_detail("Change %s in the node %s, and reboot.", property,
			      node + strlen(NODE_ROOT));
}

unsigned int report_count(void)
{
	return problems;
}

/* The folder that was installed with this program, or else the package's. */
struct path report_data_folder(void)
{
	struct path bin = path_parent(path_resolve("/proc/self", "exe").text);
	struct path folder = path_resolve(bin.text, "../share/ledstrip");

	return *folder.text ? folder : path_of("/usr/share/ledstrip");
}

/* Advises running the setup script, for anything that the installation should have done. */
void report_run_setup(void)
{
	struct path setup = path_of("%s/setup", report_data_folder().text);

	if (access(setup.text, X_OK))
		report_detail(REPORT_INSTALL);
	else
		report_detail("Run: sudo %s add", setup.text);
}
