// SPDX-License-Identifier: GPL-2.0-only
/*
 * The senders of one DMX universe. The highest priority has the universe. Among
 * equals, the sender that began last has it, so two senders do not flicker, and
 * a restarted one does not have to wait for its old claim to expire.
 */
#include "claims.h"

/* Returns the sender's claim, or NULL if it has none or that has expired. */
struct claim *claims_find(struct claims *claims, const struct sender_id *sender, int64_t now)
{
	for (struct claim *claim = claims->claim; claim < claims->claim + CLAIMS_PER_UNIVERSE;
	     claim++)
		if (now < claim->expires_ns && sender_id_equal(&claim->sender, sender))
			return claim;
	return NULL;
}

static bool outranks(const struct claim *claim, const struct claim *other, int64_t now)
{
	if (now >= claim->expires_ns || now >= other->expires_ns)
		return now < claim->expires_ns;
	if (claim->priority != other->priority)
		return claim->priority > other->priority;
	return claim->since_ns > other->since_ns;
}

static struct claim *weakest(struct claims *claims, int64_t now)
{
	struct claim *weakest = claims->claim;

	for (size_t i = 1; i < CLAIMS_PER_UNIVERSE; i++)
		if (outranks(weakest, &claims->claim[i], now))
			weakest = &claims->claim[i];
	return weakest;
}

/* Records a packet. Returns true if its sender has the universe. */
bool claims_renew(struct claims *claims, const struct sender_id *sender, uint8_t priority,
		  uint8_t sequence, struct arrival arrival)
{
	int64_t now = arrival.ns;
	struct claim *claim = claims_find(claims, sender, now);

	if (!claim) {
		claim = weakest(claims, now);
		if (now < claim->expires_ns && claim->priority > priority)
			return false;
		claim->sender = *sender;
		claim->since_ns = now;
	}
	claim->priority = priority;
	claim->sequence = sequence;
	claim->last = arrival;
	claim->expires_ns = now + CLAIM_TIMEOUT_NS;

	for (size_t i = 0; i < CLAIMS_PER_UNIVERSE; i++)
		if (outranks(&claims->claim[i], claim, now))
			return false;
	return true;
}

bool claims_any(const struct claims *claims, int64_t now)
{
	for (size_t i = 0; i < CLAIMS_PER_UNIVERSE; i++)
		if (now < claims->claim[i].expires_ns)
			return true;
	return false;
}
