/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LEDSTRIP_CLASS_RESET_H
#define LEDSTRIP_CLASS_RESET_H

#include <linux/sysfs.h>

/* The class device that has this file must be removed before the LEDs are. */
extern const struct attribute_group ledstrip_reset_group;

#endif
