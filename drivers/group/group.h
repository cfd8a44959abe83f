/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LEDSTRIP_GROUP_GROUP_H
#define LEDSTRIP_GROUP_GROUP_H

#include "../describe/group.h"
#include "../picture/picture.h"
#include "../picture/turn.h"

/**
 * struct ledstrip_group_port - how a group is attached to one member
 * @turn: the group's place among the member's writers
 * @watch: on the member's wait queue
 */
struct ledstrip_group_port {
	struct ledstrip_turn turn;
	struct wait_queue_entry watch;
};

/**
 * struct ledstrip_group - the pictures of several strips, end to end
 * @display: how the class reaches it
 * @count: of members; constant, like @pictures and @budget
 * @pictures: in the order of the frame, each with a reference
 * @budget: the members' limit
 * @ports: one for each member
 * @work: opens the gates
 * @lock: protects what follows, and comes before the members' locks
 * @streamed: a stream's frame is waiting behind the gates
 * @written: the members have a later change that is to start together
 *
 * The last two are also read without the lock.
 */
struct ledstrip_group {
	struct ledstrip_display display;
	unsigned int count;
	struct ledstrip_picture *pictures[LEDSTRIP_GROUP_MAX_MEMBERS];
	struct ledstrip_budget *budget;
	struct ledstrip_group_port ports[LEDSTRIP_GROUP_MAX_MEMBERS];
	struct delayed_work work;

	struct mutex lock;	/* See above. */
	bool streamed;
	bool written;
};

static inline struct ledstrip_group *to_ledstrip_group(struct ledstrip_display *display)
{
	return container_of(display, struct ledstrip_group, display);
}

void ledstrip_group_init(struct ledstrip_group *group, unsigned int count,
			 struct ledstrip_budget *budget, u32 max_ua);
void ledstrip_group_close(struct ledstrip_group *group);
void ledstrip_group_free(struct ledstrip_group *group);

#endif
