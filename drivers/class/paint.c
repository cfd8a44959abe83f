// SPDX-License-Identifier: GPL-2.0-only
/* Keeping the LED devices and the state in step, whichever of them is written. */

#include <linux/printk.h>

#include "../wire/work.h"
#include "led.h"

static const u8 ledstrip_white[LEDSTRIP_MAX_CHANNELS] = {
	[0 ... LEDSTRIP_MAX_CHANNELS - 1] = LEDSTRIP_FULL
};

static u32 ledstrip_led_size(const struct ledstrip_led *led)
{
	return led->span.end - led->span.first;
}

/* Reads the device's colour, in the order of a frame. */
static void ledstrip_led_color(struct ledstrip_led *led, u8 *intensity)
{
	unsigned int i;

	/* The core lets any int through, on older kernels negative ones too. */
	for (i = 0; i < led->mc.num_colors; i++) {
		int written = READ_ONCE(led->subleds[i].intensity);

		intensity[led->order[i]] = clamp(written, 0, LEDSTRIP_FULL);
		if (written != intensity[led->order[i]])
			led->subleds[i].intensity = intensity[led->order[i]];
	}
}

/* Puts the device's colour, at @brightness, on its pixels in the state. */
static void ledstrip_led_fill(struct ledstrip_led *led, u8 brightness)
{
	u8 intensity[LEDSTRIP_MAX_CHANNELS];

	ledstrip_led_color(led, intensity);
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
 * Copies the state to @count pixels' devices. A pixel with a trigger keeps its
 * brightness when a frame is written, and its colour too if @skip_triggered. This is
 * inlined so that the last three arguments are constants in every frame's loop.
 */
static __always_inline void ledstrip_leds_run(struct ledstrip_led *led, u32 count, u8 channels,
					      bool reordered, bool skip_triggered)
{
	struct ledstrip_pixels pixels = led->leds->picture->state.pixels;
	const u8 *intensity = pixels.intensity + led->span.first * channels;
	u8 *brightness = pixels.brightness + led->span.first, *end = brightness + count;

	for (; brightness != end; led++, intensity += channels, brightness++) {
		if (likely(!ledstrip_led_trigger(led))) {
			ledstrip_led_show(led, intensity, channels, reordered);
			led->mc.led_cdev.brightness = *brightness;
		} else if (skip_triggered) {
			ledstrip_led_fill(led, ledstrip_led_brightness(led));
		} else {
			ledstrip_led_show(led, intensity, channels, reordered);
			*brightness = ledstrip_led_brightness(led);
			led->trigger = ledstrip_led_trigger(led);
		}
	}
}

static void ledstrip_leds_update_pixels(struct ledstrip_leds *leds, struct ledstrip_span span,
					bool skip_triggered)
{
	u32 own = leds->config->pixel_count, count = min(span.end, own) - min(span.first, own);
	bool plain = count && !leds->config->reordered && !skip_triggered;
	u8 channels = leds->picture->state.channels;
	struct ledstrip_led *led;

	if (plain && channels == 3)
		ledstrip_leds_run(&leds->led[span.first], count, 3, false, false);
	else if (plain && channels == 4)
		ledstrip_leds_run(&leds->led[span.first], count, 4, false, false);
	else if (count)
		ledstrip_leds_run(&leds->led[span.first], count, channels, true, skip_triggered);

	for (led = leds->extras; led != leds->end; led++)
		if (!led->zone && ledstrip_led_within(led, span))
			ledstrip_leds_run(led, 1, channels, true, skip_triggered);
}

static void ledstrip_leds_changed(struct ledstrip_listener *listener,
				  const struct ledstrip_update *update)
{
	struct ledstrip_leds *leds = to_ledstrip_leds(listener);
	struct ledstrip_span span = update->span;
	struct ledstrip_led *led;

	for (led = leds->extras; led != leds->end; led++) {
		struct ledstrip_span part = ledstrip_span_overlap(span, led->span);

		if (!led->zone || part.first >= part.end)
			continue;

		if (ledstrip_led_trigger(led))
			memset(leds->picture->state.pixels.brightness + part.first,
			       ledstrip_led_brightness(led), part.end - part.first);
		else if (!update->brightness)
			led->mc.led_cdev.brightness = LEDSTRIP_FULL;
	}

	for (led = leds->led; unlikely(leds->any_kept_black) && led != leds->end; led++)
		led->kept_black &= !ledstrip_led_within(led, span);

	ledstrip_leds_update_pixels(leds, span, update->skip_triggered);
}

/* Whether a trigger, its own or a zone's, controls a pixel's brightness. */
static bool ledstrip_leds_triggered(struct ledstrip_listener *listener, u32 pixel)
{
	struct ledstrip_leds *leds = to_ledstrip_leds(listener);
	struct ledstrip_led *led;

	for (led = leds->extras; led != leds->end; led++)
		if (pixel >= led->span.first && pixel < led->span.end &&
		    ledstrip_led_trigger(led))
			return true;

	return pixel < leds->config->pixel_count && ledstrip_led_trigger(&leds->led[pixel]);
}

static void ledstrip_leds_hide_triggered(struct ledstrip_listener *listener,
					 struct ledstrip_span span, u8 *brightness)
{
	struct ledstrip_leds *leds = to_ledstrip_leds(listener);
	struct ledstrip_led *led;

	for (led = leds->led; led != leds->end; led++)
		if (ledstrip_led_trigger(led) && !led->zone && ledstrip_led_within(led, span))
			brightness[led->span.first - span.first] = 0;
}

/* A pixel's own described colour, or that of the smallest zone around it that has one. */
static const u8 *ledstrip_led_first_color(const struct ledstrip_led *led)
{
	const struct ledstrip_led *zone, *smallest = NULL;

	if (led->config && led->config->colored)
		return led->config->intensity;

	for (zone = led->leds->extras; zone != led->leds->end; zone++)
		if (zone->zone && zone->config->colored && ledstrip_led_within(led, zone->span) &&
		    (!smallest || ledstrip_led_size(zone) <= ledstrip_led_size(smallest)))
			smallest = zone;

	return smallest ? smallest->config->intensity : ledstrip_white;
}

/* A trigger only sets the brightness, so on a pixel that a frame left black it would not show. */
static void ledstrip_led_follow_trigger(struct ledstrip_led *led)
{
	const struct led_trigger *trigger = ledstrip_led_trigger(led);
	u8 intensity[LEDSTRIP_MAX_CHANNELS];

	if (trigger && trigger != led->trigger && !led->zone && !led->kept_black) {
		ledstrip_led_color(led, intensity);
		if (!memchr_inv(intensity, 0, led->mc.num_colors))
			ledstrip_led_show(led, ledstrip_led_first_color(led), led->mc.num_colors,
					  true);
	}
	led->trigger = trigger;
}

/* Copies the one colour that @zone has put on @span to the LEDs in there. */
static void ledstrip_zone_spread(struct ledstrip_led *zone, struct ledstrip_span span)
{
	struct ledstrip_state *state = &zone->leds->picture->state;
	const u8 *intensity = state->pixels.intensity + span.first * state->channels;
	struct ledstrip_led *inner;

	for (inner = zone->leds->extras; inner != zone->leds->end; inner++) {
		if (inner != zone && inner->zone && ledstrip_led_within(inner, span) &&
		    !ledstrip_led_trigger(inner)) {
			ledstrip_led_show(inner, intensity, state->channels, true);
			inner->mc.led_cdev.brightness = state->pixels.brightness[span.first];
		}
	}
	ledstrip_leds_update_pixels(zone->leds, span, true);
}

/* Call with the state's lock held. */
static void ledstrip_led_paint(struct ledstrip_led *led, u8 brightness)
{
	/* A frame may have come between the core's own store and this call. */
	led->mc.led_cdev.brightness = brightness;
	ledstrip_led_follow_trigger(led);
	ledstrip_led_fill(led, brightness);
	if (led->zone)
		ledstrip_zone_spread(led, led->span);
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

/* Taking the state's lock paints the backlog. */
static void ledstrip_leds_work(struct work_struct *work)
{
	struct ledstrip_leds *leds = container_of(work, struct ledstrip_leds, work);

	ledstrip_state_lock(&leds->picture->state);
	ledstrip_state_unlock(&leds->picture->state);
	ledstrip_picture_kick(leds->picture);
}

/*
 * The core has stored any new colour before this is called, so an older event in
 * the backlog must not paint over it.
 */
static void ledstrip_led_set_now(struct ledstrip_led *led, u8 brightness)
{
	struct ledstrip_state *state = &led->leds->picture->state;
	u8 color[LEDSTRIP_MAX_CHANNELS];
	bool recolored;

	spin_lock_bh(&state->lock);
	ledstrip_led_color(led, color);
	recolored = !led->zone && memcmp(color, state->pixels.intensity +
					 led->span.first * state->channels, state->channels);
	ledstrip_leds_catch_up(&led->leds->listener);

	if (recolored) {
		ledstrip_led_show(led, color, state->channels, true);
		led->kept_black = !memchr_inv(color, 0, state->channels);
		led->leds->any_kept_black |= led->kept_black;
	}
	ledstrip_led_paint(led, brightness);
	spin_unlock_bh(&state->lock);

	ledstrip_picture_kick(led->leds->picture);
}

/* Runs in any context. Painting a zone takes long, so with interrupts off it is deferred. */
void ledstrip_led_set(struct led_classdev *cdev, enum led_brightness value)
{
	struct ledstrip_led *led = container_of(cdev, struct ledstrip_led, mc.led_cdev);
	u8 brightness = min_t(u32, value, LEDSTRIP_FULL);
	struct ledstrip_leds *leds = led->leds;

	/* A panic stops the other CPUs with their locks held, and no frame could be sent anyway. */
	if (unlikely(oops_in_progress))
		return;

	/* On PREEMPT_RT a caller's spinlock shows only as an RCU section. */
	if (irqs_disabled() || (IS_ENABLED(CONFIG_PREEMPT_RT) && rcu_preempt_depth())) {
		spin_lock(&leds->lock);
		led->wanted = brightness;
		list_move_tail(&led->backlog, &leds->backlog);
		spin_unlock(&leds->lock);
		queue_work(ledstrip_wq, &leds->work);
	} else {
		ledstrip_led_set_now(led, brightness);
	}
}

/*
 * Paints the @part of a zone that is being reset, while the zone's LED stays as it is.
 * Its trigger is not restarted, so if @lit the pixels get what that shows now.
 */
static void ledstrip_zone_paint_part(struct ledstrip_led *zone, struct ledstrip_span part, bool lit)
{
	struct ledstrip_state *state = &zone->leds->picture->state;
	u8 color[LEDSTRIP_MAX_CHANNELS];

	if (lit && ledstrip_led_trigger(zone)) {
		ledstrip_led_color(zone, color);
		ledstrip_state_fill(state, part, color, ledstrip_led_brightness(zone));
	} else if (lit && zone->config->on) {
		ledstrip_state_fill(state, part, ledstrip_led_first_color(zone), LEDSTRIP_FULL);
	} else if (zone->config->colored) {
		ledstrip_state_fill(state, part, zone->config->intensity,
				    state->pixels.brightness[part.first]);
	} else {
		return;
	}
	ledstrip_zone_spread(zone, part);
}

static void ledstrip_led_paint_default(struct ledstrip_led *led, struct ledstrip_span span,
				       bool lit)
{
	struct ledstrip_span part = ledstrip_span_overlap(span, led->span);
	const struct ledstrip_led_config *config = led->config;
	bool on = lit && config->on;

	if (part.first >= part.end)
		return;

	if (!ledstrip_led_within(led, span)) {
		ledstrip_zone_paint_part(led, part, lit);
		return;
	}

	if (config->colored)
		ledstrip_led_show(led, config->intensity, led->mc.num_colors, true);
	if (config->colored || on)
		ledstrip_led_paint(led, on ? LEDSTRIP_FULL : ledstrip_led_brightness(led));
}

/* Paints the zones of @size pixels, and returns the next smaller size that a zone has, or 0. */
static u32 ledstrip_leds_paint_zones(struct ledstrip_leds *leds, u32 size,
				     struct ledstrip_span span, bool lit)
{
	struct ledstrip_led *led;
	u32 smaller = 0;

	for (led = leds->extras; led != leds->end; led++) {
		if (led->zone && ledstrip_led_size(led) == size)
			ledstrip_led_paint_default(led, span, lit);
		else if (led->zone && ledstrip_led_size(led) < size)
			smaller = max(smaller, ledstrip_led_size(led));
	}

	return smaller;
}

/* Gives each LED in @span its first colour, and its described state if @lit or else no light. */
void ledstrip_leds_paint_defaults(struct ledstrip_leds *leds, struct ledstrip_span span, bool lit)
{
	struct ledstrip_state *state = &leds->picture->state;
	struct ledstrip_led *led;
	u32 size;

	ledstrip_state_lock(state);
	ledstrip_state_fill(state, span, ledstrip_white, 0);
	for (led = leds->led; led != leds->end; led++) {
		if (!ledstrip_led_within(led, span))
			continue;

		ledstrip_led_show(led, ledstrip_white, state->channels, false);
		led->mc.led_cdev.brightness = 0;
		led->kept_black = false;
	}

	for (size = state->count; size;)
		size = ledstrip_leds_paint_zones(leds, size, span, lit);
	for (led = leds->led; led != leds->end; led++)
		if (led->config && !led->zone)
			ledstrip_led_paint_default(led, span, lit);
	ledstrip_state_unlock(state);

	ledstrip_picture_kick(leds->picture);
}

void ledstrip_leds_listen(struct ledstrip_leds *leds)
{
	leds->listener = (struct ledstrip_listener){
		.catch_up = ledstrip_leds_catch_up,
		.triggered = ledstrip_leds_triggered,
		.hide_triggered = ledstrip_leds_hide_triggered,
		.changed = ledstrip_leds_changed,
	};
	spin_lock_init(&leds->lock);
	INIT_LIST_HEAD(&leds->backlog);
	INIT_WORK(&leds->work, ledstrip_leds_work);
	ledstrip_state_set_listener(&leds->picture->state, &leds->listener);
}

/* Call once the LEDs are unregistered. */
void ledstrip_leds_stop_listening(struct ledstrip_leds *leds)
{
	cancel_work_sync(&leds->work);
	ledstrip_state_set_listener(&leds->picture->state, NULL);
}
