// SPDX-License-Identifier: GPL-2.0-only
/* Reads a strip's child nodes, which are named pixels and zones. */

#include <linux/bitmap.h>
#include <linux/leds.h>
#include <linux/slab.h>
#include <linux/sort.h>
#include <linux/uleds.h>

#include "children.h"
#include "defaults.h"
#include "property.h"
#include "source.h"

/**
 * struct ledstrip_children - the state of reading a strip's children
 * @dev: the strip's device
 * @parent: what is known of the strip
 * @count: the number of children for which there is room
 * @taken: a bit for each pixel that has a node
 */
struct ledstrip_children {
	struct device *dev;
	const struct ledstrip_parent *parent;
	u32 count;
	unsigned long *taken;
};

/* Whether the node is meant for the SPI controller or another driver, and is no pixel. */
static bool ledstrip_child_is_foreign(const struct fwnode_handle *node)
{
	return !fwnode_property_present(node, "reg") &&
	       (fwnode_property_present(node, "compatible") ||
		!strcmp(fwnode_get_name(node), "controller-data"));
}

/*
 * Calls @visit for each child of @strip, until one call fails. A node that
 * overrides a strip from the firmware inherits that strip's children, except
 * where it has a child of the same name.
 */
static int ledstrip_visit_children(const struct ledstrip_node *strip,
				   int (*visit)(struct fwnode_handle *child, void *data),
				   void *data)
{
	bool inherits = ledstrip_match_node(dev_fwnode(strip->dev));
	bool overridden = strip->fwnode != dev_fwnode(strip->dev);
	struct fwnode_handle *child, *replacement = NULL;
	int ret = 0;

	device_for_each_child_node(strip->dev, child) {
		if (overridden)
			replacement = fwnode_get_named_child_node(strip->fwnode,
								  fwnode_get_name(child));
		if (!ret && !replacement && inherits)
			ret = visit(child, data);
		fwnode_handle_put(replacement);
	}

	if (overridden)
		fwnode_for_each_child_node(strip->fwnode, child)
			ret = ret ?: visit(child, data);

	return ret;
}

static int ledstrip_count_child(struct fwnode_handle *child, void *count)
{
	++*(u32 *)count;

	return 0;
}

static int ledstrip_count_pixel(struct fwnode_handle *child, void *count)
{
	if (fwnode_property_present(child, "span") || ledstrip_child_is_foreign(child))
		return 0;

	return ledstrip_count_child(child, count);
}

u32 ledstrip_count_pixel_nodes(const struct ledstrip_node *strip)
{
	u32 count = 0;

	ledstrip_visit_children(strip, ledstrip_count_pixel, &count);

	return count;
}

static int ledstrip_child_read_span(struct ledstrip_node *node,
				    const struct ledstrip_parent *parent,
				    struct ledstrip_led_config *led, unsigned long *taken)
{
	u32 first = 0, span = 0;
	int ret;

	if (!ledstrip_node_has(node, "reg"))
		return ledstrip_node_refuse(node, "reg", "found none, allowed 0 to %u",
					    parent->pixels - 1);

	ret = ledstrip_node_u32(node, "reg", 0, parent->pixels - 1, &first) ?:
	      ledstrip_node_u32(node, "span", 1, parent->pixels - first, &span);
	if (ret)
		return ret;

	if (!span && __test_and_set_bit(first, taken))
		return ledstrip_node_refuse(node, "reg",
					    "found %u again, allowed one node per pixel", first);

	led->zone = span;
	led->span = (struct ledstrip_span){ first, first + (span ?: 1) };

	return 0;
}

/* Checks the properties that all LEDs have, since the LED core does not. */
static int ledstrip_child_read_common(struct ledstrip_node *node,
				      const struct ledstrip_parent *parent,
				      struct ledstrip_led_config *led)
{
	size_t function_max = LED_MAX_NAME_SIZE - sizeof("multicolor:-4294967295");
	const char *label = NULL, *function = NULL;
	u32 number;
	int ret;

	ret = ledstrip_node_name(node, "label", LED_MAX_NAME_SIZE - 1, &label) ?:
	      ledstrip_node_name(node, "function", function_max, &function) ?:
	      ledstrip_node_u32(node, "function-enumerator", 0, INT_MAX, &number) ?:
	      ledstrip_node_u32(node, "color", 0, LED_COLOR_ID_MAX - 1, &number) ?:
	      ledstrip_read_defaults(node, parent->channels, led);
	if (ret)
		return ret;

	led->named = label || function || (parent->openwrt && ledstrip_node_has(node, "color"));
	ledstrip_node_applies(node, "function-enumerator", function, "needs function");

	return 0;
}

static void ledstrip_child_read_color(struct ledstrip_node *node, u8 channels,
				      struct ledstrip_led_config *led)
{
	bool in_name = led->named && !ledstrip_node_has(node, "label"), shown;
	u32 color = LED_COLOR_ID_RGB;

	fwnode_property_read_u32(node->fwnode, "color", &color);
	if (color == LED_COLOR_ID_RGB || color == LED_COLOR_ID_MULTI)
		return;

	shown = ledstrip_default_to_color(led, channels, color);
	ledstrip_node_applies(node, "color", shown || in_name,
			      led->colored ? "default-color gives the colour" :
					     "a pixel cannot show it");
}

/* Reads how the child's pixels differ from the rest of the strip. */
static int ledstrip_child_read_segment(struct ledstrip_node *node,
				       const struct ledstrip_parent *parent,
				       struct ledstrip_led_config *led)
{
	struct ledstrip_layout_config *layout = parent->layout;
	struct ledstrip_segment *segment = &layout->segments[layout->segment_count];
	bool indexed = ledstrip_node_has(node, "color-index");
	bool openwrt = parent->openwrt && !led->zone;
	u8 count = parent->channels, i;
	int ret;

	if (indexed && !openwrt)
		return ledstrip_node_refuse(node, "color-index",
					    "found one, allowed only on a pixel of a worldsemi,ws2812b without chain-length; use color-mapping");

	segment->span = led->span;
	memcpy(segment->order, layout->order, sizeof(segment->order));
	ret = ledstrip_node_order(node, "color-index", count, count, segment->order,
				  &segment->channels);
	if (ret)
		return ret;

	/* Older releases ignored the properties from here on, so a bad value only warns. */
	node->lenient = true;
	if (ledstrip_node_applies(node, "color-mapping", !indexed, "color-index gives the order"))
		ledstrip_node_order(node, "color-mapping", count == 4 ? 3 : count, count,
				    segment->order, &segment->channels);
	if (segment->channels && segment->channels < count)
		segment->order[LEDSTRIP_WHITE] = LEDSTRIP_WHITE;
	segment->balanced = ledstrip_node_color(node, "white-balance", count, LEDSTRIP_FULL,
						segment->balance);
	ledstrip_child_read_color(node, segment->channels ?: count, led);
	layout->segment_count += segment->channels || segment->balanced;

	/* OpenWrt's scripts write multi_intensity in wire order. */
	for (i = 0; i < count; i++)
		led->order[i] = openwrt ? segment->order[i] : i;

	return 0;
}

static void ledstrip_child_read_optional(struct ledstrip_node *node,
					 const struct ledstrip_parent *parent,
					 struct ledstrip_led_config *led)
{
	u32 max_brightness = 0;

	fwnode_property_read_u32(node->fwnode, "max-brightness", &max_brightness);
	ledstrip_node_applies(node, "max-brightness", max_brightness == LEDSTRIP_FULL,
			      "it is always 255");
	ledstrip_node_applies(node, "retain-state-shutdown", parent->retain,
			      "put it on the strip's node");
	ledstrip_node_applies(node, "retain-state-suspended", parent->retain_suspended,
			      "put it on the strip's node");
}

static int ledstrip_child_read(struct fwnode_handle *fwnode, void *data)
{
	struct ledstrip_children *children = data;
	const struct ledstrip_parent *parent = children->parent;
	struct ledstrip_led_config *led = &parent->leds->children[parent->leds->child_count];
	struct ledstrip_node node = { children->dev, fwnode, .child = true };
	struct fwnode_handle *inner;
	int ret = 0;

	/* An overlay may have added nodes since they were counted. */
	if (parent->leds->child_count == children->count)
		return 0;

	if (ledstrip_child_is_foreign(fwnode) && !ledstrip_node_has(&node, "compatible"))
		return 0;

	ledstrip_node_applies(&node, "compatible", false,
			      "a strip's children are pixels and zones");
	if (!ledstrip_child_is_foreign(fwnode)) {
		led->node = fwnode_handle_get(fwnode);
		parent->leds->child_count++;
		ret = ledstrip_child_read_span(&node, parent, led, children->taken) ?:
		      ledstrip_child_read_common(&node, parent, led) ?:
		      ledstrip_child_read_segment(&node, parent, led);
		if (!ret)
			ledstrip_child_read_optional(&node, parent, led);
	}

	fwnode_for_each_available_child_node(fwnode, inner)
		ledstrip_node_ignore(&node, fwnode_get_name(inner), "a pixel has no nodes");
	ledstrip_node_finish(&node, ledstrip_child_properties);

	return ret;
}

/* Where two nodes overlap, the smaller one applies, so it is sorted later. */
static int ledstrip_segment_compare(const void *a, const void *b)
{
	const struct ledstrip_segment *first = a, *second = b;

	return (second->span.end - second->span.first) - (first->span.end - first->span.first);
}

void ledstrip_free_children(struct ledstrip_leds_config *leds)
{
	u32 i;

	for (i = 0; i < leds->child_count; i++)
		fwnode_handle_put(leds->children[i].node);
	kvfree(leds->children);
}

/* Call ledstrip_free_children() afterwards, even if this fails. */
int ledstrip_read_children(const struct ledstrip_node *strip, const struct ledstrip_parent *parent)
{
	struct ledstrip_children children = { strip->dev, parent };
	struct ledstrip_layout_config *layout = parent->layout;
	struct ledstrip_leds_config *leds = parent->leds;
	int ret;

	ledstrip_visit_children(strip, ledstrip_count_child, &children.count);
	if (!children.count)
		return 0;

	leds->children = kvcalloc(children.count,
				  sizeof(*leds->children) + sizeof(*layout->segments), GFP_KERNEL);
	if (!leds->children)
		return -ENOMEM;
	layout->segments = (void *)(leds->children + children.count);

	children.taken = bitmap_zalloc(parent->pixels, GFP_KERNEL);
	if (!children.taken)
		return -ENOMEM;

	ret = ledstrip_visit_children(strip, ledstrip_child_read, &children);
	bitmap_free(children.taken);

	sort(layout->segments, layout->segment_count, sizeof(*layout->segments),
	     ledstrip_segment_compare, NULL);

	return ret;
}
