// SPDX-License-Identifier: GPL-2.0-only
/*
 * Making a display's writers take turns.
 *
 * A writer that finds no room joins a queue, and the first in it gets the next
 * room. Writers that block or poll ask again after every frame. One that got
 * EAGAIN may never come back, so a place expires. One that only polls may never
 * write, so it gets a single turn until it does.
 */

#include "../compat.h"
#include "turn.h"

/* A place lasts for this long, on top of two frames. */
#define LEDSTRIP_TURN_US	(20 * USEC_PER_MSEC)

static enum hrtimer_restart ledstrip_turn_wake(struct hrtimer *timer)
{
	wake_up_all(&container_of(timer, struct ledstrip_turn, timer)->display->wait);

	return HRTIMER_NORESTART;
}

/* Drops expired places from the front of the queue, and returns the first that is left. */
static struct ledstrip_turn *ledstrip_turn_first(struct ledstrip_display *display, ktime_t now)
{
	struct ledstrip_turn *turn, *next;

	list_for_each_entry_safe(turn, next, &display->turns, node) {
		if (turn->expires > now)
			return turn;
		list_del_init(&turn->node);
	}

	return NULL;
}

/* Returns whether the writer may push a frame. If not, the display's wait queue is woken later. */
bool ledstrip_turn_ask(struct ledstrip_turn *turn)
{
	struct ledstrip_display *display = turn->display;
	bool room = display->ops->has_room(display);
	struct list_head *head = READ_ONCE(display->turns.next);
	struct ledstrip_turn *first;
	ktime_t now;

	WRITE_ONCE(turn->offered, false);
	if (room && (head == &display->turns || head == &turn->node))
		return true;

	now = ktime_get();
	spin_lock(&display->turns_lock);
	turn->expires = ktime_add_us(now, LEDSTRIP_TURN_US + 2ULL * display->frame_us);
	if (list_empty(&turn->node))
		list_add_tail(&turn->node, &display->turns);

	first = room ? ledstrip_turn_first(display, now) : turn;
	if (first != turn)
		hrtimer_start(&turn->timer, first->expires, HRTIMER_MODE_ABS);
	spin_unlock(&display->turns_lock);

	return room && first == turn;
}

/* Like ledstrip_turn_ask(), for a file that may have nothing to write. */
bool ledstrip_turn_poll(struct ledstrip_turn *turn)
{
	if (READ_ONCE(turn->offered))
		return turn->display->ops->has_room(turn->display);
	if (!ledstrip_turn_ask(turn))
		return false;

	WRITE_ONCE(turn->offered, true);

	return true;
}

/* Whether any writer is waiting for room. */
bool ledstrip_turns_waiting(struct ledstrip_display *display)
{
	bool waiting;

	spin_lock(&display->turns_lock);
	waiting = ledstrip_turn_first(display, ktime_get());
	spin_unlock(&display->turns_lock);

	return waiting;
}

/* Call once the frame is pushed. */
void ledstrip_turn_end(struct ledstrip_turn *turn)
{
	struct ledstrip_display *display = turn->display;
	bool others;

	spin_lock(&display->turns_lock);
	list_del_init(&turn->node);
	others = !list_empty(&display->turns);
	spin_unlock(&display->turns_lock);

	if (others)
		wake_up_all(&display->wait);
}

void ledstrip_turn_init(struct ledstrip_turn *turn, struct ledstrip_display *display)
{
	turn->display = display;
	INIT_LIST_HEAD(&turn->node);
	ledstrip_hrtimer_setup(&turn->timer, ledstrip_turn_wake);
}

void ledstrip_turn_free(struct ledstrip_turn *turn)
{
	ledstrip_turn_end(turn);
	hrtimer_cancel(&turn->timer);
}
