// SPDX-License-Identifier: GPL-2.0-only
/* ledstrip show */
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "cli/find.h"
#include "cli/matrix.h"
#include "cli/must.h"
#include "commands.h"
#include "lib/frames.h"

#define DEFAULT_COLUMNS	80
#define INDEX_COLUMNS	6
#define BLOCK_COLUMNS	2

static bool terminal_wants_color(void)
{
	const char *no_color = getenv("NO_COLOR");
	const char *term = getenv("TERM");

	return !(no_color && *no_color) && !(term && !strcmp(term, "dumb")) &&
	       isatty(STDOUT_FILENO);
}

static bool color_option(const struct args *args)
{
	if (!strcmp(optarg, "auto"))
		return terminal_wants_color();
	if (strcmp(optarg, "always") && strcmp(optarg, "never"))
		args_fail(args, "--%s takes auto, always or never, not '%s'", args->option, optarg);
	return !strcmp(optarg, "always");
}

/* Rows hold a multiple of ten pixels where that fits, to make counting easy. */
static size_t pixels_per_row(size_t pixel_columns)
{
	size_t columns = DEFAULT_COLUMNS, count;
	struct winsize window;

	if (!ioctl(STDOUT_FILENO, TIOCGWINSZ, &window) && window.ws_col > INDEX_COLUMNS)
		columns = window.ws_col;
	count = (columns - INDEX_COLUMNS) / pixel_columns;
	return count >= 10 ? count - count % 10 : MAX(count, 1);
}

/* An unlit pixel is a dot, so that it can be seen on a black background too. */
static void draw_block(const uint8_t *pixel, enum format format)
{
	/* What each channel adds to the screen's red, green and blue. Amber is a warm white. */
	static const uint8_t looks[FORMAT_MAX][3] = {
		{ 255, 0, 0 }, { 0, 255, 0 }, { 0, 0, 255 }, { 255, 255, 255 }, { 255, 160, 64 },
	};
	unsigned int sum[3] = {};

	for (unsigned int channel = 0; channel < format; channel++)
		for (size_t i = 0; i < ARRAY_SIZE(sum); i++)
			sum[i] += pixel[channel] * looks[channel][i] / 255;

	if (sum[0] || sum[1] || sum[2])
		printf("\033[48;2;%u;%u;%um  \033[0m", MIN(sum[0], 255), MIN(sum[1], 255),
		       MIN(sum[2], 255));
	else
		fputs(". ", stdout);
}

static void draw_hex(const uint8_t *pixel, enum format format)
{
	putchar(' ');
	for (unsigned int i = 0; i < format; i++)
		printf("%02x", pixel[i]);
}

static void draw(const struct strip *strip, const struct layout *layout, bool in_color)
{
	struct picture picture = picture_new(strip->pixels, strip->format);
	size_t count = layout_pixels(layout, picture.pixels);
	size_t row = layout->matrix.across;

	must(strip_read_frame(strip, &picture));
	if (!row)
		row = pixels_per_row(in_color ? BLOCK_COLUMNS : 2 * picture.format + 1);

	printf("%s: %zu %s pixel%s\n", strip->name, strip->pixels, format_name(strip->format),
	       strip->pixels == 1 ? "" : "s");
	for (size_t i = 0; i < count; i++) {
		size_t index = layout_pixel(layout, i);

		if (i % row == 0)
			printf("%*zu%s", INDEX_COLUMNS - 1, index, in_color ? " " : "");
		if (in_color)
			draw_block(picture_pixel(&picture, index), picture.format);
		else
			draw_hex(picture_pixel(&picture, index), picture.format);
		if ((i + 1) % row == 0 || i + 1 == count)
			putchar('\n');
	}
	picture_free(&picture);
}

static int show(struct args *args)
{
	static const struct option options[] = {
		{ "color", required_argument, NULL, 'c' },
		{ "colour", required_argument, NULL, 'c' },
		MATRIX_OPTIONS,
		HELP_OPTION,
		{}
	};
	bool in_color = terminal_wants_color();
	struct layout layout = {};
	bool laid_out = false;
	struct strip *strips;
	const char *name;
	size_t count;
	int code;

	while ((code = args_option(args, options))) {
		if (code == 'c')
			in_color = color_option(args);
		else
			matrix_option(&layout, args, code);
		laid_out |= code != 'c';
	}
	name = args_last_name(args);

	if (name || laid_out) {
		struct strip strip = find_strip_or_zone(name);

		matrix_finish(&layout, args, &strip);
		draw(&strip, &layout, in_color);
		return EXIT_SUCCESS;
	}

	count = find_all_strips(&strips);
	if (!count)
		exit_without_strips();
	for (size_t i = 0; i < count; i++) {
		layout = (struct layout){};
		matrix_finish(&layout, args, &strips[i]);
		draw(&strips[i], &layout, in_color);
	}
	free(strips);
	return EXIT_SUCCESS;
}

const struct command show_command = {
	.name = "show",
	.operands = "[STRIP] [OPTION]...",
	.summary = "Draw a strip, or all of them, in the terminal",
	.details = "  --color WHEN     auto, always or never; without colour, values are in hex\n"
		   MATRIX_HELP,
	.run = show,
};
