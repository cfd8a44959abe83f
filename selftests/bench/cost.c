// SPDX-License-Identifier: GPL-2.0-only
/* What a strip costs in CPU, memory, probe time and wake-ups. */

#include <glob.h>

#include "measure.h"

#define FRAMES	40
#define IDLE_S	60
#define ALL	"/sys/class/leds/s:rgb:all/"
#define WATCH	"/sys/module/irq_watch/parameters/"
#define TRACING	"/sys/kernel/debug/tracing"

/* The run time of every task, kernel threads included. */
static double cpu_ns(void)
{
	double total = 0;
	glob_t tasks;

	if (glob("/proc/[0-9]*/schedstat", 0, NULL, &tasks))
		errx(1, "this kernel has no schedstat");

	/* The kernel adds a task's latest run only when it sleeps. */
	sleep_ms(1);
	for (size_t i = 0; i < tasks.gl_pathc; i++)
		total += get_number(tasks.gl_pathv[i]);
	globfree(&tasks);

	return total;
}

static double stream_cpu_ns(struct rig *rig, const uint8_t *data, unsigned int frames)
{
	double before = cpu_ns();

	for (unsigned int i = 0; i < frames; i++)
		rig_stream(rig, data + i, rig->size);
	if (fsync(rig->fd))
		err(1, "fsync");

	return cpu_ns() - before;
}

static double median_cpu_ns(struct rig *rig, const uint8_t *data, unsigned int frames)
{
	double a = stream_cpu_ns(rig, data, frames), b = stream_cpu_ns(rig, data, frames);

	return fmax(fmin(a, b), fmin(fmax(a, b), stream_cpu_ns(rig, data, frames)));
}

/* Medians of three, since the kernel's housekeeping adds time, and ends threads that had some. */
static double frame_instructions(struct rig *rig, bool tuned)
{
	uint8_t *data = random_bytes(rig->size + FRAMES);

	strip_tune(rig, tuned);

	return (median_cpu_ns(rig, data, FRAMES) - median_cpu_ns(rig, data, 0)) / FRAMES;
}

static void cpu_rows(const char *chip, const char *properties, bool high_depth)
{
	char *name = str("%s%s", chip, high_depth ? ", high_depth" : "");
	double before[2] = {};

	for (size_t i = 0; i < LENGTH_COUNT; i++) {
		struct rig *rig = strip_start(chip, lengths[i], properties);
		double frame[2], each[2];

		if (high_depth)
			put(rig_file(rig, "high_depth"), "1");
		for (int tuned = 0; tuned < 2; tuned++) {
			frame[tuned] = frame_instructions(rig, tuned);
			each[tuned] = (frame[tuned] - before[tuned]) / (0.9 * lengths[i]);
			before[tuned] = frame[tuned];
		}
		rig_close(rig);

		printf("%5u %-18s %9.0f %9.0f", lengths[i], name, frame[0], frame[1]);
		if (i)
			printf(" %9.1f %9.1f  %s", each[0], each[1],
			       verdict(each[0] <= (high_depth ? 90 : 60) && each[1] <= 90));
		putchar('\n');
	}
}

static double zone_instructions(struct rig *rig, unsigned int writes)
{
	double before = cpu_ns();

	for (unsigned int i = 0; i < writes; i++) {
		put(ALL "brightness", i % 2 ? "100" : "200");
		if (fsync(rig->fd))
			err(1, "fsync");
	}

	return cpu_ns() - before;
}

/* The longest that the kernel kept a timer's interrupt waiting, over writes and reads. */
static double interrupts_off_us(struct rig *rig)
{
	uint8_t *data = random_bytes(rig->size);
	double least = INFINITY;

	/* The least of three, since the kernel's housekeeping has its own long moments. */
	for (int round = 0; round < 3; round++) {
		put(WATCH "running", "1");
		put(ALL "brightness", "100");
		rig_write(rig, rig_read(rig), rig->size, 0);
		rig_stream(rig, data, rig->size);
		put(WATCH "running", "0");
		least = fmin(least, get_number(WATCH "worst_ns") / 1e3);
		if (fsync(rig->fd))
			err(1, "fsync");
	}

	return least;
}

static void zone_rows(void)
{
	double before = 0;

	for (size_t i = 0; i < LENGTH_COUNT; i++) {
		struct rig *rig = strip_start("ws2812b", lengths[i], "");
		double write, each;

		put(rig_file(rig, "gamma"), "2.2");
		put(ALL "multi_intensity", "255 128 64");
		write = fmin(zone_instructions(rig, FRAMES), zone_instructions(rig, FRAMES));
		write = (write - zone_instructions(rig, 0)) / FRAMES;
		each = (write - before) / (0.9 * lengths[i]);
		before = write;

		printf("%5u %28.1f %9.0f", lengths[i], interrupts_off_us(rig), write);
		if (i)
			printf(" %9.1f  %s", each, verdict(each <= 150));
		putchar('\n');
		rig_close(rig);
	}
}

/* Runs awk rules over the trace, and returns their variable "sum". */
static double sum_over_trace(const char *rules)
{
	char *command = str("awk '%s END { print sum + 0 }' " TRACING "/trace", rules);
	FILE *shell = popen(command, "r");
	double number;

	if (fscanf(shell, "%lf", &number) != 1 || pclose(shell))
		errx(1, "failed: %s", command);

	return number;
}

static void record(const char *event, bool on)
{
	if (on)
		close(open(TRACING "/trace", O_WRONLY | O_TRUNC));
	put(str(TRACING "/events/%s/enable", event), on ? "1" : "0");
}

/* A filter for calls from the code whose address and size, or end, @script finds in @file. */
static char *called_from(const char *script, const char *file)
{
	FILE *shell = popen(str("awk '%s' %s", script, file), "r");
	unsigned long long start, end;
	char second[32];

	if (fscanf(shell, "%llx %31s", &start, second) != 2 || pclose(shell))
		errx(1, "%s has no match for %s", file, script);
	end = strlen(second) < 16 ? start + atol(second) : strtoull(second, NULL, 16);

	return str("call_site >= %#llx && call_site < %#llx", start, end);
}

/* Traces the calls of @event that the module makes, directly or through the function @helper. */
static void filter_calls(const char *event, const char *helper)
{
	const char *module = "$1 == \"leds_strip\" { print $6, $2 }";
	char *through = str("/ %s$/ { print $1; getline; print $1 }", helper);

	put(str(TRACING "/events/%s/filter", event),
	    str("common_pid == %d && (%s || %s)", getpid(), called_from(module, "/proc/modules"),
		called_from(through, "/proc/kallsyms")));
}

/* The bytes that the strip and one open stream keep, as the allocator rounds them. */
static double bind_bytes(void)
{
	int fd;

	record("kmem/kfree", true);
	record("kmem/kmalloc", true);
	put(TRACING "/options/stacktrace", "1");
	put(DRIVER_DIR "/bind", "spi10.0");
	fd = open("/dev/ledstrip/s", O_WRONLY);
	record("kmem/kmalloc", false);
	record("kmem/kfree", false);
	put(TRACING "/options/stacktrace", "0");
	close(fd);

	/* The LED class devices are embedded in the one array that is left out. */
	return sum_over_trace(str("%s %s %s %s",
				  "match($0, /ptr=[^ ]*/) { at = substr($0, RSTART, RLENGTH) }",
				  "/ kfree:/ { sum -= size[at]; size[at] = 0 }",
				  "sub(/.*bytes_alloc=/, \"\") { sum += size[at] = $1 }",
				  "/ledstrip_leds_register/ { sum -= size[at]; size[at] = 0 }"));
}

static void memory_rows(void)
{
	double before = 0;

	filter_calls("kmem/kmalloc", "(__)?kvmalloc_node(_noprof)?");
	filter_calls("kmem/kfree", "kvfree");
	for (size_t i = 0; i < LENGTH_COUNT; i++) {
		double bytes, each, probe_ms;
		uint64_t start;

		rig_close(strip_start("ws2812b", lengths[i], ""));
		put(DRIVER_DIR "/unbind", "spi10.0");
		start = now_ns();
		put(DRIVER_DIR "/bind", "spi10.0");
		probe_ms = (now_ns() - start) / 1e6;
		put(DRIVER_DIR "/unbind", "spi10.0");

		bytes = bind_bytes();
		each = (bytes - before) / (0.9 * lengths[i]);
		before = bytes;
		printf("%5u %28.1f %9.0f %9.1f", lengths[i], probe_ms, bytes, bytes / lengths[i]);
		if (i)
			printf(" %9.1f  %s", each, verdict(each <= 128));
		putchar('\n');
	}
}

/* Work items and SPI messages of the driver during a minute. */
static double activity(struct rig *rig, bool write)
{
	static const char * const events[] = {
		"workqueue/workqueue_execute_start", "spi/spi_message_submit",
	};

	for (int i = 0; i < 2; i++)
		record(events[i], true);
	if (write)
		put(rig_pixel(rig, 0, "brightness"), "1");
	sleep(IDLE_S);
	for (int i = 0; i < 2; i++)
		record(events[i], false);

	return sum_over_trace("/ledstrip_|spi_message/ { sum++ }");
}

int main(void)
{
	struct rig *rig = strip_start("ws2812b", 300, "");
	double written, idle;

	strip_tune(rig, true);
	written = activity(rig, true);
	idle = activity(rig, false);
	rig_close(rig);
	printf("\nWake-ups and transfers in %d s: ", IDLE_S);
	printf("%.0f when idle, %.0f after one write; target 0  %s\n", idle, written,
	       verdict(written && !idle));

	printf("\n%-24s %9s %9s %9s %9s  %s\n", "Instructions, streamed", "a frame", "+ colour",
	       "a further", "+ colour", "target: 60, 90");
	cpu_rows("ws2812b", "", false);
	cpu_rows("apa102", "", false);
	cpu_rows("apa102", "", true);

	printf("\n%-24s %9s %9s %9s  %s\n", "Dimmed zone, gamma 2.2", "irq us", "a write",
	       "a further", "target: 150");
	zone_rows();

	printf("\n%-24s %9s %9s %9s %9s  %s\n", "Probe and memory, WS2812B", "probe ms", "bytes",
	       "a pixel", "a further", "target: 128");
	memory_rows();

	return 0;
}
