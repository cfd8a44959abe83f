/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LEDSTRIP_CLASS_FRAME_H
#define LEDSTRIP_CLASS_FRAME_H

#include <linux/mutex.h>
#include <linux/sysfs.h>
#include <linux/workqueue.h>

#include "../picture/display.h"

/**
 * struct ledstrip_frame - the "frame" file
 * @attr: the file, whose size differs from strip to strip
 * @display: what it shows
 * @timeout: runs when a hold expires
 * @lock: protects what follows, and comes before the display's locks
 * @start: where the pieces that the wire is held for begin
 * @end: where they end, or 0 if the wire is not held
 * @expires: when to stop waiting for the next
 */
struct ledstrip_frame {
	struct bin_attribute attr;
	struct ledstrip_display *display;
	struct delayed_work timeout;

	struct mutex lock;	/* See above. */
	u32 start;
	u32 end;
	ktime_t expires;
};

void ledstrip_frame_init(struct ledstrip_frame *frame, struct ledstrip_display *display);
void ledstrip_frame_finish(struct ledstrip_frame *frame);

#endif
