/* SPDX-License-Identifier: GPL-2.0-only */
/* The options that describe a matrix. */
#ifndef LEDSTRIP_MATRIX_H
#define LEDSTRIP_MATRIX_H

#include "args.h"
#include "lib/layout.h"

/* The options' codes are above those of the one-letter options. */
enum {
	MATRIX_SIZE = 256,
	MATRIX_SERPENTINE,
	MATRIX_COLUMNS,
	MATRIX_START,
	MATRIX_TILES,
};

#define TABLE_ROWS(...) __VA_ARGS__

#define MATRIX_OPTIONS TABLE_ROWS( \
	{ "matrix", required_argument, NULL, MATRIX_SIZE }, \
	{ "serpentine", no_argument, NULL, MATRIX_SERPENTINE }, \
	{ "columns", no_argument, NULL, MATRIX_COLUMNS }, \
	{ "start", required_argument, NULL, MATRIX_START }, \
	{ "tiles", required_argument, NULL, MATRIX_TILES })

#define MATRIX_HELP \
	"  --matrix WxH     the picture is H rows of W pixels (as 'ledstrip config' saved)\n" \
	"  --serpentine     every second row or column runs backwards\n" \
	"  --columns        the strip runs in columns, not rows\n" \
	"  --start CORNER   where pixel 0 is, such as bottom-left (top-left)\n" \
	"  --tiles AxD      the matrix is made of equal panels, A across and D down\n"

void matrix_option(struct layout *layout, const struct args *args, int code);
void matrix_finish(struct layout *layout, const struct args *args, const struct strip *strip);

#endif
