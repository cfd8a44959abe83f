/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LEDSTRIP_GROUP_GROUP_H
#define LEDSTRIP_GROUP_GROUP_H

#include "../picture/budget.h"
#include "../picture/picture.h"

#define LEDSTRIP_JOINT_MAX_MEMBERS	32

/**
 * struct ledstrip_member - a picture in a joint one
 * @picture: the joint picture's owner keeps it in memory
 * @offer: what it is to show in this round
 * @sent_ua: its share when it last got a frame
 */
struct ledstrip_member {
	struct ledstrip_picture *picture;
	struct ledstrip_offer offer;
	u64 sent_ua;
};

/**
 * struct ledstrip_joint - the pictures of several strips, end to end
 * @display: how the class reaches it
 * @work: runs a round, once every member's bus is free
 * @count: of @members; constant once they have all joined
 * @lock: protects what follows, and comes before the members' locks
 * @staged: the members hold a stream's frame that has yet to start; also read
 *	without the lock
 * @written: they hold a later write to the frame
 * @metered: @accounts follow what they draw
 * @dimming: some were dimmed in this round, and the rest have yet to go
 * @members: in the order of the frame
 * @accounts: likewise
 */
struct ledstrip_joint {
	struct ledstrip_display display;
	struct delayed_work work;
	unsigned int count;

	struct mutex lock;	/* See above. */
	bool staged;
	bool written;
	bool metered;
	bool dimming;
	struct ledstrip_member members[LEDSTRIP_JOINT_MAX_MEMBERS];
	struct ledstrip_account accounts[LEDSTRIP_JOINT_MAX_MEMBERS];
};

void ledstrip_joint_init(struct ledstrip_joint *joint, u8 channels, u32 max_ua);
bool ledstrip_joint_add(struct ledstrip_joint *joint, struct ledstrip_picture *picture);
void ledstrip_joint_start(struct ledstrip_joint *joint);
void ledstrip_joint_close(struct ledstrip_joint *joint, u32 share_ua);

#endif
