/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LEDSTRIP_WIRE_SENDER_H
#define LEDSTRIP_WIRE_SENDER_H

#include <linux/hrtimer.h>
#include <linux/spinlock.h>
#include <linux/wait.h>
#include <linux/workqueue.h>

#include "bus.h"
#include "orphan.h"

/*
 *      .------------------- the timer --------------------.
 *      v     a slot may go               it failed        |
 *    IDLE -----------------> SENDING ---------------> BACKOFF
 *      |  <-----------------    |
 *      |      it was sent       | close
 *      | close                  v
 *      v                     ORPHANED
 *   CLOSED <--------------------' the transfer ends
 *
 * A frame that fails before it reaches the sender leads from IDLE to BACKOFF.
 */
enum ledstrip_sender_state {
	LEDSTRIP_SENDER_IDLE,
	LEDSTRIP_SENDER_SENDING,
	LEDSTRIP_SENDER_BACKOFF,
	LEDSTRIP_SENDER_ORPHANED,
	LEDSTRIP_SENDER_CLOSED,
};

/* The flags that ledstrip_sender_status() returns. */
enum ledstrip_sender_status {
	LEDSTRIP_SENDER_EMPTY = BIT(0),		/* It is idle, and nothing is queued. */
	LEDSTRIP_SENDER_GATED = BIT(1),		/* The gate is closed. */
	LEDSTRIP_SENDER_AT_GATE = BIT(2),	/* No frame is queued ahead of the gate. */
	LEDSTRIP_SENDER_FAILING = BIT(3),	/* The last attempt failed, or is stuck. */
	LEDSTRIP_SENDER_DEAD = BIT(4),		/* It keeps failing, or is stuck. */
};

/**
 * struct ledstrip_slot - one encoded frame
 * @buffer: DMA-safe, with room for the longest frame
 * @length: of the frame
 * @serial: the client's number for what it shows, which never falls
 * @ua: the client's note of the current that it may draw
 * @whole: the client's note that it covers every pixel
 * @retry: it is to be tried again itself, and not replaced by a newer one
 * @gated: it was queued behind the closed gate
 * @resynced: the sender has put idle bytes in front of the frame
 */
struct ledstrip_slot {
	u8 *buffer;
	u32 length;
	u64 serial;
	u64 ua;
	bool whole;
	bool retry;
	bool gated;
	bool resynced;
};

struct ledstrip_stats {
	u64 frames;
	u64 errors;
	u64 bytes;
};

/**
 * struct ledstrip_fault - the failures that a sender still has to report
 * @count: attempts failed in a row
 * @since: when the first of those failed
 * @dropped_at: when a frame that should have been retried was last given up
 * @error: the last failure
 */
struct ledstrip_fault {
	unsigned int count;
	ktime_t since;
	ktime_t dropped_at;
	int error;
};

/**
 * struct ledstrip_sender_client - whom a sender works for
 * @owner: a reference to it keeps the sender in memory
 * @wait: woken whenever the sender's status may have changed
 * @changed: called then too, with whether the sender is empty and whether it
 *	gave a frame up
 * @latched: called before that, with a frame that has reached the strip
 *
 * Both are called under the sender's lock, in any context.
 */
struct ledstrip_sender_client {
	struct device *owner;
	wait_queue_head_t *wait;
	void (*changed)(struct ledstrip_sender_client *client, bool empty, bool lost);
	void (*latched)(struct ledstrip_sender_client *client, const struct ledstrip_slot *slot);
};

/**
 * struct ledstrip_sender - the queue of frames to the SPI core
 * @bus: constant, like the next three
 * @client: see there
 * @resync_bytes: the idle bytes that bring a strip back to its first pixel
 * @timeout: the jiffies within which a sound controller sends a frame
 * @lock: protects what follows, for a time that no frame's length affects; the
 *	path that enters SENDING owns the head slot and @sent until it leaves
 * @state: see above
 * @slots: a ring, whose free slots belong to the client
 * @head: the oldest queued slot
 * @queued: how many there are
 * @gated: the gate is closed: frames that are queued now wait until it opens
 * @needs_resync: the strip may be in the middle of a frame
 * @sent: how much of the head slot has gone
 * @deadline: when @timeout runs out for it
 * @shown: the serial that has latched
 * @fault: see there
 * @stats: for sysfs
 * @timer: ends BACKOFF, waits out a locked bus, and frees an orphan
 * @wake: wakes the client's queue once the next frame is under way
 * @orphan: in use from ORPHANED until @timer frees it
 */
struct ledstrip_sender {
	struct ledstrip_bus *bus;
	struct ledstrip_sender_client *client;
	u32 resync_bytes;
	unsigned long timeout;

	spinlock_t lock;	/* See above. */
	enum ledstrip_sender_state state;
	struct ledstrip_slot slots[2];
	u8 head;
	u8 queued;
	bool gated;
	bool needs_resync;
	u32 sent;
	unsigned long deadline;
	u64 shown;
	struct ledstrip_fault fault;
	struct ledstrip_stats stats;
	struct delayed_work timer;
	struct hrtimer wake;
	struct ledstrip_orphan orphan;
};

/* Only the client takes room away, so for it a true answer holds without the lock. */
static inline bool ledstrip_sender_has_room(const struct ledstrip_sender *sender)
{
	return READ_ONCE(sender->queued) < ARRAY_SIZE(sender->slots);
}

int ledstrip_sender_init(struct ledstrip_sender *sender, struct ledstrip_bus *bus,
			 struct ledstrip_sender_client *client, u32 frame_bytes, u32 resync_bytes);
void ledstrip_sender_close(struct ledstrip_sender *sender);
void ledstrip_sender_free(struct ledstrip_sender *sender);

unsigned int ledstrip_sender_status(struct ledstrip_sender *sender);
struct ledstrip_stats ledstrip_sender_stats(struct ledstrip_sender *sender);

struct ledstrip_slot *ledstrip_sender_get_slot(struct ledstrip_sender *sender);
void ledstrip_sender_queue(struct ledstrip_sender *sender, struct ledstrip_slot *slot);
void ledstrip_sender_skip(struct ledstrip_sender *sender, u64 serial);
bool ledstrip_sender_fail(struct ledstrip_sender *sender, int error);
void ledstrip_sender_drop(struct ledstrip_sender *sender);
void ledstrip_sender_close_gate(struct ledstrip_sender *sender);
void ledstrip_sender_open_gate(struct ledstrip_sender *sender);
void ledstrip_sender_resync(struct ledstrip_sender *sender);

int ledstrip_sender_sync(struct ledstrip_sender *sender, u64 serial, ktime_t since);
bool ledstrip_sender_drain(struct ledstrip_sender *sender);

#endif
