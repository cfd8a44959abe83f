// SPDX-License-Identifier: GPL-2.0-only
/* Pixels and zones as multicolor LED class devices. */

#include <linux/led-class-multicolor.h>
#include <linux/slab.h>
#include <linux/uleds.h>

#include "leds.h"

/**
 * struct ledstrip_led - a pixel or a zone
 * @mc: the LED core reads the values in here and in @subleds directly, so they
 *	are kept equal to the state, under its lock
 * @subleds: see @mc
 * @leds: its strip's
 * @config: or NULL for a pixel that is not described
 * @span: its pixels
 * @order: the channel of each of @subleds
 * @zone: it is not a pixel's own device
 * @wanted: the brightness that waits in the backlog
 * @backlog: its place there
 */
struct ledstrip_led {
	struct led_classdev_mc mc;
	struct mc_subled subleds[LEDSTRIP_MAX_CHANNELS];
	struct ledstrip_leds *leds;
	const struct ledstrip_led_config *config;
	struct ledstrip_span span;
	u8 order[LEDSTRIP_MAX_CHANNELS];
	bool zone;
	u8 wanted;
	struct list_head backlog;
};

/**
 * struct ledstrip_leds - a strip's LEDs
 * @listener: of the state
 * @picture: whose state that is
 * @config: see there
 * @all: describes the zone over the whole strip
 * @lock: protects @backlog, and is all that is taken with interrupts off
 * @backlog: LEDs that were set with interrupts off, oldest first
 * @extras: those after the first pixels' own: the whole strip's, then children's
 * @end: of @led
 * @led: one for each of the first pixels, then @extras
 */
struct ledstrip_leds {
	struct ledstrip_listener listener;
	struct ledstrip_picture *picture;
	const struct ledstrip_leds_config *config;
	struct ledstrip_led_config all;
	spinlock_t lock;	/* See above. */
	struct list_head backlog;
	struct ledstrip_led *extras;
	struct ledstrip_led *end;
	struct ledstrip_led led[];
};

const u8 ledstrip_color_ids[LEDSTRIP_MAX_CHANNELS] = {
	LED_COLOR_ID_RED, LED_COLOR_ID_GREEN, LED_COLOR_ID_BLUE, LED_COLOR_ID_WHITE,
	LED_COLOR_ID_AMBER,
};

/* Strips probe side by side, and the LED core finds a free name without a lock. */
static DEFINE_MUTEX(ledstrip_names_lock);

static struct ledstrip_leds *to_ledstrip_leds(struct ledstrip_listener *listener)
{
	return container_of(listener, struct ledstrip_leds, listener);
}

static bool ledstrip_led_triggered(const struct ledstrip_led *led)
{
#ifdef CONFIG_LEDS_TRIGGERS
	return READ_ONCE(led->mc.led_cdev.trigger);
#else
	return false;
#endif
}

static u8 ledstrip_led_brightness(const struct ledstrip_led *led)
{
	return min_t(u32, READ_ONCE(led->mc.led_cdev.brightness), LEDSTRIP_FULL);
}

static bool ledstrip_led_within(const struct ledstrip_led *led, struct ledstrip_span span)
{
	return led->span.first >= span.first && led->span.end <= span.end;
}

/* Puts the device's colour, at @brightness, on its pixels in the state. */
static void ledstrip_led_fill(struct ledstrip_led *led, u8 brightness)
{
	u8 intensity[LEDSTRIP_MAX_CHANNELS];
	unsigned int i;

	/* The core lets any int through, on older kernels negative ones too. */
	for (i = 0; i < led->mc.num_colors; i++) {
		int written = READ_ONCE(led->subleds[i].intensity);

		intensity[led->order[i]] = clamp(written, 0, LEDSTRIP_FULL);
		if (written != intensity[led->order[i]])
			led->subleds[i].intensity = intensity[led->order[i]];
	}

	ledstrip_state_fill(&led->leds->picture->state, led->span, intensity, brightness);
}

static __always_inline void ledstrip_led_show(struct ledstrip_led *led, const u8 *intensity,
					      u8 channels, bool reordered)
{
	led->subleds[0].intensity = intensity[reordered ? led->order[0] : 0];
	led->subleds[1].intensity = intensity[reordered ? led->order[1] : 1];
	led->subleds[2].intensity = intensity[reordered ? led->order[2] : 2];
	if (channels > 3)
		led->subleds[3].intensity = intensity[reordered ? led->order[3] : 3];
	if (channels > 4)
		led->subleds[4].intensity = intensity[reordered ? led->order[4] : 4];
}

/*
 * Brings @count pixels' devices up to the state. A trigger keeps the brightness
 * against a frame, and the colour too against a zone. This is inlined so that the
 * last three are constants in the loop that every frame runs.
 */
static __always_inline void ledstrip_leds_run(struct ledstrip_led *led, u32 count, u8 channels,
					      bool reordered, bool by_zone)
{
	struct ledstrip_pixels pixels = led->leds->picture->state.pixels;
	const u8 *intensity = pixels.intensity + led->span.first * channels;
	u8 *brightness = pixels.brightness + led->span.first, *end = brightness + count;

	for (; brightness != end; led++, intensity += channels, brightness++) {
		if (likely(!ledstrip_led_triggered(led))) {
			ledstrip_led_show(led, intensity, channels, reordered);
			led->mc.led_cdev.brightness = *brightness;
		} else if (by_zone) {
			ledstrip_led_fill(led, ledstrip_led_brightness(led));
		} else {
			ledstrip_led_show(led, intensity, channels, reordered);
			*brightness = ledstrip_led_brightness(led);
		}
	}
}

static void ledstrip_leds_update_pixels(struct ledstrip_leds *leds, struct ledstrip_span span,
					bool by_zone)
{
	u32 own = leds->config->pixel_count, count = min(span.end, own) - min(span.first, own);
	u8 channels = leds->picture->state.channels;
	struct ledstrip_led *led;

	if (count && channels == 3 && !leds->config->reordered && !by_zone)
		ledstrip_leds_run(&leds->led[span.first], count, 3, false, false);
	else if (count && channels == 4 && !leds->config->reordered && !by_zone)
		ledstrip_leds_run(&leds->led[span.first], count, 4, false, false);
	else if (count)
		ledstrip_leds_run(&leds->led[span.first], count, channels, true, by_zone);

	for (led = leds->extras; led != leds->end; led++)
		if (!led->zone && ledstrip_led_within(led, span))
			ledstrip_leds_run(led, 1, channels, true, by_zone);
}

static void ledstrip_leds_changed(struct ledstrip_listener *listener, struct ledstrip_span span)
{
	struct ledstrip_leds *leds = to_ledstrip_leds(listener);
	struct ledstrip_led *led;

	for (led = leds->extras; led != leds->end; led++) {
		u32 first = max(span.first, led->span.first), end = min(span.end, led->span.end);

		if (!led->zone || first >= end)
			continue;

		if (ledstrip_led_triggered(led))
			memset(leds->picture->state.pixels.brightness + first,
			       ledstrip_led_brightness(led), end - first);
		else
			led->mc.led_cdev.brightness = LEDSTRIP_FULL;
	}

	ledstrip_leds_update_pixels(leds, span, false);
}

/* Whether a trigger, its own or a zone's, has the say on a pixel's brightness. */
static bool ledstrip_leds_triggered(struct ledstrip_listener *listener, u32 pixel)
{
	struct ledstrip_leds *leds = to_ledstrip_leds(listener);
	struct ledstrip_led *led;

	for (led = leds->extras; led != leds->end; led++)
		if (pixel >= led->span.first && pixel < led->span.end &&
		    ledstrip_led_triggered(led))
			return true;

	return pixel < leds->config->pixel_count && ledstrip_led_triggered(&leds->led[pixel]);
}

/* Call with the state's lock held. */
static void ledstrip_led_paint(struct ledstrip_led *led, u8 brightness)
{
	struct ledstrip_state *state = &led->leds->picture->state;
	const u8 *intensity = state->pixels.intensity + led->span.first * state->channels;
	struct ledstrip_led *inner;

	/* A frame may have come between the core's own store and this call. */
	led->mc.led_cdev.brightness = brightness;
	ledstrip_led_fill(led, brightness);
	if (!led->zone)
		return;

	for (inner = led->leds->extras; inner != led->leds->end; inner++) {
		if (inner != led && inner->zone && ledstrip_led_within(inner, led->span) &&
		    !ledstrip_led_triggered(inner)) {
			ledstrip_led_show(inner, intensity, state->channels, true);
			inner->mc.led_cdev.brightness = brightness;
		}
	}
	ledstrip_leds_update_pixels(led->leds, led->span, true);
}

/* Takes only what waits now, so that a fast trigger cannot keep this going. */
static void ledstrip_leds_catch_up(struct ledstrip_listener *listener)
{
	struct ledstrip_leds *leds = to_ledstrip_leds(listener);
	struct ledstrip_led *led;
	LIST_HEAD(backlog);
	u8 brightness;

	if (list_empty(&leds->backlog))
		return;

	spin_lock_irq(&leds->lock);
	list_splice_init(&leds->backlog, &backlog);
	while ((led = list_first_entry_or_null(&backlog, struct ledstrip_led, backlog))) {
		list_del_init(&led->backlog);
		brightness = led->wanted;
		spin_unlock_irq(&leds->lock);
		ledstrip_led_paint(led, brightness);
		spin_lock_irq(&leds->lock);
	}
	spin_unlock_irq(&leds->lock);
}

/*
 * Runs in any context. Painting takes as long as a zone is long, so with
 * interrupts off it is left to whoever next looks at the state.
 */
static void ledstrip_led_set(struct led_classdev *cdev, enum led_brightness value)
{
	struct ledstrip_led *led = container_of(cdev, struct ledstrip_led, mc.led_cdev);
	u8 brightness = min_t(u32, value, LEDSTRIP_FULL);
	struct ledstrip_leds *leds = led->leds;

	/* On PREEMPT_RT a caller's spinlock shows only as an RCU section. */
	if (irqs_disabled() || (IS_ENABLED(CONFIG_PREEMPT_RT) && rcu_preempt_depth())) {
		spin_lock(&leds->lock);
		led->wanted = brightness;
		list_move_tail(&led->backlog, &leds->backlog);
		spin_unlock(&leds->lock);
	} else {
		ledstrip_state_lock(&leds->picture->state);
		ledstrip_led_paint(led, brightness);
		ledstrip_state_unlock(&leds->picture->state);
	}

	ledstrip_picture_kick(leds->picture);
}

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

/* Gives the zones, or else the pixels, the colour and state that they are described with. */
static void ledstrip_leds_paint_defaults(struct ledstrip_leds *leds, bool zones)
{
	struct ledstrip_led *led;

	for (led = leds->led; led != leds->end; led++) {
		const struct ledstrip_led_config *config = led->config;

		if (!config || config->zone != zones || (!config->colored && !config->on))
			continue;

		if (config->colored)
			ledstrip_led_show(led, config->intensity, led->mc.num_colors, true);
		ledstrip_led_set(&led->mc.led_cdev,
				 config->on ? LEDSTRIP_FULL : ledstrip_led_brightness(led));
	}
}

static int ledstrip_led_name(struct device *dev, const struct ledstrip_led *led, char *name)
{
	const char *label = led->leds->config->label;

	if (led->config && led->config->named)
		return led_compose_name(dev, &(struct led_init_data){ .fwnode = led->config->node },
					name);

	if (led->config == &led->leds->all)
		snprintf(name, LED_MAX_NAME_SIZE, "%s:rgb:all", label);
	else
		snprintf(name, LED_MAX_NAME_SIZE, "%s:rgb:%s-%u", label,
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
	struct led_classdev *cdev = &led->mc.led_cdev;
	char name[LED_MAX_NAME_SIZE];
	int ret;

	cdev->name = name;
	mutex_lock(&ledstrip_names_lock);
	ret = ledstrip_led_name(dev, led, name) ?: led_classdev_multicolor_register(dev, &led->mc);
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

	ledstrip_state_set_listener(&leds->picture->state, NULL);
	kvfree(leds);
}

static void ledstrip_leds_init(struct ledstrip_leds *leds)
{
	const struct ledstrip_leds_config *config = leds->config;
	const struct ledstrip_led_config *child;
	u32 i;

	leds->listener = (struct ledstrip_listener){
		.catch_up = ledstrip_leds_catch_up,
		.triggered = ledstrip_leds_triggered,
		.changed = ledstrip_leds_changed,
	};
	leds->all = (struct ledstrip_led_config){
		.span = { 0, leds->picture->state.count },
		.trigger = config->all_trigger,
		.zone = true,
	};
	spin_lock_init(&leds->lock);
	INIT_LIST_HEAD(&leds->backlog);

	for (i = 0; i < config->pixel_count; i++)
		ledstrip_led_init(leds, &leds->led[i], NULL);
	leds->extras = &leds->led[i];
	leds->end = leds->extras;

	/* First among the zones, so that a smaller one's trigger has the last word. */
	if (config->all)
		ledstrip_led_init(leds, leds->end++, &leds->all);
	for (child = config->children; child != config->children + config->child_count; child++)
		ledstrip_led_init(leds, child->zone || child->span.first >= config->pixel_count ?
					leds->end++ : &leds->led[child->span.first], child);
}

/* Unregistering switches each LED off: stop @picture first, or that reaches the wire. */
int devm_ledstrip_leds_register(struct device *dev, const struct ledstrip_leds_config *config,
				struct ledstrip_picture *picture)
{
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
	ledstrip_state_set_listener(&picture->state, &leds->listener);
	ret = devm_add_action_or_reset(dev, ledstrip_leds_unregister, leds);
	if (ret)
		return ret;

	ledstrip_leds_paint_defaults(leds, true);
	ledstrip_leds_paint_defaults(leds, false);
	for (led = leds->led; led != leds->end && !ret; led++) {
		ret = ledstrip_led_register(dev, led);
		cond_resched();
	}

	return ret;
}
