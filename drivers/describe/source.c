// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finds the node that describes a strip. That is the device's own firmware
 * node, unless configfs has overridden it. An override leaves the device's node
 * in place, because the SPI controller, the regulator core and groups in the
 * device tree still need it.
 */

#include <linux/export.h>
#include <linux/mutex.h>
#include <linux/string.h>

#include "../wire/chips.h"
#include "source.h"

#define LEDSTRIP_MAX_COMPATIBLES	16

static LIST_HEAD(ledstrip_overrides);
static DEFINE_MUTEX(ledstrip_overrides_lock);

/*
 * Puts @override in force, or changes it. A bound strip keeps pointers into the
 * node that it was probed with, so unbind it before freeing that node.
 */
void ledstrip_override_set(struct ledstrip_override *override, struct device *dev,
			   struct ledstrip_source source)
{
	mutex_lock(&ledstrip_overrides_lock);
	override->dev = dev;
	override->source = source;
	list_move(&override->list, &ledstrip_overrides);
	mutex_unlock(&ledstrip_overrides_lock);
}
EXPORT_SYMBOL_GPL(ledstrip_override_set);

void ledstrip_override_clear(struct ledstrip_override *override)
{
	mutex_lock(&ledstrip_overrides_lock);
	list_del_init(&override->list);
	mutex_unlock(&ledstrip_overrides_lock);
}
EXPORT_SYMBOL_GPL(ledstrip_override_clear);

static bool ledstrip_override_find(const struct device *dev, struct ledstrip_source *source)
{
	struct ledstrip_override *override;
	bool found = false;

	mutex_lock(&ledstrip_overrides_lock);
	list_for_each_entry(override, &ledstrip_overrides, list) {
		if (override->dev == dev) {
			*source = override->source;
			found = true;
		}
	}
	mutex_unlock(&ledstrip_overrides_lock);

	return found;
}

bool ledstrip_is_overridden(const struct device *dev)
{
	struct ledstrip_source source;

	return ledstrip_override_find(dev, &source);
}
EXPORT_SYMBOL_GPL(ledstrip_is_overridden);

/* Call this from the probe of @dev. The node is valid until @dev is unbound. */
struct ledstrip_source ledstrip_source_of(struct device *dev)
{
	struct ledstrip_source source = { dev_fwnode(dev) };

	ledstrip_override_find(dev, &source);

	return source;
}

/*
 * Returns the chip that the node is compatible with, or NULL if it is no strip.
 * The driver core cannot match a software node, so this does it for all kinds.
 */
const struct of_device_id *ledstrip_match_node(const struct fwnode_handle *fwnode)
{
	const char *names[LEDSTRIP_MAX_COMPATIBLES];
	const struct of_device_id *id;
	int count, i;

	/* ACPI reads a single string only if no more than one is asked for. */
	count = clamp_t(int, fwnode_property_string_array_count(fwnode, "compatible"), 1,
			ARRAY_SIZE(names));
	count = fwnode_property_read_string_array(fwnode, "compatible", names, count);
	for (i = 0; i < count; i++)
		for (id = ledstrip_of_match; id->compatible[0]; id++)
			if (!strcasecmp(names[i], id->compatible))
				return id;

	return NULL;
}
EXPORT_SYMBOL_GPL(ledstrip_match_node);
