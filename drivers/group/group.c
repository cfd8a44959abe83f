// SPDX-License-Identifier: GPL-2.0-only
/*
 * Several strips as one picture. The group splits each frame among its members,
 * and starts their buses together: it closes their senders' gates, has them queue
 * their parts, and opens the gates once every bus is free.
 */

#include "../wire/work.h"
#include "group.h"

/* A stuck member wakes nobody, so a group that is waiting looks at it this often. */
#define LEDSTRIP_GROUP_WATCH_MS	500

static struct ledstrip_display *ledstrip_group_member(struct ledstrip_group *group, unsigned int i)
{
	return &group->pictures[i]->display;
}

static unsigned int ledstrip_group_status(struct ledstrip_group *group, unsigned int i)
{
	return ledstrip_sender_status(&group->pictures[i]->sender);
}

static void ledstrip_group_kick(struct ledstrip_group *group)
{
	mod_delayed_work(ledstrip_wq, &group->work, 0);
}

static void ledstrip_group_watch(struct ledstrip_group *group)
{
	queue_delayed_work(ledstrip_wq, &group->work, msecs_to_jiffies(LEDSTRIP_GROUP_WATCH_MS));
}

static bool ledstrip_group_busy(struct ledstrip_group *group)
{
	return READ_ONCE(group->streamed) || READ_ONCE(group->written);
}

/* Called in any context, whenever a member's wait queue is woken. */
static int ledstrip_group_member_woke(struct wait_queue_entry *watch, unsigned int mode, int flags,
				      void *key)
{
	struct ledstrip_group *group = watch->private;

	if (wq_has_sleeper(&group->display.wait) || ledstrip_group_busy(group))
		ledstrip_group_kick(group);

	return 0;
}

/* Cuts the part that belongs to @member off the front of a range, and returns its length. */
static u32 ledstrip_group_cut(struct ledstrip_display *member, u32 *offset, u32 *length, u32 *start)
{
	u32 size = ledstrip_display_size(member), count;

	*start = min(*offset, size);
	count = min(*length, size - *start);
	*offset -= *start;
	*length -= count;

	return count;
}

/*
 * Cuts the part that belongs to @member off the front of @rest, whose pixels then count from
 * the next member. Returns @part, or NULL if the frame does not reach the member.
 */
static struct ledstrip_update *ledstrip_group_part(struct ledstrip_display *member,
						   struct ledstrip_update *rest,
						   struct ledstrip_update *part)
{
	u32 count;

	*part = *rest;
	part->span.first = min(rest->span.first, member->pixels);
	part->span.end = min(rest->span.end, member->pixels);
	count = part->span.end - part->span.first;

	rest->span.first -= part->span.first;
	rest->span.end -= part->span.end;
	if (rest->intensity)
		rest->intensity += count * member->channels;
	if (rest->brightness)
		rest->brightness += count;

	return count ? part : NULL;
}

/* A dead member is not waited for. It catches up by itself, and reports what it missed. */
static bool ledstrip_group_takes_frame(struct ledstrip_group *group, unsigned int i)
{
	return ledstrip_group_member(group, i)->ops->has_room(ledstrip_group_member(group, i)) ||
	       ledstrip_group_status(group, i) & LEDSTRIP_SENDER_DEAD;
}

/* Has every member queue its part of a stream's @frame, or its own picture if that is NULL. */
static int ledstrip_group_stage(struct ledstrip_group *group, const struct ledstrip_update *frame)
{
	struct ledstrip_update rest = frame ? *frame : (struct ledstrip_update){}, part;
	unsigned int i;
	int ret = 0;

	/* All take the frame or none does, whatever their own writers are doing. */
	for (i = 0; i < group->count; i++) {
		mutex_lock_nest_lock(&group->pictures[i]->lock, &group->lock);
		if (frame && !ledstrip_group_takes_frame(group, i))
			ret = -EAGAIN;
	}

	/* The budget must know what all of them need before any takes its share. */
	for (i = 0; i < group->count && !ret; i++) {
		ledstrip_picture_close_gate(group->pictures[i], group->display.frame_us);
		ledstrip_picture_load(group->pictures[i],
				      ledstrip_group_part(ledstrip_group_member(group, i), &rest,
							  &part));
	}

	for (i = 0; i < group->count; i++) {
		if (!ret)
			ledstrip_picture_send(group->pictures[i]);
		mutex_unlock(&group->pictures[i]->lock);
	}

	return ret;
}

/* Keeps a change that is about to be made from going out on one member before the others. */
static void ledstrip_group_close_gates(struct ledstrip_group *group)
{
	unsigned int i;

	WRITE_ONCE(group->written, true);
	for (i = 0; i < group->count; i++) {
		mutex_lock(&group->pictures[i]->lock);
		ledstrip_picture_close_gate(group->pictures[i], group->display.frame_us);
		mutex_unlock(&group->pictures[i]->lock);
	}
}

static void ledstrip_group_open_gates(struct ledstrip_group *group)
{
	unsigned int i;

	for (i = 0; i < group->count; i++)
		ledstrip_sender_open_gate(&group->pictures[i]->sender);
}

/* A member that has opened its own gate for a refresh may never be idle, so it is left out. */
static bool ledstrip_group_at_gates(struct ledstrip_group *group)
{
	unsigned int i, status;

	for (i = 0; i < group->count; i++) {
		status = ledstrip_group_status(group, i);
		if (status & LEDSTRIP_SENDER_GATED &&
		    !(status & (LEDSTRIP_SENDER_AT_GATE | LEDSTRIP_SENDER_DEAD)))
			return false;
	}

	return true;
}

/* Starts the stream's frame if there is one, and otherwise all that has been written. */
static void ledstrip_group_start(struct ledstrip_group *group)
{
	if (!group->streamed) {
		ledstrip_group_stage(group, NULL);
		WRITE_ONCE(group->written, false);
	}

	ledstrip_group_open_gates(group);
	WRITE_ONCE(group->streamed, false);

	if (group->written) {
		ledstrip_group_close_gates(group);
		ledstrip_group_kick(group);
	}
}

static void ledstrip_group_work(struct work_struct *work)
{
	struct ledstrip_group *group = container_of(work, struct ledstrip_group, work.work);

	mutex_lock(&group->lock);
	if (ledstrip_group_busy(group) && ledstrip_group_at_gates(group))
		ledstrip_group_start(group);
	if (ledstrip_group_busy(group))
		ledstrip_group_watch(group);
	if (!group->streamed)
		wake_up_all(&group->display.wait);
	mutex_unlock(&group->lock);
}

static void ledstrip_group_read(struct ledstrip_display *display, u8 *data, u32 offset, u32 length)
{
	struct ledstrip_group *group = to_ledstrip_group(display);
	u32 start, count, i;

	mutex_lock(&group->lock);
	for (i = 0; i < group->count; i++, data += count) {
		struct ledstrip_display *member = ledstrip_group_member(group, i);

		count = ledstrip_group_cut(member, &offset, &length, &start);
		member->ops->read(member, data, start, count);
	}
	mutex_unlock(&group->lock);
}

static void ledstrip_group_get(struct ledstrip_display *display, struct ledstrip_span span,
			       struct ledstrip_pixels to, bool skip_triggered)
{
	struct ledstrip_group *group = to_ledstrip_group(display);
	struct ledstrip_update rest = { .span = span }, part;
	unsigned int i;

	mutex_lock(&group->lock);
	for (i = 0; i < group->count; i++) {
		struct ledstrip_display *member = ledstrip_group_member(group, i);

		if (!ledstrip_group_part(member, &rest, &part))
			continue;

		member->ops->get(member, part.span, to, skip_triggered);
		to.intensity += (part.span.end - part.span.first) * member->channels;
		to.brightness += part.span.end - part.span.first;
	}
	mutex_unlock(&group->lock);
}

/* Every member gets a whole frame, even one that the write does not reach. */
static void ledstrip_group_write(struct ledstrip_display *display, const u8 *data, u32 offset,
				 u32 length)
{
	struct ledstrip_group *group = to_ledstrip_group(display);
	u32 start, count, i;

	mutex_lock(&group->lock);
	ledstrip_group_close_gates(group);
	for (i = 0; i < group->count; i++, data += count) {
		struct ledstrip_display *member = ledstrip_group_member(group, i);

		count = ledstrip_group_cut(member, &offset, &length, &start);
		ledstrip_state_touch_all(&group->pictures[i]->state);
		member->ops->write(member, data, start, count);
	}
	mutex_unlock(&group->lock);
	ledstrip_group_kick(group);
}

static void ledstrip_group_hold(struct ledstrip_display *display)
{
	struct ledstrip_group *group = to_ledstrip_group(display);
	unsigned int i;

	mutex_lock(&group->lock);
	for (i = 0; i < group->count; i++)
		ledstrip_group_member(group, i)->ops->hold(ledstrip_group_member(group, i));
	mutex_unlock(&group->lock);
}

static void ledstrip_group_release(struct ledstrip_display *display)
{
	struct ledstrip_group *group = to_ledstrip_group(display);
	unsigned int i;

	mutex_lock(&group->lock);
	ledstrip_group_close_gates(group);
	for (i = 0; i < group->count; i++)
		ledstrip_group_member(group, i)->ops->release(ledstrip_group_member(group, i));
	mutex_unlock(&group->lock);
	ledstrip_group_kick(group);
}

/* While a writer waits for the group, this keeps the group's place in each member's queue. */
static bool ledstrip_group_has_room(struct ledstrip_display *display)
{
	struct ledstrip_group *group = to_ledstrip_group(display);
	bool waiting = ledstrip_turns_waiting(display), room = true;
	unsigned int i;

	for (i = 0; i < group->count; i++) {
		if (!waiting)
			room &= ledstrip_group_takes_frame(group, i);
		else if (!ledstrip_turn_ask(&group->ports[i].turn))
			room &= !!(ledstrip_group_status(group, i) & LEDSTRIP_SENDER_DEAD);
	}

	if (READ_ONCE(group->streamed))
		return false;
	if (!room)
		ledstrip_group_watch(group);

	return room;
}

static void ledstrip_group_merge(struct ledstrip_group *group, struct ledstrip_update rest)
{
	struct ledstrip_update part;
	unsigned int i;

	ledstrip_group_close_gates(group);
	for (i = 0; i < group->count; i++) {
		struct ledstrip_display *member = ledstrip_group_member(group, i);

		if (ledstrip_group_part(member, &rest, &part))
			member->ops->push(member, &part);
	}
}

static int ledstrip_group_queue(struct ledstrip_group *group, const struct ledstrip_update *frame)
{
	unsigned int i;

	if (group->streamed || ledstrip_group_stage(group, frame))
		return -EAGAIN;

	WRITE_ONCE(group->written, false);
	WRITE_ONCE(group->streamed, true);
	for (i = 0; i < group->count; i++)
		ledstrip_turn_end(&group->ports[i].turn);

	return 0;
}

static int ledstrip_group_push(struct ledstrip_display *display,
			       const struct ledstrip_update *frame)
{
	struct ledstrip_group *group = to_ledstrip_group(display);
	int ret = 0;

	mutex_lock(&group->lock);
	if (display->gone)
		ret = -ENODEV;
	else if (frame->merge)
		ledstrip_group_merge(group, *frame);
	else
		ret = ledstrip_group_queue(group, frame);

	/* The work's priority keeps other tasks from coming between the starts. */
	if (!ret)
		ledstrip_group_kick(group);
	mutex_unlock(&group->lock);

	return ret;
}

static int ledstrip_group_sync(struct ledstrip_display *display, ktime_t since)
{
	struct ledstrip_group *group = to_ledstrip_group(display);
	int ret, first_error = 0;
	unsigned int i;

	for (i = 0; i < group->count; i++) {
		struct ledstrip_display *member = ledstrip_group_member(group, i);

		ret = member->ops->sync(member, since);
		if (ret == -ERESTARTSYS)
			return ret;
		first_error = first_error ?: ret;
	}

	return first_error;
}

static void ledstrip_group_set_limit(struct ledstrip_display *display, u32 limit_ua)
{
	struct ledstrip_group *group = to_ledstrip_group(display);
	unsigned int i;

	mutex_lock(&group->lock);
	ledstrip_group_close_gates(group);
	WRITE_ONCE(display->limit_ua, limit_ua);
	ledstrip_budget_set_limit(group->budget, limit_ua);

	/* This makes fsync wait for the frames that show the new limit. */
	for (i = 0; i < group->count; i++) {
		ledstrip_state_touch_all(&group->pictures[i]->state);
		ledstrip_picture_kick(group->pictures[i]);
	}
	mutex_unlock(&group->lock);
	ledstrip_group_kick(group);
}

static u64 ledstrip_group_draw_ua(struct ledstrip_display *display)
{
	struct ledstrip_group *group = to_ledstrip_group(display);
	unsigned int i;
	u64 ua = 0;

	for (i = 0; i < group->count; i++) {
		struct ledstrip_display *member = ledstrip_group_member(group, i);

		ua += member->ops->draw_ua(member);
	}

	return ua;
}

static const struct ledstrip_frame_ops ledstrip_group_ops = {
	.read = ledstrip_group_read,
	.get = ledstrip_group_get,
	.write = ledstrip_group_write,
	.hold = ledstrip_group_hold,
	.release = ledstrip_group_release,
	.push = ledstrip_group_push,
	.has_room = ledstrip_group_has_room,
	.sync = ledstrip_group_sync,
	.set_limit = ledstrip_group_set_limit,
	.draw_ua = ledstrip_group_draw_ua,
};

/* Call on a @group that is zeroed but for its @count pictures. Close it at unbind. */
void ledstrip_group_init(struct ledstrip_group *group, unsigned int count,
			 struct ledstrip_budget *budget, u32 max_ua)
{
	struct ledstrip_display *display = &group->display;
	unsigned int i;

	ledstrip_display_init(display, &ledstrip_group_ops, max_ua);
	display->limit_ua = READ_ONCE(budget->limit_ua);
	group->count = count;
	group->budget = budget;
	INIT_DELAYED_WORK(&group->work, ledstrip_group_work);
	mutex_init(&group->lock);

	for (i = 0; i < count; i++) {
		struct ledstrip_display *member = ledstrip_group_member(group, i);
		struct ledstrip_group_port *port = &group->ports[i];

		display->pixels += member->pixels;
		display->channels = member->channels;
		display->frame_us = max(display->frame_us, member->frame_us);
		display->idle_ua += member->idle_ua;

		ledstrip_turn_init(&port->turn, member);
		init_waitqueue_func_entry(&port->watch, ledstrip_group_member_woke);
		port->watch.private = group;
		add_wait_queue(&member->wait, &port->watch);
	}
}

/* The members send by themselves whatever the group had not started. */
void ledstrip_group_close(struct ledstrip_group *group)
{
	unsigned int i;

	mutex_lock(&group->lock);
	WRITE_ONCE(group->display.gone, true);
	WRITE_ONCE(group->streamed, false);
	WRITE_ONCE(group->written, false);
	ledstrip_group_open_gates(group);
	for (i = 0; i < group->count; i++) {
		remove_wait_queue(&ledstrip_group_member(group, i)->wait, &group->ports[i].watch);
		ledstrip_picture_kick(group->pictures[i]);
	}
	mutex_unlock(&group->lock);

	wake_up_all(&group->display.wait);
}

/* Call once the last file is closed, even if the group was never initialised. */
void ledstrip_group_free(struct ledstrip_group *group)
{
	unsigned int i;

	if (group->count)
		cancel_delayed_work_sync(&group->work);
	for (i = 0; i < group->count; i++)
		ledstrip_turn_free(&group->ports[i].turn);
	for (i = 0; i < ARRAY_SIZE(group->pictures) && group->pictures[i]; i++)
		ledstrip_picture_put(group->pictures[i]);
}
