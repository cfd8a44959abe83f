// SPDX-License-Identifier: GPL-2.0-only
/* A configfs directory with a file for each property in a table. */

#include <linux/module.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "directory.h"
#include "value.h"

/* Returns a copy of what was written without its last newline, or NULL if that is empty. */
char *ledstrip_text_copy(const char *page, size_t count)
{
	if (strlen(page) != count)
		return ERR_PTR(-EINVAL);
	if (count && page[count - 1] == '\n')
		count--;
	if (!count)
		return NULL;

	return kstrndup(page, count, GFP_KERNEL) ?: ERR_PTR(-ENOMEM);
}

ssize_t ledstrip_text_show(struct config_item *item, char *const *text, char *page)
{
	ssize_t length = 0;

	mutex_lock(ledstrip_directory_mutex(item));
	if (*text)
		length = scnprintf(page, LEDSTRIP_FILE_BYTES, "%s\n", *text);
	mutex_unlock(ledstrip_directory_mutex(item));

	return length;
}

static ssize_t ledstrip_file_store(struct config_item *item, unsigned int row, const char *page,
				   size_t count)
{
	struct ledstrip_directory *directory = to_ledstrip_directory(item);
	char *text = ledstrip_text_copy(page, count);
	struct property_entry entry = {};
	int ret;

	if (IS_ERR(text))
		return PTR_ERR(text);

	ret = text ? ledstrip_value_parse(&directory->properties[row], text, &entry) : 0;
	ledstrip_value_free(&entry);
	if (!ret) {
		mutex_lock(ledstrip_directory_mutex(item));
		swap(directory->text[row], text);
		mutex_unlock(ledstrip_directory_mutex(item));
	}
	kfree(text);

	return ret ?: count;
}

/*
 * configfs does not tell a handler which file it was called for, so each row of
 * a table needs a pair of its own. They are numbered in octal, eight at a time.
 */
#define LEDSTRIP_DEFINE_FILE(row)								\
static ssize_t ledstrip_show_##row(struct config_item *item, char *page)			\
{												\
	return ledstrip_text_show(item, &to_ledstrip_directory(item)->text[0##row], page);	\
}												\
static ssize_t ledstrip_store_##row(struct config_item *item, const char *page, size_t count)	\
{												\
	return ledstrip_file_store(item, 0##row, page, count);					\
}

#define LEDSTRIP_FILE(row)	{ .show = ledstrip_show_##row, .store = ledstrip_store_##row }

#define LEDSTRIP_DEFINE_FILES(n)								\
	LEDSTRIP_DEFINE_FILE(n##0) LEDSTRIP_DEFINE_FILE(n##1) LEDSTRIP_DEFINE_FILE(n##2)	\
	LEDSTRIP_DEFINE_FILE(n##3) LEDSTRIP_DEFINE_FILE(n##4) LEDSTRIP_DEFINE_FILE(n##5)	\
	LEDSTRIP_DEFINE_FILE(n##6) LEDSTRIP_DEFINE_FILE(n##7)					\
	static const struct configfs_attribute ledstrip_files_##n[] = {				\
		LEDSTRIP_FILE(n##0), LEDSTRIP_FILE(n##1), LEDSTRIP_FILE(n##2),			\
		LEDSTRIP_FILE(n##3), LEDSTRIP_FILE(n##4), LEDSTRIP_FILE(n##5),			\
		LEDSTRIP_FILE(n##6), LEDSTRIP_FILE(n##7),					\
	}

LEDSTRIP_DEFINE_FILES(0);
LEDSTRIP_DEFINE_FILES(1);
LEDSTRIP_DEFINE_FILES(2);
LEDSTRIP_DEFINE_FILES(3);
LEDSTRIP_DEFINE_FILES(4);

static const struct configfs_attribute *const ledstrip_files[] = {
	ledstrip_files_0, ledstrip_files_1, ledstrip_files_2, ledstrip_files_3, ledstrip_files_4,
};

static_assert(ARRAY_SIZE(ledstrip_files) * 8 == LEDSTRIP_MAX_FILES);

/* Gives @type the files of its properties, and @own_files, a list that ends with NULL. */
int ledstrip_directory_type_init(struct ledstrip_directory_type *type,
				 struct configfs_attribute *const *own_files)
{
	unsigned int count, row;

	for (count = 0; own_files && own_files[count]; count++) {
		if (WARN_ON(count == LEDSTRIP_MAX_OWN_FILES))
			return -E2BIG;
		type->list[count] = own_files[count];
	}

	for (row = 0; type->properties[row].name; row++) {
		if (type->properties[row].type == LEDSTRIP_NO_FILE)
			continue;
		if (WARN_ON(row >= LEDSTRIP_MAX_FILES))
			return -E2BIG;

		type->files[row] = ledstrip_files[row / 8][row % 8];
		type->files[row].ca_name = type->properties[row].name;
		type->files[row].ca_mode = 0644;
		type->files[row].ca_owner = THIS_MODULE;
		type->list[count++] = &type->files[row];
	}

	type->type.ct_attrs = type->list;
	type->type.ct_owner = THIS_MODULE;

	return 0;
}

/* @directory must be zeroed. */
void ledstrip_directory_init(struct ledstrip_directory *directory, const char *name,
			     const struct ledstrip_directory_type *type)
{
	directory->properties = type->properties;
	config_group_init_type_name(&directory->group, name, &type->type);
}

void ledstrip_directory_free(struct ledstrip_directory *directory)
{
	unsigned int row;

	for (row = 0; row < LEDSTRIP_MAX_FILES; row++)
		kfree(directory->text[row]);
}

/* Returns what the file @name holds, or NULL if it is empty. */
const char *ledstrip_directory_text(const struct ledstrip_directory *directory, const char *name)
{
	unsigned int row;

	for (row = 0; row < LEDSTRIP_MAX_FILES; row++)
		if (directory->text[row] && !strcmp(directory->properties[row].name, name))
			return directory->text[row];

	return NULL;
}
