// SPDX-License-Identifier: GPL-2.0-only
/* /dev/ledstrip/LABEL: a stream of frames, each shown once and in order. */

#include <linux/fs.h>
#include <linux/module.h>
#include <linux/poll.h>
#include <linux/slab.h>
#include <linux/uaccess.h>
#include <linux/uio.h>

#include "../picture/turn.h"
#include "ioctl.h"
#include "stream.h"

/**
 * struct ledstrip_writer - an open file
 * @dev: kept in memory by the file's reference to the character device
 * @display: likewise
 * @turn: its place among the display's writers
 * @synced: the time of the last fsync, or of opening
 * @lock: protects the rest, and is held while waiting for room
 * @filled: how much of @frame has arrived
 * @frame: each file gathers its own, so that writers cannot interleave
 */
struct ledstrip_writer {
	struct device *dev;
	struct ledstrip_display *display;
	struct ledstrip_turn turn;
	atomic64_t synced;
	struct mutex lock;	/* See above. */
	u32 filled;
	u8 frame[];
};

static int ledstrip_stream_open(struct inode *inode, struct file *file)
{
	struct ledstrip_stream *stream = container_of(inode->i_cdev, struct ledstrip_stream, cdev);
	struct ledstrip_display *display = stream->display;
	size_t size = file->f_mode & FMODE_WRITE ? ledstrip_display_size(display) : 0;
	struct ledstrip_writer *writer;

	if (READ_ONCE(display->gone))
		return -ENODEV;

	writer = kvzalloc(struct_size(writer, frame, size), GFP_KERNEL_ACCOUNT);
	if (!writer)
		return -ENOMEM;

	writer->dev = stream->dev;
	writer->display = display;
	ledstrip_turn_init(&writer->turn, display);
	mutex_init(&writer->lock);
	atomic64_set(&writer->synced, ktime_get());
	file->private_data = writer;

	return stream_open(inode, file);
}

static int ledstrip_stream_release(struct inode *inode, struct file *file)
{
	struct ledstrip_writer *writer = file->private_data;

	if (writer->filled)
		dev_warn_ratelimited(writer->dev,
				     "dropped an incomplete frame of %u bytes: a frame is %u bytes\n",
				     writer->filled, ledstrip_display_size(writer->display));
	ledstrip_turn_free(&writer->turn);
	kvfree(writer);

	return 0;
}

static bool ledstrip_stream_ready(struct ledstrip_writer *writer)
{
	return READ_ONCE(writer->display->gone) || ledstrip_turn_ask(&writer->turn);
}

static int ledstrip_stream_push(struct ledstrip_writer *writer, const struct ledstrip_update *frame,
				bool block)
{
	struct ledstrip_display *display = writer->display;
	int ret;

	do {
		if (block)
			ret = wait_event_interruptible(display->wait,
						       ledstrip_stream_ready(writer));
		else
			ret = ledstrip_stream_ready(writer) ? 0 : -EAGAIN;
		if (ret)
			return ret;

		/* Another writer may have found the same room. */
		ret = display->ops->push(display, frame);
	} while (ret == -EAGAIN && block);

	if (!ret)
		ledstrip_turn_end(&writer->turn);

	return ret;
}

/* Takes bytes up to the end of a frame. The last of them count only once it is queued. */
static ssize_t ledstrip_stream_take(struct ledstrip_writer *writer, struct iov_iter *from,
				    bool block)
{
	struct ledstrip_update frame = { { 0, writer->display->pixels }, writer->frame };
	size_t missing = ledstrip_display_size(writer->display) - writer->filled;
	size_t count = copy_from_iter(writer->frame + writer->filled, missing, from);
	int ret;

	if (count < missing) {
		writer->filled += count;
		return count ?: -EFAULT;
	}

	ret = ledstrip_stream_push(writer, &frame, block);
	if (ret) {
		iov_iter_revert(from, count);
		return ret;
	}
	writer->filled = 0;

	return count;
}

/* If this returns 0, the caller unlocks the writer. */
static int ledstrip_stream_lock(struct ledstrip_writer *writer, bool block)
{
	if (!block)
		return mutex_trylock(&writer->lock) ? 0 : -EAGAIN;

	return mutex_lock_interruptible(&writer->lock) ? -ERESTARTSYS : 0;
}

static ssize_t ledstrip_stream_write(struct kiocb *iocb, struct iov_iter *from)
{
	struct ledstrip_writer *writer = iocb->ki_filp->private_data;
	bool block = !(iocb->ki_filp->f_flags & O_NONBLOCK);
	ssize_t done = 0, ret;

	if (READ_ONCE(writer->display->gone))
		return -ENODEV;
	ret = ledstrip_stream_lock(writer, block);
	if (ret)
		return ret;

	while (iov_iter_count(from)) {
		ret = ledstrip_stream_take(writer, from, block);
		if (ret < 0)
			break;
		done += ret;
	}
	mutex_unlock(&writer->lock);

	return done ?: ret;
}

static int ledstrip_stream_read_pixels(struct ledstrip_display *display,
				       const struct ledstrip_ioc_pixels *range,
				       struct ledstrip_pixels pixels)
{
	struct ledstrip_span span = { range->first, range->first + range->count };

	if (range->flags & ~LEDSTRIP_PIXELS_SKIP_TRIGGERED)
		return -EINVAL;

	display->ops->get(display, span, pixels, range->flags);
	if (copy_to_user(u64_to_user_ptr(range->intensity), pixels.intensity,
			 range->count * display->channels) ||
	    copy_to_user(u64_to_user_ptr(range->brightness), pixels.brightness, range->count))
		return -EFAULT;

	return 0;
}

static int ledstrip_stream_write_pixels(struct file *file, const struct ledstrip_ioc_pixels *range,
					struct ledstrip_pixels pixels)
{
	struct ledstrip_writer *writer = file->private_data;
	struct ledstrip_display *display = writer->display;
	bool block = !(file->f_flags & O_NONBLOCK);
	struct ledstrip_update frame = {
		.span = { range->first, range->first + range->count },
		.intensity = pixels.intensity,
		.brightness = range->brightness ? pixels.brightness : NULL,
		.skip_triggered = range->flags & LEDSTRIP_PIXELS_SKIP_TRIGGERED,
		.merge = range->flags & LEDSTRIP_PIXELS_MERGE,
	};
	int ret;

	if (!(file->f_mode & FMODE_WRITE))
		return -EBADF;
	if (range->flags & ~(LEDSTRIP_PIXELS_SKIP_TRIGGERED | LEDSTRIP_PIXELS_MERGE))
		return -EINVAL;
	if (copy_from_user(pixels.intensity, u64_to_user_ptr(range->intensity),
			   range->count * display->channels) ||
	    (range->brightness &&
	     copy_from_user(pixels.brightness, u64_to_user_ptr(range->brightness), range->count)))
		return -EFAULT;

	if (frame.merge)
		return display->ops->push(display, &frame);

	ret = ledstrip_stream_lock(writer, block);
	if (ret)
		return ret;
	ret = ledstrip_stream_push(writer, &frame, block);
	mutex_unlock(&writer->lock);

	return ret;
}

static long ledstrip_stream_ioctl(struct file *file, unsigned int command, unsigned long argument)
{
	struct ledstrip_writer *writer = file->private_data;
	struct ledstrip_display *display = writer->display;
	struct ledstrip_ioc_pixels range;
	struct ledstrip_pixels pixels;
	int ret;

	if (command != LEDSTRIP_IOC_READ_PIXELS && command != LEDSTRIP_IOC_WRITE_PIXELS)
		return -ENOTTY;
	if (READ_ONCE(display->gone))
		return -ENODEV;
	if (copy_from_user(&range, (void __user *)argument, sizeof(range)))
		return -EFAULT;
	if (range.reserved || !range.count || range.first >= display->pixels ||
	    range.count > display->pixels - range.first)
		return -EINVAL;

	pixels.intensity = kvmalloc_array(range.count, display->channels + 1, GFP_KERNEL_ACCOUNT);
	if (!pixels.intensity)
		return -ENOMEM;
	pixels.brightness = pixels.intensity + range.count * display->channels;

	if (command == LEDSTRIP_IOC_READ_PIXELS)
		ret = ledstrip_stream_read_pixels(display, &range, pixels);
	else
		ret = ledstrip_stream_write_pixels(file, &range, pixels);
	kvfree(pixels.intensity);

	return ret;
}

static __poll_t ledstrip_stream_poll(struct file *file, poll_table *table)
{
	struct ledstrip_writer *writer = file->private_data;
	struct ledstrip_display *display = writer->display;

	poll_wait(file, &display->wait, table);
	if (READ_ONCE(display->gone))
		return EPOLLERR | EPOLLHUP;

	return ledstrip_turn_poll(&writer->turn) ? EPOLLOUT | EPOLLWRNORM : 0;
}

static int ledstrip_stream_fsync(struct file *file, loff_t start, loff_t end, int datasync)
{
	struct ledstrip_writer *writer = file->private_data;
	struct ledstrip_display *display = writer->display;
	int ret;

	if (READ_ONCE(display->gone))
		return -ENODEV;

	ret = display->ops->sync(display, atomic64_read(&writer->synced));
	if (ret != -ERESTARTSYS)
		atomic64_set(&writer->synced, ktime_get());

	return ret;
}

static const struct file_operations ledstrip_stream_fops = {
	.owner = THIS_MODULE,
	.open = ledstrip_stream_open,
	.release = ledstrip_stream_release,
	.write_iter = ledstrip_stream_write,
	.splice_write = iter_file_splice_write,
	.unlocked_ioctl = ledstrip_stream_ioctl,
	.compat_ioctl = compat_ptr_ioctl,
	.poll = ledstrip_stream_poll,
	.fsync = ledstrip_stream_fsync,
};

void ledstrip_stream_init(struct ledstrip_stream *stream, struct device *dev,
			  struct ledstrip_display *display)
{
	stream->dev = dev;
	stream->display = display;
	cdev_init(&stream->cdev, &ledstrip_stream_fops);
	stream->cdev.owner = THIS_MODULE;
}
