/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LEDSTRIP_CLASS_CLASS_H
#define LEDSTRIP_CLASS_CLASS_H

#include "../compat.h"
#include "frame.h"
#include "stream.h"

/**
 * struct ledstrip_classdev - the directory and device node of a strip or group
 * @dev: the class device, whose driver data is the display
 * @free: frees the owner, once it is unbound and the last file is closed
 * @node: in the list of labels in use
 * @stream: see there
 * @frame: see there
 * @bin_attrs: lists @frame
 * @group: the files that strips and groups share
 * @groups: @group and the owner's
 */
struct ledstrip_classdev {
	struct device dev;
	void (*free)(struct ledstrip_classdev *classdev);
	struct list_head node;
	struct ledstrip_stream stream;
	struct ledstrip_frame frame;

	LEDSTRIP_BIN_CONST struct bin_attribute *bin_attrs[2];
	struct attribute_group group;
	const struct attribute_group *groups[6];
};

int ledstrip_class_register(void);
void ledstrip_class_unregister(void);

int devm_ledstrip_classdev_init(struct device *parent, struct ledstrip_classdev *classdev,
				void (*free)(struct ledstrip_classdev *classdev));
int devm_ledstrip_classdev_claim(struct ledstrip_classdev *classdev, const char *label);
int devm_ledstrip_classdev_add(struct ledstrip_classdev *classdev, struct ledstrip_display *display,
			       const struct attribute_group *const *groups);

#endif
