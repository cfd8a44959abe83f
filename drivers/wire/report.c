// SPDX-License-Identifier: GPL-2.0-only
/*
 * Logs a probe's errors and warnings. A task that starts a probe can ask for a
 * copy of them, to show to the user who wrote the description.
 */

#include <linux/export.h>
#include <linux/sched.h>
#include <linux/string.h>

#include "report.h"

static LIST_HEAD(ledstrip_reports);
static DEFINE_SPINLOCK(ledstrip_reports_lock);

/* Empties @report, and copies the calling task's messages to it from now on. */
void ledstrip_report_begin(struct ledstrip_report *report, bool quiet)
{
	memset(report, 0, sizeof(*report));
	report->task = current;
	report->quiet = quiet;

	spin_lock(&ledstrip_reports_lock);
	list_add(&report->list, &ledstrip_reports);
	spin_unlock(&ledstrip_reports_lock);
}
EXPORT_SYMBOL_GPL(ledstrip_report_begin);

void ledstrip_report_end(struct ledstrip_report *report)
{
	spin_lock(&ledstrip_reports_lock);
	list_del(&report->list);
	spin_unlock(&ledstrip_reports_lock);
}
EXPORT_SYMBOL_GPL(ledstrip_report_end);

/* Only the calling task can end its own report, so the result needs no lock. */
static struct ledstrip_report *ledstrip_report_find(void)
{
	struct ledstrip_report *report, *found = NULL;

	if (!in_task())
		return NULL;

	spin_lock(&ledstrip_reports_lock);
	list_for_each_entry(report, &ledstrip_reports, list)
		if (report->task == current)
			found = report;
	spin_unlock(&ledstrip_reports_lock);

	return found;
}

/* @dev is NULL if there is no device yet. */
void ledstrip_err(const struct device *dev, const char *format, ...)
{
	struct ledstrip_report *report = ledstrip_report_find();
	struct va_format text = { .fmt = format };
	va_list args;

	va_start(args, format);
	text.va = &args;
	if (report && !report->error[0])
		snprintf(report->error, sizeof(report->error), "%pV", &text);
	if (dev)
		dev_err(dev, "%pV", &text);
	else
		pr_err("leds-strip: %pV", &text);
	va_end(args);
}
EXPORT_SYMBOL_GPL(ledstrip_err);

void ledstrip_warn(const struct device *dev, const char *format, ...)
{
	struct ledstrip_report *report = ledstrip_report_find();
	size_t used = report ? strlen(report->warnings) : 0;
	struct va_format text = { .fmt = format };
	va_list args;

	va_start(args, format);
	text.va = &args;
	if (report)
		snprintf(report->warnings + used, sizeof(report->warnings) - used, "%pV", &text);
	if (!report || !report->quiet)
		dev_warn(dev, "%pV", &text);
	va_end(args);
}
