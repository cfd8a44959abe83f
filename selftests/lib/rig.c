// SPDX-License-Identifier: GPL-2.0-only
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "rig.h"

#define FIRST_BUS	10
#define KSFT_SKIP	4

/* The last tree compiled. */
static char blob[1 << 20];
static size_t blob_size;

char *strip_node(int number, const char *bus_properties, const char *chip, const char *properties)
{
	struct model *model = model_new(chip, 0);
	char *strip = str("strip%d: s@0 { compatible = \"%s\"; reg = <0>; %s };", number,
			  model ? model->part.compatible : chip, properties);

	return str("bus%d { compatible = \"ledstrip,spi-sim\"; %s %s %s };", number, CHILDREN,
		   bus_properties, strip);
}

char *group_node(const char *name, const char *strips)
{
	return str("%s { compatible = \"led-strip-group\"; strips = <%s>; };", name, strips);
}

void tree_unload(void)
{
	glob_t stalls;

	/* A test that failed may have left a controller stuck, and removing it would hang. */
	if (!glob(SIM_DIR "/*/stall", 0, NULL, &stalls)) {
		for (size_t i = 0; i < stalls.gl_pathc; i++)
			put(stalls.gl_pathv[i], "0");
		globfree(&stalls);
	}

	put(SIM_DIR "/tree", "\n");
}

void tree_load(const char *nodes)
{
	FILE *file;

	if (!exists(SIM_DIR "/tree"))
		errx(KSFT_SKIP, "this test needs the spi-sim module");

	file = popen("exec dtc -q -o /tmp/tree.dtbo", "w");
	fprintf(file, "/dts-v1/; /plugin/; &{/} { %s };\n", nodes);
	if (pclose(file))
		errx(1, "dtc refused: %s", nodes);

	file = fopen("/tmp/tree.dtbo", "r");
	blob_size = fread(blob, 1, sizeof(blob), file);
	fclose(file);
	tree_reload();
}

void tree_reload(void)
{
	tree_unload();
	log_mark();
	errno = try_write(SIM_DIR "/tree", blob, blob_size, 0);
	if (errno)
		err(1, "loading a tree");
}

char *rig_file(const struct rig *rig, const char *name)
{
	return str("/sys/class/ledstrip/%s/%s", rig->label, name);
}

char *rig_pixel(const struct rig *rig, unsigned int pixel, const char *name)
{
	return str("/sys/class/leds/%s:rgb:pixel-%u/%s", rig->label, pixel, name);
}

char *rig_sim(const struct rig *rig, const char *name)
{
	return str(SIM_DIR "/%s/%s", rig->bus, name);
}

void rig_fit(struct rig *rig, const char *chip, unsigned int fitted)
{
	free(rig->model);
	rig->model = model_new(chip, fitted);
	if (rig->channels > model_channels(rig->model))
		strcat(rig->model->part.order, "W");
}

struct rig *rig_attach(const char *label, int number, const char *chip)
{
	struct rig *rig = calloc(1, sizeof(*rig));
	char *node = str("/dev/ledstrip/%s", label);

	/* A deferred probe finishes a moment after the tree is loaded. */
	for (int tries = 0; tries < 500 && !exists(node); tries++)
		sleep_ms(10);

	rig->label = label;
	rig->fd = open(node, O_WRONLY | O_CLOEXEC);
	if (rig->fd < 0) {
		log_print();
		err(1, "%s", node);
	}
	rig->pixels = get_number(rig_file(rig, "pixels"));
	rig->channels = 1;
	for (const char *c = get(rig_file(rig, "channels")); *c; c++)
		rig->channels += *c == ' ';
	rig->size = rig->pixels * rig->channels;

	/* A group has no bus of its own. */
	if (chip) {
		rig->bus = str("bus%d", number);
		rig->device = str("spi%d.0", FIRST_BUS + number);
		capture_open(&rig->capture, rig->bus, 0);
		rig_fit(rig, chip, rig->pixels);
	}

	return rig;
}

void rig_reopen(struct rig *rig)
{
	struct rig *fresh = rig_attach(rig->label, 0, NULL);

	close(rig->fd);
	rig->fd = fresh->fd;
	free(fresh);
}

struct rig *rig_load(const char *chip, unsigned int pixels, const char *bus_properties,
		     const char *properties)
{
	tree_load(strip_node(0, bus_properties, chip,
			     str("label = \"s\"; chain-length = <%u>; %s", pixels, properties)));

	return rig_attach("s", 0, chip);
}

struct rig *rig_start(const char *chip, unsigned int pixels, const char *bus_properties,
		      const char *properties)
{
	struct rig *rig = rig_load(chip, pixels, bus_properties, properties);

	rig_settle(rig);

	return rig;
}

void rig_close(struct rig *rig)
{
	close(rig->fd);
	if (rig->bus)
		capture_close(&rig->capture);
	free(rig->model);
	free(rig);
}

bool rig_step(struct rig *rig)
{
	const struct sim_record *record = &rig->capture.record;

	if (!capture_next(&rig->capture))
		return false;
	if (record->flags & (SIM_UNSAFE | SIM_LOST))
		errx(1, "a transfer has flags %#x: unsafe for DMA, or records lost", record->flags);

	model_feed(rig->model, record, rig->capture.bytes);
	rig->transfers++;
	if (rig->observe)
		rig->observe(rig);

	return true;
}

unsigned int rig_drain(struct rig *rig)
{
	unsigned int before = rig->transfers;
	uint64_t now = now_ns();

	while (rig_step(rig))
		;

	/* WS2801 latches on time alone, and gets only as much as has really passed. */
	if (rig->model->part.family == MODEL_WS2801 && now > rig->model->last_end_ns)
		model_rest(rig->model, now - rig->model->last_end_ns);

	return rig->transfers - before;
}

unsigned int rig_settle(struct rig *rig)
{
	if (fsync(rig->fd)) {
		warn("fsync");
		log_print();
		exit(1);
	}

	return rig_drain(rig);
}

bool rig_await(struct rig *rig, const uint8_t *frame)
{
	uint64_t deadline = now_ns() + 20000000000ULL;

	while (!rig_matches(rig, frame) && now_ns() < deadline) {
		if (rig_step(rig))
			continue;
		sleep_ms(2);
		if (rig->model->part.family == MODEL_WS2801)
			rig_drain(rig);
	}

	return rig_shows(rig, frame);
}

static unsigned int wanted(const struct rig *rig, const uint8_t *frame, unsigned int byte)
{
	return model_expected(rig->model, byte % rig->channels, frame[byte]);
}

static unsigned int shown(const struct rig *rig, unsigned int byte)
{
	return model_value(rig->model, rig->skip + byte / rig->channels, byte % rig->channels);
}

static unsigned int first_difference(const struct rig *rig, const uint8_t *frame)
{
	unsigned int i = 0;

	while (i < rig->size && shown(rig, i) == wanted(rig, frame, i) &&
	       (!frame[i] || rig->model->pixels[rig->skip + i / rig->channels].global == 31))
		i++;

	return i;
}

bool rig_matches(const struct rig *rig, const uint8_t *frame)
{
	return !rig->model->faults && first_difference(rig, frame) == rig->size;
}

bool rig_shows(const struct rig *rig, const uint8_t *frame)
{
	unsigned int i = first_difference(rig, frame);
	const char *chip = rig->model->part.compatible;

	if (rig->model->faults)
		printf("# %s saw %s\n", chip, rig->model->fault);
	if (i < rig->size)
		printf("# %s: pixel %u of %u, channel %u, shows %u and not %u\n", chip,
		       i / rig->channels, rig->pixels, i % rig->channels, shown(rig, i),
		       wanted(rig, frame, i));

	return rig_matches(rig, frame);
}

bool rig_shows_random(struct rig *rig)
{
	uint8_t *frame = random_bytes(rig->size);

	rig_stream(rig, frame, rig->size);
	rig_settle(rig);

	return rig_shows(rig, frame);
}

uint32_t rig_rgb(const struct rig *rig, unsigned int pixel)
{
	return model_value(rig->model, pixel, 0) << 16 | model_value(rig->model, pixel, 1) << 8 |
	       model_value(rig->model, pixel, 2);
}

char *rig_hex(const struct rig *rig)
{
	char *hex = calloc(2 * rig->capture.record.kept + 1, 1);

	for (uint32_t i = 0; i < rig->capture.record.kept; i++)
		sprintf(hex + 2 * i, "%02x", rig->capture.bytes[i]);

	return hex;
}

void rig_write(struct rig *rig, const void *data, size_t size, long offset)
{
	errno = try_write(rig_file(rig, "frame"), data, size, offset);
	if (errno)
		err(1, "writing %zu bytes at %ld of the frame", size, offset);
}

void rig_stream(struct rig *rig, const void *data, size_t size)
{
	if (write(rig->fd, data, size) != (ssize_t)size)
		err(1, "streaming %zu bytes", size);
}

uint8_t *rig_read(const struct rig *rig)
{
	FILE *file = fopen(rig_file(rig, "frame"), "r");
	uint8_t *frame = malloc(rig->size + 1);

	if (!file || fread(frame, 1, rig->size + 1, file) != rig->size)
		err(1, "reading the frame");
	fclose(file);

	return frame;
}

uint8_t *rig_plain(const struct rig *rig, uint8_t value)
{
	return memset(malloc(rig->size), value, rig->size);
}

bool refused(const char *nodes, ...)
{
	const char *word;
	va_list words;
	bool good;

	tree_load(nodes);

	/* The driver core adds a line of its own, with "probe" in it. */
	good = !count_matches("/sys/class/ledstrip/*") && !count_matches("/sys/class/leds/*:*") &&
	       !count_matches("/dev/ledstrip/*") && log_count("allowed") == 1 &&
	       log_count("leds-strip") == 1 + log_count("probe");

	va_start(words, nodes);
	while ((word = va_arg(words, const char *)))
		good &= log_count(word) > 0;
	va_end(words);

	if (!good) {
		printf("# not the expected refusal: %s\n", nodes);
		log_print();
	}

	return good;
}
