/* SPDX-License-Identifier: GPL-2.0-only */
/* Reading the descriptions that the kernel has, in configfs or from the firmware. */
#ifndef LEDSTRIP_RUNNING_H
#define LEDSTRIP_RUNNING_H

#include "description.h"
#include "lib/path.h"

struct path running_folder(const char *name, enum kind *kind);
bool running_read(const char *name, struct description *description);
bool running_changes_firmware(const char *name);
struct descriptions running_zones(const char *strip);
void running_add_firmware(struct description *strip, struct descriptions *zones);

#endif
