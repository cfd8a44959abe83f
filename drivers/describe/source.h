/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LEDSTRIP_DESCRIBE_SOURCE_H
#define LEDSTRIP_DESCRIBE_SOURCE_H

#include <linux/device.h>
#include <linux/mod_devicetable.h>
#include <linux/property.h>

/**
 * struct ledstrip_source - where the next probe of a device finds its description
 * @fwnode: the strip's node
 * @limit_ua: a current limit that was written before the strip was rebound, or 0
 */
struct ledstrip_source {
	struct fwnode_handle *fwnode;
	u32 limit_ua;
};

/**
 * struct ledstrip_override - a source that takes the place of a device's own node
 * @list: in the list of overrides; empty while this one is not in force
 * @dev: the SPI device
 * @source: what its probes get
 */
struct ledstrip_override {
	struct list_head list;
	struct device *dev;
	struct ledstrip_source source;
};

void ledstrip_override_set(struct ledstrip_override *override, struct device *dev,
			   struct ledstrip_source source);
void ledstrip_override_clear(struct ledstrip_override *override);
bool ledstrip_is_overridden(const struct device *dev);

struct ledstrip_source ledstrip_source_of(struct device *dev);
const struct of_device_id *ledstrip_match_node(const struct fwnode_handle *fwnode);

#endif
