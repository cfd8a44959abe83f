/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LEDSTRIP_GROUP_DRIVER_H
#define LEDSTRIP_GROUP_DRIVER_H

int ledstrip_group_register(void);
void ledstrip_group_unregister(void);

#endif
