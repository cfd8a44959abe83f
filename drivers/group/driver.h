/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LEDSTRIP_GROUP_DRIVER_H
#define LEDSTRIP_GROUP_DRIVER_H

#ifdef CONFIG_LEDS_STRIP_GROUP

int ledstrip_group_register(void);
void ledstrip_group_unregister(void);

#else

static inline int ledstrip_group_register(void)
{
	return 0;
}

static inline void ledstrip_group_unregister(void)
{
}

#endif

#endif
