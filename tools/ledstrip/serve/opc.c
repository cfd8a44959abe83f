// SPDX-License-Identifier: GPL-2.0-only
/* Open Pixel Control. */
#include <string.h>

#include "cli/must.h"
#include "opc.h"

#define OPC_CHANNEL		0
#define OPC_COMMAND		1
#define OPC_LENGTH		2

#define OPC_BROADCAST		0

#define OPC_SET_8_BIT		0
#define OPC_SET_16_BIT		2
#define OPC_SYSTEM_EXCLUSIVE	255

size_t opc_channel_count(const struct opc *opc)
{
	return howmany(opc->receiver.picture.pixels, opc->channel_pixels);
}

/* Shows the channels that have arrived, without waiting for the rest. */
void opc_flush(struct opc *opc)
{
	if (!opc->arrived_count)
		return;
	memset(opc->arrived, 0, sizeof(opc->arrived));
	opc->arrived_count = 0;
	receiver_show(&opc->receiver);
}

/*
 * OPC has no push flag, so a frame is shown when every channel has arrived, or
 * when a channel arrives for the second time. Returns the number of pixels used.
 */
static size_t opc_set_channel(struct opc *opc, size_t index, const uint8_t *data, size_t pixels)
{
	struct receiver *receiver = &opc->receiver;
	size_t first = index * opc->channel_pixels;

	if (opc->arrived[index])
		opc_flush(opc);

	pixels = MIN(pixels, MIN(opc->channel_pixels, receiver->picture.pixels - first));
	receiver_write(receiver, receiver->format, first * receiver->format, data,
		       pixels * receiver->format);

	opc->arrived[index] = true;
	if (++opc->arrived_count == opc_channel_count(opc))
		opc_flush(opc);
	return pixels;
}

static enum verdict opc_parse(struct opc *opc, uint8_t *message)
{
	size_t length = get_be(message + OPC_LENGTH, 2), pixels, taken;
	uint8_t channel = message[OPC_CHANNEL], command = message[OPC_COMMAND];
	uint8_t *data = message + OPC_HEADER_SIZE;
	enum format format = opc->receiver.format;

	/* Clients for Fadecandy, such as Hyperion, first send its settings in such a message. */
	if (command == OPC_SYSTEM_EXCLUSIVE)
		return VERDICT_IGNORED;
	if (command != OPC_SET_8_BIT && command != OPC_SET_16_BIT)
		return VERDICT_UNSUPPORTED;
	if (channel > opc_channel_count(opc))
		return VERDICT_OUT_OF_RANGE;

	pixels = length / format / (command == OPC_SET_16_BIT ? 2 : 1);
	if (!pixels)
		return length ? VERDICT_SHORT : VERDICT_IGNORED;
	if (command == OPC_SET_16_BIT)
		for (size_t i = 0; i < MIN(pixels, opc->channel_pixels) * format; i++)
			data[i] = data[2 * i];

	if (channel == OPC_BROADCAST) {
		opc_flush(opc);
		taken = opc_set_channel(opc, 0, data, pixels);
		for (size_t i = 1; i < opc_channel_count(opc); i++)
			opc_set_channel(opc, i, data, pixels);
	} else {
		taken = opc_set_channel(opc, channel - 1, data, pixels);
	}

	/* The specification says to ignore extra data, which a full DMX universe often has. */
	return taken < pixels ? VERDICT_CLIPPED : VERDICT_ACCEPTED;
}

struct opc_stream opc_open(const struct opc *opc)
{
	size_t usable = 2 * opc->channel_pixels * opc->receiver.format;
	size_t capacity = OPC_HEADER_SIZE + MIN(usable, UINT16_MAX);

	return (struct opc_stream){ .capacity = capacity, .message = zalloc(capacity, 1) };
}

/* Returns how many bytes are needed to complete the header or, after that, the message. */
static size_t opc_missing(const struct opc_stream *stream)
{
	if (stream->received < OPC_HEADER_SIZE)
		return OPC_HEADER_SIZE - stream->received;
	return OPC_HEADER_SIZE + get_be(stream->message + OPC_LENGTH, 2) - stream->received;
}

/* Handles the next bytes of a connection. They may begin or end in the middle of a message. */
void opc_receive(struct opc *opc, struct opc_stream *stream, const uint8_t *bytes, size_t size)
{
	while (size) {
		size_t piece = MIN(size, opc_missing(stream));

		if (stream->received < stream->capacity)
			memcpy(stream->message + stream->received, bytes,
			       MIN(piece, stream->capacity - stream->received));
		stream->received += piece;
		bytes += piece;
		size -= piece;

		if (!opc_missing(stream)) {
			stream->received = 0;
			opc->receiver.judge(&opc->receiver, opc_parse(opc, stream->message));
		}
	}
}

/* Ends a connection or a datagram, and with it any unfinished message. */
void opc_end(struct opc *opc, struct opc_stream *stream)
{
	if (stream->received)
		opc->receiver.judge(&opc->receiver, VERDICT_SHORT);
	stream->received = 0;
}

void opc_close(struct opc *opc, struct opc_stream *stream)
{
	opc_end(opc, stream);
	free(stream->message);
}
