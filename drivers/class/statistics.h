/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LEDSTRIP_CLASS_STATISTICS_H
#define LEDSTRIP_CLASS_STATISTICS_H

#include <linux/sysfs.h>

/* For a class device whose display is one strip's picture. */
extern const struct attribute_group ledstrip_statistics_group;

#endif
