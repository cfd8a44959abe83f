/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LEDSTRIP_CLASS_STREAM_H
#define LEDSTRIP_CLASS_STREAM_H

#include <linux/cdev.h>
#include <linux/device.h>

#include "../picture/display.h"

/**
 * struct ledstrip_stream - the character device
 * @cdev: an open file holds it, and it holds @dev
 * @dev: a reference to it keeps @display in memory
 * @display: where frames go
 */
struct ledstrip_stream {
	struct cdev cdev;
	struct device *dev;
	struct ledstrip_display *display;
};

void ledstrip_stream_init(struct ledstrip_stream *stream, struct device *dev,
			  struct ledstrip_display *display);

#endif
