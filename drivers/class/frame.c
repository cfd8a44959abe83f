// SPDX-License-Identifier: GPL-2.0-only
/*
 * The "frame" file.
 *
 * sysfs cuts writes at a page, programs cut them at their buffer's size, and
 * nothing tells of open and close. So a multiple of 4096 bytes that stops short
 * of the frame's end is taken to be a piece of a longer write. Its bytes go into
 * the picture at once, but the wire is held so that the picture does not tear.
 */

#include <linux/jiffies.h>
#include <linux/sizes.h>

#include "../compat.h"
#include "../wire/work.h"
#include "frame.h"

#define LEDSTRIP_PIECE_BYTES	SZ_4K
#define LEDSTRIP_HOLD_MS	100

static void ledstrip_frame_release(struct ledstrip_frame *frame)
{
	lockdep_assert_held(&frame->lock);

	if (!frame->end)
		return;

	frame->end = 0;
	cancel_delayed_work(&frame->timeout);
	frame->display->ops->release(frame->display);
}

static void ledstrip_frame_timeout(struct work_struct *work)
{
	struct ledstrip_frame *frame = container_of(work, struct ledstrip_frame, timeout.work);
	s64 left_us;

	/*
	 * A write that got the lock first may have started a new wait, and a timer
	 * that was set while jiffies lagged fires early.
	 */
	mutex_lock(&frame->lock);
	left_us = ktime_us_delta(frame->expires, ktime_get());
	if (left_us > 0 && frame->end)
		queue_delayed_work(ledstrip_wq, &frame->timeout, usecs_to_jiffies(left_us));
	else
		ledstrip_frame_release(frame);
	mutex_unlock(&frame->lock);
}

static void ledstrip_frame_store(struct ledstrip_frame *frame, const u8 *data, u32 start, u32 end)
{
	bool more = IS_ALIGNED(end - start, LEDSTRIP_PIECE_BYTES) && end < frame->attr.size;
	bool continues = start > frame->start && start <= frame->end && end > frame->end;
	struct ledstrip_display *display = frame->display;

	if (more && !continues) {
		ledstrip_frame_release(frame);
		display->ops->hold(display);
		frame->start = start;
	}

	display->ops->write(display, data, start, end - start);

	if (more) {
		frame->end = end;
		frame->expires = ktime_add_ms(ktime_get(), LEDSTRIP_HOLD_MS);
		mod_delayed_work(ledstrip_wq, &frame->timeout, msecs_to_jiffies(LEDSTRIP_HOLD_MS));
	} else if (continues) {
		ledstrip_frame_release(frame);
	}
}

/* sysfs keeps @offset and @count within the file's size, and passes on no empty write. */
static ssize_t ledstrip_frame_write(struct file *file, struct kobject *kobj,
				    LEDSTRIP_BIN_CONST struct bin_attribute *attr, char *data,
				    loff_t offset, size_t count)
{
	struct ledstrip_frame *frame = attr->private;

	mutex_lock(&frame->lock);
	ledstrip_frame_store(frame, data, offset, offset + count);
	mutex_unlock(&frame->lock);

	return count;
}

static ssize_t ledstrip_frame_read(struct file *file, struct kobject *kobj,
				   LEDSTRIP_BIN_CONST struct bin_attribute *attr, char *data,
				   loff_t offset, size_t count)
{
	struct ledstrip_frame *frame = attr->private;

	frame->display->ops->read(frame->display, data, offset, count);

	return count;
}

void ledstrip_frame_init(struct ledstrip_frame *frame, struct ledstrip_display *display)
{
	frame->display = display;
	INIT_DELAYED_WORK(&frame->timeout, ledstrip_frame_timeout);
	mutex_init(&frame->lock);

	sysfs_bin_attr_init(&frame->attr);
	frame->attr.attr.name = "frame";
	frame->attr.attr.mode = 0644;
	frame->attr.size = ledstrip_display_size(display);
	frame->attr.private = frame;
	frame->attr.read = ledstrip_frame_read;
	frame->attr.write = ledstrip_frame_write;
}

/* Call once the file is removed. */
void ledstrip_frame_finish(struct ledstrip_frame *frame)
{
	cancel_delayed_work_sync(&frame->timeout);

	mutex_lock(&frame->lock);
	ledstrip_frame_release(frame);
	mutex_unlock(&frame->lock);
}
