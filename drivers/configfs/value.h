/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LEDSTRIP_CONFIGFS_VALUE_H
#define LEDSTRIP_CONFIGFS_VALUE_H

#include <linux/property.h>

#include "../describe/binding.h"

int ledstrip_value_parse(const struct ledstrip_property *property, const char *text,
			 struct property_entry *entry);
void ledstrip_value_free(const struct property_entry *entry);
char *ledstrip_value_read(const struct ledstrip_property *property,
			  const struct fwnode_handle *fwnode);

#endif
