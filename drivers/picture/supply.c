// SPDX-License-Identifier: GPL-2.0-only
/* Switching vdd-supply, and knowing when the strip can take a frame. */

#include <linux/delay.h>
#include <linux/property.h>
#include <linux/regulator/consumer.h>

#include "../compat.h"
#include "supply.h"

/* For a relay to stop bouncing and the chips to start, after the regulator's own delay. */
#define LEDSTRIP_SETTLE_MS	50

static void ledstrip_supply_tell(struct ledstrip_supply *supply)
{
	/* Pairs with ledstrip_supply_listen(). */
	void (*changed)(void *context) = smp_load_acquire(&supply->changed);

	if (changed)
		changed(supply->context);
}

static enum hrtimer_restart ledstrip_supply_settled(struct hrtimer *timer)
{
	struct ledstrip_supply *supply = container_of(timer, struct ledstrip_supply, timer);

	atomic_cmpxchg(&supply->state, LEDSTRIP_SUPPLY_SETTLING, LEDSTRIP_SUPPLY_ON);
	ledstrip_supply_tell(supply);

	return HRTIMER_NORESTART;
}

/* Enters SETTLING, if the state is @from. */
static void ledstrip_supply_settle(struct ledstrip_supply *supply, enum ledstrip_supply_state from)
{
	if (atomic_cmpxchg(&supply->state, from, LEDSTRIP_SUPPLY_SETTLING) != from)
		return;

	ledstrip_supply_tell(supply);
	hrtimer_start(&supply->timer, ms_to_ktime(LEDSTRIP_SETTLE_MS), HRTIMER_MODE_REL);
}

/* The regulator core serialises these calls. */
static int ledstrip_supply_event(struct notifier_block *block, unsigned long event, void *data)
{
	struct ledstrip_supply *supply = container_of(block, struct ledstrip_supply, notifier);

	if (event & (REGULATOR_EVENT_ENABLE | REGULATOR_EVENT_DISABLE)) {
		hrtimer_cancel(&supply->timer);
		atomic_set(&supply->state, LEDSTRIP_SUPPLY_OFF);
	}
	if (event & REGULATOR_EVENT_ENABLE)
		ledstrip_supply_settle(supply, LEDSTRIP_SUPPLY_OFF);
	else if (event & REGULATOR_EVENT_DISABLE)
		ledstrip_supply_tell(supply);

	return NOTIFY_OK;
}

/* Sleeps for as long as the regulator takes to switch, but not for the strip to settle. */
int ledstrip_supply_set(struct ledstrip_supply *supply, bool on)
{
	int ret;

	if (!supply->regulator || supply->enabled == on)
		return 0;

	ret = on ? regulator_enable(supply->regulator) : regulator_disable(supply->regulator);
	if (ret) {
		dev_err_ratelimited(supply->dev, "vdd-supply: cannot switch it %s: %pe\n",
				    on ? "on" : "off", ERR_PTR(ret));
		return ret;
	}

	/* A regulator that was on already sends no event, and may have come on just now. */
	if (on)
		ledstrip_supply_settle(supply, LEDSTRIP_SUPPLY_OFF);
	WRITE_ONCE(supply->enabled, on);

	return 0;
}

/* Sleeps while the strip settles. */
void ledstrip_supply_wait(struct ledstrip_supply *supply)
{
	while (ledstrip_supply_state(supply) == LEDSTRIP_SUPPLY_SETTLING)
		fsleep(USEC_PER_MSEC);
}

/* A board may cut the power during sleep, without a word to the regulator core. */
void ledstrip_supply_resume(struct ledstrip_supply *supply)
{
	if (supply->regulator)
		ledstrip_supply_settle(supply, LEDSTRIP_SUPPLY_ON);
}

/* Call at shutdown: some controllers unbind their children after it. */
void ledstrip_supply_keep(struct ledstrip_supply *supply)
{
	supply->kept = true;
}

/* @changed may be called until the device is unbound. */
void ledstrip_supply_listen(struct ledstrip_supply *supply, void (*changed)(void *context),
			    void *context)
{
	supply->context = context;
	smp_store_release(&supply->changed, changed);	/* Publishes the context. */
}

static void ledstrip_supply_put(void *data)
{
	struct ledstrip_supply *supply = data;

	regulator_unregister_notifier(supply->regulator, &supply->notifier);
	hrtimer_cancel(&supply->timer);

	/* An enabled regulator cannot be put, and the system is about to end. */
	if (supply->kept)
		return;

	ledstrip_supply_set(supply, false);
	regulator_put(supply->regulator);
}

/* Returns once the strip has power and has settled. */
int devm_ledstrip_supply_enable(struct device *dev, struct ledstrip_supply *supply)
{
	struct regulator *regulator;
	int ret;

	supply->dev = dev;
	if (!device_property_present(dev, "vdd-supply")) {
		supply->enabled = true;
		atomic_set(&supply->state, LEDSTRIP_SUPPLY_ON);
		return 0;
	}

	regulator = regulator_get(dev, "vdd");
	if (IS_ERR(regulator))
		return dev_err_probe(dev, PTR_ERR(regulator), "vdd-supply: cannot get it\n");
	supply->regulator = regulator;
	supply->notifier.notifier_call = ledstrip_supply_event;
	ledstrip_hrtimer_setup(&supply->timer, ledstrip_supply_settled);

	ret = devm_add_action_or_reset(dev, ledstrip_supply_put, supply) ?:
	      regulator_register_notifier(regulator, &supply->notifier) ?:
	      ledstrip_supply_set(supply, true);
	ledstrip_supply_wait(supply);

	return ret;
}
