// SPDX-License-Identifier: GPL-2.0-only
/* The "zones" directory, which has a file for each zone and named pixel. */

#include <linux/property.h>
#include <linux/slab.h>
#include <linux/uleds.h>

#include "zones.h"

struct ledstrip_zone_file {
	struct device_attribute attr;
	const struct ledstrip_led_config *led;
};

static ssize_t ledstrip_zone_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct ledstrip_zone_file *file = container_of(attr, struct ledstrip_zone_file, attr);
	struct ledstrip_span span = file->led->span;

	if (!file->led->zone)
		return sysfs_emit(buf, "%u\n", span.first);

	return sysfs_emit(buf, "%u-%u\n", span.first, span.end - 1);
}

/* Returns the label, or the name of the directory in configfs, or else the LED's name. */
static const char *ledstrip_zone_name(struct device *dev, const struct ledstrip_leds_config *leds,
				      const struct ledstrip_led_config *led, char *buffer)
{
	const char *label;

	if (!fwnode_property_read_string(led->node, "label", &label))
		return label;
	if (is_software_node(led->node))
		return fwnode_get_name(led->node);

	return ledstrip_led_name(dev, leds, led, buffer) ? fwnode_get_name(led->node) : buffer;
}

static bool ledstrip_zone_name_is_taken(struct attribute **attrs, const char *name)
{
	while (*attrs && strcmp((*attrs)->name, name))
		attrs++;

	return *attrs;
}

/* A name that the strip has twice gets a number, as an LED's does. */
static const char *devm_ledstrip_zone_free_name(struct device *dev, struct attribute **attrs,
						const char *wanted)
{
	char *name = devm_kstrdup(dev, wanted, GFP_KERNEL);
	unsigned int number = 0;

	while (name && ledstrip_zone_name_is_taken(attrs, name)) {
		devm_kfree(dev, name);
		name = devm_kasprintf(dev, GFP_KERNEL, "%s_%u", wanted, ++number);
		cond_resched();
	}

	return name;
}

/* Makes @group that directory. It is empty on a strip without zones. */
int devm_ledstrip_zones_init(struct device *dev, const struct ledstrip_leds_config *leds,
			     struct attribute_group *group)
{
	const struct ledstrip_led_config *led = leds->children;
	char buffer[LED_MAX_NAME_SIZE];
	struct attribute **next;
	u32 i;

	group->name = "zones";
	group->attrs = devm_kcalloc(dev, leds->child_count + 1, sizeof(*group->attrs), GFP_KERNEL);
	if (!group->attrs)
		return -ENOMEM;

	for (i = 0, next = group->attrs; i < leds->child_count; i++, led++) {
		struct ledstrip_zone_file *file;
		const char *name;

		if (!led->zone && !led->named && !is_software_node(led->node))
			continue;

		name = ledstrip_zone_name(dev, leds, led, buffer);
		name = devm_ledstrip_zone_free_name(dev, group->attrs, name);
		file = devm_kzalloc(dev, sizeof(*file), GFP_KERNEL);
		if (!name || !file)
			return -ENOMEM;

		sysfs_attr_init(&file->attr.attr);
		file->attr.attr.name = name;
		file->attr.attr.mode = 0444;
		file->attr.show = ledstrip_zone_show;
		file->led = led;
		*next++ = &file->attr.attr;
	}

	return 0;
}
