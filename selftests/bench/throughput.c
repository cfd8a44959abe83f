// SPDX-License-Identifier: GPL-2.0-only
/* How busy a stream keeps its bus: alone, under load, and on four buses. */

#include <pthread.h>
#include <signal.h>
#include <sys/wait.h>

#include "measure.h"

#define FRAMES	100
#define BUSES	4
#define HOGS	4

#define APA102_20_MHZ	"spi-max-frequency = <20000000>;"

static struct rig *strip_start_on(const char *bus, const char *chip, unsigned int pixels,
				  const char *properties)
{
	struct rig *rig = rig_start(chip, pixels, bus, properties);

	capture_close(&rig->capture);
	bus_watch(&rig->capture, 0);

	return rig;
}

static struct traffic stream(struct rig *rig)
{
	struct traffic traffic;

	strip_stream(rig, FRAMES);
	traffic = traffic_read(&rig->capture);
	if (traffic.transfers != FRAMES)
		errx(1, "%u frames made %u transfers", FRAMES, traffic.transfers);

	return traffic;
}

/* Sends through spidev frames as long as those of @like, which are ready encoded. */
static struct traffic spidev_stream(const char *bus, struct sim_record like)
{
	uint8_t *frame = random_bytes(like.length);
	struct traffic traffic;
	struct capture capture;
	int fd;

	tree_load(strip_node(0, bus, "rohm,dh2228fv", str("spi-max-frequency = <%u>;", like.hz)));
	bus_watch(&capture, 0);
	fd = open("/dev/spidev10.0", O_WRONLY);
	for (int i = 0; i < FRAMES; i++)
		if (write(fd, frame, like.length) != like.length)
			err(1, "spidev");
	close(fd);

	traffic = traffic_read(&capture);
	capture_close(&capture);

	return traffic;
}

static void compare(const char *chip, unsigned int pixels, const char *bus, const char *properties)
{
	struct rig *rig = strip_start_on(bus, chip, pixels, properties);
	struct traffic plain = stream(rig), tuned, spidev;
	struct sim_record like = rig->capture.record;

	strip_tune(rig, true);
	tuned = stream(rig);
	rig_close(rig);
	spidev = spidev_stream(bus, like);

	printf("%5u %-8s at %2u MHz %9.2f %9.3f %9.3f %9.3f  %s\n", pixels, chip, like.hz / 1000000,
	       traffic_hz(plain), traffic_share(plain), traffic_share(tuned), traffic_share(spidev),
	       verdict(fmin(traffic_share(plain), traffic_share(tuned)) >= traffic_share(spidev)));
}

/* rpi_ws281x takes 30 us a pixel and 300 us a frame. */
static void fast_row(unsigned int pixels, unsigned int parent_mhz)
{
	char *bus = str("profile = \"bcm2835\"; parent-hz = <%u000000>;", parent_mhz);
	struct rig *rig = strip_start_on(bus, "ws2812b", pixels, "fast-timing;");
	double hz = traffic_hz(stream(rig)), peer_hz = 1e6 / (30 * pixels + 300);

	printf("%5u, divided from %3u MHz %8.2f %10.2f %8.3f  %s\n", pixels, parent_mhz, hz,
	       peer_hz, hz / peer_hz, verdict(hz >= peer_hz));
	rig_close(rig);
}

static void fast_timing(void)
{
	static const unsigned int sizes[] = { 300, 1000 };

	printf("\n%-27s %8s %10s %8s  %s\n", "WS2812B with fast-timing", "frames/s", "rpi_ws281x",
	       "ratio", "target: 1");
	for (size_t i = 0; i < sizeof(sizes) / sizeof(*sizes); i++) {
		fast_row(sizes[i], 200);
		fast_row(sizes[i], 250);
		fast_row(sizes[i], 500);
	}
}

/* The model needs every byte, so here the controller keeps them. */
static void sk6812_rate(void)
{
	struct rig *rig = rig_start("sk6812", 450, "", "");
	uint64_t first_start;
	bool in_spec;
	double hz;

	strip_stream(rig, FRAMES);
	rig_step(rig);
	first_start = rig->capture.record.start_ns;
	rig_drain(rig);
	hz = 1e9 * (FRAMES - 1) / (rig->capture.record.start_ns - first_start);
	in_spec = rig_shows(rig, rig_read(rig)) && !rig->model->marginal &&
		  rig->model->latches == 1 + FRAMES;

	printf("\n450 SK6812: %.1f Hz, pulses and resets %s spec; target above 60 Hz  %s\n", hz,
	       in_spec ? "in" : "out of", verdict(in_spec && hz > 60));
	rig_close(rig);
}

static void loaded_row(struct rig *rig, int hog_count)
{
	struct traffic traffic;
	pid_t hogs[HOGS];

	for (int i = 0; i < hog_count; i++) {
		hogs[i] = fork();
		if (hogs[i] < 0)
			err(1, "fork");
		while (!hogs[i])
			;
	}
	traffic = stream(rig);
	for (int i = 0; i < hog_count; i++) {
		kill(hogs[i], SIGKILL);
		waitpid(hogs[i], NULL, 0);
	}

	printf("%d busy processes %17.2f %9.3f %12.1f\n", hog_count, traffic_hz(traffic),
	       traffic_share(traffic), traffic.longest_gap / 1e3);
}

static void loaded(void)
{
	struct rig *rig = strip_start("ws2812b", 300, "");

	printf("\n%-24s %9s %9s %12s\n", "300 WS2812B, one CPU", "frames/s", "busy %",
	       "max gap us");
	loaded_row(rig, 0);
	loaded_row(rig, 1);
	loaded_row(rig, HOGS);
	rig_close(rig);
}

static void *stream_thread(void *rig)
{
	strip_stream(rig, FRAMES);

	return NULL;
}

/* Consumes the members' records: the frame rate, and the widest spread of one frame's starts. */
static double group_hz(struct rig **rigs, double *skew_us)
{
	uint64_t first = 0, earliest, latest;

	*skew_us = 0;
	for (int frame = 0; frame < FRAMES; frame++) {
		earliest = UINT64_MAX;
		latest = 0;
		for (int i = 0; i < BUSES; i++) {
			if (!capture_next(&rigs[i]->capture))
				errx(1, "a member lost a frame");
			earliest = fmin(earliest, rigs[i]->capture.record.start_ns);
			latest = fmax(latest, rigs[i]->capture.record.start_ns);
		}
		first = first ?: earliest;
		*skew_us = fmax(*skew_us, (latest - earliest) / 1e3);
	}

	return 1e9 * (FRAMES - 1) / (earliest - first);
}

static void four_buses(const char *chip, unsigned int pixels, const char *properties)
{
	char *nodes = group_node("g", "&strip0 &strip1 &strip2 &strip3");
	struct rig *rigs[BUSES], *group;
	pthread_t threads[BUSES];
	double one_hz, hz = 0, skew_us;

	for (int i = 0; i < BUSES; i++) {
		char *own = str("label = \"s%d\"; chain-length = <%u>; %s", i, pixels, properties);

		nodes = str("%s %s", nodes, strip_node(i, "", chip, own));
	}
	tree_load(nodes);
	group = rig_attach("g", 0, NULL);
	for (int i = 0; i < BUSES; i++) {
		rigs[i] = rig_attach(str("s%d", i), i, chip);
		put(rig_sim(rigs[i], "keep"), "0");
		strip_tune(rigs[i], true);
	}

	one_hz = traffic_hz(stream(rigs[0]));
	for (int i = 0; i < BUSES; i++)
		pthread_create(&threads[i], NULL, stream_thread, rigs[i]);
	for (int i = 0; i < BUSES; i++)
		pthread_join(threads[i], NULL);
	for (int i = 0; i < BUSES; i++)
		hz += traffic_hz(traffic_read(&rigs[i]->capture));
	printf("4 x %4u %-8s %15.3f", pixels, chip, hz / one_hz);

	strip_stream(group, FRAMES);
	hz = BUSES * group_hz(rigs, &skew_us);
	printf(" %9.3f %12.1f  %s\n", hz / one_hz, skew_us,
	       verdict(hz >= 3.8 * one_hz && skew_us <= 200));

	rig_close(group);
	for (int i = 0; i < BUSES; i++)
		rig_close(rigs[i]);
}

int main(void)
{
	printf("\n%-24s %9s %9s %9s %9s  %s\n", "Streams, % of time busy", "frames/s", "ledstrip",
	       "+ colour", "spidev", "target: spidev's");
	for (size_t i = 0; i < LENGTH_COUNT; i++)
		compare("ws2812b", lengths[i], "", "");
	compare("apa102", 144, "", APA102_20_MHZ);
	printf("On a controller with no set-up cost of its own\n");
	compare("apa102", 144, "profile = \"bare\";", APA102_20_MHZ);

	fast_timing();
	sk6812_rate();
	loaded();

	printf("\n%-23s %9s %9s %12s  %s\n", "Pixel rate over 1 bus's", "separate", "group",
	       "max skew us", "target: 3.8, 200 us");
	four_buses("ws2812b", 30, "");
	four_buses("ws2812b", 300, "");
	four_buses("apa102", 1000, APA102_20_MHZ);

	return 0;
}
