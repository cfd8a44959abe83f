/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LEDSTRIP_CONFIGFS_LIVE_H
#define LEDSTRIP_CONFIGFS_LIVE_H

#include "../wire/report.h"
#include "directory.h"

struct ledstrip_live;

/**
 * struct ledstrip_live_ops - what "live" does to a strip or a group
 * @apply: puts the directory into effect, or keeps the former description and fails
 * @end: ends the description, if there is one
 * @is_live: whether a description is in effect
 *
 * All are called with the subsystem's mutex held.
 */
struct ledstrip_live_ops {
	int (*apply)(struct ledstrip_live *live);
	void (*end)(struct ledstrip_live *live);
	bool (*is_live)(struct ledstrip_live *live);
};

/**
 * struct ledstrip_live - a directory that can be put into effect
 * @directory: its properties
 * @ops: the strip's or the group's
 * @report: the messages of the last write to "live"; it is open during @ops->apply
 */
struct ledstrip_live {
	struct ledstrip_directory directory;
	const struct ledstrip_live_ops *ops;
	struct ledstrip_report report;
};

static inline struct ledstrip_live *to_ledstrip_live(struct config_item *item)
{
	return container_of(to_ledstrip_directory(item), struct ledstrip_live, directory);
}

extern struct configfs_attribute ledstrip_attr_live, ledstrip_attr_error, ledstrip_attr_warnings;

void ledstrip_live_drop(struct config_group *parent, struct config_item *item);

#endif
