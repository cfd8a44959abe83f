// SPDX-License-Identifier: GPL-2.0-only
/*
 * Making a display's writers take turns.
 *
 * A writer that finds no room joins a queue, and the first in it gets the next
 * room. Writers that block or poll ask again after every frame. One that got
 * EAGAIN may never come back, so a place expires.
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

/* Returns whether the writer may push a frame. If not, the display's wait queue is woken later. */
bool ledstrip_turn_ask(struct ledstrip_turn *turn)
{
	struct ledstrip_display *display = turn->display;
	bool room = display->ops->has_room(display);
	struct ledstrip_turn *first;
	ktime_t now;

	if (room && list_empty_careful(&display->turns))
		return true;

	now = ktime_get();
	spin_lock(&display->turns_lock);
	turn->expires = ktime_add_us(now, LEDSTRIP_TURN_US + 2ULL * display->frame_us);
	if (list_empty(&turn->node))
		list_add_tail(&turn->node, &display->turns);

	while ((first = list_first_entry(&display->turns, typeof(*turn), node))->expires <= now)
		list_del_init(&first->node);
	if (room && first != turn)
		hrtimer_start(&turn->timer, first->expires, HRTIMER_MODE_ABS);
	spin_unlock(&display->turns_lock);

	return room && first == turn;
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
