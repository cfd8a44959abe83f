// SPDX-License-Identifier: GPL-2.0-only
/* The files "live", "error" and "warnings", which strips and groups share. */

#include <linux/module.h>

#include "live.h"

/* A group comes back by a deferred probe, some time after its member. */
static void ledstrip_live_end(struct ledstrip_live *live)
{
	live->ops->end(live);
	wait_for_device_probe();
}

static int ledstrip_live_apply(struct ledstrip_live *live)
{
	int ret;

	ledstrip_report_begin(&live->report, false);
	ret = live->ops->apply(live);
	if (ret && !live->report.error[0])
		ledstrip_err(NULL, "the driver failed with %pe; the kernel log may say more\n",
			     ERR_PTR(ret));
	ledstrip_report_end(&live->report);
	wait_for_device_probe();

	return ret;
}

static ssize_t ledstrip_live_show(struct config_item *item, char *page)
{
	struct ledstrip_live *live = to_ledstrip_live(item);
	bool is_live;

	mutex_lock(ledstrip_directory_mutex(item));
	is_live = live->ops->is_live(live);
	mutex_unlock(ledstrip_directory_mutex(item));

	return sprintf(page, "%d\n", is_live);
}

static ssize_t ledstrip_live_store(struct config_item *item, const char *page, size_t count)
{
	struct ledstrip_live *live = to_ledstrip_live(item);
	u8 wanted;
	int ret;

	if (kstrtou8(page, 10, &wanted) || wanted > 1)
		return -EINVAL;

	ret = mutex_lock_killable(ledstrip_directory_mutex(item));
	if (ret)
		return ret;

	if (wanted)
		ret = ledstrip_live_apply(live);
	else
		ledstrip_live_end(live);
	if (!ret)
		live->report.error[0] = '\0';
	mutex_unlock(ledstrip_directory_mutex(item));

	return ret ?: count;
}

static ssize_t ledstrip_message_show(struct config_item *item, const char *message, char *page)
{
	ssize_t length;

	mutex_lock(ledstrip_directory_mutex(item));
	length = scnprintf(page, LEDSTRIP_FILE_BYTES, "%s", message);
	mutex_unlock(ledstrip_directory_mutex(item));

	return length;
}

static ssize_t ledstrip_error_show(struct config_item *item, char *page)
{
	return ledstrip_message_show(item, to_ledstrip_live(item)->report.error, page);
}

static ssize_t ledstrip_warnings_show(struct config_item *item, char *page)
{
	return ledstrip_message_show(item, to_ledstrip_live(item)->report.warnings, page);
}

#define LEDSTRIP_LIVE_FILE(name, mode, store_function)				\
struct configfs_attribute ledstrip_attr_##name = {				\
	.ca_name = #name, .ca_mode = (mode), .ca_owner = THIS_MODULE,		\
	.show = ledstrip_##name##_show, .store = (store_function),		\
}

LEDSTRIP_LIVE_FILE(live, 0644, ledstrip_live_store);
LEDSTRIP_LIVE_FILE(error, 0444, NULL);
LEDSTRIP_LIVE_FILE(warnings, 0444, NULL);

/* configfs calls this for rmdir, with the subsystem's mutex held. */
void ledstrip_live_drop(struct config_group *parent, struct config_item *item)
{
	ledstrip_live_end(to_ledstrip_live(item));
	config_item_put(item);
}
