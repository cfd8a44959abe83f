// SPDX-License-Identifier: GPL-2.0-only
/* The queue of recorded transfers, and the file that reads it. */

#include <linux/module.h>
#include <linux/sizes.h>
#include <linux/slab.h>

#include "sim.h"

#define SIM_CAPTURE_MAX_BYTES	SZ_32M

static size_t sim_entry_size(const struct sim_entry *entry)
{
	return sizeof(entry->record) + entry->record.kept;
}

/* Takes the oldest entry, provided that more than @above bytes are queued. */
static struct sim_entry *sim_capture_take(struct sim_capture *capture, size_t above)
{
	struct sim_entry *entry = NULL;
	unsigned long flags;

	spin_lock_irqsave(&capture->lock, flags);
	if (capture->bytes > above) {
		entry = list_first_entry(&capture->entries, struct sim_entry, node);
		list_del(&entry->node);
		capture->bytes -= sim_entry_size(entry);
	}
	spin_unlock_irqrestore(&capture->lock, flags);

	return entry;
}

/* Allocates an entry, dropping the oldest if nobody has been reading. */
struct sim_entry *sim_capture_reserve(struct sim_capture *capture, size_t bytes, gfp_t gfp)
{
	struct sim_entry *entry, *old;

	entry = kvmalloc(struct_size(entry, bytes, bytes), gfp);
	if (!entry)
		return NULL;

	entry->record = (struct sim_record){ .kept = bytes };
	while ((old = sim_capture_take(capture, SIM_CAPTURE_MAX_BYTES))) {
		kvfree(old);
		entry->record.flags = SIM_LOST;
	}

	return entry;
}

void sim_capture_add(struct sim_capture *capture, struct sim_entry *entry)
{
	unsigned long flags;

	spin_lock_irqsave(&capture->lock, flags);
	list_add_tail(&entry->node, &capture->entries);
	capture->bytes += sim_entry_size(entry);
	spin_unlock_irqrestore(&capture->lock, flags);
}

static ssize_t sim_capture_read(struct file *file, char __user *to, size_t count, loff_t *unused)
{
	struct sim_capture *capture = file->private_data;
	struct sim_entry *entry;
	ssize_t ret = 0;

	mutex_lock(&capture->read_lock);
	entry = capture->reading ?: sim_capture_take(capture, 0);
	if (entry) {
		ret = simple_read_from_buffer(to, count, &capture->offset,
					      (u8 *)entry + offsetof(struct sim_entry, record),
					      sim_entry_size(entry));
		if (capture->offset == sim_entry_size(entry)) {
			kvfree(entry);
			entry = NULL;
			capture->offset = 0;
		}
	}
	capture->reading = entry;
	mutex_unlock(&capture->read_lock);

	return ret;
}

static const struct file_operations sim_capture_fops = {
	.owner = THIS_MODULE,
	.open = simple_open,
	.read = sim_capture_read,
};

/* At power-off the console is the only way out. */
void sim_capture_print_last(struct sim_capture *capture, const char *name)
{
	struct sim_entry *entry;
	u32 at;

	if (list_empty(&capture->entries))
		return;

	entry = list_last_entry(&capture->entries, struct sim_entry, node);
	for (at = 0; at < entry->record.kept; at += 64)
		pr_emerg("last on %s: %*phN\n", name, min_t(int, entry->record.kept - at, 64),
			 entry->bytes + at);
}

void sim_capture_init(struct sim_capture *capture, const char *name, struct dentry *dir)
{
	spin_lock_init(&capture->lock);
	INIT_LIST_HEAD(&capture->entries);
	mutex_init(&capture->read_lock);
	debugfs_create_file(name, 0400, dir, capture, &sim_capture_fops);
}

void sim_capture_free(struct sim_capture *capture)
{
	struct sim_entry *entry;

	while ((entry = sim_capture_take(capture, 0)))
		kvfree(entry);
	kvfree(capture->reading);
}
