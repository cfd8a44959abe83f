/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LEDSTRIP_GROUP_ROSTER_H
#define LEDSTRIP_GROUP_ROSTER_H

#include "../describe/group.h"
#include "../picture/picture.h"

#ifdef CONFIG_LEDS_STRIP_GROUP

struct ledstrip_roster;

int ledstrip_rosters_register(void);
void ledstrip_rosters_unregister(void);
int devm_ledstrip_roster_join(struct device *dev, struct ledstrip_picture *picture);
int ledstrip_roster_check_change(struct device *dev, const char *label, u8 channels);

/* For a group's probe, in this order. */
struct ledstrip_roster *ledstrip_roster_of(struct device *group);
int ledstrip_roster_link(struct ledstrip_roster *roster, struct ledstrip_picture **pictures);
struct ledstrip_budget *ledstrip_roster_claim(struct ledstrip_roster *roster, u32 *max_ua);

#else

static inline int ledstrip_rosters_register(void)
{
	return 0;
}

static inline void ledstrip_rosters_unregister(void)
{
}

static inline int devm_ledstrip_roster_join(struct device *dev, struct ledstrip_picture *picture)
{
	return 0;
}

static inline int ledstrip_roster_check_change(struct device *dev, const char *label, u8 channels)
{
	return 0;
}

#endif

#endif
