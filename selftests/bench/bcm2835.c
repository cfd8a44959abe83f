// SPDX-License-Identifier: GPL-2.0-only
/* The headline figures: streams on the kernel's own spi-bcm2835 and bcm2835-dma, beside spidev. */

#include <errno.h>
#include <linux/perf_event.h>
#include <sys/syscall.h>

#include "../lib/soc.h"
#include "measure.h"

#define FRAMES			100
#define TARGET_INSTRUCTIONS	35000

struct result {
	struct traffic traffic;
	double instructions;	/* For each frame. */
	double wait_us;		/* Likewise: spi-bcm2835 polls until its FIFO has drained. */
};

/* The processor's own counter also sees interrupts, which no task's run time includes. */
static int open_counter(void)
{
	struct perf_event_attr attr = {
		.type = PERF_TYPE_HARDWARE,
		.size = sizeof(attr),
		.config = PERF_COUNT_HW_INSTRUCTIONS,
	};
	int fd = syscall(SYS_perf_event_open, &attr, -1, 0, -1, 0);

	if (fd < 0)
		err(1, "opening the instruction counter");

	return fd;
}

/* Writes FRAMES frames of @size bytes to @fd, each different from the last. */
static struct result stream(int fd, size_t size, struct capture *capture)
{
	double model_ns = get_number(SIM_DIR "/soc/model_ns");
	double wait_ns = get_number(SIM_DIR "/soc/wait_ns");
	uint8_t *data = random_bytes(size + FRAMES);
	int counter = open_counter();
	struct result result;
	uint64_t count;

	for (int i = 0; i < FRAMES; i++)
		if (write(fd, data + i, size) != size)
			err(1, "writing a frame");
	/* spidev has nothing to wait for, and no fsync(). */
	if (fsync(fd) && errno != EINVAL)
		err(1, "fsync");
	if (read(counter, &count, sizeof(count)) != sizeof(count))
		err(1, "reading the instruction counter");
	close(counter);

	/* An instruction takes 1 ns. */
	model_ns = get_number(SIM_DIR "/soc/model_ns") - model_ns;
	wait_ns = get_number(SIM_DIR "/soc/wait_ns") - wait_ns;
	result.instructions = (count - model_ns - wait_ns) / FRAMES;
	result.wait_us = wait_ns / 1e3 / FRAMES;
	result.traffic = traffic_read(capture);
	if (result.traffic.transfers != FRAMES)
		errx(1, "%u frames made %u transfers", FRAMES, result.traffic.transfers);

	return result;
}

/* Sends frames as long as @like, which need no encoding. */
static struct result spidev_stream(struct sim_record like)
{
	/* The rate in a record is rounded down, and a request below the real one would miss it. */
	char *node = str("s@0 { compatible = \"rohm,dh2228fv\"; reg = <0>; %s };",
			 str("spi-max-frequency = <%u>;", like.hz + 1));
	struct capture capture;
	struct result result;
	int fd;

	tree_load(soc_node(&soc_bcm2835, &node, 1));
	bus_watch(&capture, 0);
	fd = open("/dev/spidev0.0", O_WRONLY);
	result = stream(fd, like.length, &capture);
	if (capture.record.hz != like.hz)
		errx(1, "spidev ran at %u Hz, and not %u", capture.record.hz, like.hz);
	close(fd);
	capture_close(&capture);

	return result;
}

static double gap_us(struct traffic traffic)
{
	return 1e6 / traffic_hz(traffic) * (1 - traffic_share(traffic) / 100);
}

/* Prints a row, and returns the instructions that ledstrip takes for a frame. */
static double row(const char *chip, unsigned int pixels, const char *note, const char *properties)
{
	struct rig *rig = soc_load(&soc_bcm2835, chip, pixels, properties);
	struct result plain, tuned, spidev;
	struct sim_record like;

	capture_close(&rig->capture);
	bus_watch(&rig->capture, 0);
	plain = stream(rig->fd, rig->size, &rig->capture);
	like = rig->capture.record;
	strip_tune(rig, true);
	tuned = stream(rig->fd, rig->size, &rig->capture);
	rig_close(rig);
	spidev = spidev_stream(like);

	printf("%4u %-7s %-11s %8.2f %8.2f %6.1f %6.1f %8.0f %8.0f %8.0f %6.0f  %s\n", pixels, chip,
	       note, traffic_hz(plain.traffic), traffic_hz(spidev.traffic), gap_us(plain.traffic),
	       gap_us(spidev.traffic), plain.instructions, tuned.instructions, spidev.instructions,
	       plain.wait_us, verdict(traffic_hz(plain.traffic) >= traffic_hz(spidev.traffic)));

	return plain.instructions;
}

int main(void)
{
	double few, many, pixel;

	printf("\n%-24s %17s %13s %26s %6s\n", "On spi-bcm2835 with DMA", "frames/s", "gap us",
	       "instructions a frame", "wait");
	printf("%-24s %8s %8s %6s %6s %8s %8s %8s %6s  %s\n", "", "ledstrip", "spidev", "ours",
	       "spidev", "ledstrip", "+ colour", "spidev", "us", "target: spidev's rate");
	few = row("ws2812b", 30, "", "");
	many = row("ws2812b", 300, "", "");
	row("ws2812b", 3000, "", "");
	row("ws2812b", 300, "fast-timing", "fast-timing;");
	row("ws2812b", 1000, "fast-timing", "fast-timing;");
	row("apa102", 144, "at 17.9 MHz", "spi-max-frequency = <20000000>;");

	pixel = (many - few) / (300 - 30);
	printf("300 WS2812B: %.0f instructions a frame and %.1f a pixel; target %d in all  %s\n",
	       many - 300 * pixel, pixel, TARGET_INSTRUCTIONS,
	       verdict(many <= TARGET_INSTRUCTIONS));

	return 0;
}
