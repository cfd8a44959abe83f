/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LEDSTRIP_DESCRIBE_MAP_H
#define LEDSTRIP_DESCRIBE_MAP_H

#include "../picture/layout.h"
#include "property.h"

int ledstrip_read_map(struct ledstrip_node *node, u32 length,
		      struct ledstrip_layout_config *layout);

#endif
