/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LEDSTRIP_CONFIGFS_GROUPS_H
#define LEDSTRIP_CONFIGFS_GROUPS_H

#include <linux/configfs.h>

int ledstrip_groups_init(struct config_group *root);

#endif
