// SPDX-License-Identifier: GPL-2.0-only
/* Reads and checks a strip's node, and fills in the configuration of each layer. */

#include <linux/export.h>
#include <linux/slab.h>
#include <linux/uleds.h>

#include "children.h"
#include "defaults.h"
#include "map.h"
#include "property.h"
#include "source.h"
#include "strip.h"

#define LEDSTRIP_MAX_PIXELS		65535

/* The default of pixel-leds. The time to register LEDs grows with the square of their number. */
#define LEDSTRIP_PIXEL_LEDS		4096

/* How far a pulse may be from t0h-ns or t1h-ns: normally, and if no rate comes that close. */
#define LEDSTRIP_PULSE_PERCENT		10
#define LEDSTRIP_PULSE_WIDE_NS		150

#define LEDSTRIP_MIN_LOW_NS		200
#define LEDSTRIP_HOUR_MS		(3600 * MSEC_PER_SEC)

static int ledstrip_read_length(struct ledstrip_node *node, struct ledstrip_bus_config *bus)
{
	if (!ledstrip_node_has(node, "chain-length")) {
		bus->pixels = ledstrip_count_pixel_nodes(node);
		if (!bus->pixels || bus->pixels > LEDSTRIP_MAX_PIXELS)
			return ledstrip_node_refuse(node, "chain-length",
						    "found none and %u pixel nodes, allowed 1 to %u",
						    bus->pixels, LEDSTRIP_MAX_PIXELS);
	}

	return ledstrip_node_u32(node, "chain-length", 1, LEDSTRIP_MAX_PIXELS, &bus->pixels) ?:
	       ledstrip_node_u32(node, "skip-pixels", 0, LEDSTRIP_MAX_PIXELS, &bus->skip);
}

static int ledstrip_read_colors(struct ledstrip_node *node, struct ledstrip_bus_config *bus,
				u8 *order)
{
	static const char letters[] = "RGBWA";
	const struct ledstrip_chip *chip = bus->chip;
	u8 usual;

	for (usual = 0; chip->order[usual]; usual++)
		order[usual] = strchr(letters, chip->order[usual]) - letters;
	bus->channels = usual;

	return ledstrip_node_order(node, "color-mapping", usual, usual + chip->optional_white,
				   order, &bus->channels);
}

/* Reads a time. It is refused unless the chip @has_time, as clocked chips have no pulses. */
static int ledstrip_read_time(struct ledstrip_node *node, const struct ledstrip_chip *chip,
			      bool has_time, const char *property, u32 min, u32 max, u32 *value)
{
	int ret = ledstrip_node_u32(node, property, min, max, value);

	if (!ret && !has_time && ledstrip_node_has(node, property))
		return ledstrip_node_refuse(node, property,
					    "found %u, allowed none on %s, which has no such time",
					    *value, chip->name);

	return ret;
}

static void ledstrip_center_ranges(struct ledstrip_range *rated, struct ledstrip_range *wide,
				   u32 ns)
{
	u32 near = ns * LEDSTRIP_PULSE_PERCENT / 100;
	u32 far = max(near, min_t(u32, LEDSTRIP_PULSE_WIDE_NS, ns / 3));

	*rated = (struct ledstrip_range){ ns - near, ns + near };
	*wide = (struct ledstrip_range){ ns - far, ns + far };
}

static int ledstrip_read_pulses(struct ledstrip_node *node, struct ledstrip_bus_config *bus)
{
	struct ledstrip_pulses *pulses = &bus->pulses;
	struct ledstrip_window *rated = &pulses->rated;
	bool one_wire = bus->chip->pulses;
	u32 t0h = 0, t1h = 0, period = 0;
	int ret;

	ret = ledstrip_read_time(node, bus->chip, one_wire, "t0h-ns", 50, 2000, &t0h) ?:
	      ledstrip_read_time(node, bus->chip, one_wire, "t1h-ns", 100, 5000, &t1h) ?:
	      ledstrip_read_time(node, bus->chip, one_wire, "bit-period-ns", 400, 8000, &period);
	if (ret || !one_wire)
		return ret;

	*pulses = bus->fast ? *bus->chip->fast_pulses : *bus->chip->pulses;
	if (t0h)
		ledstrip_center_ranges(&rated->t0h_ns, &pulses->wide_t0h_ns, t0h);
	if (t1h)
		ledstrip_center_ranges(&rated->t1h_ns, &pulses->wide_t1h_ns, t1h);

	if (rated->t0h_ns.max >= rated->t1h_ns.min && t1h)
		return ledstrip_node_refuse(node, "t1h-ns",
					    "found %u, allowed well above t0h-ns (up to %u)",
					    t1h, rated->t0h_ns.max);
	if (rated->t0h_ns.max >= rated->t1h_ns.min)
		return ledstrip_node_refuse(node, "t0h-ns",
					    "found %u, allowed well below t1h-ns (from %u)",
					    t0h, rated->t1h_ns.min);
	if (period && period <= (t1h ?: rated->t1h_ns.min))
		return ledstrip_node_refuse(node, "bit-period-ns",
					    "found %u, allowed more than t1h-ns (%u)",
					    period, t1h ?: rated->t1h_ns.min);

	if (!period && t1h + LEDSTRIP_MIN_LOW_NS > rated->period_ns.min)
		period = t1h + LEDSTRIP_MIN_LOW_NS;
	if (period)
		rated->period_ns = (struct ledstrip_range){ period, period + period / 5 };

	return 0;
}

static int ledstrip_read_timing(struct ledstrip_node *node, struct ledstrip_bus_config *bus,
				u32 *refresh_ms)
{
	const struct ledstrip_chip *chip = bus->chip;

	bus->invert = ledstrip_node_has(node, "invert-data");
	bus->fast = ledstrip_node_applies(node, "fast-timing", chip->fast_pulses,
					  "only the WS2812B family has it");
	bus->reset_us = bus->fast ? LEDSTRIP_FAST_RESET_US : chip->reset_us;
	*refresh_ms = chip->refresh_ms;

	return ledstrip_node_u32(node, "spi-max-frequency", 1000, U32_MAX, &bus->max_hz) ?:
	       ledstrip_read_time(node, chip, chip->reset_us, "reset-delay-us", 10, 10000,
				  &bus->reset_us) ?:
	       ledstrip_node_u32(node, "refresh-interval-ms", 1,
				 chip->refresh_max_ms ?: LEDSTRIP_HOUR_MS, refresh_ms) ?:
	       ledstrip_read_pulses(node, bus);
}

/* The firmware's limit stands for the power supply, so an override can only lower it. */
static int ledstrip_read_limit(struct ledstrip_node *node, u32 idle_ua, u32 *limit_ua)
{
	u32 firmware_ua = 0;
	int ret;

	ret = ledstrip_node_u32(node, "strip-max-microamp", idle_ua, U32_MAX, limit_ua);
	device_property_read_u32(node->dev, "strip-max-microamp", &firmware_ua);
	if (ret || !firmware_ua)
		return ret;

	if (!*limit_ua)
		return ledstrip_node_refuse(node, "strip-max-microamp",
					    "found none, allowed at most the firmware's %u",
					    firmware_ua);
	if (*limit_ua > firmware_ua)
		return ledstrip_node_refuse(node, "strip-max-microamp",
					    "found %u, allowed at most the firmware's %u",
					    *limit_ua, firmware_ua);

	return 0;
}

static int ledstrip_read_currents(struct ledstrip_node *node, struct ledstrip_bus_config *bus,
				  struct ledstrip_picture_config *picture)
{
	bool per_channel = fwnode_property_count_u32(node->fwnode, "channel-microamp") > 1;
	u32 ua[LEDSTRIP_MAX_CHANNELS] = { bus->chip->channel_ua }, i;
	const struct ledstrip_format *format = bus->chip->format;
	int ret;

	ret = ledstrip_node_channels(node, "channel-microamp", per_channel ? bus->channels : 1,
				     format->min_ua ?: 1, format->max_ua ?: 1000000, ua);
	for (i = 0; i < bus->channels; i++)
		bus->channel_ua[i] = ua[per_channel ? picture->layout.order[i] : 0];

	return ret ?: ledstrip_read_limit(node, (bus->skip + bus->pixels) * LEDSTRIP_IDLE_UA,
					  &picture->limit_ua);
}

/* The strip's own node describes LABEL:rgb:all. */
static void ledstrip_read_whole(struct ledstrip_node *node,
				struct ledstrip_description *description)
{
	static const char *const properties[] = {
		"default-color", "default-state", "linux,default-trigger", "led-pattern"
	};
	struct ledstrip_led_config *whole = &description->leds.whole;
	unsigned int i;

	if (!description->leds.all) {
		for (i = 0; i < ARRAY_SIZE(properties); i++)
			ledstrip_node_applies(node, properties[i], false, "needs chain-length");
		return;
	}

	whole->zone = true;
	whole->span.end = description->picture.layout.pixels;
	if (ledstrip_node_has(node, "led-pattern"))
		whole->node = node->fwnode;
	ledstrip_read_defaults(node, description->bus.channels, whole);
}

/* Older releases ignored these properties, so a bad value warns instead of failing the probe. */
static void ledstrip_read_optional(struct ledstrip_node *node,
				   struct ledstrip_description *description)
{
	bool supplied = device_property_present(node->dev, "vdd-supply");
	struct ledstrip_leds_config *leds = &description->leds;

	node->lenient = true;
	leds->pixel_count = LEDSTRIP_PIXEL_LEDS;
	ledstrip_node_u32(node, "pixel-leds", 0, LEDSTRIP_MAX_PIXELS, &leds->pixel_count);
	leds->pixel_count = min(leds->pixel_count, description->picture.layout.pixels);

	ledstrip_read_whole(node, description);
	if (ledstrip_node_applies(node, "power-off-delay-ms", supplied, "needs vdd-supply"))
		ledstrip_node_u32(node, "power-off-delay-ms", 1, LEDSTRIP_HOUR_MS,
				  &description->picture.off_delay_ms);
	node->lenient = false;
}

/* The label must leave room for ":rgb:pixel-N", or the LED core would cut names short. */
static int ledstrip_read_label(struct ledstrip_node *node, struct ledstrip_leds_config *leds)
{
	u32 last = max(leds->pixel_count, 1U) - 1, i;

	for (i = 0; i < leds->child_count; i++)
		if (!leds->children[i].named)
			last = max(last, leds->children[i].span.first);

	leds->label = dev_name(node->dev);

	return ledstrip_node_name(node, "label", LED_MAX_NAME_SIZE - 1 -
				  snprintf(NULL, 0, ":rgb:pixel-%u", last), &leds->label);
}

static int ledstrip_read_leds(struct ledstrip_node *node, struct ledstrip_description *description)
{
	struct ledstrip_parent parent = {
		.pixels = description->picture.layout.pixels,
		.channels = description->bus.channels,
		.openwrt = !ledstrip_node_has(node, "chain-length") &&
			   fwnode_property_match_string(node->fwnode, "compatible",
							"worldsemi,ws2812b") >= 0,
		.retain = description->retain,
		.retain_suspended = description->retain_suspended,
		.layout = &description->picture.layout,
		.leds = &description->leds,
	};

	/* OpenWrt's scripts set every LED that they find, so they get no LABEL:rgb:all. */
	description->leds.all = !parent.openwrt;
	description->leds.reordered = parent.openwrt;
	ledstrip_read_optional(node, description);

	return ledstrip_read_children(node, &parent) ?:
	       ledstrip_read_label(node, &description->leds);
}

static int ledstrip_read_chip(struct ledstrip_node *node, struct ledstrip_bus_config *bus)
{
	const struct of_device_id *id = ledstrip_match_node(node->fwnode);
	const char *found;

	if (id) {
		bus->chip = id->data;
		return 0;
	}

	if (fwnode_property_read_string(node->fwnode, "compatible", &found))
		return ledstrip_node_refuse(node, "compatible",
					    "found none, allowed a vendor and chip such as worldsemi,ws2812b");

	return ledstrip_node_refuse(node, "compatible",
				    "found \"%*pE\", allowed a vendor and chip from the binding, such as worldsemi,ws2812b",
				    (int)strnlen(found, 64), found);
}

static void ledstrip_description_release(void *data)
{
	struct ledstrip_description *description = data;

	ledstrip_free_children(&description->leds);
	kvfree(description->picture.layout.map);
}

/* Call ledstrip_description_release() afterwards, even if this fails. */
static int ledstrip_read_strip(struct device *dev, struct fwnode_handle *fwnode,
			       struct ledstrip_description *description)
{
	struct ledstrip_node node = { dev, fwnode };
	int ret;

	ret = ledstrip_read_chip(&node, &description->bus);
	if (ret)
		return ret;

	description->retain = ledstrip_node_has(&node, "retain-state-shutdown");
	description->retain_suspended = ledstrip_node_has(&node, "retain-state-suspended");
	description->picture.layout.reversed = ledstrip_node_has(&node, "reversed");

	ret = ledstrip_read_length(&node, &description->bus) ?:
	      ledstrip_read_map(&node, description->bus.pixels, &description->picture.layout) ?:
	      ledstrip_read_colors(&node, &description->bus, description->picture.layout.order) ?:
	      ledstrip_read_timing(&node, &description->bus, &description->picture.refresh_ms) ?:
	      ledstrip_read_currents(&node, &description->bus, &description->picture) ?:
	      ledstrip_read_leds(&node, description);

	/* Warn after a refusal too, since a misspelt name is its likely cause. */
	ledstrip_node_finish(&node, ledstrip_strip_properties);

	return ret;
}

/*
 * Says whether a probe of @dev would accept @fwnode, as far as the node alone
 * can tell. If so, it also gives the strip's @label and number of @channels.
 */
int ledstrip_check_strip(struct device *dev, struct fwnode_handle *fwnode, const char **label,
			 u8 *channels)
{
	struct ledstrip_description *description = kzalloc(sizeof(*description), GFP_KERNEL);
	int ret;

	if (!description)
		return -ENOMEM;

	ret = ledstrip_read_strip(dev, fwnode, description);
	*label = description->leds.label;
	*channels = description->bus.channels;
	ledstrip_description_release(description);
	kfree(description);

	return ret;
}
EXPORT_SYMBOL_GPL(ledstrip_check_strip);

/* Fills in a zeroed @description, which must outlive the binding of @dev. */
int devm_ledstrip_read_strip(struct device *dev, struct ledstrip_description *description)
{
	struct ledstrip_source source = ledstrip_source_of(dev);
	struct ledstrip_leds_config *leds = &description->leds;
	int ret;

	ret = devm_add_action(dev, ledstrip_description_release, description) ?:
	      ledstrip_read_strip(dev, source.fwnode, description);
	if (ret)
		return ret;

	description->first_limit_ua = min_not_zero(source.limit_ua, description->picture.limit_ua);
	if (leds->pixel_count < description->picture.layout.pixels &&
	    !fwnode_property_present(source.fwnode, "pixel-leds"))
		dev_info(dev,
			 "only the first %u of %u pixels, and child nodes, have LED devices; frames reach all\n",
			 leds->pixel_count, description->picture.layout.pixels);

	return 0;
}
