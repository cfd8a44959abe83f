// SPDX-License-Identifier: GPL-2.0-only
/*
 * Plays a capture into a chip model: replay [--last] CHIP PIXELS [ORDER] <capture
 *
 * Each transfer gives a line: its start in milliseconds after the first one's,
 * then what the pixels show. The model need not be the strip that was described.
 *
 * With --last there is one line, with the light of each channel at the end. The
 * model then makes what it can of a signal for another chip, as a real strip does.
 */
#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "../lib/capture.h"
#include "../models/model.h"

static void print_pixels(const struct model *model)
{
	for (unsigned int p = 0; p < model->fitted; p++) {
		putchar(' ');
		for (unsigned int c = 0; c < model_channels(model); c++)
			printf("%02x", model_value(model, p, c));
	}
	putchar('\n');
}

static void print_last(struct model *model, struct capture *capture)
{
	while (capture_next(capture))
		model_feed(model, &capture->record, capture->bytes);
	model_rest(model, 1000000);

	for (unsigned int p = 0; p < model->fitted; p++) {
		putchar(' ');
		for (unsigned int c = 0; c < model_channels(model); c++)
			printf("%02x", (unsigned int)(model_light(model, p, c) * 255 + 0.5));
	}
	putchar('\n');
}

int main(int argc, char **argv)
{
	bool last = argc > 1 && !strcmp(argv[1], "--last");
	struct model *model;
	struct capture capture = { .fd = STDIN_FILENO };
	uint64_t first_ns = 0;

	argc -= last;
	argv += last;
	model = argc < 3 ? NULL : model_new(argv[1], atoi(argv[2]));
	if (!model)
		errx(2, "usage: replay [--last] CHIP PIXELS [ORDER] <capture");
	if (argc > 3)
		snprintf(model->part.order, sizeof(model->part.order), "%s", argv[3]);
	if (last) {
		print_last(model, &capture);
		return 0;
	}

	while (capture_next(&capture)) {
		model_feed(model, &capture.record, capture.bytes);
		if (model->faults)
			errx(1, "the chip saw %s", model->fault);

		first_ns = first_ns ?: capture.record.start_ns;
		printf("%.0f", (capture.record.start_ns - first_ns) / 1e6);
		print_pixels(model);
	}
	return 0;
}
