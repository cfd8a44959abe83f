// SPDX-License-Identifier: GPL-2.0-only
/* Describes a strip that the driver has, and checks for late and failed frames. */
#include <stdio.h>
#include <string.h>

#include "added.h"
#include "cli/chip.h"
#include "cli/pins.h"
#include "cli/spi.h"
#include "health.h"
#include "log.h"
#include "report.h"

/* It is a problem if one frame in this many is late or fails. */
#define FRAMES_PER_FAULT 100

/* Returns -1 if the driver has no such file. */
static long long read_number(const struct strip *strip, const char *file)
{
	char text[32];

	return strip_read_text(strip, file, text, sizeof(text)) ? atoll(text) : -1;
}

/* A shared bus works if the strip's input is gated, which software cannot see. */
static void describe_neighbours(const char *device)
{
	struct spi_names others = spi_devices(path_parent(device).text);

	for (size_t i = 0; i < others.count; i++) {
		const char *other = others.names[i].text;
		struct path driver = spi_driver(other);

		if (!strcmp(other, path_name(device)) || !*driver.text)
			continue;
		report_detail("It shares its bus with %s (%s), and %s.", other, driver.text,
			      strcmp(driver.text, "spidev") ?
			      "shows that device's data unless a buffer gates it" :
			      "shows whatever a program sends there");
	}
	free(others.names);
}

void health_describe(const struct strip *strip)
{
	long long limit_ua = read_number(strip, "current_limit_ua");
	long long late = read_number(strip, "statistics/late");
	struct path device = path_of_device(strip);
	struct log log;

	if (strip_is_group(strip))
		printf("%s: a group of %zu pixels", strip->name, strip->pixels);
	else
		printf("%s: %zu %s pixels on %s at %.3g MHz%s", strip->name, strip->pixels,
		       strip->chip, path_name(device.text),
		       read_number(strip, "statistics/speed_hz") / 1e6,
		       read_number(strip, "statistics/dma") == 1 ? ", with DMA" : "");
	if (limit_ua > 0)
		printf(", limited to %g A", limit_ua / 1e6);
	if (late > 0)
		printf(", %lld late frames", late);
	putchar('\n');
	if (!strip_is_group(strip)) {
		report_detail("%s", pins_advice(strip).text);
		describe_neighbours(device.text);
	}
	added_describe(strip);
	log_read(&log, path_name(device.text));
	log_print(&log);
}

/* A short WS2801 strip has no DMA and needs none. The driver warns of a longer one. */
static void check_pauses(const struct strip *strip, const struct chip *chip, long long frames)
{
	long long late = read_number(strip, "statistics/late");
	bool pi = node_is(NODE_ROOT, "raspberrypi,");

	if (chip->timing == CHIP_ONE_WIRE && !read_number(strip, "statistics/dma")) {
		report_problem("%s has no DMA, so a busy CPU can break its frames.", strip->name);
		report_detail(pi ? "Use bus=0 and Raspberry Pi's kernel, or a clocked chip." :
				   "Give the bus's node its dmas, or use a clocked chip.");
	}
	if (late > 0 && late * FRAMES_PER_FAULT >= frames) {
		report_problem("%lld of %lld frames of %s were late: the bus slows or pauses.",
			       late, frames, strip->name);
		report_detail(pi ? "Put core_freq_fixed=1 in config.txt, and use a bus with DMA." :
				   "Pin the controller's input clock, and use a bus with DMA.");
	}
}

void health_check(const struct strip *strip)
{
	long long frames = read_number(strip, "statistics/frames");
	long long errors = read_number(strip, "statistics/errors");
	const struct chip *chip = chip_find(strip->chip);

	if (chip && chip->timing != CHIP_CLOCKED)
		check_pauses(strip, chip, frames);
	if (errors > 0 && errors * FRAMES_PER_FAULT >= frames) {
		report_problem("the bus failed to send %lld frames of %s.", errors, strip->name);
		report_detail("The controller's own errors say why: sudo dmesg | grep -i spi");
	}
	if (!read_number(strip, "brightness")) {
		report_problem("the brightness of %s is 0, so it stays dark.", strip->name);
		report_detail("Run: ledstrip config '%s' brightness=100%%", strip->name);
	}
}
