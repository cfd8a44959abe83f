// SPDX-License-Identifier: GPL-2.0-only
/*
 * Gathers DMX universes into whole frames. While a sender's sync packets keep
 * coming, they alone end its frames. Otherwise a frame ends when every universe
 * has arrived, in any order; when the next frame begins; or after a pause.
 */
#include "cli/must.h"
#include "dmx.h"

/* The slots of a packet that are the strip's, and the pixel that they begin at. */
struct dmx_part {
	size_t first;
	const uint8_t *slots;
	size_t length;
};

/* Lays @pixels over the universes from @first on. At least one must fit after @skip slots. */
struct dmx_map dmx_map(unsigned int first, size_t skip, size_t universe_pixels, enum format format,
		       size_t pixels)
{
	size_t first_pixels = MIN(universe_pixels, (DMX_SLOTS - skip) / format);

	return (struct dmx_map){
		.first = first,
		.count = 1 + howmany(pixels - MIN(pixels, first_pixels), universe_pixels),
		.skip = skip,
		.first_pixels = first_pixels,
		.pixels = universe_pixels,
	};
}

/* The caller opens the receiver. */
void dmx_open(struct dmx *dmx, const struct dmx_map *map)
{
	dmx->map = *map;
	dmx->claims = zalloc(map->count, sizeof(*dmx->claims));
	dmx->arrived = zalloc(map->count, sizeof(*dmx->arrived));
	dmx->due_ns = NEVER;
	dmx->last_arrival.ns = LONG_AGO;
}

void dmx_close(struct dmx *dmx)
{
	receiver_close(&dmx->receiver);
	free(dmx->claims);
	free(dmx->arrived);
}

/* Returns NULL for a universe that is not the strip's. */
struct claims *dmx_claims(const struct dmx *dmx, unsigned int universe)
{
	size_t index = universe - dmx->map.first;

	return index < dmx->map.count ? &dmx->claims[index] : NULL;
}

bool dmx_has_senders(const struct dmx *dmx, int64_t now)
{
	for (size_t i = 0; i < dmx->map.count; i++)
		if (claims_any(&dmx->claims[i], now))
			return true;
	return false;
}

static void dmx_end_frame(struct dmx *dmx)
{
	memset(dmx->arrived, 0, dmx->map.count * sizeof(*dmx->arrived));
	dmx->arrived_count = 0;
	dmx->held = false;
	dmx->due_ns = NEVER;
}

/* Shows the universes that have arrived, without waiting for the rest. */
void dmx_flush(struct dmx *dmx)
{
	if (!dmx->arrived_count)
		return;
	dmx_end_frame(dmx);
	receiver_show(&dmx->receiver);
}

/* Drops the picture, and with it any data that still waits to be shown. */
void dmx_clear(struct dmx *dmx)
{
	dmx_end_frame(dmx);
	receiver_clear(&dmx->receiver);
}

static bool stream_equal(const struct dmx_stream *a, const struct dmx_stream *b)
{
	return a->sync_address == b->sync_address && sender_id_equal(&a->sender, &b->sender);
}

/* Naming a sync address is not enough, since some senders name one and send nothing to it. */
bool dmx_is_synced(const struct dmx *dmx, const struct dmx_stream *stream, int64_t now)
{
	return now < dmx->sync_expires_ns && stream_equal(stream, &dmx->sync);
}

/*
 * Takes a sync packet, which keeps its stream in step for @timeout_ns. One from
 * another stream or interface than the data could cut a frame in two, and is ignored.
 * But data that waits for it is shown even if another sender's has come since.
 */
enum verdict dmx_sync(struct dmx *dmx, const struct dmx_stream *stream, struct arrival arrival,
		      int64_t timeout_ns)
{
	bool ours = stream_equal(stream, &dmx->last) && arrival.link == dmx->last_arrival.link;

	ours |= dmx->held && stream_equal(stream, &dmx->sync) && arrival.link == dmx->held_link;
	if (ours || arrival.ns - dmx->last_arrival.ns >= CLAIM_TIMEOUT_NS) {
		dmx->sync = *stream;
		dmx->sync_expires_ns = arrival.ns + timeout_ns;
	}
	if (!ours || !dmx->arrived_count)
		return VERDICT_IGNORED;
	dmx_flush(dmx);
	return VERDICT_ACCEPTED;
}

/* @index may lie outside the strip. */
static bool dmx_is_sent(const struct dmx *dmx, size_t index, int64_t now)
{
	return index < dmx->map.count && claims_any(&dmx->claims[index], now);
}

/*
 * A universe that comes again begins the next frame. But if the start of a frame
 * was missed, and the sender never pauses, the start of the next frame would fill
 * the gap, and every later frame would be torn. So the first universe that is being
 * sent also begins a frame when it follows the last, unless their sequence numbers match.
 */
static bool dmx_begins_frame(const struct dmx *dmx, size_t index, uint8_t sequence, int64_t now)
{
	if (dmx->arrived[index])
		return true;
	return dmx->may_lack_start && index < dmx->last_index &&
	       !dmx_is_sent(dmx, index - 1, now) && !dmx_is_sent(dmx, dmx->last_index + 1, now) &&
	       (!sequence || sequence != dmx->last_sequence);
}

static struct dmx_part dmx_part(const struct dmx *dmx, size_t index,
				const struct dmx_packet *packet)
{
	const struct dmx_map *map = &dmx->map;
	size_t first = index ? map->first_pixels + (index - 1) * map->pixels : 0;
	size_t pixels = MIN(index ? map->pixels : map->first_pixels,
			    dmx->receiver.picture.pixels - first);
	size_t start = MIN(index ? 0 : map->skip, packet->length);

	return (struct dmx_part){
		.first = first,
		.slots = packet->slots + start,
		.length = MIN(pixels * dmx->receiver.format, packet->length - start),
	};
}

static bool dmx_has_already(const struct dmx *dmx, const struct dmx_part *part)
{
	const struct picture *picture = &dmx->receiver.picture;
	enum format format = dmx->receiver.format;

	for (size_t i = 0; i < part->length; i++)
		if (i % format < picture->format &&
		    picture_pixel(picture, part->first + i / format)[i % format] != part->slots[i])
			return false;
	return true;
}

/* Most senders pad a universe with zeros, and other fixtures may follow the strip in its last. */
static enum verdict dmx_judge(const struct dmx *dmx, const struct dmx_packet *packet,
			      const struct dmx_part *part)
{
	const uint8_t *end = packet->slots + packet->length;

	if (packet->universe != dmx->map.first + dmx->map.count - 1)
		for (const uint8_t *slot = part->slots + part->length; slot < end; slot++)
			if (*slot)
				return VERDICT_CLIPPED;
	return VERDICT_ACCEPTED;
}

/* Takes data for one of the strip's universes. The caller has checked its sequence number. */
enum verdict dmx_write(struct dmx *dmx, const struct dmx_packet *packet, struct arrival arrival)
{
	int64_t now = arrival.ns;
	size_t index = packet->universe - dmx->map.first;
	bool synced = dmx_is_synced(dmx, &packet->stream, now);
	struct dmx_part part = dmx_part(dmx, index, packet);
	enum format format = dmx->receiver.format;

	if (!claims_renew(&dmx->claims[index], &packet->stream.sender, packet->priority,
			  packet->sequence, arrival))
		return VERDICT_OVERRULED;

	/* When QLC+ is late, it sends each universe twice in a row. That begins no frame. */
	if (!synced && dmx->arrived[index] && dmx_has_already(dmx, &part))
		return dmx_judge(dmx, packet, &part);

	if (!synced && dmx_begins_frame(dmx, index, packet->sequence, now))
		dmx_flush(dmx);
	if (dmx->arrived_count)
		dmx->may_lack_start &= index > dmx->last_index;
	else
		dmx->may_lack_start = now - dmx->last_arrival.ns < GATHER_NS;

	receiver_write(&dmx->receiver, format, part.first * format, part.slots, part.length);
	dmx->arrived_count += !dmx->arrived[index];
	dmx->arrived[index] = true;
	if (synced) {
		dmx->held = true;
		dmx->held_link = arrival.link;
	}
	dmx->due_ns = MAX(now + GATHER_NS, dmx->held ? dmx->sync_expires_ns : 0);
	dmx->last = packet->stream;
	dmx->last_index = index;
	dmx->last_sequence = packet->sequence;
	dmx->last_arrival = arrival;

	if (!dmx->held && dmx->arrived_count == dmx->map.count)
		dmx_flush(dmx);
	return dmx_judge(dmx, packet, &part);
}
