// SPDX-License-Identifier: GPL-2.0-only
/* Keeping the LED devices and the state in step, whichever of them is written. */

#include "led.h"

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
void ledstrip_led_set(struct led_classdev *cdev, enum led_brightness value)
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

/* Gives the zones, or else the pixels, the colour and state that they are described with. */
void ledstrip_leds_paint_defaults(struct ledstrip_leds *leds, bool zones)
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

void ledstrip_leds_listen(struct ledstrip_leds *leds)
{
	leds->listener = (struct ledstrip_listener){
		.catch_up = ledstrip_leds_catch_up,
		.triggered = ledstrip_leds_triggered,
		.changed = ledstrip_leds_changed,
	};
	spin_lock_init(&leds->lock);
	INIT_LIST_HEAD(&leds->backlog);
	ledstrip_state_set_listener(&leds->picture->state, &leds->listener);
}
