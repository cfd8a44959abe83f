// SPDX-License-Identifier: GPL-2.0-only
/* Pixels and zones as multicolor LED class devices. */

#include <linux/kmod.h>
#include <linux/slab.h>
#include <linux/uleds.h>

#include "led.h"

const u8 ledstrip_color_ids[LEDSTRIP_MAX_CHANNELS] = {
	LED_COLOR_ID_RED, LED_COLOR_ID_GREEN, LED_COLOR_ID_BLUE, LED_COLOR_ID_WHITE,
	LED_COLOR_ID_AMBER,
};

/* Strips probe side by side, and the LED core finds a free name without a lock. */
static DEFINE_MUTEX(ledstrip_names_lock);

static void ledstrip_led_init(struct ledstrip_leds *leds, struct ledstrip_led *led,
			      const struct ledstrip_led_config *config)
{
	unsigned int i;

	led->leds = leds;
	led->config = config;
	led->zone = config && config->zone;
	led->span = config ? config->span :
			     (struct ledstrip_span){ led - leds->led, led - leds->led + 1 };
	INIT_LIST_HEAD(&led->backlog);

	led->mc.subled_info = led->subleds;
	led->mc.num_colors = leds->picture->state.channels;
	led->mc.led_cdev.max_brightness = LEDSTRIP_FULL;
	led->mc.led_cdev.brightness_set = ledstrip_led_set;

	for (i = 0; i < led->mc.num_colors; i++) {
		led->order[i] = config && !config->zone ? config->order[i] : i;
		led->subleds[i].color_index = ledstrip_color_ids[led->order[i]];
		led->subleds[i].intensity = LEDSTRIP_FULL;
		led->subleds[i].channel = i;
	}
}

/* Fills in @name, of LED_MAX_NAME_SIZE bytes. The LED core adds a number if that is taken. */
int ledstrip_led_name(struct device *dev, const struct ledstrip_leds_config *leds,
		      const struct ledstrip_led_config *led, char *name)
{
	if (IS_REACHABLE(CONFIG_LEDS_CLASS_MULTICOLOR) && led->named)
		return led_compose_name(dev, &(struct led_init_data){ .fwnode = led->node }, name);

	if (led == &leds->whole)
		snprintf(name, LED_MAX_NAME_SIZE, "%s:rgb:all", leds->label);
	else
		snprintf(name, LED_MAX_NAME_SIZE, "%s:rgb:%s-%u", leds->label,
			 led->zone ? "zone" : "pixel", led->span.first);

	return 0;
}

/*
 * The core gets the node only afterwards. Given it at once, it would name an LED
 * with a colour and no function "rgb:", and take a max-brightness that frames
 * cannot keep to. Triggers read the node, so they start last.
 */
static int ledstrip_led_register(struct device *dev, struct ledstrip_led *led)
{
	const struct ledstrip_led_config plain = { .span = led->span };
	struct led_classdev *cdev = &led->mc.led_cdev;
	char name[LED_MAX_NAME_SIZE];
	int ret;

	cdev->name = name;
	mutex_lock(&ledstrip_names_lock);
	ret = ledstrip_led_name(dev, led->leds->config, led->config ?: &plain, name) ?:
	      led_classdev_multicolor_register(dev, &led->mc);
	mutex_unlock(&ledstrip_names_lock);
	if (ret)
		return dev_err_probe(dev, ret, "cannot register the LED at pixel %u\n",
				     led->span.first);

	cdev->name = dev_name(cdev->dev);
	if (!led->config)
		return 0;

	mutex_lock(&cdev->led_access);
	device_set_node(cdev->dev, led->config->node);
	cdev->default_trigger = led->config->trigger;
	led_trigger_set_default(cdev);
	mutex_unlock(&cdev->led_access);

	/* The core asks for an alias that few triggers have. It starts one as that loads. */
	if (cdev->default_trigger && !ledstrip_led_trigger(led))
		request_module_nowait("ledtrig-%s", cdev->default_trigger);

	return 0;
}

static void ledstrip_led_unregister(struct ledstrip_led *led)
{
	struct led_classdev *cdev = &led->mc.led_cdev;

	if (IS_ERR_OR_NULL(cdev->dev))
		return;

	/* The core stops the trigger before it removes the file that can start another. */
	mutex_lock(&cdev->led_access);
	led_sysfs_disable(cdev);
	/* The driver core would put a software node, though it took no reference to it. */
	device_set_node(cdev->dev, NULL);
	mutex_unlock(&cdev->led_access);

	led_classdev_multicolor_unregister(&led->mc);
}

static void ledstrip_leds_unregister(void *data)
{
	struct ledstrip_leds *leds = data;
	struct ledstrip_led *led = leds->end;

	while (led != leds->led) {
		ledstrip_led_unregister(--led);
		cond_resched();
	}

	ledstrip_leds_stop_listening(leds);
	kvfree(leds);
}

static void ledstrip_leds_init(struct ledstrip_leds *leds)
{
	const struct ledstrip_leds_config *config = leds->config;
	const struct ledstrip_led_config *child;
	u32 i;

	for (i = 0; i < config->pixel_count; i++)
		ledstrip_led_init(leds, &leds->led[i], NULL);
	leds->extras = &leds->led[i];
	leds->end = leds->extras;

	/* This comes first, so that a smaller zone's trigger overrides its trigger. */
	if (config->all)
		ledstrip_led_init(leds, leds->end++, &config->whole);
	for (child = config->children; child != config->children + config->child_count; child++)
		ledstrip_led_init(leds, child->zone || child->span.first >= config->pixel_count ?
					leds->end++ : &leds->led[child->span.first], child);
}

/* Unregistering switches each LED off: stop @picture first, or that reaches the wire. */
int devm_ledstrip_leds_register(struct device *dev, const struct ledstrip_leds_config *config,
				struct ledstrip_picture *picture)
{
	struct ledstrip_span whole = { 0, picture->state.count };
	struct ledstrip_leds *leds;
	struct ledstrip_led *led;
	int ret;

	if (!IS_REACHABLE(CONFIG_LEDS_CLASS_MULTICOLOR)) {
		dev_notice(dev,
			   "pixels and zones have no LED devices, as this kernel lacks CONFIG_LEDS_CLASS_MULTICOLOR; frames work\n");
		return 0;
	}

	leds = kvzalloc(struct_size(leds, led, config->pixel_count + 1 + config->child_count),
			GFP_KERNEL);
	if (!leds)
		return -ENOMEM;

	leds->picture = picture;
	leds->config = config;
	ledstrip_leds_init(leds);
	ledstrip_leds_listen(leds);
	ret = devm_add_action_or_reset(dev, ledstrip_leds_unregister, leds);
	if (ret)
		return ret;

	if (config->child_count || config->whole.colored || config->whole.on)
		ledstrip_leds_paint_defaults(leds, whole, true);
	for (led = leds->led; led != leds->end && !ret; led++) {
		ret = ledstrip_led_register(dev, led);
		cond_resched();
	}

	return ret;
}
