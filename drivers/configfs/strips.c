// SPDX-License-Identifier: GPL-2.0-only
/* The directory "strips": a directory for each strip, and in it one for each child. */

#include <linux/module.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "../describe/strip.h"
#include "../group/roster.h"
#include "../strip.h"
#include "address.h"
#include "claim.h"
#include "live.h"
#include "nodes.h"
#include "strips.h"
#include "value.h"

/**
 * struct ledstrip_strip_item - a strip's directory
 * @live: its properties, and the files that groups have too
 * @device: what was written to that file, or NULL
 * @claim: the SPI device
 * @nodes: the description in effect, or NULL
 * @mode: the clock phase and polarity that go with @nodes
 */
struct ledstrip_strip_item {
	struct ledstrip_live live;
	char *device;
	struct ledstrip_claim claim;
	struct ledstrip_nodes *nodes;
	u32 mode;
};

static struct ledstrip_strip_item *to_ledstrip_strip_item(struct ledstrip_live *live)
{
	return container_of(live, struct ledstrip_strip_item, live);
}

/* ACPI gives the mode in a resource, so an empty file keeps the device's bit, not a property. */
static u32 ledstrip_strip_mode_bit(struct ledstrip_strip_item *strip, const char *name, u32 bit)
{
	const char *text = ledstrip_directory_text(&strip->live.directory, name);

	if (text)
		return strcmp(text, "1") ? 0 : bit;

	return strip->claim.origin == LEDSTRIP_FROM_FIRMWARE ? strip->claim.saved.mode & bit : 0;
}

/* The probe will log the same warnings, so this keeps them out of the kernel log. */
static int ledstrip_strip_check(struct ledstrip_strip_item *strip, struct ledstrip_nodes *nodes)
{
	struct ledstrip_report *report = &strip->live.report;
	struct device *dev = &strip->claim.spi->dev;
	const char *label;
	u8 channels;
	int ret;

	report->quiet = true;
	ret = ledstrip_check_strip(dev, software_node_fwnode(nodes->node), &label, &channels) ?:
	      ledstrip_roster_check_change(dev, label, channels);
	report->quiet = false;
	if (!ret)
		report->warnings[0] = '\0';

	return ret;
}

static int ledstrip_strip_bind(struct ledstrip_strip_item *strip, struct ledstrip_nodes *nodes,
			       u32 mode, u32 limit_ua)
{
	struct ledstrip_source source = { software_node_fwnode(nodes->node), limit_ua };
	int ret;

	ret = ledstrip_claim_bind(&strip->claim, source, mode);

	/* The written limit is for this one probe. */
	source.limit_ua = 0;
	ledstrip_override_set(&strip->claim.override, &strip->claim.spi->dev, source);

	return ret;
}

/* The file "warnings" is about the refused description, so the former one adds nothing to it. */
static void ledstrip_strip_roll_back(struct ledstrip_strip_item *strip, u32 limit_ua)
{
	char *end = strchr(strip->live.report.warnings, '\0');

	ledstrip_strip_bind(strip, strip->nodes, strip->mode, limit_ua);
	*end = '\0';
}

static int ledstrip_strip_apply(struct ledstrip_live *live)
{
	struct ledstrip_strip_item *strip = to_ledstrip_strip_item(live);
	struct ledstrip_claim *claim = &strip->claim;
	struct ledstrip_nodes *nodes;
	u32 mode, limit_ua = 0;
	int ret;

	if (!strip->device) {
		ledstrip_err(NULL,
			     "device: found none, allowed a bus and chip select such as spi0.0\n");
		return -EINVAL;
	}

	ret = ledstrip_claim_lock(claim, strip->device);
	if (ret)
		return ret;

	/* If the device is a new one, the last was unplugged with its description. */
	if (!claim->taken) {
		ledstrip_nodes_destroy(strip->nodes);
		strip->nodes = NULL;
	}

	mode = ledstrip_strip_mode_bit(strip, "spi-cpha", SPI_CPHA) |
	       ledstrip_strip_mode_bit(strip, "spi-cpol", SPI_CPOL);
	nodes = ledstrip_nodes_create(&live->directory, dev_fwnode(&claim->spi->dev));
	ret = PTR_ERR_OR_ZERO(nodes) ?: ledstrip_strip_check(strip, nodes);
	if (!ret) {
		limit_ua = ledstrip_prepare_rebind(&claim->spi->dev);
		ret = ledstrip_strip_bind(strip, nodes, mode, limit_ua);
		if (!ret) {
			swap(strip->nodes, nodes);
			strip->mode = mode;
		} else if (strip->nodes) {
			ledstrip_strip_roll_back(strip, limit_ua);
		}
	}
	ledstrip_claim_unlock(claim);

	if (!strip->nodes)
		ledstrip_claim_release(claim, limit_ua);
	if (!IS_ERR(nodes))
		ledstrip_nodes_destroy(nodes);

	return ret;
}

static void ledstrip_strip_end(struct ledstrip_live *live)
{
	struct ledstrip_strip_item *strip = to_ledstrip_strip_item(live);
	u32 limit_ua = 0;

	if (strip->claim.origin == LEDSTRIP_FROM_FIRMWARE)
		limit_ua = ledstrip_prepare_rebind(&strip->claim.spi->dev);
	ledstrip_claim_release(&strip->claim, limit_ua);
	ledstrip_nodes_destroy(strip->nodes);
	strip->nodes = NULL;
}

static bool ledstrip_strip_is_live(struct ledstrip_live *live)
{
	return ledstrip_claim_is_bound(&to_ledstrip_strip_item(live)->claim);
}

static const struct ledstrip_live_ops ledstrip_strip_live_ops = {
	.apply = ledstrip_strip_apply,
	.end = ledstrip_strip_end,
	.is_live = ledstrip_strip_is_live,
};

static ssize_t ledstrip_strip_device_show(struct config_item *item, char *page)
{
	return ledstrip_text_show(item, &to_ledstrip_strip_item(to_ledstrip_live(item))->device,
				  page);
}

static ssize_t ledstrip_strip_device_store(struct config_item *item, const char *page, size_t count)
{
	struct ledstrip_strip_item *strip = to_ledstrip_strip_item(to_ledstrip_live(item));
	char *name = ledstrip_text_copy(page, count);
	int ret = 0;

	if (IS_ERR(name))
		return PTR_ERR(name);

	mutex_lock(ledstrip_directory_mutex(item));
	if (!ledstrip_strip_is_live(&strip->live)) {
		/* A strip that was unplugged or unbound still has its claim. */
		ledstrip_strip_end(&strip->live);
		swap(strip->device, name);
	} else if (!name || strcmp(name, strip->device)) {
		ret = -EBUSY;
	}
	mutex_unlock(ledstrip_directory_mutex(item));
	kfree(name);

	return ret ?: count;
}
CONFIGFS_ATTR(ledstrip_strip_, device);

/* Returns the node of the device @name with a reference, or NULL. */
static struct fwnode_handle *ledstrip_get_firmware(const char *name)
{
	struct fwnode_handle *fwnode = NULL;
	struct ledstrip_address address;
	struct spi_device *spi;

	if (!name || ledstrip_address_find(&address, name))
		return NULL;

	spi = ledstrip_address_device(&address);
	if (spi)
		fwnode = fwnode_handle_get(dev_fwnode(&spi->dev));
	spi_dev_put(spi);
	spi_controller_put(address.controller);

	return fwnode;
}

static ssize_t ledstrip_strip_firmware_show(struct config_item *item, char *page)
{
	struct ledstrip_strip_item *strip = to_ledstrip_strip_item(to_ledstrip_live(item));
	const struct ledstrip_property *property;
	struct fwnode_handle *fwnode;
	ssize_t length = 0;

	mutex_lock(ledstrip_directory_mutex(item));
	fwnode = ledstrip_get_firmware(strip->device);
	mutex_unlock(ledstrip_directory_mutex(item));

	for (property = ledstrip_strip_properties; property->name && length >= 0; property++) {
		char *text = property->type ? ledstrip_value_read(property, fwnode) : NULL;

		if (text == ERR_PTR(-ENOMEM))
			length = -ENOMEM;
		if (IS_ERR_OR_NULL(text))
			continue;

		length += scnprintf(page + length, LEDSTRIP_FILE_BYTES - length, "%s %s\n",
				    property->name, text);
		kfree(text);
	}
	fwnode_handle_put(fwnode);

	return length;
}
CONFIGFS_ATTR_RO(ledstrip_strip_, firmware);

static void ledstrip_child_release(struct config_item *item)
{
	struct ledstrip_directory *child = to_ledstrip_directory(item);

	ledstrip_directory_free(child);
	kfree(child);
}

static struct configfs_item_operations ledstrip_child_item_ops = {
	.release = ledstrip_child_release,
};

static struct ledstrip_directory_type ledstrip_child_type = {
	.type.ct_item_ops = &ledstrip_child_item_ops,
	.properties = ledstrip_child_properties,
};

static struct config_group *ledstrip_child_make(struct config_group *parent, const char *name)
{
	struct ledstrip_directory *child = kzalloc(sizeof(*child), GFP_KERNEL);

	if (!child)
		return ERR_PTR(-ENOMEM);

	ledstrip_directory_init(child, name, &ledstrip_child_type);

	return &child->group;
}

static void ledstrip_strip_release(struct config_item *item)
{
	struct ledstrip_strip_item *strip = to_ledstrip_strip_item(to_ledstrip_live(item));

	ledstrip_directory_free(&strip->live.directory);
	kfree(strip->device);
	kfree(strip);
}

static struct configfs_item_operations ledstrip_strip_item_ops = {
	.release = ledstrip_strip_release,
};

static struct configfs_group_operations ledstrip_strip_group_ops = {
	.make_group = ledstrip_child_make,
};

static struct ledstrip_directory_type ledstrip_strip_type = {
	.type.ct_item_ops = &ledstrip_strip_item_ops,
	.type.ct_group_ops = &ledstrip_strip_group_ops,
	.properties = ledstrip_strip_properties,
};

static struct config_group *ledstrip_strip_make(struct config_group *parent, const char *name)
{
	struct ledstrip_strip_item *strip = kzalloc(sizeof(*strip), GFP_KERNEL);

	if (!strip)
		return ERR_PTR(-ENOMEM);

	strip->live.ops = &ledstrip_strip_live_ops;
	ledstrip_claim_init(&strip->claim);
	ledstrip_directory_init(&strip->live.directory, name, &ledstrip_strip_type);

	return &strip->live.directory.group;
}

static struct configfs_group_operations ledstrip_strips_group_ops = {
	.make_group = ledstrip_strip_make,
	.drop_item = ledstrip_live_drop,
};

static const struct config_item_type ledstrip_strips_type = {
	.ct_group_ops = &ledstrip_strips_group_ops,
	.ct_owner = THIS_MODULE,
};

/* Adds the directory "strips" to @root, which is not registered yet. */
int ledstrip_strips_init(struct config_group *root)
{
	static struct configfs_attribute *const files[] = {
		&ledstrip_attr_live, &ledstrip_attr_error, &ledstrip_attr_warnings,
		&ledstrip_strip_attr_device, &ledstrip_strip_attr_firmware, NULL
	};
	static struct config_group strips;

	config_group_init_type_name(&strips, "strips", &ledstrip_strips_type);
	configfs_add_default_group(&strips, root);

	return ledstrip_address_init() ?:
	       ledstrip_directory_type_init(&ledstrip_child_type, NULL) ?:
	       ledstrip_directory_type_init(&ledstrip_strip_type, files);
}
