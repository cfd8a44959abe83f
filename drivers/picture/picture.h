/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LEDSTRIP_PICTURE_PICTURE_H
#define LEDSTRIP_PICTURE_PICTURE_H

#include <linux/hrtimer.h>
#include <linux/mutex.h>

#include "../wire/sender.h"
#include "budget.h"
#include "display.h"
#include "render.h"
#include "state.h"
#include "supply.h"

/**
 * struct ledstrip_picture_config - what a description says of a picture
 * @layout: see there
 * @limit_ua: or 0 for none
 * @refresh_ms: or 0 for never
 * @off_delay_ms: how long a black strip keeps its power, or 0 for ever
 */
struct ledstrip_picture_config {
	struct ledstrip_layout_config layout;
	u32 limit_ua;
	u32 refresh_ms;
	u32 off_delay_ms;
};

/**
 * struct ledstrip_picture - one strip's colours, and when they are sent
 * @display: how the class reaches it
 * @state: has its own lock, which nests inside @lock
 * @sender: likewise
 * @account: likewise
 * @client: of @sender
 * @chip: constant, like the next three
 * @supply: see there
 * @refresh_ms: see the configuration
 * @off_delay_ms: likewise
 * @pending: atomic flags of what the next frame has to do
 * @work: sends when the bus is free, and switches the supply
 * @refresh: fires @refresh_ms after the last whole frame
 * @timer: fires for the next dithered frame, or at @off_at
 * @lock: protects what follows, and the sender's free slots; nobody holds it while
 *	waiting for the bus or the supply
 * @running: frames are sent; also read without the lock, like the next
 * @stream_pending: the levels are a stream's frame, and stay so until it is queued
 * @holds: while there are any, changes of the state stay out of the levels
 * @serial: of the state that the levels show
 * @need_ua: the most that the levels would draw
 * @wants_power: the supply should be on
 * @switching: the supply is being switched
 * @off_at: when a black strip is to lose its power, or 0 if it is lit
 * @render: see there
 */
struct ledstrip_picture {
	struct ledstrip_display display;
	struct ledstrip_state state;
	struct ledstrip_sender sender;
	struct ledstrip_account account;
	struct ledstrip_sender_client client;
	const struct ledstrip_chip *chip;
	struct ledstrip_supply *supply;
	u32 refresh_ms;
	u32 off_delay_ms;
	unsigned long pending;
	struct work_struct work;
	struct hrtimer refresh;
	struct hrtimer timer;

	struct mutex lock;	/* See above. */
	bool running;
	bool stream_pending;
	unsigned int holds;
	u64 serial;
	u64 need_ua;
	bool wants_power;
	bool switching;
	ktime_t off_at;
	struct ledstrip_render render;
};

static inline struct ledstrip_picture *to_ledstrip_picture(struct ledstrip_display *display)
{
	return container_of(display, struct ledstrip_picture, display);
}

static inline const char *ledstrip_picture_label(const struct ledstrip_picture *picture)
{
	return dev_name(picture->client.owner);
}

/* Whether a stopped picture is black, on a supply that is switched off for that. */
static inline bool ledstrip_picture_awaits_power_off(const struct ledstrip_picture *picture)
{
	return picture->off_at;
}

/* Keeps the picture in memory, even after its strip is unbound. */
static inline struct ledstrip_picture *ledstrip_picture_get(struct ledstrip_picture *picture)
{
	get_device(picture->client.owner);

	return picture;
}

static inline void ledstrip_picture_put(struct ledstrip_picture *picture)
{
	put_device(picture->client.owner);
}

int ledstrip_picture_init(struct ledstrip_picture *picture,
			  const struct ledstrip_picture_config *config, struct ledstrip_bus *bus,
			  struct ledstrip_supply *supply, struct device *owner);
void ledstrip_picture_start(struct ledstrip_picture *picture);
void ledstrip_picture_stop(struct ledstrip_picture *picture, bool blank);
void ledstrip_picture_close(struct ledstrip_picture *picture);
void ledstrip_picture_free(struct ledstrip_picture *picture);

void ledstrip_picture_kick(struct ledstrip_picture *picture);
struct ledstrip_settings ledstrip_picture_settings(struct ledstrip_picture *picture);
int ledstrip_picture_configure(struct ledstrip_picture *picture, size_t offset, const void *value,
			       size_t size);

/* The steps of a push, for pushing to several pictures at once. The caller holds the lock. */
void ledstrip_picture_close_gate(struct ledstrip_picture *picture, u32 frame_us);
void ledstrip_picture_load(struct ledstrip_picture *picture, const struct ledstrip_update *frame);
void ledstrip_picture_send(struct ledstrip_picture *picture);

#endif
