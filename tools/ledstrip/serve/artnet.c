// SPDX-License-Identifier: GPL-2.0-only
/* Art-Net: ArtDmx and ArtSync, and the answer to ArtPoll. */
#include "artnet.h"

/* Every packet starts with an ID and a little-endian opcode. */
#define ARTNET_OPCODE		8
#define ARTNET_HEADER_SIZE	10

#define OP_POLL			0x2000
#define OP_POLL_REPLY		0x2100
#define OP_DMX			0x5000
#define OP_SYNC			0x5200

/* The offsets of the fields of ArtDmx. */
#define DATA_SEQUENCE		12
#define DATA_UNIVERSE		14
#define DATA_LENGTH		16
#define DATA_SLOTS		18

#define SYNC_SIZE		14

/* Those of ArtPoll. Older versions end after the flags and one more byte. */
#define POLL_FLAGS		12
#define POLL_TARGET_TOP		14
#define POLL_TARGET_BOTTOM	16
#define POLL_MIN_SIZE		14
#define POLL_TARGETED_SIZE	18
#define POLL_FLAG_TARGETED	0x20

/* Those of ArtPollReply. */
#define REPLY_IP		10
#define REPLY_PORT		14
#define REPLY_NET		18
#define REPLY_SUBNET		19
#define REPLY_OEM		20
#define REPLY_STATUS_1		23
#define REPLY_SHORT_NAME	26
#define REPLY_LONG_NAME		44
#define REPLY_REPORT		108
#define REPLY_PORT_COUNT	172
#define REPLY_PORT_TYPES	174
#define REPLY_GOOD_OUTPUT	182
#define REPLY_SW_OUT		190
#define REPLY_MAC		201
#define REPLY_BIND_IP		207
#define REPLY_BIND_INDEX	211
#define REPLY_STATUS_2		212
#define REPLY_GOOD_OUTPUT_B	213

#define OEM_UNKNOWN		0x00ff
#define STATUS_1_NORMAL		0xc0
#define STATUS_1_SET_LOCALLY	0x10
#define STATUS_2_15_BITS	0x08
#define PORT_TYPE_OUTPUT	0x80
#define GOOD_OUTPUT_ACTIVE	0x80
#define GOOD_OUTPUT_B_NO_RDM	0x80

/* The replies to one ArtPoll are numbered from 1, in a byte. */
#define MAX_PAGES		255
#define MAX_PAGE_PORTS		4

/* Art-Net has no sync addresses: an ArtSync applies to all of its sender's data. */
#define SYNC_ADDRESS		1
#define SYNC_TIMEOUT_NS		(4 * NS_PER_S)

static const char id[ARTNET_OPCODE] = "Art-Net";

static unsigned int get_le16(const uint8_t *bytes)
{
	return bytes[0] | bytes[1] << 8;
}

static void put_le16(uint8_t *bytes, unsigned int value)
{
	bytes[0] = value;
	bytes[1] = value >> 8;
}

/*
 * Sequence number 0 turns the check off. Some scripts send another number that
 * never changes, so a repeated one marks a copy only if it comes at once.
 */
static bool artnet_is_out_of_order(const struct claim *claim, uint8_t sequence, int64_t now)
{
	if (!claim || !sequence || !claim->sequence)
		return false;
	if (sequence == claim->sequence)
		return now - claim->last.ns < GATHER_NS;
	return sequence_is_older(sequence, claim->sequence);
}

static enum verdict artnet_parse_data(struct dmx *dmx, const uint8_t *packet, size_t size,
				      const struct dmx_stream *stream, struct arrival arrival)
{
	struct dmx_packet data = { .stream = *stream };
	struct claims *claims;
	struct claim *claim;
	enum verdict verdict;

	if (size < DATA_SLOTS)
		return VERDICT_SHORT;
	size -= DATA_SLOTS;
	data.sequence = packet[DATA_SEQUENCE];
	data.universe = get_le16(packet + DATA_UNIVERSE);
	data.length = get_be(packet + DATA_LENGTH, 2);
	data.slots = packet + DATA_SLOTS;
	if (!data.length || data.length > DMX_SLOTS)
		return VERDICT_MALFORMED;

	/* The length should be even. Hyperion rounds it up, but leaves out the padding. */
	if (size % 2 && size == data.length - 1 && !(size % dmx->receiver.format))
		data.length = size;
	if (size < data.length)
		return VERDICT_SHORT;

	claims = dmx_claims(dmx, data.universe);
	if (!claims)
		return VERDICT_OUT_OF_RANGE;
	claim = claims_find(claims, &stream->sender, arrival.ns);
	if (claim_has_seen(claim, data.sequence, arrival))
		return VERDICT_IGNORED;
	if (artnet_is_out_of_order(claim, data.sequence, arrival.ns))
		return VERDICT_OUT_OF_ORDER;

	verdict = dmx_write(dmx, &data, arrival);
	return verdict_is_used(verdict) && size > data.length ? VERDICT_OVERSIZED : verdict;
}

/* A targeted poll is only for the nodes that have a universe in its range. */
static bool artnet_is_polled(const struct dmx_map *map, const uint8_t *poll, size_t size)
{
	if (size < POLL_TARGETED_SIZE || !(poll[POLL_FLAGS] & POLL_FLAG_TARGETED))
		return true;
	return get_be(poll + POLL_TARGET_TOP, 2) >= map->first &&
	       get_be(poll + POLL_TARGET_BOTTOM, 2) < map->first + map->count;
}

static enum verdict artnet_parse(struct dmx *dmx, const uint8_t *packet, size_t size,
				 const struct dmx_stream *stream, struct arrival arrival,
				 bool *polled)
{
	if (memcmp(packet, id, MIN(size, sizeof(id))))
		return VERDICT_MALFORMED;
	if (size < ARTNET_HEADER_SIZE)
		return VERDICT_SHORT;

	switch (get_le16(packet + ARTNET_OPCODE)) {
	case OP_DMX:
		return artnet_parse_data(dmx, packet, size, stream, arrival);
	case OP_SYNC:
		if (size < SYNC_SIZE)
			return VERDICT_SHORT;
		return dmx_sync(dmx, stream, arrival, SYNC_TIMEOUT_NS);
	case OP_POLL:
		if (size < POLL_MIN_SIZE)
			return VERDICT_SHORT;
		*polled = artnet_is_polled(&dmx->map, packet, size);
		return VERDICT_IGNORED;
	default:
		/* Desks and other nodes broadcast much else, such as time code and RDM. */
		return VERDICT_IGNORED;
	}
}

/* Handles one datagram. Returns true if it is an ArtPoll that needs artnet_reply(). */
bool artnet_receive(struct artnet *artnet, const uint8_t *packet, size_t size,
		    const struct sender_id *sender, struct arrival arrival)
{
	struct dmx_stream stream = { *sender, SYNC_ADDRESS };
	struct dmx *dmx = &artnet->dmx;
	bool polled = false;

	dmx->receiver.judge(&dmx->receiver,
			    artnet_parse(dmx, packet, size, &stream, arrival, &polled));
	if (polled) {
		artnet->polls++;
		artnet->polled_ns = arrival.ns;
	}
	return polled;
}

/*
 * Returns the index of the first universe that reply number @page lists. Some
 * programs read only one universe from a reply, so it has more only if it must.
 * Those share a sub-net, which is why they start at a multiple of four.
 */
static size_t page_start(const struct dmx_map *map, unsigned int page)
{
	if (!page || map->count <= MAX_PAGES)
		return MIN(page, map->count);
	return MIN((size_t)page * MAX_PAGE_PORTS - map->first % MAX_PAGE_PORTS, map->count);
}

/* Returns how many of the universes fit into the replies to an ArtPoll. */
size_t artnet_listed_universes(const struct dmx_map *map)
{
	return page_start(map, MAX_PAGES);
}

/* Copies as much of @text as fits before a final zero, without cutting a UTF-8 character. */
static void put_text(uint8_t *field, size_t size, const char *text)
{
	size_t length = strnlen(text, size - 1);

	while (length && (text[length] & 0xc0) == 0x80)
		length--;
	memcpy(field, text, length);
}

/* Writes ArtPollReply number @page, counted from 0. Returns false after the last. */
bool artnet_reply(const struct artnet *artnet, const struct artnet_node *node, unsigned int page,
		  uint8_t *reply)
{
	const struct dmx *dmx = &artnet->dmx;
	size_t start = page_start(&dmx->map, page), ports = page_start(&dmx->map, page + 1) - start;
	unsigned int universe = dmx->map.first + start;

	if (!ports || page == MAX_PAGES)
		return false;

	memset(reply, 0, ARTNET_REPLY_SIZE);
	memcpy(reply, id, sizeof(id));
	put_le16(reply + ARTNET_OPCODE, OP_POLL_REPLY);
	memcpy(reply + REPLY_IP, node->ip, sizeof(node->ip));
	put_le16(reply + REPLY_PORT, ARTNET_PORT);
	reply[REPLY_NET] = universe >> 8;
	reply[REPLY_SUBNET] = universe >> 4 & 0x0f;
	put_be(reply + REPLY_OEM, 2, OEM_UNKNOWN);
	reply[REPLY_STATUS_1] = STATUS_1_NORMAL | STATUS_1_SET_LOCALLY;
	put_text(reply + REPLY_SHORT_NAME, REPLY_LONG_NAME - REPLY_SHORT_NAME, dmx->receiver.name);
	put_text(reply + REPLY_LONG_NAME, REPLY_REPORT - REPLY_LONG_NAME, dmx->receiver.name);
	snprintf((char *)reply + REPLY_REPORT, REPLY_PORT_COUNT - REPLY_REPORT,
		 "#0001 [%04u] ledstrip " VERSION, artnet->polls % 10000);
	put_be(reply + REPLY_PORT_COUNT, 2, ports);
	memcpy(reply + REPLY_MAC, node->mac, sizeof(node->mac));
	memcpy(reply + REPLY_BIND_IP, node->ip, sizeof(node->ip));
	reply[REPLY_BIND_INDEX] = page + 1;
	reply[REPLY_STATUS_2] = STATUS_2_15_BITS;

	for (size_t i = 0; i < ports; i++) {
		bool active = claims_any(&dmx->claims[start + i], artnet->polled_ns);

		reply[REPLY_PORT_TYPES + i] = PORT_TYPE_OUTPUT;
		reply[REPLY_GOOD_OUTPUT + i] = active ? GOOD_OUTPUT_ACTIVE : 0;
		reply[REPLY_GOOD_OUTPUT_B + i] = GOOD_OUTPUT_B_NO_RDM;
		/* Only the low four bits are defined, but OLA needs the sub-net above them. */
		reply[REPLY_SW_OUT + i] = universe + i;
	}
	return true;
}
