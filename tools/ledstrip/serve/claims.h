/* SPDX-License-Identifier: GPL-2.0-only */
/* The senders of one DMX universe, and which of them has it. */
#ifndef LEDSTRIP_CLAIMS_H
#define LEDSTRIP_CLAIMS_H

#include "lib/event.h"

#define SENDER_ID_SIZE		16
#define CLAIMS_PER_UNIVERSE	4

/* A sender loses its claim after this much silence. E1.31 calls that network data loss. */
#define CLAIM_TIMEOUT_NS	(2500 * NS_PER_MS)

/* The CID of an sACN source, or the IP address of an Art-Net controller. */
struct sender_id {
	uint8_t bytes[SENDER_ID_SIZE];
};

/* When a packet came, and a number that stands for its interface and its address of --listen. */
struct arrival {
	int64_t ns;
	unsigned int link;
};

/* The priority, the sequence number and @last are those of the sender's last packet. */
struct claim {
	struct sender_id sender;
	uint8_t priority;
	uint8_t sequence;
	struct arrival last;
	int64_t since_ns;
	int64_t expires_ns;
};

struct claims {
	struct claim claim[CLAIMS_PER_UNIVERSE];
};

static inline bool sender_id_equal(const struct sender_id *a, const struct sender_id *b)
{
	return !memcmp(a, b, sizeof(*a));
}

/* A number far behind the last one means that the sender has restarted. E1.31 gives the 20. */
static inline bool sequence_is_older(uint8_t sequence, uint8_t last)
{
	uint8_t behind = last - sequence;

	return behind && behind < 20;
}

/* Two interfaces, or two addresses, on one network both hear every broadcast and multicast. */
static inline bool claim_has_seen(const struct claim *claim, uint8_t sequence,
				  struct arrival arrival)
{
	return claim && arrival.link != claim->last.link &&
	       (int8_t)(sequence - claim->sequence) <= 0;
}

struct claim *claims_find(struct claims *claims, const struct sender_id *sender, int64_t now);
bool claims_renew(struct claims *claims, const struct sender_id *sender, uint8_t priority,
		  uint8_t sequence, struct arrival arrival);
bool claims_any(const struct claims *claims, int64_t now);

#endif
