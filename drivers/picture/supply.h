/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LEDSTRIP_PICTURE_SUPPLY_H
#define LEDSTRIP_PICTURE_SUPPLY_H

#include <linux/device.h>
#include <linux/hrtimer.h>
#include <linux/notifier.h>

/*
 * Whether the strip has power, whoever switched the regulator.
 *
 *        it comes on              the timer
 *   OFF ------------> SETTLING -------------> ON
 *    ^                   |     <------------- |
 *    |                   |         resume     |
 *    '---- it goes off --'--------------------'
 *
 * A strip without a regulator is always ON.
 */
enum ledstrip_supply_state {
	LEDSTRIP_SUPPLY_OFF,
	LEDSTRIP_SUPPLY_SETTLING,
	LEDSTRIP_SUPPLY_ON,
};

/**
 * struct ledstrip_supply - a strip's vdd-supply
 * @dev: the strip
 * @regulator: or NULL if the strip always has power
 * @notifier: hears when the regulator comes on or goes off
 * @timer: ends SETTLING
 * @state: see above; it is changed atomically, and read without a lock
 * @enabled: this strip keeps the regulator on; the caller serialises changes
 * @kept: it is to stay as it is, even through an unbind
 * @changed: called in any context after @state has changed; or NULL
 * @context: for @changed
 */
struct ledstrip_supply {
	struct device *dev;
	struct regulator *regulator;
	struct notifier_block notifier;
	struct hrtimer timer;
	atomic_t state;
	bool enabled;
	bool kept;
	void (*changed)(void *context);
	void *context;
};

static inline enum ledstrip_supply_state ledstrip_supply_state(const struct ledstrip_supply *supply)
{
	return atomic_read_acquire(&supply->state);
}

int devm_ledstrip_supply_enable(struct device *dev, struct ledstrip_supply *supply);
void ledstrip_supply_listen(struct ledstrip_supply *supply, void (*changed)(void *context),
			    void *context);
int ledstrip_supply_set(struct ledstrip_supply *supply, bool on);
void ledstrip_supply_wait(struct ledstrip_supply *supply);
void ledstrip_supply_resume(struct ledstrip_supply *supply);
void ledstrip_supply_keep(struct ledstrip_supply *supply);

#endif
