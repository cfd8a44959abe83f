/* SPDX-License-Identifier: GPL-2.0-only */
/* The running device tree. A node is the path of its directory in sysfs. */
#ifndef LEDSTRIP_NODE_H
#define LEDSTRIP_NODE_H

#include "lib/path.h"

#define NODE_ROOT "/sys/firmware/devicetree/base"

ssize_t node_read(const char *node, const char *property, void *buffer, size_t size);
bool node_has(const char *node, const char *property);
bool node_cell(const char *node, const char *property, size_t index, uint32_t *value);
bool node_text(const char *node, const char *property, char *text, size_t size);
bool node_is(const char *node, const char *compatible);
bool node_enabled(const char *node);
struct path node_named(const char *list, const char *name);

#endif
