/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LEDSTRIP_REPORT_H
#define LEDSTRIP_REPORT_H

#include <linux/device.h>

/**
 * struct ledstrip_report - a copy of the errors and warnings that one task logs
 * @list: in the list of open reports
 * @task: the task whose messages are copied
 * @quiet: warnings stay out of the kernel log
 * @error: the first error, or an empty string
 * @warnings: all warnings, one on each line
 */
struct ledstrip_report {
	struct list_head list;
	struct task_struct *task;
	bool quiet;
	char error[512];
	char warnings[2048];
};

void ledstrip_report_begin(struct ledstrip_report *report, bool quiet);
void ledstrip_report_end(struct ledstrip_report *report);

/* Use these instead of dev_err() and dev_warn() for what a probe says about a description. */
__printf(2, 3) void ledstrip_err(const struct device *dev, const char *format, ...);
__printf(2, 3) void ledstrip_warn(const struct device *dev, const char *format, ...);

#endif
