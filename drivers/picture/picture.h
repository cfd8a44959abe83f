/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LEDSTRIP_PICTURE_PICTURE_H
#define LEDSTRIP_PICTURE_PICTURE_H

#include <linux/hrtimer.h>
#include <linux/mutex.h>

#include "../wire/sender.h"
#include "display.h"
#include "render.h"
#include "state.h"
#include "supply.h"

/**
 * struct ledstrip_picture_config - what a description says of a picture
 * @layout: see there
 * @limit_ua: or 0 for none
 * @share_ua: a further limit until a joint picture takes this one, or 0
 * @refresh_ms: or 0 for never
 * @off_delay_ms: how long a black strip keeps its power, or 0 for ever
 */
struct ledstrip_picture_config {
	struct ledstrip_layout_config layout;
	u32 limit_ua;
	u32 share_ua;
	u32 refresh_ms;
	u32 off_delay_ms;
};

/**
 * struct ledstrip_offer - what a member of a joint picture is ready to show
 * @serial: of the state
 * @idle_ua: the draw of the dark strip
 * @need_ua: the draw of that state, within the member's own limit
 */
struct ledstrip_offer {
	u64 serial;
	u32 idle_ua;
	u64 need_ua;
};

/**
 * struct ledstrip_picture - one strip's colours, and when they are sent
 * @display: how the class reaches it
 * @state: has its own lock, which nests inside @lock
 * @sender: likewise
 * @client: of @sender
 * @refresh_ms: constant, like @off_delay_ms
 * @off_delay_ms: see the configuration
 * @pending: atomic flags of what the next rendering has to do
 * @work: renders when the bus is free
 * @repeat: sends an unchanged picture again, to refresh or dither it
 * @power_off: ends @off_delay_ms
 * @leader_lock: protects @leader, and nests inside all other locks
 * @leader: the work of the joint picture that this one is in, or NULL
 * @lock: protects what follows, and the sender's free slots; @running, @led and
 *	@stream_pending are also read without it
 * @running: frames are sent
 * @led: @leader decides when they are
 * @stream_pending: the levels are a stream's frame, and stay so until it is queued
 * @holds: while there are any, changes of the state stay out of the levels
 * @serial: of the state that the levels show
 * @share_ua: a joint picture's limit on this one, or 0 for none
 * @off_at: when a black strip is to lose its power, or 0 if it is lit
 * @supply: see there
 * @render: see there
 */
struct ledstrip_picture {
	struct ledstrip_display display;
	struct ledstrip_state state;
	struct ledstrip_sender sender;
	struct ledstrip_sender_client client;
	u32 refresh_ms;
	u32 off_delay_ms;
	unsigned long pending;
	struct work_struct work;
	struct hrtimer repeat;
	struct delayed_work power_off;

	spinlock_t leader_lock;		/* See above. */
	struct delayed_work *leader;

	struct mutex lock;		/* See above. */
	bool running;
	bool led;
	bool stream_pending;
	unsigned int holds;
	u64 serial;
	u32 share_ua;
	ktime_t off_at;
	struct ledstrip_supply *supply;
	struct ledstrip_render render;
};

static inline struct ledstrip_picture *to_ledstrip_picture(struct ledstrip_display *display)
{
	return container_of(display, struct ledstrip_picture, display);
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
struct ledstrip_settings ledstrip_picture_edit(struct ledstrip_picture *picture);
int ledstrip_picture_commit(struct ledstrip_picture *picture,
			    const struct ledstrip_settings *settings);

/* For a joint picture. */
bool ledstrip_picture_join(struct ledstrip_picture *picture, struct delayed_work *leader);
void ledstrip_picture_leave(struct ledstrip_picture *picture, u32 share_ua);
void ledstrip_picture_lead(struct ledstrip_picture *picture, bool led);
void ledstrip_picture_gather(struct ledstrip_picture *picture, const u8 *data, u32 offset,
			     u32 length, bool streamed);
struct ledstrip_offer ledstrip_picture_offer(struct ledstrip_picture *picture, bool with_need);
bool ledstrip_picture_stage(struct ledstrip_picture *picture, const struct ledstrip_offer *offer,
			    u32 share_ua);

#endif
