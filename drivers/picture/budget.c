// SPDX-License-Identifier: GPL-2.0-only
/*
 * Sharing one current limit among strips.
 *
 * A strip takes current from the budget before it sends a frame, and gives some
 * back when a dimmer frame has latched. It only ever takes what is free, which
 * is what keeps the sum within the limit. The rest of this file is about
 * fairness: each strip has a share in proportion to its need, and is asked for a
 * new frame when that share changes.
 */

#include <linux/math64.h>

#include "../compat.h"
#include "budget.h"

/* A strip has this long to dim, on top of the time for the frames that it has queued. */
#define LEDSTRIP_DIM_US		(100 * USEC_PER_MSEC)
#define LEDSTRIP_DIM_FRAMES	4

DEFINE_SPINLOCK(ledstrip_budget_lock);

static u64 ledstrip_minus(u64 a, u64 b)
{
	return a - min(a, b);
}

static bool ledstrip_account_limited(const struct ledstrip_account *account)
{
	return account->budget && account->budget->limit_ua;
}

/* The account's part of @left_ua, if it and others want @wanted_ua above their dark draw. */
static u64 ledstrip_account_share(const struct ledstrip_account *account, u64 left_ua,
				  u64 wanted_ua)
{
	if (wanted_ua <= left_ua)
		return account->need_ua;

	return account->idle_ua +
	       mul_u64_u64_div_u64(account->need_ua - account->idle_ua, left_ua, wanted_ua);
}

/*
 * Sets every account's share. If there is not enough for all, a stuck strip gets
 * no more than it holds, and the others divide the rest.
 */
static void ledstrip_budget_divide(struct ledstrip_budget *budget)
{
	u64 left_ua = budget->limit_ua, wanted_ua = 0, stuck_held_ua = 0, stuck_wanted_ua = 0;
	struct ledstrip_account *account;

	list_for_each_entry(account, &budget->accounts, node) {
		left_ua = ledstrip_minus(left_ua, account->idle_ua);
		wanted_ua += account->need_ua - account->idle_ua;
		if (account->stuck) {
			stuck_held_ua += ledstrip_minus(account->held_ua, account->idle_ua);
			stuck_wanted_ua += account->need_ua - account->idle_ua;
		}
	}

	list_for_each_entry(account, &budget->accounts, node) {
		if (!budget->limit_ua || wanted_ua + stuck_held_ua <= left_ua)
			account->share_ua = account->need_ua;
		else if (account->stuck)
			account->share_ua = min(ledstrip_account_share(account, left_ua, wanted_ua),
						account->held_ua);
		else
			account->share_ua =
				ledstrip_account_share(account,
						       ledstrip_minus(left_ua, stuck_held_ua),
						       wanted_ua - stuck_wanted_ua);
	}
}

/* What no strip holds. */
static u64 ledstrip_budget_free_ua(struct ledstrip_budget *budget)
{
	u64 free_ua = budget->limit_ua ?: U64_MAX / 2;
	struct ledstrip_account *account;

	list_for_each_entry(account, &budget->accounts, node)
		free_ua = ledstrip_minus(free_ua, max_t(u64, account->held_ua, account->idle_ua));

	return free_ua;
}

/* The most that the account's next frame may draw. */
static u64 ledstrip_account_offer(const struct ledstrip_account *account, u64 free_ua)
{
	return min(account->share_ua, max_t(u64, account->held_ua, account->idle_ua) + free_ua);
}

/* Gives each strip that holds more than its share a deadline, after which it is stuck. */
static void ledstrip_budget_set_timer(struct ledstrip_budget *budget)
{
	struct ledstrip_account *account;
	ktime_t first = KTIME_MAX;
	u64 frame_us = 0;

	/* In a group, a strip's frames may have to wait for the slowest member's. */
	list_for_each_entry(account, &budget->accounts, node)
		frame_us = max_t(u64, frame_us, account->frame_us);

	list_for_each_entry(account, &budget->accounts, node) {
		if (!budget->limit_ua || account->stuck || account->held_ua <= account->share_ua)
			account->dim_by = 0;
		else if (!account->dim_by)
			account->dim_by = ktime_add_us(ktime_get(), LEDSTRIP_DIM_US +
						       LEDSTRIP_DIM_FRAMES * frame_us);
		if (account->dim_by)
			first = min(first, account->dim_by);
	}

	if (first != KTIME_MAX)
		hrtimer_start(&budget->timer, first, HRTIMER_MODE_ABS);
}

/* Divides the limit anew, and asks for a frame from each strip that can now have its share. */
void ledstrip_budget_balance(struct ledstrip_budget *budget)
{
	u64 free_ua = ledstrip_budget_free_ua(budget), goal_ua;
	struct ledstrip_account *account;

	lockdep_assert_held(&ledstrip_budget_lock);

	ledstrip_budget_divide(budget);
	ledstrip_budget_set_timer(budget);

	list_for_each_entry(account, &budget->accounts, node) {
		/*
		 * A waiting frame's goal falls with its share, but never rises. While a
		 * neighbour fades, the share is always ahead of what is free, and a
		 * frame that followed it would never go.
		 */
		account->awaited_ua = min(account->awaited_ua, account->share_ua);

		goal_ua = account->awaited_ua ?: account->share_ua;
		if (account->notify && (account->awaited_ua || goal_ua != account->taken_ua) &&
		    goal_ua <= ledstrip_account_offer(account, free_ua))
			account->notify(account);
	}
}

static enum hrtimer_restart ledstrip_budget_timeout(struct hrtimer *timer)
{
	struct ledstrip_budget *budget = container_of(timer, struct ledstrip_budget, timer);
	struct ledstrip_account *account;
	unsigned long flags;

	spin_lock_irqsave(&ledstrip_budget_lock, flags);
	list_for_each_entry(account, &budget->accounts, node)
		account->stuck |= account->dim_by && account->dim_by <= ktime_get();
	ledstrip_budget_balance(budget);
	spin_unlock_irqrestore(&ledstrip_budget_lock, flags);

	return HRTIMER_NORESTART;
}

bool ledstrip_account_is_limited(struct ledstrip_account *account)
{
	bool limited;

	if (!READ_ONCE(account->budget))
		return false;

	spin_lock_irq(&ledstrip_budget_lock);
	limited = ledstrip_account_limited(account);
	spin_unlock_irq(&ledstrip_budget_lock);

	return limited;
}

u64 ledstrip_account_held_ua(struct ledstrip_account *account)
{
	u64 ua;

	spin_lock_irq(&ledstrip_budget_lock);
	ua = account->held_ua;
	spin_unlock_irq(&ledstrip_budget_lock);

	return ua;
}

/* Records a new picture's need. The shares follow when a strip next takes current. */
void ledstrip_account_want(struct ledstrip_account *account, u64 need_ua)
{
	spin_lock_irq(&ledstrip_budget_lock);
	account->need_ua = need_ua;
	spin_unlock_irq(&ledstrip_budget_lock);
}

/**
 * ledstrip_account_take() - take the current for a frame
 * @account: the strip's
 * @need_ua: the most that the frame would draw
 * @may_wait: the frame can wait for other strips to dim
 * @limit_ua: gets the limit to dim the frame to, or 0 for none
 *
 * Return: the current taken, for ledstrip_account_latched(); or 0 if the frame is
 * to wait until the account is notified.
 */
u64 ledstrip_account_take(struct ledstrip_account *account, u64 need_ua, bool may_wait,
			  u32 *limit_ua)
{
	struct ledstrip_budget *budget;
	u64 ua = need_ua, goal_ua = 0;

	spin_lock_irq(&ledstrip_budget_lock);
	budget = ledstrip_account_limited(account) ? account->budget : NULL;
	if (budget) {
		ledstrip_budget_divide(budget);
		goal_ua = min3(need_ua, account->share_ua, account->awaited_ua ?: U64_MAX);
		ua = min(need_ua, ledstrip_account_offer(account, ledstrip_budget_free_ua(budget)));
	}

	if (may_wait && ua < goal_ua) {
		account->awaited_ua = goal_ua;
		ua = 0;
	} else {
		account->awaited_ua = 0;
		account->taken_ua = ua;
		account->held_ua = max(account->held_ua, ua);
	}

	*limit_ua = budget ? ua : 0;
	if (budget)
		ledstrip_budget_balance(budget);
	spin_unlock_irq(&ledstrip_budget_lock);

	return ua;
}

/*
 * A frame that took @ua has latched. A strip has two frames at most, so only the
 * newest can be behind it. Runs in any context.
 */
void ledstrip_account_latched(struct ledstrip_account *account, u64 ua)
{
	unsigned long flags;

	spin_lock_irqsave(&ledstrip_budget_lock, flags);
	account->held_ua = max(ua, account->taken_ua);
	account->dim_by = 0;
	account->stuck = false;
	if (ledstrip_account_limited(account))
		ledstrip_budget_balance(account->budget);
	spin_unlock_irqrestore(&ledstrip_budget_lock, flags);
}

void ledstrip_budget_add(struct ledstrip_budget *budget, struct ledstrip_account *account)
{
	WRITE_ONCE(account->budget, budget);
	list_add_tail(&account->node, &budget->accounts);
}

void ledstrip_budget_remove(struct ledstrip_account *account)
{
	WRITE_ONCE(account->budget, NULL);
	list_del(&account->node);
}

void ledstrip_budget_set_limit(struct ledstrip_budget *budget, u32 limit_ua)
{
	spin_lock_irq(&ledstrip_budget_lock);
	WRITE_ONCE(budget->limit_ua, limit_ua);
	ledstrip_budget_balance(budget);
	spin_unlock_irq(&ledstrip_budget_lock);
}

void ledstrip_budget_init(struct ledstrip_budget *budget, u32 limit_ua)
{
	budget->limit_ua = limit_ua;
	INIT_LIST_HEAD(&budget->accounts);
	ledstrip_hrtimer_setup(&budget->timer, ledstrip_budget_timeout);
}

/* Call once no strip's account is in the budget. */
void ledstrip_budget_free(struct ledstrip_budget *budget)
{
	hrtimer_cancel(&budget->timer);
}
