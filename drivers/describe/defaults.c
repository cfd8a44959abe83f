// SPDX-License-Identifier: GPL-2.0-only
/* Reads the colour, state and trigger that an LED starts with. */

#include <linux/leds.h>

#include "defaults.h"

/* Red, green and blue for each colour that a pixel can show. */
static const u8 ledstrip_named_colors[][3] = {
	[LED_COLOR_ID_WHITE] = { 255, 255, 255 },
	[LED_COLOR_ID_RED] = { 255, 0, 0 },
	[LED_COLOR_ID_GREEN] = { 0, 255, 0 },
	[LED_COLOR_ID_BLUE] = { 0, 0, 255 },
	[LED_COLOR_ID_AMBER] = { 255, 128, 0 },
	[LED_COLOR_ID_VIOLET] = { 128, 0, 255 },
	[LED_COLOR_ID_YELLOW] = { 255, 255, 0 },
	[LED_COLOR_ID_PURPLE] = { 192, 0, 255 },
	[LED_COLOR_ID_ORANGE] = { 255, 64, 0 },
	[LED_COLOR_ID_PINK] = { 255, 64, 128 },
	[LED_COLOR_ID_CYAN] = { 0, 255, 255 },
	[LED_COLOR_ID_LIME] = { 128, 255, 0 },
};

/* Makes an LED_COLOR_ID_* the first colour, unless the LED has one or cannot show that. */
bool ledstrip_default_to_color(struct ledstrip_led_config *led, u8 channels, u32 color)
{
	if (led->colored || color >= ARRAY_SIZE(ledstrip_named_colors) ||
	    !memchr_inv(ledstrip_named_colors[color], 0, 3))
		return false;

	if (color == LED_COLOR_ID_WHITE && channels > LEDSTRIP_WHITE)
		led->intensity[LEDSTRIP_WHITE] = LEDSTRIP_FULL;
	else
		memcpy(led->intensity, ledstrip_named_colors[color], 3);
	led->colored = true;

	return true;
}

static int ledstrip_read_state(struct ledstrip_node *node, struct ledstrip_led_config *led)
{
	const char *state = "off";
	int ret;

	ret = ledstrip_node_string(node, "default-state", &state);
	if (ret)
		return ret;

	/* A strip cannot be read back, so "keep" means off. */
	led->on = !strcmp(state, "on");
	if (!led->on && strcmp(state, "off") && strcmp(state, "keep"))
		return ledstrip_node_refuse(node, "default-state",
					    "found \"%*pE\", allowed \"on\", \"off\" or \"keep\"",
					    (int)strnlen(state, 32), state);

	return 0;
}

static bool ledstrip_takes_pattern(const char *trigger)
{
	static const char *const triggers[] = { "pattern", "timer", "oneshot" };

	return trigger && match_string(triggers, ARRAY_SIZE(triggers), trigger) >= 0;
}

/* Reads all that it can, and returns the first refusal. */
int ledstrip_read_defaults(struct ledstrip_node *node, u8 channels,
			   struct ledstrip_led_config *led)
{
	bool lenient = node->lenient;
	int ret;

	ret = ledstrip_node_string(node, "linux,default-trigger", &led->trigger);
	if (!ret || lenient)
		ret = ledstrip_read_state(node, led);

	/* Older releases ignored these properties, so a bad value only warns. */
	node->lenient = true;
	led->colored = ledstrip_node_color(node, "default-color", channels, 0, led->intensity);

	/* This is a child's older name for it. Linux 7.3 gave the name another meaning. */
	if (node->child && ledstrip_node_applies(node, "default-intensity", !led->colored,
						 "default-color gives the colour"))
		led->colored = ledstrip_node_color(node, "default-intensity", channels, 0,
						   led->intensity);

	ledstrip_node_applies(node, "led-pattern", ledstrip_takes_pattern(led->trigger),
			      "needs linux,default-trigger of pattern, timer or oneshot");
	node->lenient = lenient;

	return ret;
}
