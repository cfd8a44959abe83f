/* SPDX-License-Identifier: GPL-2.0-only */
/* Describing strips and groups through configfs. A failure of the rig itself exits. */
#ifndef CONFIGFS_H
#define CONFIGFS_H

#include "rig.h"

#define CONFIG_DIR	"/sys/kernel/config/ledstrip"

/* Return 0 or an errno. A module that is loaded already, or is not loaded, is no error. */
int module_load(const char *name);
int module_unload(const char *name);

/* Mounts configfs, loads the module, and removes whatever an earlier test has left. */
void config_start(void);
/* Removes all descriptions and simulated controllers, and unloads the module. */
void config_stop(void);

/*
 * @path is below CONFIG_DIR, such as "strips/s", and is made if need be.
 * @settings has the form "file=value; file=value".
 */
void describe(const char *path, const char *settings);
/* The same, and then writes 1 to "live". Returns the errno of that write. */
int go_live(const char *path, const char *settings);
/* Whether go_live() fails with an error that contains @reason. Says why not. */
bool live_is_refused(const char *path, const char *settings, const char *reason);
char *config_file(const char *path, const char *name);
void config_remove(const char *path);

/* Bus @number with these @nodes on it. */
char *bus_node(int number, const char *properties, const char *nodes);
/* The name of the driver that an SPI device is bound to, or an empty string. */
char *driver_of(const char *device);

#endif
