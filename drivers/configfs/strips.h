/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LEDSTRIP_CONFIGFS_STRIPS_H
#define LEDSTRIP_CONFIGFS_STRIPS_H

#include <linux/configfs.h>

int ledstrip_strips_init(struct config_group *root);

#endif
