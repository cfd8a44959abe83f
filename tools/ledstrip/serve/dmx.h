/* SPDX-License-Identifier: GPL-2.0-only */
/* What sACN and Art-Net have in common: DMX universes, which are gathered into whole frames. */
#ifndef LEDSTRIP_DMX_H
#define LEDSTRIP_DMX_H

#include "claims.h"
#include "receiver.h"

#define DMX_SLOTS 512

/* Where the strip lies in the universes. No pixel is split between two of them. */
struct dmx_map {
	unsigned int first;	/* The number of the first universe. */
	size_t count;		/* With 0, the protocol is off. */
	size_t skip;		/* The slots before pixel 0, in the first universe. */
	size_t first_pixels;	/* The pixels in the first universe. */
	size_t pixels;		/* The pixels in each of the others. */
};

/* A sender, and the address of the sync packets that apply to its data, or 0 for none. */
struct dmx_stream {
	struct sender_id sender;
	uint16_t sync_address;
};

struct dmx_packet {
	struct dmx_stream stream;
	unsigned int universe;
	uint8_t priority;
	uint8_t sequence;
	const uint8_t *slots;
	size_t length;
};

struct dmx {
	struct receiver receiver;
	struct dmx_map map;
	struct claims *claims;		/* For each universe. */

	/* The frame that is being gathered. */
	bool *arrived;			/* For each universe. */
	size_t arrived_count;
	bool held;			/* It waits for a sync packet. */
	unsigned int held_link;		/* That packet must come over this link. */
	bool may_lack_start;		/* It began without a pause, and has come in order. */
	int64_t due_ns;			/* When to call dmx_flush(), or NEVER. */

	/* The last data that was used. */
	struct dmx_stream last;
	size_t last_index;
	uint8_t last_sequence;
	struct arrival last_arrival;

	/* The last sync packet. Until @sync_expires_ns, that stream's data waits for the next. */
	struct dmx_stream sync;
	int64_t sync_expires_ns;
};

struct dmx_map dmx_map(unsigned int first, size_t skip, size_t universe_pixels, enum format format,
		       size_t pixels);

void dmx_open(struct dmx *dmx, const struct dmx_map *map);
struct claims *dmx_claims(const struct dmx *dmx, unsigned int universe);
enum verdict dmx_write(struct dmx *dmx, const struct dmx_packet *packet, struct arrival arrival);
enum verdict dmx_sync(struct dmx *dmx, const struct dmx_stream *stream, struct arrival arrival,
		      int64_t timeout_ns);
bool dmx_is_synced(const struct dmx *dmx, const struct dmx_stream *stream, int64_t now);
bool dmx_has_senders(const struct dmx *dmx, int64_t now);
void dmx_flush(struct dmx *dmx);
void dmx_clear(struct dmx *dmx);
void dmx_close(struct dmx *dmx);

#endif
