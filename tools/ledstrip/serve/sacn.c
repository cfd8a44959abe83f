// SPDX-License-Identifier: GPL-2.0-only
/* Streaming ACN. A packet is two or three nested layers, each with a length and a vector. */
#include "sacn.h"

/* The offsets of the fields that every packet has. */
#define SACN_ROOT_LAYER		16
#define SACN_ROOT_VECTOR	18
#define SACN_CID		22
#define SACN_FRAMING_LAYER	38
#define SACN_FRAMING_VECTOR	40
#define SACN_HEADER_SIZE	44

/* The rest of a data packet. */
#define SACN_PRIORITY		108
#define SACN_SYNC_ADDRESS	109
#define SACN_SEQUENCE		111
#define SACN_OPTIONS		112
#define SACN_UNIVERSE		113
#define SACN_DMP_LAYER		115
#define SACN_DMP_FORMAT		117
#define SACN_VALUE_COUNT	123
#define SACN_START_CODE		125
#define SACN_SLOTS		126

/* The rest of a sync packet. */
#define SACN_SYNC_SEQUENCE	44
#define SACN_SYNC_UNIVERSE	45
#define SACN_SYNC_SIZE		49

#define SACN_ROOT_DATA		4
#define SACN_ROOT_EXTENDED	8
#define SACN_FRAMING_DATA	2
#define SACN_EXTENDED_SYNC	1
#define SACN_EXTENDED_DISCOVERY	2

#define SACN_LENGTH_MASK	0x0fff
#define SACN_MAX_PRIORITY	200
#define SACN_OPTION_TERMINATED	0x40
#define SACN_OPTION_PREVIEW	0x80

/* The sizes of the preamble and the postamble, and the name of the protocol. */
static const uint8_t preamble[SACN_ROOT_LAYER] = "\0\20\0\0ASC-E1.17";

/* "Set property", for values of one byte at addresses 0, 1, 2 and so on. */
static const uint8_t dmp_format[] = { 0x02, 0xa1, 0x00, 0x00, 0x00, 0x01 };

static size_t layer_end(const uint8_t *packet, size_t layer)
{
	return layer + (get_be(packet + layer, 2) & SACN_LENGTH_MASK);
}

static bool layers_end_at(const uint8_t *packet, size_t end)
{
	return layer_end(packet, SACN_ROOT_LAYER) == end &&
	       layer_end(packet, SACN_FRAMING_LAYER) == end;
}

static struct dmx_stream sacn_stream(const uint8_t *packet, size_t sync_address)
{
	struct dmx_stream stream = { .sync_address = get_be(packet + sync_address, 2) };

	memcpy(&stream.sender, packet + SACN_CID, sizeof(stream.sender));
	return stream;
}

static enum verdict sacn_take(struct dmx *dmx, const uint8_t *packet, size_t length,
			      struct arrival arrival, bool *ended)
{
	struct dmx_packet data = {
		.stream = sacn_stream(packet, SACN_SYNC_ADDRESS),
		.universe = get_be(packet + SACN_UNIVERSE, 2),
		.priority = packet[SACN_PRIORITY],
		.sequence = packet[SACN_SEQUENCE],
		.slots = packet + SACN_SLOTS,
		.length = length,
	};
	struct claims *claims = dmx_claims(dmx, data.universe);
	struct claim *claim;

	if (!claims)
		return VERDICT_OUT_OF_RANGE;
	if (packet[SACN_OPTIONS] & SACN_OPTION_PREVIEW)
		return VERDICT_IGNORED;

	claim = claims_find(claims, &data.stream.sender, arrival.ns);
	if (claim_has_seen(claim, data.sequence, arrival))
		return VERDICT_IGNORED;
	if (claim && (data.sequence == claim->sequence ||
		      sequence_is_older(data.sequence, claim->sequence)))
		return VERDICT_OUT_OF_ORDER;

	if (packet[SACN_OPTIONS] & SACN_OPTION_TERMINATED) {
		if (claim) {
			claim->expires_ns = arrival.ns;
			*ended = !dmx_has_senders(dmx, arrival.ns);
		}
		return VERDICT_IGNORED;
	}
	return packet[SACN_START_CODE] ? VERDICT_IGNORED : dmx_write(dmx, &data, arrival);
}

static enum verdict sacn_parse_data(struct dmx *dmx, const uint8_t *packet, size_t size,
				    struct arrival arrival, bool *ended)
{
	enum verdict verdict;
	size_t end;

	if (size < SACN_SLOTS)
		return VERDICT_SHORT;
	end = SACN_START_CODE + get_be(packet + SACN_VALUE_COUNT, 2);
	if (end < SACN_SLOTS || end > SACN_SLOTS + DMX_SLOTS || !layers_end_at(packet, end) ||
	    layer_end(packet, SACN_DMP_LAYER) != end ||
	    memcmp(packet + SACN_DMP_FORMAT, dmp_format, sizeof(dmp_format)) ||
	    packet[SACN_PRIORITY] > SACN_MAX_PRIORITY ||
	    get_be(packet + SACN_SYNC_ADDRESS, 2) > SACN_LAST_UNIVERSE)
		return VERDICT_MALFORMED;
	if (size < end)
		return VERDICT_SHORT;

	verdict = sacn_take(dmx, packet, end - SACN_SLOTS, arrival, ended);
	return verdict_is_used(verdict) && size > end ? VERDICT_OVERSIZED : verdict;
}

static enum verdict sacn_parse_sync(struct sacn *sacn, const uint8_t *packet, size_t size,
				    struct arrival arrival)
{
	struct dmx_stream stream;
	enum verdict verdict;

	if (size < SACN_SYNC_SIZE)
		return VERDICT_SHORT;
	stream = sacn_stream(packet, SACN_SYNC_UNIVERSE);
	if (!layers_end_at(packet, SACN_SYNC_SIZE) || !stream.sync_address ||
	    stream.sync_address > SACN_LAST_UNIVERSE)
		return VERDICT_MALFORMED;
	if (dmx_is_synced(&sacn->dmx, &stream, arrival.ns) &&
	    sequence_is_older(packet[SACN_SYNC_SEQUENCE], sacn->sync_sequence))
		return VERDICT_OUT_OF_ORDER;

	verdict = dmx_sync(&sacn->dmx, &stream, arrival, CLAIM_TIMEOUT_NS);
	if (dmx_is_synced(&sacn->dmx, &stream, arrival.ns))
		sacn->sync_sequence = packet[SACN_SYNC_SEQUENCE];
	return verdict;
}

static enum verdict sacn_parse(struct sacn *sacn, const uint8_t *packet, size_t size,
			       struct arrival arrival, bool *ended)
{
	uint32_t root, framing;

	if (memcmp(packet, preamble, MIN(size, sizeof(preamble))))
		return VERDICT_MALFORMED;
	if (size < SACN_HEADER_SIZE)
		return VERDICT_SHORT;

	root = get_be(packet + SACN_ROOT_VECTOR, 4);
	framing = get_be(packet + SACN_FRAMING_VECTOR, 4);
	if (root == SACN_ROOT_DATA && framing == SACN_FRAMING_DATA)
		return sacn_parse_data(&sacn->dmx, packet, size, arrival, ended);
	if (root == SACN_ROOT_EXTENDED && framing == SACN_EXTENDED_SYNC)
		return sacn_parse_sync(sacn, packet, size, arrival);
	if (root == SACN_ROOT_EXTENDED && framing == SACN_EXTENDED_DISCOVERY)
		return VERDICT_IGNORED;
	return VERDICT_UNSUPPORTED;
}

/* Handles one datagram. Returns true if the last source has now terminated its last universe. */
bool sacn_receive(struct sacn *sacn, const uint8_t *packet, size_t size, struct arrival arrival)
{
	struct receiver *receiver = &sacn->dmx.receiver;
	bool ended = false;

	receiver->judge(receiver, sacn_parse(sacn, packet, size, arrival, &ended));
	return ended;
}
