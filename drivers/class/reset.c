// SPDX-License-Identifier: GPL-2.0-only
/* The "reset" file, which acts on all of a strip's LEDs or on those in a range. */

#include <linux/slab.h>
#include <linux/string.h>

#include "led.h"
#include "reset.h"

enum ledstrip_reset {
	LEDSTRIP_RESET_STOP,
	LEDSTRIP_RESET_OFF,
	LEDSTRIP_RESET_DEFAULT,
};

static const char *const ledstrip_reset_names[] = { "stop", "off", "default" };

static void ledstrip_reset_leds(struct ledstrip_leds *leds, struct ledstrip_span span,
				enum ledstrip_reset reset)
{
	struct ledstrip_led *led;

	for (led = leds->led; led != leds->end; led++) {
		if (!ledstrip_led_trigger(led) || !ledstrip_led_within(led, span))
			continue;

		mutex_lock(&led->mc.led_cdev.led_access);
		led_trigger_remove(&led->mc.led_cdev);
		mutex_unlock(&led->mc.led_cdev.led_access);
	}

	if (reset != LEDSTRIP_RESET_STOP)
		ledstrip_leds_paint_defaults(leds, span, reset == LEDSTRIP_RESET_DEFAULT);

	for (led = leds->led; reset == LEDSTRIP_RESET_DEFAULT && led != leds->end; led++) {
		if (!led->config || !ledstrip_led_within(led, span))
			continue;

		mutex_lock(&led->mc.led_cdev.led_access);
		led_trigger_set_default(&led->mc.led_cdev);
		mutex_unlock(&led->mc.led_cdev.led_access);
	}
}

/* Narrows @span to the range "N" or "FIRST-LAST". Returns false if that is not within it. */
static bool ledstrip_reset_parse_range(char *text, struct ledstrip_span *span)
{
	const char *first = strsep(&text, "-");
	u32 last;

	if (kstrtou32(first, 10, &span->first) || kstrtou32(text ?: first, 10, &last) ||
	    last < span->first || last >= span->end)
		return false;

	span->end = last + 1;

	return true;
}

/* Returns an enum ledstrip_reset or an error, and narrows @span if @text has a range. */
static int ledstrip_reset_parse(const char *text, struct ledstrip_span *span)
{
	int argc, ret = -EINVAL;
	char **argv;

	argv = argv_split(GFP_KERNEL, text, &argc);
	if (!argv)
		return -ENOMEM;

	if (argc == 1 || (argc == 2 && ledstrip_reset_parse_range(argv[1], span)))
		ret = match_string(ledstrip_reset_names, ARRAY_SIZE(ledstrip_reset_names), argv[0]);
	argv_free(argv);

	return ret;
}

static ssize_t reset_store(struct device *dev, struct device_attribute *attr, const char *buf,
			   size_t count)
{
	static const u8 black[LEDSTRIP_MAX_CHANNELS];
	struct ledstrip_display *display = dev_get_drvdata(dev);
	struct ledstrip_state *state = &to_ledstrip_picture(display)->state;
	struct ledstrip_span span = { 0, state->count };
	int reset = ledstrip_reset_parse(buf, &span);

	if (reset < 0)
		return reset;

	/* The hold makes all of this one frame. */
	display->ops->hold(display);
	if (IS_REACHABLE(CONFIG_LEDS_CLASS_MULTICOLOR)) {
		ledstrip_reset_leds(to_ledstrip_leds(state->listener), span, reset);
	} else if (reset != LEDSTRIP_RESET_STOP) {
		ledstrip_state_lock(state);
		ledstrip_state_fill(state, span, black, 0);
		ledstrip_state_unlock(state);
	}
	display->ops->release(display);

	return count;
}
static DEVICE_ATTR_WO(reset);

static struct attribute *ledstrip_reset_attrs[] = {
	&dev_attr_reset.attr,
	NULL
};

const struct attribute_group ledstrip_reset_group = {
	.attrs = ledstrip_reset_attrs,
};
