// SPDX-License-Identifier: GPL-2.0-only
/*
 * Deciding when a strip's picture goes to the wire:
 *
 *   state --- prepare ---> levels --- send ---> the sender's slots
 *
 * Every write goes into the state at once. Plain writes are prepared and sent
 * only when the sender is empty, so all that arrive during a transfer merge into
 * the next. A stream's frame is sent by its writer, into the free slot.
 */

#include <linux/delay.h>

#include "../compat.h"
#include "../wire/work.h"
#include "picture.h"

/* For a relay to stop bouncing and the chips to start, after the regulator's own delay. */
#define LEDSTRIP_SETTLE_MS	50

enum {
	LEDSTRIP_PICTURE_STALE,		/* There may be something to send. */
	LEDSTRIP_PICTURE_RESEND,	/* Every pixel is to be sent, changed or not. */
};

enum ledstrip_frame_kind {
	LEDSTRIP_FRAME_PLAIN,
	LEDSTRIP_FRAME_STREAMED,
	LEDSTRIP_FRAME_GATED,
};

static void ledstrip_picture_tell_leader(struct ledstrip_picture *picture)
{
	unsigned long flags;

	if (!READ_ONCE(picture->leader))
		return;

	spin_lock_irqsave(&picture->leader_lock, flags);
	if (picture->leader)
		mod_delayed_work(ledstrip_wq, picture->leader, 0);
	spin_unlock_irqrestore(&picture->leader_lock, flags);
}

/* Call after a change, in any context. */
void ledstrip_picture_kick(struct ledstrip_picture *picture)
{
	unsigned int status;

	/*
	 * The change comes before the flag, for ledstrip_picture_update(). The
	 * sender's lock orders the flag against ledstrip_picture_sender_changed().
	 */
	smp_mb__before_atomic();
	set_bit(LEDSTRIP_PICTURE_STALE, &picture->pending);
	status = ledstrip_sender_status(&picture->sender);

	if (READ_ONCE(picture->led))
		ledstrip_picture_tell_leader(picture);
	else if (status & LEDSTRIP_SENDER_EMPTY && READ_ONCE(picture->running))
		queue_work(ledstrip_wq, &picture->work);
}

static void ledstrip_picture_sender_changed(struct ledstrip_sender_client *client, bool empty,
					    bool lost)
{
	struct ledstrip_picture *picture = container_of(client, struct ledstrip_picture, client);

	if (lost)
		set_bit(LEDSTRIP_PICTURE_RESEND, &picture->pending);
	if (empty && READ_ONCE(picture->pending) && !READ_ONCE(picture->led))
		queue_work(ledstrip_wq, &picture->work);
	ledstrip_picture_tell_leader(picture);
}

static enum hrtimer_restart ledstrip_picture_repeat(struct hrtimer *timer)
{
	struct ledstrip_picture *picture = container_of(timer, struct ledstrip_picture, repeat);

	set_bit(LEDSTRIP_PICTURE_RESEND, &picture->pending);
	ledstrip_picture_kick(picture);

	return HRTIMER_NORESTART;
}

/* Brings the levels up to the state, whatever would keep them as they are. */
static void ledstrip_picture_update(struct ledstrip_picture *picture)
{
	struct ledstrip_span span;

	lockdep_assert_held(&picture->lock);

	clear_bit(LEDSTRIP_PICTURE_STALE, &picture->pending);
	smp_mb__after_atomic();	/* Pairs with ledstrip_picture_kick(). */
	span = ledstrip_state_take(&picture->state, &picture->serial);
	ledstrip_render_update(&picture->render, picture->state.copy, span);
}

static void ledstrip_picture_prepare(struct ledstrip_picture *picture)
{
	/* Ending the last hold kicks the picture again. */
	if (picture->holds && !picture->stream_pending)
		clear_bit(LEDSTRIP_PICTURE_STALE, &picture->pending);
	else if (!picture->stream_pending)
		ledstrip_picture_update(picture);
}

static void ledstrip_picture_power_off(struct work_struct *work)
{
	struct ledstrip_picture *picture = container_of(work, struct ledstrip_picture,
							power_off.work);
	s64 left_ms;

	mutex_lock(&picture->lock);
	left_ms = ktime_ms_delta(picture->off_at, ktime_get());
	if (picture->running && picture->off_at) {
		if (left_ms > 0)
			queue_delayed_work(ledstrip_wq, &picture->power_off,
					   msecs_to_jiffies(left_ms));
		else if (ledstrip_sender_drain(&picture->sender))
			ledstrip_supply_set(picture->supply, false);
	}
	mutex_unlock(&picture->lock);
}

/* Takes nothing about the strip for granted, as it may just have got its power. */
static void ledstrip_picture_restart(struct ledstrip_picture *picture)
{
	if (picture->off_delay_ms)
		fsleep(LEDSTRIP_SETTLE_MS * USEC_PER_MSEC);
	if (picture->render.encoder->format->tail_syncs)
		ledstrip_sender_resync(&picture->sender);
	ledstrip_render_touch_all(&picture->render);
	picture->off_at = 0;
}

/* Sees to it that a lit frame has power. If the strip stays off, the frame is settled here. */
static bool ledstrip_picture_power_on(struct ledstrip_picture *picture)
{
	int ret = 0;

	if (picture->supply->on)
		return true;

	if (!ledstrip_render_is_black(&picture->render))
		ret = ledstrip_supply_set(picture->supply, true);
	if (picture->supply->on) {
		ledstrip_picture_restart(picture);
		return true;
	}

	ledstrip_render_discard(&picture->render);
	ledstrip_sender_skip(&picture->sender, picture->serial, ret);

	return false;
}

/* Sets the timers by the frame just queued. */
static void ledstrip_picture_plan(struct ledstrip_picture *picture)
{
	struct ledstrip_render *render = &picture->render;
	ktime_t frame = (ktime_t)render->frame_us * NSEC_PER_USEC;

	/* Short frames do not count, or a blinking pixel would keep the rest stale. */
	if (render->fractions)
		hrtimer_start(&picture->repeat, LEDSTRIP_DITHER_FRAME_US * NSEC_PER_USEC,
			      HRTIMER_MODE_REL);
	else if (render->whole && picture->refresh_ms)
		hrtimer_start(&picture->repeat, ktime_add_ms(frame, picture->refresh_ms),
			      HRTIMER_MODE_REL);

	if (!ledstrip_render_is_black(render)) {
		picture->off_at = 0;
	} else if (picture->off_delay_ms && !picture->off_at) {
		picture->off_at = ktime_get() + ktime_add_ms(frame, picture->off_delay_ms);
		mod_delayed_work(ledstrip_wq, &picture->power_off,
				 msecs_to_jiffies(picture->off_delay_ms));
	}
}

/* Queues the levels, if the strip needs them. Returns false if there is no free slot. */
static bool ledstrip_picture_send(struct ledstrip_picture *picture, enum ledstrip_frame_kind kind)
{
	struct ledstrip_slot *slot = ledstrip_sender_get_slot(&picture->sender);
	u32 limit_ua = min_not_zero(picture->display.limit_ua, picture->share_ua);
	struct ledstrip_render *render = &picture->render;

	lockdep_assert_held(&picture->lock);

	if (!slot)
		return false;

	if (test_and_clear_bit(LEDSTRIP_PICTURE_RESEND, &picture->pending))
		ledstrip_render_touch_all(render);

	if (ledstrip_render_limit(render, limit_ua) && ledstrip_picture_power_on(picture)) {
		slot->length = ledstrip_render_encode(render, slot->buffer);
		slot->serial = picture->serial;
		slot->retry = kind != LEDSTRIP_FRAME_PLAIN || picture->stream_pending;
		slot->gated = kind == LEDSTRIP_FRAME_GATED;
		ledstrip_sender_queue(&picture->sender, slot);
		if (picture->running)
			ledstrip_picture_plan(picture);
	}

	/* What waited behind the stream's frame goes when the sender next reports. */
	if (picture->stream_pending) {
		WRITE_ONCE(picture->stream_pending, false);
		wake_up_all(&picture->display.wait);
		if (READ_ONCE(picture->pending))
			ledstrip_picture_kick(picture);
	}

	return true;
}

static void ledstrip_picture_flush(struct ledstrip_picture *picture)
{
	ledstrip_picture_send(picture, LEDSTRIP_FRAME_STREAMED);
	ledstrip_sender_drain(&picture->sender);
}

static void ledstrip_picture_work(struct work_struct *work)
{
	struct ledstrip_picture *picture = container_of(work, struct ledstrip_picture, work);

	mutex_lock(&picture->lock);
	if (picture->running && !picture->led &&
	    ledstrip_sender_status(&picture->sender) & LEDSTRIP_SENDER_EMPTY) {
		ledstrip_picture_prepare(picture);
		ledstrip_picture_send(picture, LEDSTRIP_FRAME_PLAIN);
	}
	mutex_unlock(&picture->lock);
}

static void ledstrip_picture_read(struct ledstrip_display *display, u8 *data, u32 offset,
				  u32 length)
{
	ledstrip_state_read(&to_ledstrip_picture(display)->state, data, offset, length);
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

/* What came before still goes out, or a writer who never pauses would show nothing. */
static void ledstrip_picture_hold(struct ledstrip_display *display)
{
	struct ledstrip_picture *picture = to_ledstrip_picture(display);

	mutex_lock(&picture->lock);
	if (picture->running)
		ledstrip_picture_prepare(picture);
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

	/* Two holders who took turns could otherwise keep the wire for ever. */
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

static int ledstrip_picture_push(struct ledstrip_display *display, const u8 *frame)
{
	struct ledstrip_picture *picture = to_ledstrip_picture(display);
	int ret = 0;

	mutex_lock(&picture->lock);
	if (!ledstrip_picture_has_room(display)) {
		ret = display->gone ? -ENODEV : -EAGAIN;
		goto unlock;
	}

	/* The frame replaces every byte that a hold was keeping back. */
	ledstrip_state_write(&picture->state, frame, 0, ledstrip_display_size(display));
	ledstrip_picture_update(picture);
	if (picture->led) {
		WRITE_ONCE(picture->stream_pending, true);
		ledstrip_picture_tell_leader(picture);
	} else {
		ledstrip_picture_send(picture, LEDSTRIP_FRAME_STREAMED);
	}
unlock:
	mutex_unlock(&picture->lock);

	return ret;
}

static int ledstrip_picture_sync(struct ledstrip_display *display, ktime_t since)
{
	struct ledstrip_picture *picture = to_ledstrip_picture(display);

	return ledstrip_sender_sync(&picture->sender, ledstrip_state_serial(&picture->state),
				    since);
}

/* Shows a change of settings, and unlocks. */
static void ledstrip_picture_redraw(struct ledstrip_picture *picture)
{
	ledstrip_state_touch_all(&picture->state);
	mutex_unlock(&picture->lock);
	ledstrip_picture_kick(picture);
}

static void ledstrip_picture_set_limit(struct ledstrip_display *display, u32 limit_ua)
{
	struct ledstrip_picture *picture = to_ledstrip_picture(display);

	mutex_lock(&picture->lock);
	WRITE_ONCE(display->limit_ua, limit_ua);
	ledstrip_picture_redraw(picture);
}

static u64 ledstrip_picture_draw_ua(struct ledstrip_display *display)
{
	struct ledstrip_picture *picture = to_ledstrip_picture(display);
	u64 ua;

	mutex_lock(&picture->lock);
	ua = picture->supply->on ? ledstrip_render_draw_ua(&picture->render) : 0;
	mutex_unlock(&picture->lock);

	return ua;
}

static const struct ledstrip_frame_ops ledstrip_picture_ops = {
	.read = ledstrip_picture_read,
	.write = ledstrip_picture_write,
	.hold = ledstrip_picture_hold,
	.release = ledstrip_picture_release,
	.push = ledstrip_picture_push,
	.has_room = ledstrip_picture_has_room,
	.sync = ledstrip_picture_sync,
	.set_limit = ledstrip_picture_set_limit,
	.draw_ua = ledstrip_picture_draw_ua,
};

/* Locks the picture and returns its settings, for ledstrip_picture_commit(). */
struct ledstrip_settings ledstrip_picture_edit(struct ledstrip_picture *picture)
{
	mutex_lock(&picture->lock);

	return picture->render.color.settings;
}

int ledstrip_picture_commit(struct ledstrip_picture *picture,
			    const struct ledstrip_settings *settings)
{
	int ret = ledstrip_render_configure(&picture->render, settings);

	ledstrip_picture_redraw(picture);

	return ret;
}

struct ledstrip_settings ledstrip_picture_settings(struct ledstrip_picture *picture)
{
	struct ledstrip_settings settings = ledstrip_picture_edit(picture);

	mutex_unlock(&picture->lock);

	return settings;
}

/* Makes @leader the one to tell of changes, unless the picture has one. */
bool ledstrip_picture_join(struct ledstrip_picture *picture, struct delayed_work *leader)
{
	bool joined;

	spin_lock_irq(&picture->leader_lock);
	joined = !picture->leader;
	if (joined)
		WRITE_ONCE(picture->leader, leader);
	spin_unlock_irq(&picture->leader_lock);

	return joined;
}

/* Gives the leader the say on frames; or takes it back, ends any share and sends what is left. */
void ledstrip_picture_lead(struct ledstrip_picture *picture, bool led)
{
	mutex_lock(&picture->lock);
	WRITE_ONCE(picture->led, led);

	/* Either this sees the flag of a kick, or that kick sees who leads. */
	smp_mb();
	if (!led && (picture->render.reach || picture->share_ua || READ_ONCE(picture->pending))) {
		picture->share_ua = 0;
		ledstrip_picture_kick(picture);
	}
	mutex_unlock(&picture->lock);
}

/* The picture sends by itself whatever the leader held, and is within @share_ua on return. */
void ledstrip_picture_leave(struct ledstrip_picture *picture, u32 share_ua)
{
	mutex_lock(&picture->lock);
	picture->share_ua = share_ua;
	WRITE_ONCE(picture->led, false);
	if (share_ua && picture->running && ledstrip_sender_drain(&picture->sender))
		ledstrip_picture_flush(picture);
	mutex_unlock(&picture->lock);

	spin_lock_irq(&picture->leader_lock);
	WRITE_ONCE(picture->leader, NULL);
	spin_unlock_irq(&picture->leader_lock);

	ledstrip_sender_open_gate(&picture->sender);
	ledstrip_picture_kick(picture);
}

/* Takes the leader's part of a frame, which may be empty, and is led until it has gone. */
void ledstrip_picture_gather(struct ledstrip_picture *picture, const u8 *data, u32 offset,
			     u32 length, bool streamed)
{
	mutex_lock(&picture->lock);
	WRITE_ONCE(picture->led, true);
	ledstrip_state_write(&picture->state, data, offset, length);
	if (streamed && picture->running) {
		ledstrip_picture_update(picture);
		WRITE_ONCE(picture->stream_pending, true);
	} else {
		ledstrip_state_touch_all(&picture->state);
		set_bit(LEDSTRIP_PICTURE_STALE, &picture->pending);
	}
	mutex_unlock(&picture->lock);
}

/* Prepares the levels for the leader, and if asked says what they would draw. */
struct ledstrip_offer ledstrip_picture_offer(struct ledstrip_picture *picture, bool with_need)
{
	struct ledstrip_offer offer = { .idle_ua = picture->render.current_model.idle_ua };

	mutex_lock(&picture->lock);
	if (picture->running)
		ledstrip_picture_prepare(picture);
	offer.serial = picture->serial;
	if (with_need) {
		offer.need_ua = ledstrip_render_need_ua(&picture->render);
		if (picture->display.limit_ua)
			offer.need_ua = clamp_t(u64, picture->display.limit_ua, offer.idle_ua,
						offer.need_ua);
	}
	mutex_unlock(&picture->lock);

	return offer;
}

/*
 * Queues the levels behind the sender's gate, within @share_ua. Returns false if
 * there is no room, or they are no longer those of @offer.
 */
bool ledstrip_picture_stage(struct ledstrip_picture *picture, const struct ledstrip_offer *offer,
			    u32 share_ua)
{
	bool staged = false, resting;
	unsigned int status;

	mutex_lock(&picture->lock);
	status = ledstrip_sender_status(&picture->sender);

	/* A supply that would not come on is tried again only after the sender's rest. */
	resting = !picture->supply->on && !(status & LEDSTRIP_SENDER_EMPTY);
	if (picture->running && !resting && !(status & LEDSTRIP_SENDER_GATED) &&
	    (!offer || offer->serial == picture->serial)) {
		picture->share_ua = share_ua;
		staged = ledstrip_picture_send(picture, LEDSTRIP_FRAME_GATED);
	}
	mutex_unlock(&picture->lock);

	return staged;
}

/* Starts or resumes with a whole frame. The supply is switched by the picture until it stops. */
void ledstrip_picture_start(struct ledstrip_picture *picture)
{
	mutex_lock(&picture->lock);
	WRITE_ONCE(picture->running, true);
	ledstrip_picture_restart(picture);
	ledstrip_state_touch_all(&picture->state);
	ledstrip_picture_update(picture);
	if (picture->led || !ledstrip_picture_send(picture, LEDSTRIP_FRAME_PLAIN))
		ledstrip_picture_kick(picture);
	mutex_unlock(&picture->lock);

	wake_up_all(&picture->display.wait);
}

/* Sends what is queued, and then black if @blank or else any change still unsent. */
void ledstrip_picture_stop(struct ledstrip_picture *picture, bool blank)
{
	mutex_lock(&picture->lock);
	if (!picture->running)
		goto unlock;

	WRITE_ONCE(picture->running, false);
	hrtimer_cancel(&picture->repeat);
	if (!ledstrip_sender_drain(&picture->sender))
		goto unlock;

	if (picture->stream_pending)
		ledstrip_picture_flush(picture);
	if (blank)
		ledstrip_render_blank(&picture->render);
	else
		ledstrip_picture_update(picture);
	ledstrip_picture_flush(picture);
unlock:
	mutex_unlock(&picture->lock);
}

/* Call after stopping, once nothing but an open stream can reach the picture. */
void ledstrip_picture_close(struct ledstrip_picture *picture)
{
	mutex_lock(&picture->lock);
	WRITE_ONCE(picture->display.gone, true);
	mutex_unlock(&picture->lock);

	ledstrip_sender_close(&picture->sender);
	cancel_work_sync(&picture->work);
	cancel_delayed_work_sync(&picture->power_off);
}

/*
 * Call on a zeroed @picture, and free it even if this fails. A reference to
 * @owner must keep the picture and @bus in memory.
 */
int ledstrip_picture_init(struct ledstrip_picture *picture,
			  const struct ledstrip_picture_config *config, struct ledstrip_bus *bus,
			  struct ledstrip_supply *supply, struct device *owner)
{
	u32 pixels = bus->config.pixels, count = bus->config.skip + pixels;

	ledstrip_display_init(&picture->display, &ledstrip_picture_ops, pixels,
			      bus->config.channels, config->limit_ua);
	picture->client = (struct ledstrip_sender_client){
		.owner = owner,
		.wait = &picture->display.wait,
		.changed = ledstrip_picture_sender_changed,
	};
	picture->share_ua = config->share_ua;
	picture->refresh_ms = config->refresh_ms;
	picture->off_delay_ms = config->off_delay_ms;
	picture->supply = supply;
	INIT_WORK(&picture->work, ledstrip_picture_work);
	ledstrip_hrtimer_setup(&picture->repeat, ledstrip_picture_repeat);
	INIT_DELAYED_WORK(&picture->power_off, ledstrip_picture_power_off);
	spin_lock_init(&picture->leader_lock);
	mutex_init(&picture->lock);

	return ledstrip_state_init(&picture->state, pixels, bus->config.channels) ?:
	       ledstrip_render_init(&picture->render, bus, &config->layout) ?:
	       ledstrip_sender_init(&picture->sender, bus, &picture->client,
				    ledstrip_encoder_frame_bytes(&bus->encoder, count),
				    ledstrip_encoder_resync_bytes(&bus->encoder, count));
}

void ledstrip_picture_free(struct ledstrip_picture *picture)
{
	ledstrip_sender_free(&picture->sender);
	ledstrip_render_free(&picture->render);
	ledstrip_state_free(&picture->state);
}
