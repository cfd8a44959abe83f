/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LEDSTRIP_PICTURE_TURN_H
#define LEDSTRIP_PICTURE_TURN_H

#include <linux/hrtimer.h>

#include "display.h"

/**
 * struct ledstrip_turn - a writer's place in a display's queue
 * @display: constant; its turns_lock protects the next two
 * @node: in the queue, or empty
 * @expires: when the place is lost, unless the writer asks again
 * @timer: wakes the writer when the place ahead of it expires
 * @offered: poll has reported room, and the writer has not tried to use it; not locked
 */
struct ledstrip_turn {
	struct ledstrip_display *display;
	struct list_head node;
	ktime_t expires;
	struct hrtimer timer;
	bool offered;
};

void ledstrip_turn_init(struct ledstrip_turn *turn, struct ledstrip_display *display);
bool ledstrip_turn_ask(struct ledstrip_turn *turn);
bool ledstrip_turn_poll(struct ledstrip_turn *turn);
void ledstrip_turn_end(struct ledstrip_turn *turn);
void ledstrip_turn_free(struct ledstrip_turn *turn);

bool ledstrip_turns_waiting(struct ledstrip_display *display);

#endif
