// SPDX-License-Identifier: GPL-2.0-only
/*
 * Draws what the chip models show for the strips on simulated controllers.
 *
 *   strips [--hex] [LABEL...]
 *
 * Reading a capture consumes it, so each model is kept in /tmp between runs.
 */

#include <arpa/inet.h>
#include <err.h>
#include <glob.h>
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "../lib/capture.h"
#include "../models/model.h"

#define CLASS_DIR	"/sys/class/ledstrip"
#define ADDED_DIR	"/sys/kernel/config/ledstrip/strips"
#define PIXELS_PER_ROW	32

static size_t read_file(const char *label, const char *name, void *data, size_t size)
{
	char path[PATH_MAX];
	size_t got = 0;
	FILE *file;

	snprintf(path, sizeof(path), CLASS_DIR "/%s/%s", label, name);
	file = fopen(path, "r");
	if (file) {
		got = fread(data, 1, size, file);
		fclose(file);
	}

	return got;
}

/* Reads up to MODEL_CHANNELS numbers: those in configfs, or else those in the device tree. */
static size_t read_property(const char *label, const char *name, uint32_t *values)
{
	char path[PATH_MAX], in_tree[64];
	size_t count = 0;
	FILE *file;

	snprintf(path, sizeof(path), ADDED_DIR "/%s/%s", label, name);
	file = fopen(path, "r");
	while (file && count < MODEL_CHANNELS && fscanf(file, "%u", &values[count]) == 1)
		count++;
	if (file)
		fclose(file);
	if (count)
		return count;

	snprintf(in_tree, sizeof(in_tree), "device/of_node/%s", name);
	count = read_file(label, in_tree, values, MODEL_CHANNELS * 4) / 4;
	for (size_t i = 0; i < count; i++)
		values[i] = ntohl(values[i]);

	return count;
}

/* Returns a model of the strip as it is described, or NULL for a group. */
static struct model *fit_model(const char *label, unsigned int skip)
{
	char chip[32] = "", pixels[16] = "";
	uint32_t mapping[MODEL_CHANNELS];
	struct model *model;
	size_t channels;

	if (!read_file(label, "pixels", pixels, sizeof(pixels) - 1))
		errx(1, "no strip is named %s", label);
	if (!read_file(label, "chip", chip, sizeof(chip) - 1))
		return NULL;

	chip[strcspn(chip, "\n")] = 0;
	model = model_new(chip, skip + atoi(pixels));
	if (!model)
		errx(1, "%s: there is no model of %s", label, chip);

	channels = read_property(label, "color-mapping", mapping);
	for (size_t i = 0; i < channels; i++)
		model->part.order[i] = "WRGBA"[mapping[i] % 5];

	return model;
}

/* A model that an earlier run left is used only if the strip has not been changed since. */
static void load_model(struct model *model, FILE *saved)
{
	struct model *earlier = malloc(model_size(model));

	if (earlier && fread(earlier, model_size(model), 1, saved) == 1 &&
	    earlier->fitted == model->fitted &&
	    !memcmp(&earlier->part, &model->part, sizeof(model->part)))
		memcpy(model, earlier, model_size(model));
	free(earlier);
}

static void catch_up(struct model *model, const char *label)
{
	char path[PATH_MAX], node[PATH_MAX], device[PATH_MAX];
	struct capture capture;
	FILE *saved;

	snprintf(path, sizeof(path), CLASS_DIR "/%s/device", label);
	if (!realpath(path, device))
		err(1, "%s", path);
	snprintf(path, sizeof(path), CLASS_DIR "/%s/device/../of_node", label);
	if (!realpath(path, node))
		err(1, "%s", path);
	capture_open(&capture, basename(node), atoi(strrchr(device, '.') + 1));

	snprintf(path, sizeof(path), "/tmp/.model-%s", label);
	saved = fopen(path, "r+") ?: fopen(path, "w+");
	if (!saved)
		err(1, "%s", path);
	load_model(model, saved);

	while (capture_next(&capture))
		model_feed(model, &capture.record, capture.bytes);
	capture_close(&capture);

	rewind(saved);
	if (fwrite(model, model_size(model), 1, saved) != 1 || fclose(saved))
		err(1, "%s", path);

	/* A WS2801 latches only once the bus has been still. */
	model_rest(model, 1000000);
}

static void wait_for_wire(const char *label)
{
	char path[PATH_MAX];
	FILE *device;

	snprintf(path, sizeof(path), "/dev/ledstrip/%s", label);
	device = fopen(path, "r");
	if (!device || fsync(fileno(device)))
		warn("%s", path);
	if (device)
		fclose(device);
}

static unsigned int byte_of(double light)
{
	return light >= 1 ? 255 : light * 255 + 0.5;
}

static void print_hex(const struct model *model, unsigned int skip)
{
	for (unsigned int p = skip; p < model->fitted; p++) {
		for (unsigned int c = 0; c < model_channels(model); c++)
			printf("%02x", byte_of(model_light(model, p, c)));
		putchar(p + 1 < model->fitted ? ' ' : '\n');
	}
}

static void draw(const struct model *model, unsigned int skip)
{
	for (unsigned int p = skip; p < model->fitted; p++) {
		unsigned int rgb[3];
		double white = 0;

		for (unsigned int c = 3; c < model_channels(model); c++)
			white += model_light(model, p, c);
		for (unsigned int c = 0; c < 3; c++)
			rgb[c] = byte_of(model_light(model, p, c) + white);

		if (p > skip && (p - skip) % PIXELS_PER_ROW == 0)
			printf("\n%12s", "");
		if (rgb[0] | rgb[1] | rgb[2])
			printf("\033[38;2;%u;%u;%um●\033[0m ", rgb[0], rgb[1], rgb[2]);
		else
			printf("\033[38;2;90;90;90m·\033[0m ");
	}
	putchar('\n');
}

static bool show(const char *label, bool hex)
{
	uint32_t values[MODEL_CHANNELS];
	unsigned int skip = read_property(label, "skip-pixels", values) ? values[0] : 0;
	struct model *model = fit_model(label, skip);
	const char *no_color = getenv("NO_COLOR");
	bool good;

	if (!model)
		return true;

	wait_for_wire(label);
	catch_up(model, label);
	if (!hex)
		printf("  %-9s ", label);
	if (hex || (no_color && *no_color))
		print_hex(model, skip);
	else
		draw(model, skip);

	good = !model->faults;
	if (!good)
		warnx("%s: the chip saw %s", label, model->fault);
	free(model);

	return good;
}

int main(int argc, char **argv)
{
	bool hex = argc > 1 && !strcmp(argv[1], "--hex"), good = true;
	glob_t all;

	for (int i = 1 + hex; i < argc; i++)
		good &= show(argv[i], hex);
	if (argc > 1 + hex)
		return !good;

	if (glob(CLASS_DIR "/*", 0, NULL, &all))
		errx(1, "there are no strips");
	for (size_t i = 0; i < all.gl_pathc; i++)
		good &= show(basename(all.gl_pathv[i]), hex);

	return !good;
}
