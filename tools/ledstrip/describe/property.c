// SPDX-License-Identifier: GPL-2.0-only
/*
 * The keys of "ledstrip add", and the properties that they set. A new property
 * needs one row here. If it is saved, older releases will report the file as
 * damaged, and keep it.
 */
#include <assert.h>
#include <ctype.h>
#include <string.h>

#include "property.h"

#define STRIP	KIND_STRIP
#define ZONE	KIND_ZONE
#define GROUP	KIND_GROUP

const struct property properties[] = {
	[PROP_SPI] = { "spi", "device", STRIP, &device_type,
		"such as spi0.0 or /dev/spidev0.0" },
	[PROP_CONTROLLER] = { "controller", NULL, STRIP, &text_type, NULL },
	[PROP_STRIP] = { "strip", NULL, ZONE, &text_type, "the strip that it is part of" },
	[PROP_STRIPS] = { "strips", "strip-names", GROUP, &names_type,
		"its strips, first pixels first" },
	[PROP_CHIP] = { "chip", "compatible", STRIP, &chip_type, "ws2812b unless given" },
	[PROP_PIXELS] = { "pixels", "reg", ZONE, &pixels_type, "such as 0-29, 30- or 5" },
	[PROP_SPAN] = { NULL, "span", ZONE, &number_type, NULL },
	[PROP_LABEL] = { "label", "label", STRIP | ZONE | GROUP, &text_type,
		"its name; 'change' renames it" },
	[PROP_LENGTH] = { "length", "chain-length", STRIP, &number_type,
		"the number of pixels, 60 unless given" },
	[PROP_ORDER] = { "order", "color-mapping", STRIP | ZONE, &order_type,
		"the colours on the wire, such as grbw" },
	[PROP_SKIP] = { "skip", "skip-pixels", STRIP, &number_type,
		"pixels at the near end to keep black" },
	[PROP_REVERSED] = { "reversed", "reversed", STRIP, &flag_type,
		"pixel 0 is at the far end" },
	[PROP_TRIGGER] = { "trigger", "linux,default-trigger", STRIP | ZONE, &text_type,
		"an LED trigger, such as heartbeat" },
	[PROP_PIXEL_LEDS] = { "pixel_leds", "pixel-leds", STRIP, &number_type,
		"how many pixels get LED devices" },
	[PROP_MAX_UA] = { "max_ua", "strip-max-microamp", STRIP | GROUP, &current_type,
		"what the supply can give, such as 2A" },
	[PROP_FUNCTION] = { "function", "function", ZONE, &text_type,
		"names its LED the kernel's way" },
	[PROP_COLOR_INDEX] = { "color_index", "color-index", ZONE, &order_type,
		"the order in OpenWrt's form" },
	[PROP_MAP] = { "map", "pixel-map", STRIP, &map_type,
		"the wire positions in use, such as 0,4-2" },
	[PROP_DEFAULT_COLOR] = { "default_color", "default-color", STRIP | ZONE, &color_type,
		"its first colour" },

	{ "channel_ua", "channel-microamp", STRIP, &currents_type,
		"what one channel of a pixel draws" },
	{ "retain", "retain-state-shutdown", STRIP, &flag_type, "stay lit through a reboot" },
	{ "retain_suspended", "retain-state-suspended", STRIP, &flag_type,
		"stay lit during suspend" },
	{ "speed", "spi-max-frequency", STRIP, &rate_type, "the highest SPI clock, such as 8MHz" },
	{ "cpha", "spi-cpha", STRIP, &flag_type, "the SPI clock's phase" },
	{ "cpol", "spi-cpol", STRIP, &flag_type, "the SPI clock's polarity" },
	{ "invert", "invert-data", STRIP, &flag_type, "the data line has an inverter" },
	{ "fast", "fast-timing", STRIP, &flag_type, "more frames on the WS2812B family" },
	{ "refresh_ms", "refresh-interval-ms", STRIP, &ms_type, "resend an idle picture" },
	{ "reset_us", "reset-delay-us", STRIP, &us_type, "the latch time" },
	{ "t0h_ns", "t0h-ns", STRIP, &ns_type, "the high time of a 0, for clones" },
	{ "t1h_ns", "t1h-ns", STRIP, &ns_type, "the high time of a 1" },
	{ "period_ns", "bit-period-ns", STRIP, &ns_type, "the time of one bit" },
	{ "off_delay_ms", "power-off-delay-ms", STRIP, &ms_type,
		"switch the supply off when dark" },
	{ "default_state", "default-state", STRIP | ZONE, &state_type, "on or off" },
	{ "pattern", "led-pattern", STRIP | ZONE, &pattern_type,
		"the trigger's timing, or breathe, pulse or flash" },
	{ "white_balance", "white-balance", ZONE, &levels_type,
		"multiplies the strip's, such as 255,176,240" },
	{ "color", "color", ZONE, &color_id_type, "a single colour, such as red" },
	{ "enumerator", "function-enumerator", ZONE, &number_type,
		"the number in a function's name" },
};

const size_t property_count = ARRAY_SIZE(properties);

static_assert(ARRAY_SIZE(properties) <= PROP_MAX, "raise PROP_MAX");

/* As for settings, case does not matter, and - and _ are the same. */
static bool is_spelt(const char *word, const char *name)
{
	for (; name && *word && *name; word++, name++)
		if (tolower((unsigned char)*word) != *name &&
		    (!strchr("-_", *word) || !strchr("-_", *name)))
			return false;
	return name && !*word && !*name;
}

/* Takes a key, or the name of a property that takes the same values. Returns its index, or -1. */
int property_find(const char *word)
{
	for (size_t i = 0; i < property_count; i++)
		if (is_spelt(word, properties[i].key) ||
		    (properties[i].key && i != PROP_PIXELS && is_spelt(word, properties[i].name)))
			return i;
	return -1;
}

const char *kind_name(enum kind kind)
{
	if (kind == KIND_STRIP)
		return "strip";
	return kind == KIND_ZONE ? "zone" : "group";
}

void property_print_help(void)
{
	for (enum kind kind = KIND_STRIP; kind <= KIND_GROUP; kind <<= 1) {
		printf("\nKeys of a %s:\n", kind_name(kind));
		for (const struct property *row = properties; row < properties + property_count;
		     row++) {
			int column;

			if (!(row->kinds & kind) || !row->help)
				continue;
			column = printf("  %s=%s", row->key, row->type->placeholder);
			printf("%*s%s", MAX(24 - column, 1), "", row->help);
			if (row->name && strcmp(row->name, row->key))
				printf(" (%s)", row->name);
			putchar('\n');
		}
	}
}
