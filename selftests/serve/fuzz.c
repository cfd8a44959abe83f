// SPDX-License-Identifier: GPL-2.0-only
/*
 * Fuzzes the DDP and OPC parsers: fuzz ddp|opc SEED ROUNDS
 *
 * Packets are well formed at first and then damaged, so that most get past the
 * header. Each sits in an allocation of its exact size, for ASan to guard.
 * Beyond memory errors, these properties are checked:
 *
 * - A packet that is not taken changes no pixel and shows nothing.
 * - A taken DDP packet changes exactly the bytes that a plain model says.
 * - However an OPC stream is cut, it gives the same frames and verdicts.
 * - Every verdict that the parser has comes up, or the run proves too little.
 */
#include <stdio.h>
#include <string.h>

#include "fuzzing.h"
#include "serve/ddp.h"
#include "serve/opc.h"

#define MAX_PACKET	(16 + 2 * MAX_PIXELS * FORMAT_RGBW)

static size_t make_ddp(uint8_t *packet, size_t pixels)
{
	static const uint8_t types[] = { 0x00, 0x01, 0x0b, 0x1b, 0x9b };
	uint32_t room = pixels * (3 + below(2)), length = edgy(room) & 0xffff;
	size_t size;

	packet[0] = 0x40 | below(2) | (below(4) ? 0 : 0x10);
	packet[1] = below(16);
	packet[2] = types[below(sizeof(types))];
	packet[3] = below(8) ? 1 : 250 + below(2);
	put_be(packet + 4, 4, edgy(room - MIN(length, room)));
	put_be(packet + 8, 2, length);
	size = MIN((packet[0] & 0x10 ? 14 : 10) + length, MAX_PACKET);
	randomise(packet + 10, size - 10);

	while (!below(3))
		packet[below(10)] ^= 1 << below(8);
	return below(8) ? size : below(size + 1);
}

static void model_ddp(uint8_t *model, const struct ddp *ddp, const uint8_t *packet)
{
	const struct receiver *receiver = &ddp->receiver;
	const uint8_t *data = packet + (packet[0] & 0x10 ? 14 : 10);
	int64_t offset = (int64_t)get_be(packet + 4, 4) - (int64_t)ddp->origin;
	unsigned int in = receiver->format, out = receiver->picture.format;

	if ((packet[2] & 0x38) == 0x08)
		in = 3;
	if ((packet[2] & 0x38) == 0x18)
		in = 4;

	for (int64_t i = offset; i < offset + get_be(packet + 8, 2); i++) {
		if (i < 0 || (uint64_t)i / in >= receiver->picture.pixels)
			continue;
		if (i % in < out)
			model[i / in * out + i % in] = data[i - offset];
		if (in < out)
			model[i / in * out + 3] = 0;
	}
}

static void fuzz_ddp(size_t pixels, unsigned int formats)
{
	uint8_t model[MAX_PIXELS * FORMAT_RGBW] = {}, packet[MAX_PACKET], reply[DDP_REPLY_MAX];
	struct watch watch = {};
	struct ddp ddp = { .receiver = new_receiver(&watch, pixels, formats) };
	struct picture *picture = &ddp.receiver.picture;

	ddp.origin = below(2) ? 0 : edgy(pixels);
	for (int i = 0; i < PACKETS; i++) {
		size_t size = make_ddp(packet, pixels);
		uint8_t *copy = exact_copy(packet, size);

		if (ddp_receive(&ddp, copy, size, reply))
			require((packet[0] & 0x06) == 0x02, "only a query is answered");
		if (verdict_is_used(watch.verdict))
			model_ddp(model, &ddp, packet);
		require(!memcmp(model, picture->bytes, picture_size(picture)),
			"the picture is the model's");
		free(copy);
	}
	receiver_close(&ddp.receiver);
}

static size_t make_opc(uint8_t *message, const struct opc *opc)
{
	static const uint8_t commands[] = { 0, 0, 0, 0, 2, 2, 255 };
	size_t length = edgy(opc->channel_pixels * 5) % (MAX_PACKET - 4);

	message[0] = edgy(opc_channel_count(opc));
	message[1] = commands[below(sizeof(commands))];
	put_be(message + 2, 2, length);
	randomise(message + 4, length);

	/* A wrong length throws the rest of the stream out of step. */
	if (!below(16))
		message[below(4)] ^= 1 << below(8);
	return 4 + length;
}

static void feed_opc(struct opc *opc, const uint8_t *bytes, size_t size, size_t largest_piece)
{
	struct opc_stream stream = opc_open(opc);

	while (size) {
		size_t piece = largest_piece ? 1 + below(MIN(largest_piece, size)) : size;
		uint8_t *copy = exact_copy(bytes, piece);

		opc_receive(opc, &stream, copy, piece);
		free(copy);
		bytes += piece;
		size -= piece;
	}
	opc_close(opc, &stream);
	opc_flush(opc);
	receiver_close(&opc->receiver);
}

static void fuzz_opc(size_t pixels, unsigned int formats)
{
	static uint8_t bytes[PACKETS * MAX_PACKET];
	size_t channel_pixels = below(3) ? 1 + below(pixels + 2) : pixels, size = 0;
	struct watch watches[2] = {};
	struct opc opcs[2] = {};

	for (int i = 0; i < 2; i++) {
		opcs[i].receiver = new_receiver(&watches[i], pixels, formats);
		opcs[i].channel_pixels = channel_pixels;
	}
	for (int i = 0; i < PACKETS; i++)
		size += make_opc(bytes + size, opcs);

	feed_opc(&opcs[0], bytes, size, 0);
	feed_opc(&opcs[1], bytes, size, 2 << below(10));
	require(watches[0].history == watches[1].history, "the cuts in a stream do not matter");
}

int main(int argc, char **argv)
{
	unsigned long rounds;
	bool ddp;

	if (argc != 4 || (strcmp(argv[1], "ddp") && strcmp(argv[1], "opc")))
		errx(2, "usage: fuzz ddp|opc SEED ROUNDS");
	ddp = !strcmp(argv[1], "ddp");
	srandom(strtoul(argv[2], NULL, 0));
	rounds = strtoul(argv[3], NULL, 0);

	for (round_number = 0; round_number < rounds; round_number++) {
		size_t pixels = 1 + below(below(2) ? MAX_PIXELS : 4);

		if (ddp)
			fuzz_ddp(pixels, below(4));
		else
			fuzz_opc(pixels, below(4));
	}

	for (unsigned int i = 0; i < VERDICT_MALFORMED; i++)
		require(verdicts[i] || (!ddp && i == VERDICT_OVERSIZED), "every verdict came up");
	return 0;
}
