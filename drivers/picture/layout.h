/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LEDSTRIP_PICTURE_LAYOUT_H
#define LEDSTRIP_PICTURE_LAYOUT_H

#include "pixels.h"

/* Part of a strip with a wire order of its own. */
struct ledstrip_segment {
	struct ledstrip_span span;
	u8 order[LEDSTRIP_MAX_CHANNELS];
};

/**
 * struct ledstrip_layout_config - how the pixels are strung
 * @order: the channel at each position on the wire
 * @reversed: pixel 0 is the last on the wire
 * @segments: where they overlap, the later one holds
 * @segment_count: their number
 */
struct ledstrip_layout_config {
	u8 order[LEDSTRIP_MAX_CHANNELS];
	bool reversed;
	struct ledstrip_segment *segments;
	u32 segment_count;
};

/**
 * struct ledstrip_layout - where a strip differs from one segment fed at pixel 0
 * @count: of pixels, without the skipped ones
 * @channels: 3 to 5
 * @reversed: pixel 0 is the last on the wire
 * @sources: for each pixel and position, the position in the strip's own order
 *	that belongs there; NULL if all pixels have that order
 */
struct ledstrip_layout {
	u32 count;
	u8 channels;
	bool reversed;
	u8 (*sources)[LEDSTRIP_MAX_CHANNELS];
};

static inline bool ledstrip_layout_is_plain(const struct ledstrip_layout *layout)
{
	return !layout->reversed && !layout->sources;
}

/* How many pixels a frame must cover to include @span. */
static inline u32 ledstrip_layout_reach(const struct ledstrip_layout *layout,
					struct ledstrip_span span)
{
	return layout->reversed ? layout->count - span.first : span.end;
}

int ledstrip_layout_init(struct ledstrip_layout *layout,
			 const struct ledstrip_layout_config *config, u32 count, u8 channels);
void ledstrip_layout_free(struct ledstrip_layout *layout);
void ledstrip_layout_apply(const struct ledstrip_layout *layout, u16 *levels);

#endif
