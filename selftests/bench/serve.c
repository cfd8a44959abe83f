// SPDX-License-Identifier: GPL-2.0-only
/*
 * "ledstrip serve": the delay to the wire and the sustained rate with DDP, and
 * the delay and the lost frames with 64 universes of sACN or Art-Net.
 * The sender is this program, on loopback, and shares the guest's one CPU.
 */

#include <arpa/inet.h>
#include <signal.h>
#include <sys/wait.h>
#include <time.h>

#include "measure.h"

#define DELAY_ROUNDS	20
#define RATE_FRAMES	60
#define PACKET_BYTES	1440
#define HEADER_BYTES	10

/* How much faster than the wire the sender runs, when the rate is measured. */
#define OVERRUN		1.25

#define UNIVERSES	64
#define UNIVERSE_PIXELS	170
#define UNIVERSE_BYTES	(3 * UNIVERSE_PIXELS)
#define DMX_HZ		44
#define DMX_FRAMES	(5 * DMX_HZ)
#define MAX_BUSES	4

#define APA102_20_MHZ	"spi-max-frequency = <20000000>;"

enum protocol { SACN, ARTNET };

struct link {
	struct rig *rig;
	pid_t server;
	int fd;
	uint8_t *frame;
	uint64_t wire_ns;	/* The length of one transfer. */
};

static void sleep_until(uint64_t ns)
{
	struct timespec time = { ns / 1000000000, ns % 1000000000 };

	clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &time, NULL);
}

/* Sends a new frame. Returns the time just before its last packet, which has the push flag. */
static uint64_t send_frame(struct link *link)
{
	uint8_t packet[HEADER_BYTES + PACKET_BYTES] = { 0, 0, 0x0b, 1 };
	uint32_t size = link->rig->size;
	uint64_t sent = 0;

	link->frame[0]++;
	link->frame[size - 1]++;
	for (uint32_t offset = 0; offset < size; offset += PACKET_BYTES) {
		uint16_t length = fmin(size - offset, PACKET_BYTES);

		packet[0] = 0x40 | (offset + length == size);
		memcpy(packet + 4, &(uint32_t){ htonl(offset) }, 4);
		memcpy(packet + 8, &(uint16_t){ htons(length) }, 2);
		memcpy(packet + HEADER_BYTES, link->frame + offset, length);
		sent = now_ns();
		if (send(link->fd, packet, HEADER_BYTES + length, 0) < 0)
			err(1, "sending");
	}

	return sent;
}

/* Waits for the wire, and makes sure that the last frame sent is the strip's. */
static struct traffic settle(struct link *link)
{
	uint8_t *shown;

	sleep_until(now_ns() + 3 * link->wire_ns + 50000000);
	if (fsync(link->rig->fd))
		err(1, "fsync");
	shown = rig_read(link->rig);
	if (memcmp(shown, link->frame, link->rig->size))
		errx(1, "the newest frame did not arrive");
	free(shown);

	return traffic_read(&link->rig->capture);
}

static pid_t server_start(const char *arguments)
{
	pid_t server = fork();

	if (!server) {
		execlp("sh", "sh", "-c", str("exec ledstrip serve %s 2>/tmp/serve.log", arguments),
		       NULL);
		_exit(1);
	}
	sleep_ms(500);

	return server;
}

static void server_stop(pid_t server)
{
	int status;

	kill(server, SIGTERM);
	if (waitpid(server, &status, 0) < 0 || status)
		errx(1, "the server failed: %s", get("/tmp/serve.log"));
}

static int connect_to(uint16_t port)
{
	struct sockaddr_in address = { AF_INET, htons(port), { htonl(INADDR_LOOPBACK) } };
	int fd = socket(AF_INET, SOCK_DGRAM, 0);

	if (connect(fd, (struct sockaddr *)&address, sizeof(address)))
		err(1, "connecting");

	return fd;
}

static struct link link_open(struct rig *rig)
{
	struct link link = { .rig = rig, .frame = random_bytes(rig->size) };

	link.server = server_start("");
	link.fd = connect_to(4048);
	send_frame(&link);
	link.wire_ns = settle(&link).busy;

	return link;
}

static void link_close(struct link *link)
{
	server_stop(link->server);
	close(link->fd);
	rig_close(link->rig);
}

static double worst_delay_ms(struct link *link)
{
	double worst = 0;

	for (int round = 0; round < DELAY_ROUNDS; round++) {
		uint64_t sent = send_frame(link);
		struct traffic traffic = settle(link);

		if (traffic.transfers != 1)
			errx(1, "one frame made %u transfers", traffic.transfers);
		worst = fmax(worst, (traffic.first_start - sent) / 1e6);
	}

	return worst;
}

static struct traffic overrun(struct link *link)
{
	uint64_t start = now_ns();

	for (int i = 0; i < RATE_FRAMES * OVERRUN; i++) {
		sleep_until(start + i * link->wire_ns / OVERRUN);
		send_frame(link);
	}

	return settle(link);
}

static void row(const char *name, const char *chip, unsigned int pixels, const char *properties)
{
	struct link link = link_open(strip_start(chip, pixels, properties));

	for (int tuned = 0; tuned < 2; tuned++) {
		double delay_ms, direct_share;
		struct traffic traffic;

		strip_tune(link.rig, tuned);
		strip_stream(link.rig, RATE_FRAMES / 3);
		direct_share = traffic_share(traffic_read(&link.rig->capture));
		delay_ms = worst_delay_ms(&link);
		traffic = overrun(&link);
		printf("%-42s %8.3f %-6s %9.2f %9.2f %7.2f%% %-6s %7.2f%%\n",
		       str("%u %s%s", pixels, name, tuned ? ", colour and limit on" : ""),
		       delay_ms, verdict(delay_ms < 1), traffic_hz(traffic), 1e9 / link.wire_ns,
		       traffic_share(traffic), verdict(traffic_share(traffic) >= 99), direct_share);
	}
	link_close(&link);
}

static void put16(uint8_t *bytes, uint16_t value)
{
	memcpy(bytes, &(uint16_t){ htons(value) }, 2);
}

/* Returns the size of a packet for @universe, counted from 1, or for 0 of a sync packet. */
static size_t sacn_packet(uint8_t *packet, unsigned int universe, uint8_t sequence, bool sync)
{
	size_t size = universe ? 126 + UNIVERSE_BYTES : 49;

	packet[1] = 16;
	memcpy(packet + 4, "ASC-E1.17", 9);
	put16(packet + 16, 0x7000 | (size - 16));
	packet[21] = universe ? 4 : 8;
	put16(packet + 38, 0x7000 | (size - 38));
	packet[43] = universe ? 2 : 1;
	if (!universe) {
		packet[44] = sequence;
		packet[46] = sync;
		return size;
	}

	packet[108] = 100;
	packet[110] = sync;
	packet[111] = sequence;
	packet[114] = universe;
	put16(packet + 115, 0x7000 | (size - 115));
	put16(packet + 117, 0x02a1);
	packet[122] = 1;
	put16(packet + 123, 1 + UNIVERSE_BYTES);

	return size;
}

static size_t artnet_packet(uint8_t *packet, unsigned int universe, uint8_t sequence)
{
	memcpy(packet, "Art-Net", 7);
	packet[9] = universe ? 0x50 : 0x52;
	packet[11] = 14;
	if (!universe)
		return 14;

	packet[12] = sequence;
	packet[14] = universe;
	put16(packet + 16, UNIVERSE_BYTES);

	return 18 + UNIVERSE_BYTES;
}

/* Sends a frame's packets back to back. Returns the time just before the last. */
static uint64_t send_universes(int fd, enum protocol protocol, bool sync, const uint8_t *frame,
			       uint8_t sequence)
{
	uint64_t sent = 0;

	for (unsigned int i = 0; i < UNIVERSES + sync; i++) {
		unsigned int universe = i < UNIVERSES ? i + 1 : 0;
		uint8_t packet[126 + UNIVERSE_BYTES] = {};
		size_t size = protocol == SACN ? sacn_packet(packet, universe, sequence, sync) :
						 artnet_packet(packet, universe, sequence);

		if (universe)
			memcpy(packet + size - UNIVERSE_BYTES, frame + i * UNIVERSE_BYTES,
			       UNIVERSE_BYTES);
		sent = now_ns();
		if (send(fd, packet, size, 0) < 0)
			err(1, "sending");
	}

	return sent;
}

/*
 * Returns how many frames had no transfer before the next frame was sent, and raises
 * @worst_ms to the longest delay of the others.
 */
static unsigned int lost_frames(struct rig *rig, const uint64_t *sent, double *worst_ms)
{
	unsigned int frame = 0, shown = 0;

	while (capture_next(&rig->capture)) {
		uint64_t start = rig->capture.record.start_ns;

		while (frame + 1 < DMX_FRAMES && start > sent[frame + 1])
			frame++;
		if (frame == DMX_FRAMES || start < sent[frame])
			errx(1, "a frame made more than one transfer, or began too early");
		*worst_ms = fmax(*worst_ms, (start - sent[frame++]) / 1e6);
		shown++;
	}

	return DMX_FRAMES - shown;
}

static void dmx_row(const char *name, struct rig **rigs, unsigned int buses, enum protocol protocol,
		    bool sync, const char *arguments)
{
	pid_t server = server_start(str("--sacn 1 --artnet 1 %s", arguments));
	uint8_t *frames = random_bytes(UNIVERSES * UNIVERSE_BYTES + DMX_FRAMES);
	int fd = connect_to(protocol == SACN ? 5568 : 6454);
	uint64_t sent[DMX_FRAMES], start;
	unsigned int lost = 0;
	double worst_ms = 0;

	/* The first sync packet only tells the server that the sender uses them. */
	send_universes(fd, protocol, sync, frames, 255);
	sleep_ms(100);
	for (unsigned int i = 0; i < buses; i++)
		traffic_read(&rigs[i]->capture);

	start = now_ns();
	for (unsigned int i = 0; i < DMX_FRAMES; i++) {
		sleep_until(start + i * 1000000000ULL / DMX_HZ);
		sent[i] = send_universes(fd, protocol, sync, frames + i, i + 1);
	}
	sleep_ms(100);
	server_stop(server);
	close(fd);

	for (unsigned int i = 0; i < buses; i++) {
		uint8_t *shown = rig_read(rigs[i]);

		/* A matrix leaves only its first row in place. */
		if (memcmp(shown, frames + DMX_FRAMES - 1 + i * rigs[i]->size,
			   strstr(arguments, "--matrix") ? 3 * 128 : rigs[i]->size))
			errx(1, "the newest frame did not arrive");
		free(shown);
		lost = fmax(lost, lost_frames(rigs[i], sent, &worst_ms));
	}
	free(frames);
	printf("%-58s %8.3f %-6s %5u %s\n", str("%s%s, %s", protocol == SACN ? "sACN" : "Art-Net",
						sync ? " with sync" : "", name),
	       worst_ms, verdict(worst_ms < 1), lost, verdict(!lost));
}

static void dmx_on_one_bus(void)
{
	struct rig *rig = strip_start("apa102", UNIVERSES * UNIVERSE_PIXELS, APA102_20_MHZ);

	for (enum protocol protocol = SACN; protocol <= ARTNET; protocol++)
		for (int sync = 0; sync < 2; sync++)
			dmx_row("one strip", &rig, 1, protocol, sync, "");
	dmx_row("one strip, --listen ::", &rig, 1, SACN, false, "--listen ::");
	dmx_row("one strip, --listen 127.0.0.1", &rig, 1, SACN, false, "--listen 127.0.0.1");
	dmx_row("a serpentine matrix", &rig, 1, SACN, false, "--matrix 128x85 --serpentine");
	strip_tune(rig, true);
	dmx_row("one strip, colour and limit on", &rig, 1, SACN, false, "");
	rig_close(rig);
}

static void dmx_on_four_buses(void)
{
	struct rig *rigs[MAX_BUSES];
	char *nodes = "";

	for (int i = 0; i < MAX_BUSES; i++) {
		char *own = str("label = \"s%d\"; chain-length = <%d>; " APA102_20_MHZ, i,
				UNIVERSES * UNIVERSE_PIXELS / MAX_BUSES);

		nodes = str("%s %s", nodes, strip_node(i, "", "apa102", own));
	}
	tree_load(nodes);
	for (int i = 0; i < MAX_BUSES; i++) {
		rigs[i] = rig_attach(str("s%d", i), i, "apa102");
		capture_close(&rigs[i]->capture);
		bus_watch(&rigs[i]->capture, i);
	}

	dmx_row("four strips end to end", rigs, MAX_BUSES, SACN, false, "s0 s1 s2 s3");
	for (int i = 0; i < MAX_BUSES; i++)
		rig_close(rigs[i]);
}

static void dmx_table(void)
{
	printf("\n%d universes at %d frames a second, to %d APA102 at 20 MHz\n"
	       "Delay: last packet to the last bus's transfer, worst of %d; target under 1 ms\n"
	       "%-58s %8s %-6s %5s\n", UNIVERSES, DMX_HZ, UNIVERSES * UNIVERSE_PIXELS, DMX_FRAMES,
	       "", "delay ms", "", "lost");
	dmx_on_one_bus();
	dmx_on_four_buses();
}

int main(void)
{
	printf("\nDDP through ledstrip serve: QEMU, simulated controller, 1 ns an instruction\n"
	       "Delay: last packet to transfer on an idle bus, worst of %d; target under 1 ms\n"
	       "Rate: frames a second, sent at %.2f times the wire's; target 99%% of the wire's\n"
	       "Direct: the share that writing to /dev/ledstrip gets, with no server\n"
	       "%-42s %8s %-6s %9s %9s %8s %-6s %8s\n",
	       DELAY_ROUNDS, OVERRUN,
	       "", "delay ms", "", "rate", "wire's", "share", "", "direct");

	for (size_t i = 0; i < LENGTH_COUNT; i++)
		row("WS2812B", "ws2812b", lengths[i], "");
	row("APA102 at 20 MHz", "apa102", 144, APA102_20_MHZ);

	dmx_table();

	return 0;
}
