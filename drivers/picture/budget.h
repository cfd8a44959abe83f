/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LEDSTRIP_PICTURE_BUDGET_H
#define LEDSTRIP_PICTURE_BUDGET_H

#include <linux/hrtimer.h>
#include <linux/spinlock.h>

/*
 * One lock protects every budget and account, so that an account can move from
 * one budget to another. It is taken with interrupts off, and inside all other
 * locks of the driver.
 */
extern spinlock_t ledstrip_budget_lock;

/**
 * struct ledstrip_budget - a current limit that several strips share
 * @limit_ua: or 0 for none
 * @accounts: one for each strip
 * @timer: fires when a strip has run out of time to dim
 */
struct ledstrip_budget {
	u32 limit_ua;
	struct list_head accounts;
	struct hrtimer timer;
};

/**
 * struct ledstrip_account - the current that one strip wants and holds
 * @budget: or NULL if the strip shares no limit
 * @node: in the budget's list
 * @notify: asks the strip for a new frame, under the lock; NULL for an absent strip
 * @frame_us: the time that a whole frame takes
 * @idle_ua: what the strip draws when dark
 * @need_ua: what its picture would draw without the shared limit
 * @share_ua: what it should draw, for all to be dimmed alike
 * @taken_ua: what its newest frame may draw
 * @held_ua: the most that it may be drawing: the last frame that latched, or any
 *	frame since; 0 before the first frame
 * @awaited_ua: what a frame is waiting for, or 0
 * @dim_by: when @held_ua should be down to @share_ua, or 0 if it is
 * @stuck: the strip missed that time, so the others share what it leaves
 */
struct ledstrip_account {
	struct ledstrip_budget *budget;
	struct list_head node;
	void (*notify)(struct ledstrip_account *account);
	u32 frame_us;
	u32 idle_ua;
	u64 need_ua;
	u64 share_ua;
	u64 taken_ua;
	u64 held_ua;
	u64 awaited_ua;
	ktime_t dim_by;
	bool stuck;
};

/* These take the lock themselves, so what the first two return may be out of date at once. */
bool ledstrip_account_is_limited(struct ledstrip_account *account);
u64 ledstrip_account_held_ua(struct ledstrip_account *account);
void ledstrip_account_want(struct ledstrip_account *account, u64 need_ua);
u64 ledstrip_account_take(struct ledstrip_account *account, u64 need_ua, bool may_wait,
			  u32 *limit_ua);
void ledstrip_account_latched(struct ledstrip_account *account, u64 ua);

void ledstrip_budget_init(struct ledstrip_budget *budget, u32 limit_ua);
void ledstrip_budget_free(struct ledstrip_budget *budget);
void ledstrip_budget_set_limit(struct ledstrip_budget *budget, u32 limit_ua);

/* The caller of these holds the lock, and balances each budget that it has changed. */
void ledstrip_budget_add(struct ledstrip_budget *budget, struct ledstrip_account *account);
void ledstrip_budget_remove(struct ledstrip_account *account);
void ledstrip_budget_balance(struct ledstrip_budget *budget);

#endif
