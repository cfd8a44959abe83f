/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LEDSTRIP_PICTURE_LAYOUT_H
#define LEDSTRIP_PICTURE_LAYOUT_H

#include "pixels.h"

/**
 * struct ledstrip_segment - pixels that differ from the rest of their strip
 * @span: the pixels
 * @channels: how many they have on the wire, or 0 if they have no order of their own
 * @order: the channel at each place on the wire
 * @balanced: they have a white balance of their own
 * @balance: by channel
 */
struct ledstrip_segment {
	struct ledstrip_span span;
	u8 channels;
	u8 order[LEDSTRIP_MAX_CHANNELS];
	bool balanced;
	u8 balance[LEDSTRIP_MAX_CHANNELS];
};

/* Positions on the wire, from @first to @last, which may be the smaller. */
struct ledstrip_map_entry {
	u32 first;
	u32 last;
};

/**
 * struct ledstrip_layout_config - how the pixels are strung
 * @pixels: how many users address
 * @order: the channel at each place on the wire
 * @map: the pixels' positions after the skipped ones, or NULL if they are in order
 * @map_count: the number of entries in it
 * @reversed: the pixels are numbered from the end of the map
 * @segments: where they overlap, the later one applies
 * @segment_count: their number
 */
struct ledstrip_layout_config {
	u32 pixels;
	u8 order[LEDSTRIP_MAX_CHANNELS];
	struct ledstrip_map_entry *map;
	u32 map_count;
	bool reversed;
	struct ledstrip_segment *segments;
	u32 segment_count;
};

/**
 * struct ledstrip_run - pixels that are alike, and are neighbours on the wire
 * @span: the pixels
 * @position: of the first of them on the wire, counting skipped pixels
 * @backwards: the others come before it
 * @balanced: @balance applies
 * @balance: multiplies the strip's; it is 0 for a channel that the pixels lack
 */
struct ledstrip_run {
	struct ledstrip_span span;
	u32 position;
	bool backwards;
	bool balanced;
	u8 balance[LEDSTRIP_MAX_CHANNELS];
};

/**
 * struct ledstrip_layout - where each pixel and each of its channels is on the wire
 * @pixels: how many users address
 * @channels: 3 to 5
 * @runs: cover all pixels, in order
 * @run_count: their number
 * @sources: for each position and each place in it, the place in the strip's own
 *	order that belongs there; NULL if all pixels have that order
 */
struct ledstrip_layout {
	u32 pixels;
	u8 channels;
	struct ledstrip_run *runs;
	u32 run_count;
	u8 (*sources)[LEDSTRIP_MAX_CHANNELS];
};

/* The positions on the wire of @span, which lies within @run. */
static inline struct ledstrip_span ledstrip_run_positions(const struct ledstrip_run *run,
							  struct ledstrip_span span)
{
	u32 first = run->backwards ? run->position - (span.end - 1 - run->span.first) :
				     run->position + (span.first - run->span.first);

	return (struct ledstrip_span){ first, first + span.end - span.first };
}

int ledstrip_layout_init(struct ledstrip_layout *layout,
			 const struct ledstrip_layout_config *config, u32 skip, u32 length,
			 u8 channels);
void ledstrip_layout_free(struct ledstrip_layout *layout);
const struct ledstrip_run *ledstrip_layout_find(const struct ledstrip_layout *layout, u32 pixel);
void ledstrip_layout_flip(const struct ledstrip_layout *layout, u16 *levels, u32 count);
u32 ledstrip_layout_reorder(const struct ledstrip_layout *layout, const u16 *levels, u32 count,
			    u16 *out);

#endif
