// SPDX-License-Identifier: GPL-2.0-only
/*
 * Getting encoded frames onto the bus, in order, without trusting the
 * controller. The end of one transfer starts the next.
 */

#include <linux/delay.h>
#include <linux/module.h>
#include <linux/slab.h>

#include "../compat.h"
#include "sender.h"
#include "work.h"

/* The first backoff outlasts the longest reset, so that a cut frame has latched. */
#define LEDSTRIP_BACKOFF_MIN_MS	10
#define LEDSTRIP_BACKOFF_MAX_MS	1000

/* After this many failures in a row, even a frame that is retried is given up. */
#define LEDSTRIP_TRIES		3

/* Controllers time out well within this, on top of twice the wire time. */
#define LEDSTRIP_STUCK_MS	2000

/* Time enough for a controller to start a transfer. */
#define LEDSTRIP_START_US	30

static struct ledstrip_slot *ledstrip_sender_slot(struct ledstrip_sender *sender, unsigned int n)
{
	return &sender->slots[(sender->head + n) % ARRAY_SIZE(sender->slots)];
}

static void ledstrip_sender_pop(struct ledstrip_sender *sender)
{
	sender->head = (sender->head + 1) % ARRAY_SIZE(sender->slots);
	WRITE_ONCE(sender->queued, sender->queued - 1);
}

static bool ledstrip_sender_stuck(struct ledstrip_sender *sender)
{
	return sender->state == LEDSTRIP_SENDER_SENDING && time_after(jiffies, sender->deadline);
}

static bool ledstrip_sender_empty(struct ledstrip_sender *sender)
{
	return sender->state == LEDSTRIP_SENDER_IDLE && !sender->queued;
}

static enum hrtimer_restart ledstrip_sender_wake(struct hrtimer *timer)
{
	wake_up_all(container_of(timer, struct ledstrip_sender, wake)->client->wait);

	return HRTIMER_NORESTART;
}

static void ledstrip_sender_report(struct ledstrip_sender *sender, bool lost)
{
	const struct ledstrip_bus *bus = sender->bus;

	sender->client->changed(sender->client, ledstrip_sender_empty(sender), lost);

	/*
	 * A writer that is woken now can run ahead of a message pump that is not
	 * real-time, and leave the bus idle. Later it may pause the frame instead,
	 * which only a chip that latches by time would mind.
	 */
	if (sender->state == LEDSTRIP_SENDER_SENDING && !bus->device->rt && !bus->config.reset_us)
		hrtimer_start(&sender->wake, LEDSTRIP_START_US * NSEC_PER_USEC, HRTIMER_MODE_REL);
	else
		wake_up_all(sender->client->wait);
}

/* Enters SENDING if the head slot may go; ledstrip_sender_submit() must then follow. */
static bool ledstrip_sender_claim(struct ledstrip_sender *sender)
{
	if (sender->state != LEDSTRIP_SENDER_IDLE || !sender->queued ||
	    ledstrip_sender_slot(sender, 0)->gated)
		return false;

	sender->state = LEDSTRIP_SENDER_SENDING;
	sender->deadline = jiffies + sender->timeout;
	sender->sent = 0;

	return true;
}

static void ledstrip_sender_back_off(struct ledstrip_sender *sender, int error)
{
	struct ledstrip_fault *fault = &sender->fault;
	u32 ms = min(LEDSTRIP_BACKOFF_MIN_MS << min(fault->count, 8U), LEDSTRIP_BACKOFF_MAX_MS);

	sender->stats.errors++;
	fault->error = error;
	if (!fault->count++)
		fault->since = ktime_get();

	sender->state = LEDSTRIP_SENDER_BACKOFF;
	sender->needs_resync = true;
	mod_delayed_work(ledstrip_wq, &sender->timer, msecs_to_jiffies(ms) + 1);
}

static void ledstrip_sender_succeeded(struct ledstrip_sender *sender, struct ledstrip_slot *slot)
{
	sender->stats.frames++;
	sender->stats.bytes += slot->length;
	sender->shown = max(sender->shown, slot->serial);
	sender->fault.count = 0;
	sender->needs_resync = false;
	sender->state = LEDSTRIP_SENDER_IDLE;
	sender->client->latched(sender->client, slot);
	ledstrip_sender_pop(sender);
}

/* Returns whether the frame is given up. */
static bool ledstrip_sender_failed(struct ledstrip_sender *sender, struct ledstrip_slot *slot,
				   int error)
{
	ledstrip_sender_back_off(sender, error);
	if (slot->retry && sender->fault.count < LEDSTRIP_TRIES)
		return false;

	if (slot->retry)
		sender->fault.dropped_at = ktime_get();
	ledstrip_sender_pop(sender);

	return true;
}

/* Leaves SENDING. Unless this claims the next slot, the sender may be freed at once. */
static bool ledstrip_sender_end_frame(struct ledstrip_sender *sender, int error)
{
	struct ledstrip_slot *slot = ledstrip_sender_slot(sender, 0);
	bool claimed = false;
	unsigned long flags;

	if (error)
		dev_err_ratelimited(&sender->bus->device->dev, "failed to send a frame: %pe\n",
				    ERR_PTR(error));

	spin_lock_irqsave(&sender->lock, flags);
	if (sender->state == LEDSTRIP_SENDER_ORPHANED) {
		sender->state = LEDSTRIP_SENDER_CLOSED;
		queue_delayed_work(ledstrip_wq, &sender->timer, 0);
	} else if (error) {
		ledstrip_sender_report(sender, ledstrip_sender_failed(sender, slot, error));
	} else {
		ledstrip_sender_succeeded(sender, slot);
		claimed = ledstrip_sender_claim(sender);
		ledstrip_sender_report(sender, false);
	}
	spin_unlock_irqrestore(&sender->lock, flags);

	return claimed;
}

/*
 * The frame moves back to make room, since DMA may refuse an unaligned start.
 * A strip needs this only after a backoff or a restart, so it runs in a task.
 */
static void ledstrip_sender_prepend_resync(struct ledstrip_sender *sender,
					   struct ledstrip_slot *slot)
{
	memmove(slot->buffer + sender->resync_bytes, slot->buffer, slot->length);
	memset(slot->buffer, sender->bus->encoder.idle, sender->resync_bytes);
	slot->length += sender->resync_bytes;
	slot->resynced = true;
}

/* Only chips that a pause cannot break ever have frames above max_transfer. */
static size_t ledstrip_sender_piece(struct ledstrip_sender *sender)
{
	return min_t(size_t, ledstrip_sender_slot(sender, 0)->length - sender->sent,
		     sender->bus->max_transfer);
}

static void ledstrip_sender_complete(void *context);

/* Sends the next piece of the head slot. */
static void ledstrip_sender_submit(struct ledstrip_sender *sender)
{
	struct ledstrip_slot *slot = ledstrip_sender_slot(sender, 0);
	int ret = -ESHUTDOWN;

	if (sender->needs_resync && sender->resync_bytes && !slot->resynced)
		ledstrip_sender_prepend_resync(sender, slot);

	if (READ_ONCE(sender->state) != LEDSTRIP_SENDER_ORPHANED)
		ret = ledstrip_bus_submit(sender->bus, slot->buffer + sender->sent,
					  ledstrip_sender_piece(sender), ledstrip_sender_complete,
					  sender);

	/* Another driver has locked the bus, which for a while is no fault. */
	if (ret == -EBUSY && time_before(jiffies, sender->deadline))
		queue_delayed_work(ledstrip_wq, &sender->timer, 1);
	else if (ret)
		ledstrip_sender_end_frame(sender, ret);
}

static void ledstrip_sender_complete(void *context)
{
	struct ledstrip_sender *sender = context;
	int error = ledstrip_bus_finish(sender->bus);

	sender->sent += ledstrip_sender_piece(sender);
	if ((!error && ledstrip_sender_piece(sender)) || ledstrip_sender_end_frame(sender, error))
		ledstrip_sender_submit(sender);
}

static void ledstrip_sender_timer(struct work_struct *work)
{
	struct ledstrip_sender *sender = container_of(work, struct ledstrip_sender, timer.work);
	enum ledstrip_sender_state state;
	bool submit;

	spin_lock_irq(&sender->lock);
	state = sender->state;
	submit = state == LEDSTRIP_SENDER_SENDING || state == LEDSTRIP_SENDER_ORPHANED;
	if (state == LEDSTRIP_SENDER_BACKOFF) {
		sender->state = LEDSTRIP_SENDER_IDLE;
		submit = ledstrip_sender_claim(sender);
		ledstrip_sender_report(sender, false);
	}
	spin_unlock_irq(&sender->lock);

	if (submit) {
		ledstrip_sender_submit(sender);
	} else if (state == LEDSTRIP_SENDER_CLOSED) {
		ledstrip_orphan_end(&sender->orphan);
		put_device(sender->client->owner);
		module_put(THIS_MODULE);
	}
}

/* Returns a slot to fill and queue, or NULL. The client fills one at a time. */
struct ledstrip_slot *ledstrip_sender_get_slot(struct ledstrip_sender *sender)
{
	struct ledstrip_slot *slot = NULL;

	spin_lock_irq(&sender->lock);
	if (ledstrip_sender_has_room(sender))
		slot = ledstrip_sender_slot(sender, sender->queued);
	spin_unlock_irq(&sender->lock);

	return slot;
}

void ledstrip_sender_queue(struct ledstrip_sender *sender, struct ledstrip_slot *slot)
{
	bool claimed;

	slot->resynced = false;

	spin_lock_irq(&sender->lock);
	slot->gated = sender->gated;
	WRITE_ONCE(sender->queued, sender->queued + 1);
	claimed = ledstrip_sender_claim(sender);
	spin_unlock_irq(&sender->lock);

	if (claimed)
		ledstrip_sender_submit(sender);
}

/* Keeps back the frames that are queued from now on, so that several buses can start together. */
void ledstrip_sender_close_gate(struct ledstrip_sender *sender)
{
	spin_lock_irq(&sender->lock);
	sender->gated = true;
	spin_unlock_irq(&sender->lock);
}

void ledstrip_sender_open_gate(struct ledstrip_sender *sender)
{
	unsigned int i;
	bool claimed;

	spin_lock_irq(&sender->lock);
	for (i = 0; i < sender->queued; i++)
		ledstrip_sender_slot(sender, i)->gated = false;
	sender->gated = false;
	claimed = ledstrip_sender_claim(sender);
	if (ledstrip_sender_empty(sender))
		ledstrip_sender_report(sender, false);
	spin_unlock_irq(&sender->lock);

	if (claimed)
		ledstrip_sender_submit(sender);
}

/* Counts a frame as shown although it is not sent. */
void ledstrip_sender_skip(struct ledstrip_sender *sender, u64 serial)
{
	spin_lock_irq(&sender->lock);
	sender->shown = max(sender->shown, serial);
	sender->fault.count = 0;
	ledstrip_sender_report(sender, false);
	spin_unlock_irq(&sender->lock);
}

/* Counts a failure that is not the bus's own. Returns whether the frame has had all its tries. */
bool ledstrip_sender_fail(struct ledstrip_sender *sender, int error)
{
	bool exhausted;

	spin_lock_irq(&sender->lock);
	if (sender->state == LEDSTRIP_SENDER_IDLE)
		ledstrip_sender_back_off(sender, error);
	exhausted = sender->fault.count >= LEDSTRIP_TRIES;
	ledstrip_sender_report(sender, true);
	spin_unlock_irq(&sender->lock);

	return exhausted;
}

/* Has ledstrip_sender_sync() report a frame that the client could not queue. */
void ledstrip_sender_drop(struct ledstrip_sender *sender)
{
	spin_lock_irq(&sender->lock);
	if (!sender->fault.count)
		sender->fault.error = -ETIMEDOUT;
	sender->fault.dropped_at = ktime_get();
	spin_unlock_irq(&sender->lock);
}

/* Puts idle bytes before the next frame, in case the strip is in the middle of one. */
void ledstrip_sender_resync(struct ledstrip_sender *sender)
{
	spin_lock_irq(&sender->lock);
	if (sender->state != LEDSTRIP_SENDER_SENDING)
		sender->needs_resync = true;
	spin_unlock_irq(&sender->lock);
}

/* Returns flags of enum ledstrip_sender_status. Runs in any context. */
unsigned int ledstrip_sender_status(struct ledstrip_sender *sender)
{
	unsigned int status = 0;
	unsigned long flags;

	spin_lock_irqsave(&sender->lock, flags);
	if (ledstrip_sender_empty(sender))
		status |= LEDSTRIP_SENDER_EMPTY;
	if (!sender->queued || ledstrip_sender_slot(sender, 0)->gated)
		status |= LEDSTRIP_SENDER_AT_GATE;
	if (sender->gated)
		status |= LEDSTRIP_SENDER_GATED;
	if (sender->fault.count || ledstrip_sender_stuck(sender))
		status |= LEDSTRIP_SENDER_FAILING;
	if (sender->fault.count >= LEDSTRIP_TRIES || ledstrip_sender_stuck(sender))
		status |= LEDSTRIP_SENDER_DEAD;
	spin_unlock_irqrestore(&sender->lock, flags);

	return status;
}

struct ledstrip_stats ledstrip_sender_stats(struct ledstrip_sender *sender)
{
	struct ledstrip_stats stats;

	spin_lock_irq(&sender->lock);
	stats = sender->stats;
	spin_unlock_irq(&sender->lock);

	return stats;
}

/* Whether @serial has latched (1), cannot (an error) or is still to be waited for (0). */
static int ledstrip_sender_outcome(struct ledstrip_sender *sender, u64 serial, u64 errors)
{
	int ret = 0;

	spin_lock_irq(&sender->lock);
	if (sender->stats.errors != errors)
		ret = sender->fault.error;
	else if (sender->shown >= serial)
		ret = 1;
	else if (sender->state >= LEDSTRIP_SENDER_ORPHANED)
		ret = -ENODEV;
	else if (ledstrip_sender_stuck(sender))
		ret = -ETIMEDOUT;
	spin_unlock_irq(&sender->lock);

	return ret;
}

/* Waits for @serial to latch. Failures that began at or after @since are reported at once. */
int ledstrip_sender_sync(struct ledstrip_sender *sender, u64 serial, ktime_t since)
{
	struct ledstrip_fault *fault = &sender->fault;
	int outcome = 0;
	u64 errors;
	long left;

	spin_lock_irq(&sender->lock);
	errors = sender->stats.errors;
	if ((fault->count && fault->since >= since) || fault->dropped_at >= since)
		outcome = fault->error;
	spin_unlock_irq(&sender->lock);

	/* A stuck controller wakes nobody. */
	while (!outcome) {
		left = wait_event_interruptible_timeout(*sender->client->wait,
							ledstrip_sender_outcome(sender, serial,
										errors),
							sender->timeout);
		if (left < 0)
			return left;
		outcome = ledstrip_sender_outcome(sender, serial, errors);
	}

	return min(outcome, 0);
}

static bool ledstrip_sender_in(struct ledstrip_sender *sender, enum ledstrip_sender_state state)
{
	bool in;

	spin_lock_irq(&sender->lock);
	in = sender->state == state;
	spin_unlock_irq(&sender->lock);

	return in;
}

/* Sends all that is queued, with short backoffs. Returns false if the controller is stuck. */
bool ledstrip_sender_drain(struct ledstrip_sender *sender)
{
	ledstrip_sender_open_gate(sender);

	while (!ledstrip_sender_in(sender, LEDSTRIP_SENDER_IDLE)) {
		if (!wait_event_timeout(*sender->client->wait,
					!ledstrip_sender_in(sender, LEDSTRIP_SENDER_SENDING),
					2 * sender->timeout))
			return false;

		if (ledstrip_sender_in(sender, LEDSTRIP_SENDER_BACKOFF)) {
			fsleep(LEDSTRIP_BACKOFF_MIN_MS * USEC_PER_MSEC);
			flush_delayed_work(&sender->timer);
		}
	}

	return true;
}

/*
 * An SPI message cannot be taken back, so one that a controller is stuck on
 * keeps the sender and the module in memory, and lets the unbinding go on. A
 * module that is being unloaded can only wait.
 */
static bool ledstrip_sender_try_close(struct ledstrip_sender *sender)
{
	bool closed = true;

	spin_lock_irq(&sender->lock);
	if (sender->state == LEDSTRIP_SENDER_IDLE) {
		sender->state = LEDSTRIP_SENDER_CLOSED;
	} else if (sender->state == LEDSTRIP_SENDER_SENDING && try_module_get(THIS_MODULE)) {
		dev_err(&sender->bus->device->dev,
			"the controller never finished the last transfer\n");
		get_device(sender->client->owner);
		ledstrip_orphan_begin(&sender->orphan, sender->bus->device);
		sender->state = LEDSTRIP_SENDER_ORPHANED;
	} else {
		closed = false;
	}
	spin_unlock_irq(&sender->lock);

	return closed;
}

/* Call at unbind, after draining. The client is not called again. */
void ledstrip_sender_close(struct ledstrip_sender *sender)
{
	while (!ledstrip_sender_try_close(sender))
		ledstrip_sender_drain(sender);

	hrtimer_cancel(&sender->wake);
	wake_up_all(sender->client->wait);
}

/* Call ledstrip_sender_free() even if this fails. */
int ledstrip_sender_init(struct ledstrip_sender *sender, struct ledstrip_bus *bus,
			 struct ledstrip_sender_client *client, u32 frame_bytes, u32 resync_bytes)
{
	/* Whole cache lines, so that DMA shares none. */
	u32 size = L1_CACHE_ALIGN(frame_bytes + resync_bytes);
	unsigned int i;

	sender->bus = bus;
	sender->client = client;
	sender->resync_bytes = resync_bytes;
	sender->timeout = msecs_to_jiffies(LEDSTRIP_STUCK_MS +
					   2 * (ledstrip_bus_time_us(bus, size) / USEC_PER_MSEC));
	spin_lock_init(&sender->lock);
	INIT_DELAYED_WORK(&sender->timer, ledstrip_sender_timer);
	ledstrip_hrtimer_setup(&sender->wake, ledstrip_sender_wake);

	for (i = 0; i < ARRAY_SIZE(sender->slots); i++) {
		/* In one piece: some controllers pause between scatter entries. */
		sender->slots[i].buffer = kmalloc(size,
						  GFP_KERNEL | __GFP_NOWARN | __GFP_RETRY_MAYFAIL);
		if (!sender->slots[i].buffer) {
			dev_err(&bus->device->dev,
				"chain-length: found %u, but there is no room for a frame of %u bytes\n",
				bus->config.pixels, size);
			return -ENOMEM;
		}
	}

	return 0;
}

void ledstrip_sender_free(struct ledstrip_sender *sender)
{
	kfree(sender->slots[0].buffer);
	kfree(sender->slots[1].buffer);
}
