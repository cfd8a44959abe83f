/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LEDSTRIP_CONFIGFS_DIRECTORY_H
#define LEDSTRIP_CONFIGFS_DIRECTORY_H

#include <linux/configfs.h>
#include <linux/sizes.h>

#include "../describe/binding.h"

/* Only so many rows at the start of a table can have a file. */
#define LEDSTRIP_MAX_FILES	40
/* The most files that a directory has besides those of its properties. */
#define LEDSTRIP_MAX_OWN_FILES	5
/* What configfs lets a file hold, whatever the page size. */
#define LEDSTRIP_FILE_BYTES	SZ_4K

/**
 * struct ledstrip_directory_type - a kind of directory, with a file for each property
 * @type: for configfs; ledstrip_directory_type_init() fills in its files
 * @properties: the table of properties
 * @files: the file of each row in that table
 * @list: points to @files and to the directory's own files
 */
struct ledstrip_directory_type {
	struct config_item_type type;
	const struct ledstrip_property *properties;
	struct configfs_attribute files[LEDSTRIP_MAX_FILES];
	struct configfs_attribute *list[LEDSTRIP_MAX_FILES + LEDSTRIP_MAX_OWN_FILES + 1];
};

/**
 * struct ledstrip_directory - the directory of a strip, a child or a group
 * @group: for configfs
 * @properties: the table of properties
 * @text: what was written to the file of each row, or NULL
 *
 * The subsystem's mutex protects all directories and what they have put into
 * effect. configfs holds it while it adds or removes one.
 */
struct ledstrip_directory {
	struct config_group group;
	const struct ledstrip_property *properties;
	char *text[LEDSTRIP_MAX_FILES];
};

static inline struct ledstrip_directory *to_ledstrip_directory(struct config_item *item)
{
	return container_of(to_config_group(item), struct ledstrip_directory, group);
}

static inline struct mutex *ledstrip_directory_mutex(struct config_item *item)
{
	return &to_config_group(item)->cg_subsys->su_mutex;
}

int ledstrip_directory_type_init(struct ledstrip_directory_type *type,
				 struct configfs_attribute *const *own_files);
void ledstrip_directory_init(struct ledstrip_directory *directory, const char *name,
			     const struct ledstrip_directory_type *type);
void ledstrip_directory_free(struct ledstrip_directory *directory);
const char *ledstrip_directory_text(const struct ledstrip_directory *directory, const char *name);

char *ledstrip_text_copy(const char *page, size_t count);
ssize_t ledstrip_text_show(struct config_item *item, char *const *text, char *page);

#endif
