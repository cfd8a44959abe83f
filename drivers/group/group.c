// SPDX-License-Identifier: GPL-2.0-only
/*
 * Several strips as one picture.
 *
 * A write to it leads the members until a round has started them together. With
 * a limit it leads them all the time, so that every change passes through a
 * round, whichever way it came.
 */

#include "../wire/work.h"
#include "group.h"

/* A stuck member sends no completion, so one that is awaited is looked at this often. */
#define LEDSTRIP_JOINT_WATCH_MS	500

static struct ledstrip_joint *to_ledstrip_joint(struct ledstrip_display *display)
{
	return container_of(display, struct ledstrip_joint, display);
}

static struct ledstrip_display *ledstrip_joint_display(struct ledstrip_joint *joint, unsigned int i)
{
	return &joint->members[i].picture->display;
}

static void ledstrip_joint_kick(struct ledstrip_joint *joint)
{
	mod_delayed_work(ledstrip_wq, &joint->work, 0);
}

/* A dead, stuck or stopped bus catches up by itself, and must not hold up the others. */
static bool ledstrip_member_failed(const struct ledstrip_member *member, unsigned int status)
{
	return status & LEDSTRIP_SENDER_DEAD || !READ_ONCE(member->picture->running);
}

static bool ledstrip_joint_settled(struct ledstrip_joint *joint)
{
	unsigned int i, status;

	for (i = 0; i < joint->count; i++) {
		status = ledstrip_sender_status(&joint->members[i].picture->sender);
		if (!(status & LEDSTRIP_SENDER_AT_GATE) &&
		    !ledstrip_member_failed(&joint->members[i], status))
			return false;
	}

	return true;
}

/* Brings a settled member's account up to what it shows, and to what it wants to. */
static void ledstrip_joint_meter(struct ledstrip_joint *joint, unsigned int i)
{
	struct ledstrip_account *account = &joint->accounts[i];
	struct ledstrip_member *member = &joint->members[i];
	struct ledstrip_display *display = &member->picture->display;
	unsigned int status = ledstrip_sender_status(&member->picture->sender);

	if (!joint->metered) {
		member->sent_ua = display->ops->draw_ua(display);
		account->peak_ua = member->sent_ua;
	}

	/* A bus that has just recovered may still be sending an older, brighter frame. */
	account->unsure = status & LEDSTRIP_SENDER_FAILING || !(status & LEDSTRIP_SENDER_AT_GATE) ||
			  ledstrip_member_failed(member, status);
	if (!account->unsure)
		account->peak_ua = member->sent_ua;

	/* With new offers, a member that kept fading would keep the others waiting. */
	if (joint->dimming && !ledstrip_account_falls(account))
		return;

	member->offer = ledstrip_picture_offer(member->picture, true);
	account->idle_ua = member->offer.idle_ua;
	account->need_ua = member->offer.need_ua;
}

/* Stages every member within the limit, or first only those that make room for the rest. */
static void ledstrip_joint_stage_limited(struct ledstrip_joint *joint)
{
	unsigned int i;

	for (i = 0; i < joint->count; i++)
		ledstrip_joint_meter(joint, i);
	joint->metered = true;
	joint->dimming = ledstrip_budget_share(joint->accounts, joint->count,
					       joint->display.limit_ua);

	for (i = 0; i < joint->count; i++) {
		struct ledstrip_account *account = &joint->accounts[i];
		struct ledstrip_member *member = &joint->members[i];

		if ((!joint->dimming || ledstrip_account_falls(account)) &&
		    ledstrip_picture_stage(member->picture, &member->offer, account->share_ua)) {
			member->sent_ua = account->share_ua;
			account->peak_ua = max(account->peak_ua, member->sent_ua);
		}
	}
}

static void ledstrip_joint_stage_freely(struct ledstrip_joint *joint)
{
	unsigned int i;

	joint->metered = false;
	joint->dimming = false;
	for (i = 0; i < joint->count; i++) {
		struct ledstrip_picture *picture = joint->members[i].picture;

		/* A stream's frame is usually staged already. */
		if (!joint->staged)
			ledstrip_picture_offer(picture, false);
		if (!joint->staged || READ_ONCE(picture->stream_pending))
			ledstrip_picture_stage(picture, NULL, 0);
	}
}

static void ledstrip_joint_round(struct ledstrip_joint *joint)
{
	bool limited = joint->display.limit_ua, was_dimming = joint->dimming;
	unsigned int i;

	/* All encoding comes first, so that nothing slow lies between the starts. */
	if (limited)
		ledstrip_joint_stage_limited(joint);
	else
		ledstrip_joint_stage_freely(joint);
	for (i = 0; i < joint->count; i++)
		ledstrip_sender_open_gate(&joint->members[i].picture->sender);

	if (!joint->dimming) {
		joint->written &= joint->staged;
		WRITE_ONCE(joint->staged, false);
	}
	for (i = 0; i < joint->count; i++)
		ledstrip_picture_lead(joint->members[i].picture, limited || joint->written);

	/* If nothing was started, no completion would bring this back. */
	if (joint->written || joint->dimming || was_dimming)
		ledstrip_joint_kick(joint);
}

/* A member's own stream may have a frame waiting, which the next one here would replace. */
static bool ledstrip_joint_has_room(struct ledstrip_display *display)
{
	struct ledstrip_joint *joint = to_ledstrip_joint(display);
	struct ledstrip_member *member;

	for (member = joint->members; member != joint->members + joint->count; member++)
		if (READ_ONCE(member->picture->stream_pending) &&
		    !ledstrip_member_failed(member,
					    ledstrip_sender_status(&member->picture->sender)))
			return false;

	return !READ_ONCE(joint->staged);
}

static void ledstrip_joint_work(struct work_struct *work)
{
	struct ledstrip_joint *joint = container_of(work, struct ledstrip_joint, work.work);
	bool due, room;

	mutex_lock(&joint->lock);
	if (joint->display.gone)
		goto unlock;

	due = joint->staged || joint->written || joint->display.limit_ua;
	if (due && ledstrip_joint_settled(joint)) {
		ledstrip_joint_round(joint);
		due = false;
	}

	room = ledstrip_joint_has_room(&joint->display);
	if (room)
		wake_up_all(&joint->display.wait);
	if (due || !room)
		queue_delayed_work(ledstrip_wq, &joint->work,
				   msecs_to_jiffies(LEDSTRIP_JOINT_WATCH_MS));
unlock:
	mutex_unlock(&joint->lock);
}

/* Cuts the part that belongs to @member off the front of a range, and returns its length. */
static u32 ledstrip_joint_cut(struct ledstrip_display *member, u32 *offset, u32 *length, u32 *start)
{
	u32 size = ledstrip_display_size(member), count;

	*start = min(*offset, size);
	count = min(*length, size - *start);
	*offset -= *start;
	*length -= count;

	return count;
}

static void ledstrip_joint_read(struct ledstrip_display *display, u8 *data, u32 offset, u32 length)
{
	struct ledstrip_joint *joint = to_ledstrip_joint(display);
	u32 start, count, i;

	mutex_lock(&joint->lock);
	for (i = 0; i < joint->count; i++, data += count) {
		struct ledstrip_display *member = ledstrip_joint_display(joint, i);

		count = ledstrip_joint_cut(member, &offset, &length, &start);
		member->ops->read(member, data, start, count);
	}
	mutex_unlock(&joint->lock);
}

static void ledstrip_joint_scatter(struct ledstrip_joint *joint, const u8 *data, u32 offset,
				   u32 length, bool streamed)
{
	u32 start, count, i;

	for (i = 0; i < joint->count; i++, data += count) {
		count = ledstrip_joint_cut(ledstrip_joint_display(joint, i), &offset, &length,
					   &start);
		ledstrip_picture_gather(joint->members[i].picture, data, start, count, streamed);
	}
}

/* Has the members started together with what they now hold, and unlocks. */
static void ledstrip_joint_show(struct ledstrip_joint *joint)
{
	joint->written = true;
	mutex_unlock(&joint->lock);
	ledstrip_joint_kick(joint);
}

static void ledstrip_joint_write(struct ledstrip_display *display, const u8 *data, u32 offset,
				 u32 length)
{
	struct ledstrip_joint *joint = to_ledstrip_joint(display);

	mutex_lock(&joint->lock);
	ledstrip_joint_scatter(joint, data, offset, length, false);
	ledstrip_joint_show(joint);
}

static void ledstrip_joint_hold(struct ledstrip_display *display)
{
	struct ledstrip_joint *joint = to_ledstrip_joint(display);
	unsigned int i;

	mutex_lock(&joint->lock);
	for (i = 0; i < joint->count; i++)
		ledstrip_joint_display(joint, i)->ops->hold(ledstrip_joint_display(joint, i));
	mutex_unlock(&joint->lock);
}

static void ledstrip_joint_release(struct ledstrip_display *display)
{
	struct ledstrip_joint *joint = to_ledstrip_joint(display);
	unsigned int i;

	mutex_lock(&joint->lock);
	for (i = 0; i < joint->count; i++) {
		ledstrip_picture_lead(joint->members[i].picture, true);
		ledstrip_joint_display(joint, i)->ops->release(ledstrip_joint_display(joint, i));
	}
	ledstrip_joint_show(joint);
}

static int ledstrip_joint_push(struct ledstrip_display *display, const u8 *frame)
{
	struct ledstrip_joint *joint = to_ledstrip_joint(display);
	int ret = 0;

	mutex_lock(&joint->lock);
	if (display->gone || !ledstrip_joint_has_room(display)) {
		ret = display->gone ? -ENODEV : -EAGAIN;
		goto unlock;
	}

	ledstrip_joint_scatter(joint, frame, 0, ledstrip_display_size(display), true);
	joint->written = false;
	WRITE_ONCE(joint->staged, true);

	/* A round that is half done was worked out for the frame before. */
	joint->dimming = false;
	if (!display->limit_ua)
		ledstrip_joint_stage_freely(joint);

	/* The work's priority keeps other tasks from coming between the starts. */
	ledstrip_joint_kick(joint);
unlock:
	mutex_unlock(&joint->lock);

	return ret;
}

static int ledstrip_joint_sync(struct ledstrip_display *display, ktime_t since)
{
	struct ledstrip_joint *joint = to_ledstrip_joint(display);
	int ret, first_error = 0;
	unsigned int i;

	for (i = 0; i < joint->count; i++) {
		struct ledstrip_display *member = ledstrip_joint_display(joint, i);

		ret = member->ops->sync(member, since);
		if (ret == -ERESTARTSYS)
			return ret;
		first_error = first_error ?: ret;
	}

	return first_error;
}

static void ledstrip_joint_set_limit(struct ledstrip_display *display, u32 limit_ua)
{
	struct ledstrip_joint *joint = to_ledstrip_joint(display);

	mutex_lock(&joint->lock);
	WRITE_ONCE(display->limit_ua, limit_ua);
	ledstrip_joint_scatter(joint, NULL, 0, 0, false);
	ledstrip_joint_show(joint);
}

static u64 ledstrip_joint_draw_ua(struct ledstrip_display *display)
{
	struct ledstrip_joint *joint = to_ledstrip_joint(display);
	unsigned int i;
	u64 ua = 0;

	mutex_lock(&joint->lock);
	for (i = 0; i < joint->count; i++) {
		struct ledstrip_display *member = ledstrip_joint_display(joint, i);

		ua += member->ops->draw_ua(member);
	}
	mutex_unlock(&joint->lock);

	return ua;
}

static const struct ledstrip_frame_ops ledstrip_joint_ops = {
	.read = ledstrip_joint_read,
	.write = ledstrip_joint_write,
	.hold = ledstrip_joint_hold,
	.release = ledstrip_joint_release,
	.push = ledstrip_joint_push,
	.has_room = ledstrip_joint_has_room,
	.sync = ledstrip_joint_sync,
	.set_limit = ledstrip_joint_set_limit,
	.draw_ua = ledstrip_joint_draw_ua,
};

/* Call on a zeroed @joint. Then add the members, start it, and in the end close it. */
void ledstrip_joint_init(struct ledstrip_joint *joint, u8 channels, u32 max_ua)
{
	ledstrip_display_init(&joint->display, &ledstrip_joint_ops, 0, channels, max_ua);
	joint->display.limit_ua = 0;
	INIT_DELAYED_WORK(&joint->work, ledstrip_joint_work);
	mutex_init(&joint->lock);
}

/* Appends @picture, unless it is in a joint picture already. */
bool ledstrip_joint_add(struct ledstrip_joint *joint, struct ledstrip_picture *picture)
{
	bool joined;

	mutex_lock(&joint->lock);
	joined = ledstrip_picture_join(picture, &joint->work);
	if (joined) {
		joint->members[joint->count++].picture = picture;
		joint->display.pixels += picture->display.pixels;
	}
	mutex_unlock(&joint->lock);

	return joined;
}

void ledstrip_joint_start(struct ledstrip_joint *joint)
{
	unsigned int i;

	if (joint->display.max_ua)
		ledstrip_joint_set_limit(&joint->display, joint->display.max_ua);
	else
		for (i = 0; i < joint->count; i++)
			ledstrip_picture_lead(joint->members[i].picture, false);
}

/* Returns what the members may still draw beyond @share_ua, because their buses fail. */
static u64 ledstrip_joint_dismiss_greater(struct ledstrip_joint *joint, u32 share_ua)
{
	u64 excess_ua = 0;
	unsigned int i;

	for (i = 0; i < joint->count; i++) {
		struct ledstrip_picture *picture = joint->members[i].picture;

		if (joint->accounts[i].peak_ua <= share_ua)
			continue;

		ledstrip_picture_leave(picture, share_ua);
		if (ledstrip_sender_status(&picture->sender) &
		    (LEDSTRIP_SENDER_FAILING | LEDSTRIP_SENDER_DEAD))
			excess_ua += joint->accounts[i].peak_ua - share_ua;
	}

	return excess_ua;
}

/* Leaves each member with a limit of @share_ua at most, or with none if that is 0. */
void ledstrip_joint_close(struct ledstrip_joint *joint, u32 share_ua)
{
	struct ledstrip_display *display = &joint->display;
	u64 excess_ua, left_ua;
	unsigned int i;

	mutex_lock(&joint->lock);
	WRITE_ONCE(display->gone, true);

	/* Those that must give up current go first, and the rest take only what is given up. */
	excess_ua = ledstrip_joint_dismiss_greater(joint, share_ua);
	left_ua = share_ua > excess_ua ? share_ua - excess_ua : min(share_ua, 1U);
	for (i = 0; i < joint->count; i++)
		if (joint->accounts[i].peak_ua <= share_ua)
			ledstrip_picture_leave(joint->members[i].picture,
					       max(left_ua, joint->accounts[i].peak_ua));
	mutex_unlock(&joint->lock);

	cancel_delayed_work_sync(&joint->work);
	wake_up_all(&display->wait);
}
