// SPDX-License-Identifier: GPL-2.0-only
/*
 * Deciding when a strip's picture goes to the wire:
 *
 *   state --- load ---> levels --- send ---> the sender's slots
 *
 * Every write goes into the state at once. Plain writes are loaded and sent only
 * when the sender is empty, so all that arrive during a transfer merge into the
 * next. A stream's frame is loaded and sent by its writer.
 *
 * Sending never sleeps. A frame that lacks a slot, current or power stays in the
 * levels, and the work sends it once that has come.
 */

#include "../compat.h"
#include "../wire/work.h"
#include "picture.h"

enum {
	LEDSTRIP_PICTURE_STALE,		/* There may be something to send. */
	LEDSTRIP_PICTURE_RESEND,	/* Every pixel is to be sent, changed or not. */
	LEDSTRIP_PICTURE_REFRESH,	/* Likewise, and without waiting for other strips. */
	LEDSTRIP_PICTURE_RESTART,	/* Likewise, to chips whose power has come or gone. */
};

/* Has the work run as soon as the sender is empty. Call after a change, in any context. */
void ledstrip_picture_kick(struct ledstrip_picture *picture)
{
	/*
	 * The change comes before the flag, for ledstrip_picture_update(). The
	 * sender's lock orders the flag against ledstrip_picture_sender_changed().
	 */
	smp_mb__before_atomic();
	set_bit(LEDSTRIP_PICTURE_STALE, &picture->pending);
	if (ledstrip_sender_status(&picture->sender) & LEDSTRIP_SENDER_EMPTY &&
	    READ_ONCE(picture->running))
		queue_work(ledstrip_wq, &picture->work);
}

/* Sets @flag and runs the work. It takes no lock, so the budget can call it under its own. */
static void ledstrip_picture_wake(struct ledstrip_picture *picture, unsigned int flag)
{
	set_bit(flag, &picture->pending);
	if (READ_ONCE(picture->running))
		queue_work(ledstrip_wq, &picture->work);
}

static void ledstrip_picture_sender_changed(struct ledstrip_sender_client *client, bool empty,
					    bool lost)
{
	struct ledstrip_picture *picture = container_of(client, struct ledstrip_picture, client);

	if (lost)
		set_bit(LEDSTRIP_PICTURE_RESEND, &picture->pending);
	if (empty ? READ_ONCE(picture->pending) :
		    test_bit(LEDSTRIP_PICTURE_REFRESH, &picture->pending))
		queue_work(ledstrip_wq, &picture->work);
}

static void ledstrip_picture_latched(struct ledstrip_sender_client *client,
				     const struct ledstrip_slot *slot)
{
	struct ledstrip_picture *picture = container_of(client, struct ledstrip_picture, client);

	ledstrip_account_latched(&picture->account, slot->ua);

	/* Short frames do not count, or a blinking pixel would keep the rest stale. */
	if (slot->whole && picture->refresh_ms) {
		hrtimer_start(&picture->refresh, ms_to_ktime(picture->refresh_ms),
			      HRTIMER_MODE_REL);
		clear_bit(LEDSTRIP_PICTURE_REFRESH, &picture->pending);
	}
}

static void ledstrip_picture_share_changed(struct ledstrip_account *account)
{
	ledstrip_picture_wake(container_of(account, struct ledstrip_picture, account),
			      LEDSTRIP_PICTURE_STALE);
}

static void ledstrip_picture_supply_changed(void *picture)
{
	ledstrip_picture_wake(picture, LEDSTRIP_PICTURE_RESTART);
}

static enum hrtimer_restart ledstrip_picture_refresh(struct hrtimer *timer)
{
	ledstrip_picture_wake(container_of(timer, struct ledstrip_picture, refresh),
			      LEDSTRIP_PICTURE_REFRESH);

	return HRTIMER_NORESTART;
}

static enum hrtimer_restart ledstrip_picture_timer(struct hrtimer *timer)
{
	ledstrip_picture_kick(container_of(timer, struct ledstrip_picture, timer));

	return HRTIMER_NORESTART;
}

/* Tells the budget what the levels would draw, within the strip's own limit. */
static void ledstrip_picture_measure(struct ledstrip_picture *picture)
{
	const struct ledstrip_display *display = &picture->display;
	u64 ua = ledstrip_render_need_ua(&picture->render,
					 ledstrip_account_is_limited(&picture->account));

	picture->need_ua = display->limit_ua ? max(min_t(u64, ua, display->limit_ua),
						   display->idle_ua) : ua;
	ledstrip_account_want(&picture->account, picture->need_ua);
}

/* Brings the levels up to the state. The caller decides whether a hold forbids that. */
static void ledstrip_picture_update(struct ledstrip_picture *picture)
{
	struct ledstrip_span span;

	lockdep_assert_held(&picture->lock);

	clear_bit(LEDSTRIP_PICTURE_STALE, &picture->pending);
	smp_mb__after_atomic();	/* Pairs with ledstrip_picture_kick(). */
	span = ledstrip_state_take(&picture->state, &picture->serial);
	ledstrip_render_update(&picture->render, picture->state.copy, span);
	ledstrip_picture_measure(picture);
}

/* Gives up a stream's frame that could not be queued. The next fsync reports that. */
static void ledstrip_picture_drop(struct ledstrip_picture *picture)
{
	if (!picture->stream_pending)
		return;

	ledstrip_sender_drop(&picture->sender);
	WRITE_ONCE(picture->stream_pending, false);
	wake_up_all(&picture->display.wait);
}

/* Brings a stream's @frame into the levels, or the plain writes if that is NULL. */
void ledstrip_picture_load(struct ledstrip_picture *picture, const struct ledstrip_update *frame)
{
	lockdep_assert_held(&picture->lock);

	if (frame) {
		/* The frame does not wait for a hold, and takes along what that kept back. */
		ledstrip_state_update(&picture->state, frame);
		ledstrip_picture_drop(picture);
	}

	if (!picture->running || picture->stream_pending)
		return;

	/* Ending the last hold kicks the picture again. */
	if (picture->holds && !frame)
		clear_bit(LEDSTRIP_PICTURE_STALE, &picture->pending);
	else
		ledstrip_picture_update(picture);
	WRITE_ONCE(picture->stream_pending, !!frame);
}

/* Decides whether the supply should be on for the frame that is about to go. */
static void ledstrip_picture_plan_power(struct ledstrip_picture *picture)
{
	if (!ledstrip_render_is_black(&picture->render)) {
		picture->off_at = 0;
		picture->wants_power = true;
		return;
	}

	if (!picture->off_at) {
		picture->off_at = ktime_add_ms(ktime_add_us(ktime_get(), picture->display.frame_us),
					       picture->off_delay_ms);
		hrtimer_start(&picture->timer, picture->off_at, HRTIMER_MODE_ABS);
	}
	picture->wants_power = READ_ONCE(picture->supply->enabled) && ktime_get() < picture->off_at;
}

/* Whether a frame can go now. If not, the work runs again when it can. */
static bool ledstrip_picture_supply_ready(struct ledstrip_picture *picture)
{
	if (picture->off_delay_ms)
		ledstrip_picture_plan_power(picture);

	if (picture->switching || picture->wants_power != READ_ONCE(picture->supply->enabled)) {
		ledstrip_picture_kick(picture);
		return false;
	}

	return ledstrip_supply_state(picture->supply) != LEDSTRIP_SUPPLY_SETTLING;
}

static bool ledstrip_picture_has_power(struct ledstrip_picture *picture)
{
	return READ_ONCE(picture->supply->enabled) ||
	       ledstrip_supply_state(picture->supply) == LEDSTRIP_SUPPLY_ON;
}

static bool ledstrip_picture_take_flag(struct ledstrip_picture *picture, unsigned int flag)
{
	if (!test_bit(flag, &picture->pending))
		return false;

	clear_bit(flag, &picture->pending);
	ledstrip_render_touch_all(&picture->render);

	return true;
}

static void ledstrip_picture_queue(struct ledstrip_picture *picture, struct ledstrip_slot *slot,
				   u64 ua)
{
	struct ledstrip_render *render = &picture->render;

	slot->length = ledstrip_render_encode(render, slot->buffer);
	slot->serial = picture->serial;
	slot->ua = ua;
	slot->whole = render->whole;
	slot->retry = picture->stream_pending || !picture->running;
	ledstrip_sender_queue(&picture->sender, slot);

	if (render->fractions)
		hrtimer_start(&picture->timer, LEDSTRIP_DITHER_FRAME_US * NSEC_PER_USEC,
			      HRTIMER_MODE_REL);
}

/* Does without a frame, since the strip shows the levels already or has no power. */
static void ledstrip_picture_skip(struct ledstrip_picture *picture, u64 ua)
{
	if (!ledstrip_picture_has_power(picture)) {
		ledstrip_render_discard(&picture->render);
		ledstrip_sender_skip(&picture->sender, picture->serial);
	}

	/* Earlier frames keep their current, so a busy sender means coming back later. */
	if (ledstrip_sender_status(&picture->sender) & LEDSTRIP_SENDER_EMPTY)
		ledstrip_account_latched(&picture->account, ua);
	else
		ledstrip_picture_kick(picture);
}

/* Queues the levels if the strip needs them. Returns false if they have to wait. */
static bool ledstrip_picture_try_send(struct ledstrip_picture *picture)
{
	struct ledstrip_slot *slot = ledstrip_sender_get_slot(&picture->sender);
	struct ledstrip_render *render = &picture->render;
	bool may_wait = picture->running, changed;
	u32 share_ua;
	u64 ua;

	lockdep_assert_held(&picture->lock);

	if (!slot) {
		ledstrip_picture_kick(picture);
		return false;
	}

	/* A short frame relies on the one before it, which may yet fail if it is still queued. */
	if (render->reach && render->reach < render->levels.count &&
	    !(ledstrip_sender_status(&picture->sender) & LEDSTRIP_SENDER_EMPTY))
		ledstrip_render_touch_all(render);

	ledstrip_picture_take_flag(picture, LEDSTRIP_PICTURE_RESEND);
	if (ledstrip_picture_take_flag(picture, LEDSTRIP_PICTURE_REFRESH))
		may_wait = false;
	if (ledstrip_picture_take_flag(picture, LEDSTRIP_PICTURE_RESTART) &&
	    render->encoder->format->tail_syncs)
		ledstrip_sender_resync(&picture->sender);

	ua = ledstrip_account_take(&picture->account, picture->need_ua, may_wait, &share_ua);
	if (!ua)
		return false;

	changed = ledstrip_render_limit(render, min_not_zero(picture->display.limit_ua, share_ua));
	if (!ledstrip_picture_supply_ready(picture))
		return false;

	if (changed && ledstrip_picture_has_power(picture))
		ledstrip_picture_queue(picture, slot, ua);
	else
		ledstrip_picture_skip(picture, ua);

	if (picture->stream_pending) {
		WRITE_ONCE(picture->stream_pending, false);
		if (wq_has_sleeper(&picture->display.wait))
			wake_up_all(&picture->display.wait);

		/* Plain writes may have been waiting behind the stream's frame. */
		if (READ_ONCE(picture->pending))
			ledstrip_picture_kick(picture);
	}

	return true;
}

/* Queues the levels now, or as soon as they can go. */
void ledstrip_picture_send(struct ledstrip_picture *picture)
{
	if (picture->running)
		ledstrip_picture_try_send(picture);
}

/* Holds back later frames until the sender's gate is opened, in @frame_us or so. */
void ledstrip_picture_close_gate(struct ledstrip_picture *picture, u32 frame_us)
{
	lockdep_assert_held(&picture->lock);

	if (picture->running)
		ledstrip_sender_close_gate(&picture->sender);
	ledstrip_dither_slow_down(&picture->render.dither, picture->render.encoder, frame_us);
}

/* A regulator can take long to switch, so this leaves the picture unlocked meanwhile. */
static void ledstrip_picture_switch_supply(struct ledstrip_picture *picture)
{
	bool on, switching;
	int ret;

	mutex_lock(&picture->lock);
	on = picture->wants_power;
	switching = on != picture->supply->enabled &&
		    ledstrip_sender_status(&picture->sender) & LEDSTRIP_SENDER_EMPTY;
	picture->switching = switching;
	mutex_unlock(&picture->lock);
	if (!switching)
		return;

	ret = ledstrip_supply_set(picture->supply, on);

	mutex_lock(&picture->lock);
	picture->switching = false;
	if (ret && !on) {
		picture->off_at = 0;
		picture->wants_power = true;
	}
	if (ret && ledstrip_sender_fail(&picture->sender, ret) && on)
		ledstrip_picture_drop(picture);
	mutex_unlock(&picture->lock);
	ledstrip_picture_kick(picture);
}

/* The refresh timer does not run without power, so the first frame after that is due at once. */
static bool ledstrip_picture_refresh_due(struct ledstrip_picture *picture)
{
	return test_bit(LEDSTRIP_PICTURE_REFRESH, &picture->pending) ||
	       (picture->refresh_ms && test_bit(LEDSTRIP_PICTURE_RESTART, &picture->pending));
}

static void ledstrip_picture_work(struct work_struct *work)
{
	struct ledstrip_picture *picture = container_of(work, struct ledstrip_picture, work);
	unsigned int status = ledstrip_sender_status(&picture->sender);
	bool must_switch;

	/* A chip that needs refreshing cannot wait any longer for the rest of its group. */
	if (ledstrip_picture_refresh_due(picture) &&
	    status & LEDSTRIP_SENDER_GATED && status & LEDSTRIP_SENDER_AT_GATE)
		ledstrip_sender_open_gate(&picture->sender);

	mutex_lock(&picture->lock);
	status = ledstrip_sender_status(&picture->sender);
	if (status & LEDSTRIP_SENDER_EMPTY && !(status & LEDSTRIP_SENDER_GATED)) {
		ledstrip_picture_load(picture, NULL);
		ledstrip_picture_send(picture);
	}
	must_switch = picture->running && picture->wants_power != picture->supply->enabled;
	mutex_unlock(&picture->lock);

	if (must_switch)
		ledstrip_picture_switch_supply(picture);
}

static void ledstrip_picture_read(struct ledstrip_display *display, u8 *data, u32 offset,
				  u32 length)
{
	ledstrip_state_read(&to_ledstrip_picture(display)->state, data, offset, length);
}

static void ledstrip_picture_get_pixels(struct ledstrip_display *display, struct ledstrip_span span,
					struct ledstrip_pixels to, bool skip_triggered)
{
	ledstrip_state_get(&to_ledstrip_picture(display)->state, span, to, skip_triggered);
}

static void ledstrip_picture_write(struct ledstrip_display *display, const u8 *data, u32 offset,
				   u32 length)
{
	struct ledstrip_picture *picture = to_ledstrip_picture(display);

	/* The lock keeps this from coming between a stream's frame and its levels. */
	mutex_lock(&picture->lock);
	ledstrip_state_write(&picture->state, data, offset, length);
	mutex_unlock(&picture->lock);
	ledstrip_picture_kick(picture);
}

/* Earlier writes are loaded first. Otherwise one hold after another would show nothing. */
static void ledstrip_picture_hold(struct ledstrip_display *display)
{
	struct ledstrip_picture *picture = to_ledstrip_picture(display);

	mutex_lock(&picture->lock);
	ledstrip_picture_load(picture, NULL);
	picture->holds++;
	if (picture->render.reach)
		ledstrip_picture_kick(picture);
	mutex_unlock(&picture->lock);
}

static void ledstrip_picture_release(struct ledstrip_display *display)
{
	struct ledstrip_picture *picture = to_ledstrip_picture(display);

	mutex_lock(&picture->lock);
	picture->holds--;

	/* Load even if another hold remains, or overlapping holds could freeze the strip. */
	if (picture->holds && picture->running && !picture->stream_pending)
		ledstrip_picture_update(picture);
	mutex_unlock(&picture->lock);
	ledstrip_picture_kick(picture);
}

static bool ledstrip_picture_has_room(struct ledstrip_display *display)
{
	struct ledstrip_picture *picture = to_ledstrip_picture(display);

	return READ_ONCE(picture->running) && !READ_ONCE(picture->stream_pending) &&
	       ledstrip_sender_has_room(&picture->sender);
}

static int ledstrip_picture_push(struct ledstrip_display *display,
				 const struct ledstrip_update *frame)
{
	struct ledstrip_picture *picture = to_ledstrip_picture(display);
	int ret = 0;

	mutex_lock(&picture->lock);
	if (frame->merge && !display->gone) {
		ledstrip_state_update(&picture->state, frame);
		ledstrip_picture_kick(picture);
	} else if (ledstrip_picture_has_room(display)) {
		ledstrip_picture_load(picture, frame);
		ledstrip_picture_send(picture);
	} else {
		ret = display->gone ? -ENODEV : -EAGAIN;
	}
	mutex_unlock(&picture->lock);

	return ret;
}

static int ledstrip_picture_sync(struct ledstrip_display *display, ktime_t since)
{
	struct ledstrip_picture *picture = to_ledstrip_picture(display);

	return ledstrip_sender_sync(&picture->sender, ledstrip_state_serial(&picture->state),
				    since);
}

/* Shows a change of settings. */
static void ledstrip_picture_redraw(struct ledstrip_picture *picture)
{
	if (picture->running)
		ledstrip_picture_measure(picture);
	ledstrip_state_touch_all(&picture->state);
	ledstrip_picture_kick(picture);
}

static void ledstrip_picture_set_limit(struct ledstrip_display *display, u32 limit_ua)
{
	struct ledstrip_picture *picture = to_ledstrip_picture(display);

	mutex_lock(&picture->lock);
	WRITE_ONCE(display->limit_ua, limit_ua);
	ledstrip_picture_redraw(picture);
	mutex_unlock(&picture->lock);
}

/* On a failing bus the levels may not have arrived, so this is the most that it may draw. */
static u64 ledstrip_picture_draw_ua(struct ledstrip_display *display)
{
	struct ledstrip_picture *picture = to_ledstrip_picture(display);
	u64 ua;

	mutex_lock(&picture->lock);
	ua = ledstrip_account_held_ua(&picture->account);
	if (!(ledstrip_sender_status(&picture->sender) & LEDSTRIP_SENDER_FAILING))
		ua = min(ua, ledstrip_render_draw_ua(&picture->render));
	mutex_unlock(&picture->lock);

	return ledstrip_picture_has_power(picture) ? ua : 0;
}

static const struct ledstrip_frame_ops ledstrip_picture_ops = {
	.read = ledstrip_picture_read,
	.get = ledstrip_picture_get_pixels,
	.write = ledstrip_picture_write,
	.hold = ledstrip_picture_hold,
	.release = ledstrip_picture_release,
	.push = ledstrip_picture_push,
	.has_room = ledstrip_picture_has_room,
	.sync = ledstrip_picture_sync,
	.set_limit = ledstrip_picture_set_limit,
	.draw_ua = ledstrip_picture_draw_ua,
};

struct ledstrip_settings ledstrip_picture_settings(struct ledstrip_picture *picture)
{
	struct ledstrip_settings settings;

	mutex_lock(&picture->lock);
	settings = picture->render.color.settings;
	mutex_unlock(&picture->lock);

	return settings;
}

/* Sets the member of struct ledstrip_settings at @offset to @value, and shows the result. */
int ledstrip_picture_configure(struct ledstrip_picture *picture, size_t offset, const void *value,
			       size_t size)
{
	struct ledstrip_settings settings;
	int ret;

	mutex_lock(&picture->lock);
	settings = picture->render.color.settings;
	memcpy((void *)&settings + offset, value, size);
	ret = ledstrip_render_configure(&picture->render, &settings);
	ledstrip_picture_redraw(picture);
	mutex_unlock(&picture->lock);

	return ret;
}

/* Starts or resumes with a whole frame. The picture switches the supply until it stops. */
void ledstrip_picture_start(struct ledstrip_picture *picture)
{
	mutex_lock(&picture->lock);
	WRITE_ONCE(picture->running, true);
	set_bit(LEDSTRIP_PICTURE_RESTART, &picture->pending);
	picture->off_at = 0;
	ledstrip_state_touch_all(&picture->state);
	if (!picture->stream_pending)
		ledstrip_picture_update(picture);
	ledstrip_picture_send(picture);
	mutex_unlock(&picture->lock);

	ledstrip_picture_kick(picture);
	wake_up_all(&picture->display.wait);
}

/* Sends the levels of a stopped picture, and waits for them. Returns false if the bus is stuck. */
static bool ledstrip_picture_flush(struct ledstrip_picture *picture)
{
	bool sent;

	mutex_lock(&picture->lock);
	sent = ledstrip_picture_try_send(picture);
	mutex_unlock(&picture->lock);

	if (!sent) {
		ledstrip_picture_switch_supply(picture);
		ledstrip_supply_wait(picture->supply);

		mutex_lock(&picture->lock);
		ledstrip_picture_try_send(picture);
		ledstrip_picture_drop(picture);
		mutex_unlock(&picture->lock);
	}

	return ledstrip_sender_drain(&picture->sender);
}

/* Sends what is queued, and then black if @blank or else any change still unsent. */
void ledstrip_picture_stop(struct ledstrip_picture *picture, bool blank)
{
	bool was_running;

	mutex_lock(&picture->lock);
	was_running = picture->running;
	WRITE_ONCE(picture->running, false);
	mutex_unlock(&picture->lock);
	if (!was_running)
		return;

	/* From here on, only this function sends frames and switches the supply. */
	cancel_work_sync(&picture->work);
	if (!ledstrip_sender_drain(&picture->sender) ||
	    (READ_ONCE(picture->stream_pending) && !ledstrip_picture_flush(picture)))
		return;

	/* The budget is not told that the need has gone, or other strips would get brighter. */
	mutex_lock(&picture->lock);
	if (blank) {
		ledstrip_render_blank(&picture->render);
		picture->need_ua = picture->display.idle_ua;
	} else {
		ledstrip_picture_update(picture);
	}
	mutex_unlock(&picture->lock);
	ledstrip_picture_flush(picture);
}

/* Call after stopping, once nothing but an open stream can reach the picture. */
void ledstrip_picture_close(struct ledstrip_picture *picture)
{
	mutex_lock(&picture->lock);
	WRITE_ONCE(picture->display.gone, true);
	mutex_unlock(&picture->lock);

	ledstrip_sender_close(&picture->sender);
	hrtimer_cancel(&picture->refresh);
	hrtimer_cancel(&picture->timer);
}

/*
 * Call on a zeroed @picture, and free it even if this fails. A reference to
 * @owner must keep the picture and @bus in memory.
 */
int ledstrip_picture_init(struct ledstrip_picture *picture,
			  const struct ledstrip_picture_config *config, struct ledstrip_bus *bus,
			  struct ledstrip_supply *supply, struct device *owner)
{
	u32 pixels = config->layout.pixels, count = bus->config.skip + bus->config.pixels;
	struct ledstrip_display *display = &picture->display;
	int ret;

	ledstrip_display_init(display, &ledstrip_picture_ops, config->limit_ua);
	picture->client = (struct ledstrip_sender_client){
		.owner = owner,
		.wait = &display->wait,
		.changed = ledstrip_picture_sender_changed,
		.latched = ledstrip_picture_latched,
	};
	picture->refresh_ms = config->refresh_ms;
	picture->off_delay_ms = config->off_delay_ms;
	picture->chip = bus->config.chip;
	picture->supply = supply;
	picture->wants_power = true;
	INIT_WORK(&picture->work, ledstrip_picture_work);
	ledstrip_hrtimer_setup(&picture->refresh, ledstrip_picture_refresh);
	ledstrip_hrtimer_setup(&picture->timer, ledstrip_picture_timer);
	mutex_init(&picture->lock);

	ret = ledstrip_state_init(&picture->state, pixels, bus->config.channels) ?:
	      ledstrip_render_init(&picture->render, bus, &config->layout) ?:
	      ledstrip_sender_init(&picture->sender, bus, &picture->client,
				   ledstrip_encoder_frame_bytes(&bus->encoder, count),
				   ledstrip_encoder_resync_bytes(&bus->encoder, count));
	if (ret)
		return ret;

	display->pixels = pixels;
	display->channels = bus->config.channels;
	display->frame_us = picture->render.frame_us;
	display->idle_ua = picture->render.current_model.idle_ua;
	picture->account = (struct ledstrip_account){
		.notify = ledstrip_picture_share_changed,
		.frame_us = display->frame_us,
		.idle_ua = display->idle_ua,
		.need_ua = display->idle_ua,
	};
	ledstrip_supply_listen(supply, ledstrip_picture_supply_changed, picture);

	return 0;
}

void ledstrip_picture_free(struct ledstrip_picture *picture)
{
	/* The supply can queue the work until it is put, which is after closing. */
	if (picture->supply)
		cancel_work_sync(&picture->work);

	ledstrip_sender_free(&picture->sender);
	ledstrip_render_free(&picture->render);
	ledstrip_state_free(&picture->state);
}
