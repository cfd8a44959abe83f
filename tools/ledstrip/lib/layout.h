/* SPDX-License-Identifier: GPL-2.0-only */
/* How a strip is wired through a matrix. */
#ifndef LEDSTRIP_LAYOUT_H
#define LEDSTRIP_LAYOUT_H

#include "picture.h"

#define LAYOUT_SIZE_FORM	"a width and a height, such as 16x8"
#define LAYOUT_TILES_FORM	"the panels across and down, such as 2x1"
#define LAYOUT_CORNER_FORM	"top-left, top-right, bottom-left or bottom-right"

/* Bit 0 means right, and bit 1 bottom. The value 0 is reserved for "not given". */
enum corner {
	CORNER_TOP_LEFT = 4,
	CORNER_TOP_RIGHT,
	CORNER_BOTTOM_LEFT,
	CORNER_BOTTOM_RIGHT,
};

struct size {
	size_t across;
	size_t down;
};

/* All zeros means no matrix. The panels are alike, and follow each other in rows from @start. */
struct layout {
	struct size matrix;
	struct size tiles;
	enum corner start;
	bool columns;
	bool serpentine;
};

bool layout_parse_size(const char *text, struct size *size);
bool layout_parse_corner(const char *text, enum corner *corner);
const char *layout_corner_name(enum corner corner);
const char *layout_problem(const struct layout *layout, size_t pixels, const char *name);

size_t layout_pixels(const struct layout *layout, size_t pixels);
size_t layout_pixel(const struct layout *layout, size_t position);
void layout_apply(const struct layout *layout, const struct picture *upright,
		  struct picture *wired);

#endif
