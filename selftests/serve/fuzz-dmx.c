// SPDX-License-Identifier: GPL-2.0-only
/*
 * Fuzzes sACN and Art-Net on a simulated clock: fuzz-dmx sacn|artnet SEED ROUNDS
 *
 * Each round checks these properties:
 *
 * - A damaged packet that is not taken changes no pixel, no sender's claim and
 *   no deadline. One that is taken changes the bytes that a plain model says.
 * - A sender's frames are each shown once and whole, in any order of universes,
 *   with or without sync packets.
 * - After a lost packet, or a start in mid-frame, the frames are whole again,
 *   even if the sender has fewer universes than the strip.
 * - A silent sender, and its sync packets, time out when the standards say.
 */
#include "fuzzing.h"
#include "serve/artnet.h"
#include "serve/sacn.h"

#define MAX_PACKET	700
#define MAX_UNIVERSES	12
#define SYNC_ADDRESS	7
#define MS		1000000LL

/* The fields of a packet, before it is put into either protocol's form. */
struct fields {
	unsigned int sender, universe, priority, sequence, sync, options, code, length;
	uint8_t slots[MAX_PACKET];
};

struct bench {
	struct sacn sacn;
	struct artnet artnet;
	struct dmx *dmx;
	struct watch watch;
	unsigned int first, universes, skip, universe_pixels;
	struct arrival arrival;
};

static bool is_sacn;

static size_t sacn_root(uint8_t *packet, const struct fields *fields, size_t size, int root,
			int framing)
{
	memset(packet, 0, MAX_PACKET);
	packet[1] = 16;
	memcpy(packet + 4, "ASC-E1.17", 9);
	put_be(packet + 16, 2, 0x7000 | (size - 16));
	packet[21] = root;
	memset(packet + 22, fields->sender, 16);
	put_be(packet + 38, 2, 0x7000 | (size - 38));
	packet[43] = framing;
	return size;
}

static size_t artnet_header(uint8_t *packet, uint8_t opcode, size_t size)
{
	memset(packet, 0, MAX_PACKET);
	memcpy(packet, "Art-Net", 7);
	packet[9] = opcode;
	packet[11] = 14;
	return size;
}

static size_t make_data(uint8_t *packet, const struct fields *fields)
{
	size_t size = is_sacn ? sacn_root(packet, fields, 126 + fields->length, 4, 2) :
				artnet_header(packet, 0x50, 18 + fields->length);

	memcpy(packet + size - fields->length, fields->slots, fields->length);
	if (!is_sacn) {
		packet[12] = fields->sequence;
		packet[14] = fields->universe;
		packet[15] = fields->universe >> 8;
		put_be(packet + 16, 2, fields->length);
		return size;
	}
	packet[108] = fields->priority;
	put_be(packet + 109, 2, fields->sync);
	packet[111] = fields->sequence;
	packet[112] = fields->options;
	put_be(packet + 113, 2, fields->universe);
	put_be(packet + 115, 2, 0x7000 | (size - 115));
	put_be(packet + 117, 2, 0x02a1);
	packet[122] = 1;
	put_be(packet + 123, 2, fields->length + 1);
	packet[125] = fields->code;
	return size;
}

static size_t make_sync(uint8_t *packet, const struct fields *fields)
{
	if (!is_sacn)
		return artnet_header(packet, 0x52, 14);
	sacn_root(packet, fields, 49, 8, 1);
	packet[44] = fields->sequence;
	put_be(packet + 45, 2, fields->sync);
	return 49;
}

/* Pixel 0 is after @skip slots, and a universe ends at the last whole pixel that may be in it. */
static void locate(const struct bench *bench, size_t pixel, unsigned int *universe, size_t *slot)
{
	size_t format = bench->dmx->receiver.format, held = 0;

	*universe = bench->first;
	*slot = bench->skip;
	while (pixel--) {
		*slot += format;
		if (++held == bench->universe_pixels || *slot + format > 512) {
			++*universe;
			*slot = 0;
			held = 0;
		}
	}
}

static void bench_open(struct bench *bench, size_t pixels, unsigned int formats,
		       unsigned int universe_pixels, unsigned int skip)
{
	struct dmx_map map;
	unsigned int last;
	size_t slot;

	*bench = (struct bench){
		.dmx = is_sacn ? &bench->sacn.dmx : &bench->artnet.dmx,
		.first = is_sacn + below(600),
		.skip = skip,
		.universe_pixels = universe_pixels,
		.arrival.ns = 1 + below(1000) * MS,
	};
	bench->dmx->receiver = new_receiver(&bench->watch, pixels, formats);
	map = dmx_map(bench->first, skip, universe_pixels, bench->dmx->receiver.format, pixels);
	dmx_open(bench->dmx, &map);

	locate(bench, pixels - 1, &last, &slot);
	bench->universes = last - bench->first + 1;
	require(map.count == bench->universes, "the strip takes the universes that the model says");
}

/* Lets time pass, as the server's loop does. */
static void pass(struct bench *bench, int64_t ns)
{
	bench->arrival.ns += ns;
	if (bench->arrival.ns >= bench->dmx->due_ns) {
		dmx_flush(bench->dmx);
		bench->watch.shown = 0;
	}
}

static void check_replies(const struct bench *bench)
{
	uint8_t *reply = malloc(ARTNET_REPLY_SIZE);
	unsigned int page = 0;

	for (; artnet_reply(&bench->artnet, &(struct artnet_node){}, page, reply); page++)
		require((unsigned int)(reply[18] << 8 | reply[19] << 4 | (reply[190] & 15)) ==
			bench->first + page, "the replies list the universes in order");
	require(page == bench->universes, "there is a reply for each universe");
	free(reply);
}

static void deliver(struct bench *bench, const uint8_t *packet, size_t size, uint8_t sender)
{
	uint8_t *copy = exact_copy(packet, size);

	if (is_sacn) {
		sacn_receive(&bench->sacn, copy, size, bench->arrival);
	} else if (artnet_receive(&bench->artnet, copy, size, &(struct sender_id){ { sender } },
				  bench->arrival)) {
		require(packet[8] == 0 && packet[9] == 0x20, "only a poll is answered");
		check_replies(bench);
	}
	free(copy);
}

static size_t make_damaged(uint8_t *packet, const struct bench *bench, struct fields *fields)
{
	size_t size;

	fields->sender = below(2) ? 0 : below(7);
	fields->universe = bench->first + edgy(bench->universes - 1);
	fields->priority = below(4) ? 100 : below(256);
	fields->sequence += below(4) ? 1 : below(256);
	fields->sync = below(2) * SYNC_ADDRESS;
	fields->options = below(8) ? 0 : below(256);
	fields->code = below(16) ? 0 : below(256);
	fields->length = edgy(below(2) ? 512 : 12) % 540;
	randomise(fields->slots, fields->length);

	size = below(6) ? make_data(packet, fields) : make_sync(packet, fields);
	if (!is_sacn && !below(8)) {
		size = artnet_header(packet, 0x20, 14 + below(10));
		randomise(packet + 12, 6);
	}
	while (!below(3))
		packet[below(is_sacn ? 126 : 18)] ^= 1 << below(8);
	return below(8) ? size : below(size + 8);
}

static void model_data(uint8_t *model, const struct bench *bench, const uint8_t *packet,
		       size_t size)
{
	const struct receiver *receiver = &bench->dmx->receiver;
	size_t in = receiver->format, out = receiver->picture.format, header = is_sacn ? 126 : 18;
	size_t length = is_sacn ? get_be(packet + 123, 2) - 1 : get_be(packet + 16, 2), slot;
	unsigned int sent = is_sacn ? get_be(packet + 113, 2) : packet[14] + 256u * packet[15];
	unsigned int universe;

	if (is_sacn ? packet[21] != 4 : packet[9] != 0x50)
		return;
	require(!is_sacn || !(packet[125] | (packet[112] & 0xc0)), "only live levels are taken");
	for (size_t pixel = 0; pixel < receiver->picture.pixels; pixel++) {
		locate(bench, pixel, &universe, &slot);
		for (size_t i = 0; universe == sent && i < MIN(in, out); i++)
			if (slot + i < MIN(length, size - header))
				model[pixel * out + i] = packet[header + slot + i];
	}
}

static void fuzz_packets(void)
{
	static struct claims claims[MAX_PIXELS];
	uint8_t model[MAX_PIXELS * FORMAT_RGBW] = {}, packet[MAX_PACKET];
	unsigned int formats = below(4), format = formats & 2 ? 4 : 3;
	struct fields fields = {};
	struct bench bench;

	bench_open(&bench, 1 + below(below(8) ? 12 : MAX_PIXELS), formats,
		   1 + below(below(2) ? 512 / format : 4), below(2) ? 0 : below(513 - format));
	for (int i = 0; i < PACKETS; i++) {
		const struct picture *picture = &bench.dmx->receiver.picture;
		size_t size = make_damaged(packet, &bench, &fields);
		size_t claims_size = bench.universes * sizeof(*claims);
		enum verdict verdict;
		struct dmx before;

		pass(&bench, below(8) ? below(3 * MS) : below(3000) * MS);
		bench.arrival.link = !below(16);
		memcpy(&before, bench.dmx, sizeof(before));
		memcpy(claims, bench.dmx->claims, claims_size);
		deliver(&bench, packet, size, fields.sender);

		verdict = bench.watch.verdict;
		if (verdict_is_used(verdict))
			model_data(model, &bench, packet, size);
		else if (verdict != VERDICT_IGNORED && verdict != VERDICT_OVERRULED)
			require(!memcmp(&before, bench.dmx, sizeof(before)) &&
				!memcmp(claims, bench.dmx->claims, claims_size),
				"a bad packet changes nothing");
		require(!memcmp(model, picture->bytes, picture_size(picture)),
			"the picture is the model's");
	}
	dmx_close(bench.dmx);
}

/* From here on, a universe holds one pixel, and every byte of a frame is that frame's number. */
static unsigned int whole_frames, torn_frames, last_frame;

/* The strip has so many more universes at each end, which the sender leaves out. */
static unsigned int unsent;

static void count_frame(struct receiver *receiver)
{
	const uint8_t *bytes = picture_pixel(&receiver->frame, unsent);
	bool whole = !memcmp(bytes, bytes + 1, 3 * (receiver->frame.pixels - 2 * unsent) - 1);

	whole_frames += whole;
	torn_frames += !whole;
	last_frame = bytes[0];
}

static void stream_open(struct bench *bench, unsigned int universes, unsigned int margin)
{
	bench_open(bench, universes + 2 * margin, 0, 1, 0);
	unsent = margin;
	bench->dmx->receiver.show = count_frame;
	whole_frames = 0;
	torn_frames = 0;
	last_frame = 0;
}

static void send_universe(struct bench *bench, struct fields *fields, unsigned int index,
			  unsigned int frame)
{
	uint8_t packet[MAX_PACKET];

	fields->universe = bench->first + unsent + index;
	fields->length = 3;
	memset(fields->slots, frame, 3);
	deliver(bench, packet, make_data(packet, fields), fields->sender);
}

static void send_sync(struct bench *bench, const struct fields *fields)
{
	uint8_t packet[MAX_PACKET];

	deliver(bench, packet, make_sync(packet, fields), fields->sender);
}

static void shuffle(unsigned int *order, unsigned int count)
{
	for (unsigned int i = 0; i < count; i++) {
		unsigned int j = below(i + 1);

		order[i] = j == i ? i : order[j];
		order[j] = i;
	}
}

/* Without sync, the sender either pauses between frames or gives a frame's packets one number. */
static void check_whole_frames(void)
{
	unsigned int count = 1 + below(MAX_UNIVERSES), order[MAX_UNIVERSES], base = below(256);
	bool sync = below(2), pauses = below(2);
	struct fields fields = { .sync = sync * SYNC_ADDRESS };
	struct bench bench;

	stream_open(&bench, count, 0);
	if (sync)
		send_sync(&bench, &fields);
	for (unsigned int frame = 1; frame <= 6; frame++) {
		shuffle(order, count);
		for (unsigned int i = 0; i < count; i++) {
			require(whole_frames == frame - 1, "a frame waits for its end");
			fields.sequence = 1 + (base + frame + pauses * 40 * order[i]) % 255;
			pass(&bench, below(sync ? 100 * MS : 9 * MS));
			send_universe(&bench, &fields, order[i], frame);
		}
		if (sync) {
			pass(&bench, below(100 * MS));
			require(whole_frames == frame - 1, "a frame waits for its sync packet");
			fields.sequence = frame;
			send_sync(&bench, &fields);
		}
		require(whole_frames == frame && last_frame == frame && !torn_frames,
			"a frame is shown at once, whole, and only once");
		pass(&bench, pauses * 11 * MS);
	}
	dmx_close(bench.dmx);
}

/* The sender goes through its universes in order, and never pauses. */
static void check_recovery(void)
{
	unsigned int count = 2 + below(MAX_UNIVERSES - 1), start = below(count);
	unsigned int lost = 3 * count + below(count);
	bool numbered = is_sacn || below(2);
	struct fields fields = {};
	struct bench bench;

	stream_open(&bench, count, below(2));
	for (unsigned int i = start; i < 7 * count; i++) {
		unsigned int frame = 1 + i / count, torn = torn_frames;

		fields.sequence = numbered * frame;
		pass(&bench, MS);
		if (i != lost)
			send_universe(&bench, &fields, i % count, frame);
		if (frame > 5)
			require(torn_frames == torn, "no frame is torn once the loss has passed");
		/* Without all of the universes, a frame is shown only when the next begins. */
		frame -= unsent;
		if (i % count == count - 1 && frame > 2 && frame != 4)
			require(last_frame == frame, "the frames get back in step");
	}
	dmx_close(bench.dmx);
}

static void check_timeouts(void)
{
	struct fields first = { .sender = 1, .priority = 100, .sync = SYNC_ADDRESS, .sequence = 1 };
	struct fields second = { .sender = 2, .priority = 101, .sequence = 1 };
	struct bench bench;

	stream_open(&bench, 1, 0);
	send_sync(&bench, &first);
	send_universe(&bench, &first, 0, 1);
	pass(&bench, (is_sacn ? 2499 : 3999) * MS);
	require(!last_frame, "data waits for a sync packet until that times out");
	pass(&bench, MS);
	require(last_frame == 1, "it is shown then");
	send_universe(&bench, &first, 0, 2);
	require(last_frame == 2, "and later data does not wait");

	pass(&bench, MS);
	send_universe(&bench, &second, 0, 3);
	for (int64_t step = 1; step <= 25; step++) {
		require(last_frame == 3, "a silent sender keeps its universe for 2.5 s");
		pass(&bench, 100 * MS);
		first.sequence++;
		send_universe(&bench, &first, 0, 4);
	}
	require(last_frame == 4, "and no longer");

	pass(&bench, 20 * MS);
	send_universe(&bench, &first, 0, 5);
	require(last_frame == (is_sacn ? 4 : 5), "only Art-Net may keep to one sequence number");
	send_universe(&bench, &first, 0, 6);
	require(last_frame != 6, "but a copy that comes at once is dropped");
	dmx_close(bench.dmx);
}

int main(int argc, char **argv)
{
	unsigned long rounds;

	if (argc != 4 || (strcmp(argv[1], "sacn") && strcmp(argv[1], "artnet")))
		errx(2, "usage: fuzz-dmx sacn|artnet SEED ROUNDS");
	is_sacn = !strcmp(argv[1], "sacn");
	srandom(strtoul(argv[2], NULL, 0));
	rounds = strtoul(argv[3], NULL, 0);

	check_timeouts();
	for (round_number = 0; round_number < rounds; round_number++) {
		fuzz_packets();
		check_whole_frames();
		check_recovery();
	}

	for (unsigned int i = 0; i < VERDICT_COUNT; i++)
		require(verdicts[i] || (!is_sacn && i == VERDICT_UNSUPPORTED),
			"every verdict came up");
	return 0;
}
