// SPDX-License-Identifier: GPL-2.0-only
/* Reading and checking a strip's node, into what each layer needs of it. */

#include <linux/uleds.h>

#include "children.h"
#include "property.h"
#include "strip.h"

#define LEDSTRIP_MAX_PIXELS		65535

/* The LED core's registration is quadratic, so only so many pixels get a device unasked. */
#define LEDSTRIP_PIXEL_LEDS		4096

/* How far a pulse may lie from an override: by preference, and at worst. */
#define LEDSTRIP_OVERRIDE_PERCENT	10
#define LEDSTRIP_OVERRIDE_WIDE_NS	150

#define LEDSTRIP_MIN_LOW_NS		200
#define LEDSTRIP_HOUR_MS		(3600 * MSEC_PER_SEC)

static const char *const ledstrip_of_known[] = {
	"reg", "label", "chain-length", "skip-pixels", "color-mapping", "reversed", "pixel-leds",
	"linux,default-trigger", "invert-data", "fast-timing", "t0h-ns", "t1h-ns", "bit-period-ns",
	"reset-delay-us", "refresh-interval-ms", "channel-microamp", "strip-max-microamp",
	"vdd-supply", "power-off-delay-ms", "retain-state-shutdown",

	/* The SPI core reads these, */
	"spi-max-frequency", "spi-cpha", "spi-cpol", "spi-cs-high", "spi-3wire", "spi-lsb-first",
	"spi-cs-setup-delay-ns", "spi-cs-hold-delay-ns", "spi-cs-inactive-delay-ns", "spi-rx-*",
	"spi-tx-*", "parallel-memories", "stacked-memories", "interrupt*",

	/* and controllers these. */
	"rx-sample-delay-ns", "cdns,*", "fsl,*", "mediatek,*", "nvidia,*", "pl022,*", "qcom,*",
	"renesas,*", "samsung,*", "st,*", "ti,*", NULL
};

static int ledstrip_of_length(struct ledstrip_node *node, struct ledstrip_spi_config *spi)
{
	if (!ledstrip_node_has(node, "chain-length")) {
		spi->pixels = ledstrip_of_count_pixels(node->dev);
		if (!spi->pixels || spi->pixels > LEDSTRIP_MAX_PIXELS)
			return ledstrip_node_refuse(node, "chain-length",
						    "found none and %u pixel nodes, allowed 1 to %u",
						    spi->pixels, LEDSTRIP_MAX_PIXELS);
	}

	return ledstrip_node_u32(node, "chain-length", 1, LEDSTRIP_MAX_PIXELS, &spi->pixels) ?:
	       ledstrip_node_u32(node, "skip-pixels", 0, LEDSTRIP_MAX_PIXELS, &spi->skip);
}

static int ledstrip_of_colors(struct ledstrip_node *node, struct ledstrip_spi_config *spi,
			      u8 *order)
{
	static const char letters[] = "RGBWA";
	const struct ledstrip_chip *chip = spi->chip;
	u8 usual;

	for (usual = 0; chip->order[usual]; usual++)
		order[usual] = strchr(letters, chip->order[usual]) - letters;
	spi->channels = usual;

	return ledstrip_node_order(node, "color-mapping", usual, usual + chip->optional_white,
				   order, &spi->channels);
}

/* Reads a timing override, which only chips that time something @accept. */
static int ledstrip_of_time(struct ledstrip_node *node, const struct ledstrip_chip *chip,
			    bool accept, const char *property, u32 min, u32 max, u32 *value)
{
	int ret = ledstrip_node_u32(node, property, min, max, value);

	if (!ret && !accept && ledstrip_node_has(node, property))
		return ledstrip_node_refuse(node, property,
					    "found %u, allowed none on %s, which has no such time",
					    *value, chip->name);

	return ret;
}

static void ledstrip_of_override(struct ledstrip_range *rated, struct ledstrip_range *wide, u32 ns)
{
	u32 near = ns * LEDSTRIP_OVERRIDE_PERCENT / 100;
	u32 far = max(near, min_t(u32, LEDSTRIP_OVERRIDE_WIDE_NS, ns / 3));

	*rated = (struct ledstrip_range){ ns - near, ns + near };
	*wide = (struct ledstrip_range){ ns - far, ns + far };
}

static int ledstrip_of_pulses(struct ledstrip_node *node, struct ledstrip_spi_config *spi)
{
	struct ledstrip_pulses *pulses = &spi->pulses;
	struct ledstrip_window *rated = &pulses->rated;
	bool one_wire = spi->chip->pulses;
	u32 t0h = 0, t1h = 0, period = 0;
	int ret;

	ret = ledstrip_of_time(node, spi->chip, one_wire, "t0h-ns", 50, 2000, &t0h) ?:
	      ledstrip_of_time(node, spi->chip, one_wire, "t1h-ns", 100, 5000, &t1h) ?:
	      ledstrip_of_time(node, spi->chip, one_wire, "bit-period-ns", 400, 8000, &period);
	if (ret || !one_wire)
		return ret;

	*pulses = spi->fast ? *spi->chip->fast_pulses : *spi->chip->pulses;
	if (t0h)
		ledstrip_of_override(&rated->t0h_ns, &pulses->wide_t0h_ns, t0h);
	if (t1h)
		ledstrip_of_override(&rated->t1h_ns, &pulses->wide_t1h_ns, t1h);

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

static int ledstrip_of_timing(struct ledstrip_node *node, struct ledstrip_spi_config *spi,
			      u32 *refresh_ms)
{
	const struct ledstrip_chip *chip = spi->chip;

	spi->invert = ledstrip_node_has(node, "invert-data");
	spi->fast = ledstrip_node_heeds(node, "fast-timing", chip->fast_pulses,
					"only the WS2812B family has it");
	spi->reset_us = spi->fast ? LEDSTRIP_FAST_RESET_US : chip->reset_us;
	*refresh_ms = chip->refresh_ms;

	return ledstrip_node_u32(node, "spi-max-frequency", 1000, U32_MAX, &spi->max_hz) ?:
	       ledstrip_of_time(node, chip, chip->reset_us, "reset-delay-us", 10, 10000,
				&spi->reset_us) ?:
	       ledstrip_node_u32(node, "refresh-interval-ms", 1,
				 chip->refresh_max_ms ?: LEDSTRIP_HOUR_MS, refresh_ms) ?:
	       ledstrip_of_pulses(node, spi);
}

static int ledstrip_of_currents(struct ledstrip_node *node, struct ledstrip_spi_config *spi,
				struct ledstrip_picture_config *picture)
{
	bool each = fwnode_property_count_u32(node->fwnode, "channel-microamp") > 1;
	u32 ua[LEDSTRIP_MAX_CHANNELS] = { spi->chip->channel_ua }, i;
	const struct ledstrip_format *format = spi->chip->format;
	int ret;

	ret = ledstrip_node_channels(node, "channel-microamp", each ? spi->channels : 1,
				     format->min_ua ?: 1, format->max_ua ?: 1000000, ua);
	for (i = 0; i < spi->channels; i++)
		spi->channel_ua[i] = ua[each ? picture->layout.order[i] : 0];

	return ret ?: ledstrip_node_u32(node, "strip-max-microamp",
					(spi->skip + spi->pixels) * LEDSTRIP_IDLE_UA, U32_MAX,
					&picture->limit_ua);
}

/* Nodes with these bound before they meant anything, so a wrong one is only named. */
static void ledstrip_of_optional(struct ledstrip_node *node, struct ledstrip_of *of)
{
	struct ledstrip_leds_config *leds = &of->leds;

	node->lenient = true;
	leds->pixel_count = LEDSTRIP_PIXEL_LEDS;
	ledstrip_node_u32(node, "pixel-leds", 0, LEDSTRIP_MAX_PIXELS, &leds->pixel_count);
	leds->pixel_count = min(leds->pixel_count, of->spi.pixels);

	if (ledstrip_node_heeds(node, "linux,default-trigger", leds->all, "needs chain-length"))
		ledstrip_node_string(node, "linux,default-trigger", &leds->all_trigger);
	if (ledstrip_node_heeds(node, "power-off-delay-ms", ledstrip_node_has(node, "vdd-supply"),
				"needs vdd-supply"))
		ledstrip_node_u32(node, "power-off-delay-ms", 1, LEDSTRIP_HOUR_MS,
				  &of->picture.off_delay_ms);
	node->lenient = false;
}

/* The LED core would silently cut a name that the label leaves no room for. */
static int ledstrip_of_label(struct ledstrip_node *node, struct ledstrip_leds_config *leds)
{
	u32 last = max(leds->pixel_count, 1U) - 1, i;

	for (i = 0; i < leds->child_count; i++)
		if (!leds->children[i].named)
			last = max(last, leds->children[i].span.first);

	leds->label = dev_name(node->dev);

	return ledstrip_node_name(node, "label", LED_MAX_NAME_SIZE - 1 -
				  snprintf(NULL, 0, ":rgb:pixel-%u", last), &leds->label);
}

static int ledstrip_of_leds(struct ledstrip_node *node, struct ledstrip_of *of)
{
	struct ledstrip_parent parent = {
		.pixels = of->spi.pixels,
		.channels = of->spi.channels,
		.openwrt = !ledstrip_node_has(node, "chain-length") &&
			   fwnode_property_match_string(node->fwnode, "compatible",
							"worldsemi,ws2812b") >= 0,
		.retain = of->retain,
		.layout = &of->picture.layout,
		.leds = &of->leds,
	};
	int ret;

	/* OpenWrt's scripts go through every LED that they find. */
	of->leds.all = !parent.openwrt;
	of->leds.reordered = parent.openwrt;
	ledstrip_of_optional(node, of);

	ret = devm_ledstrip_of_read_children(node->dev, &parent) ?:
	      ledstrip_of_label(node, &of->leds);
	if (!ret && of->leds.pixel_count < parent.pixels && !ledstrip_node_has(node, "pixel-leds"))
		dev_info(node->dev,
			 "only the first %u of %u pixels, and child nodes, have LED devices; frames reach all\n",
			 of->leds.pixel_count, parent.pixels);

	return ret;
}

/* Fills in a zeroed @of, which must outlive the binding of @dev. */
int devm_ledstrip_of_read(struct device *dev, struct ledstrip_of *of)
{
	struct ledstrip_node node = { dev, dev_fwnode(dev) };
	int ret;

	of->spi.chip = device_get_match_data(dev);
	if (!of->spi.chip)
		return ledstrip_node_refuse(&node, "compatible",
					    "found an unknown vendor, allowed those in the binding");

	of->retain = ledstrip_node_has(&node, "retain-state-shutdown");
	of->picture.layout.reversed = ledstrip_node_has(&node, "reversed");

	ret = ledstrip_of_length(&node, &of->spi) ?:
	      ledstrip_of_colors(&node, &of->spi, of->picture.layout.order) ?:
	      ledstrip_of_timing(&node, &of->spi, &of->picture.refresh_ms) ?:
	      ledstrip_of_currents(&node, &of->spi, &of->picture) ?:
	      ledstrip_of_leds(&node, of);

	/* After a refusal too, of which a misspelt name is a likely cause. */
	ledstrip_node_finish(&node, ledstrip_of_known);

	return ret;
}
