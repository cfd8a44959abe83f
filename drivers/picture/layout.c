// SPDX-License-Identifier: GPL-2.0-only
/*
 * Strips as they are built. Skipped pixels, a reversed strip and a map all come
 * down to a list of runs, and positions that are in no run stay dark.
 */

#include <linux/bsearch.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "layout.h"

/* In a list of sources, this marks the fourth place of an RGB pixel on an RGBW strip. */
#define LEDSTRIP_NO_SOURCE	U8_MAX

/* What is known of one pixel while the runs are worked out. */
struct ledstrip_placement {
	u32 position;
	bool rgb;
	const u8 *balance;
};

static int ledstrip_run_compare(const void *key, const void *element)
{
	const struct ledstrip_run *run = element;
	u32 pixel = *(const u32 *)key;

	return pixel < run->span.first ? -1 : pixel >= run->span.end;
}

/* Returns the run that @pixel is in. */
const struct ledstrip_run *ledstrip_layout_find(const struct ledstrip_layout *layout, u32 pixel)
{
	if (pixel < layout->runs->span.end)
		return layout->runs;

	return bsearch(&pixel, layout->runs, layout->run_count, sizeof(*layout->runs),
		       ledstrip_run_compare);
}

/* Reverses the order of @count pixels' levels. */
void ledstrip_layout_flip(const struct ledstrip_layout *layout, u16 *levels, u32 count)
{
	u16 *near = levels, *far = levels + (count - 1) * layout->channels;
	u32 i;

	for (; near < far; near += layout->channels, far -= layout->channels)
		for (i = 0; i < layout->channels; i++)
			swap(near[i], far[i]);
}

/*
 * Puts the levels of the first @count positions in the order that each pixel
 * takes them in, and returns how many that makes. @out may be @levels.
 */
u32 ledstrip_layout_reorder(const struct ledstrip_layout *layout, const u16 *levels, u32 count,
			    u16 *out)
{
	u16 plain[LEDSTRIP_MAX_CHANNELS];
	u32 position, done = 0, i;

	for (position = 0; position < count; position++, levels += layout->channels) {
		const u8 *sources = layout->sources[position];

		memcpy(plain, levels, layout->channels * sizeof(*levels));
		for (i = 0; i < layout->channels && sources[i] != LEDSTRIP_NO_SOURCE; i++)
			out[done++] = plain[sources[i]];
	}

	return done;
}

static void ledstrip_layout_place(const struct ledstrip_layout_config *config, u32 skip,
				  struct ledstrip_placement *placements)
{
	const struct ledstrip_map_entry in_order = { 0, config->pixels - 1 };
	const struct ledstrip_map_entry *entry = config->map ?: &in_order;
	u32 position = entry->first, i;

	for (i = 0; i < config->pixels; i++) {
		u32 pixel = config->reversed ? config->pixels - 1 - i : i;

		placements[pixel].position = skip + position;
		if (position != entry->last)
			position += position < entry->last ? 1 : -1;
		else if (i + 1 < config->pixels)
			position = (++entry)->first;
	}
}

static int ledstrip_layout_add_segment(struct ledstrip_layout *layout, u32 length, const u8 *order,
				       const struct ledstrip_segment *segment,
				       struct ledstrip_placement *placements)
{
	static const u8 unchanged[LEDSTRIP_MAX_CHANNELS] = { 0, 1, 2, 3, 4 };
	u8 sources[LEDSTRIP_MAX_CHANNELS];
	u32 pixel, i;

	for (pixel = segment->span.first; segment->balanced && pixel < segment->span.end; pixel++)
		placements[pixel].balance = segment->balance;
	if (!segment->channels)
		return 0;

	if (!layout->sources) {
		layout->sources = kvmalloc_array(length, sizeof(*layout->sources), GFP_KERNEL);
		if (!layout->sources)
			return -ENOMEM;
		for (i = 0; i < length; i++)
			memcpy(layout->sources[i], unchanged, sizeof(unchanged));
	}

	memset(sources, LEDSTRIP_NO_SOURCE, sizeof(sources));
	for (i = 0; i < segment->channels; i++)
		sources[i] = (u8 *)memchr(order, segment->order[i], layout->channels) - order;

	for (pixel = segment->span.first; pixel < segment->span.end; pixel++) {
		memcpy(layout->sources[placements[pixel].position], sources, sizeof(sources));
		placements[pixel].rgb = segment->channels < layout->channels;
	}

	return 0;
}

/* Returns the longest run that starts at @first. */
static struct ledstrip_run ledstrip_layout_run_at(const struct ledstrip_layout *layout,
						  const struct ledstrip_placement *placements,
						  u32 first)
{
	const struct ledstrip_placement *start = &placements[first], *next = start + 1;
	const struct ledstrip_placement *end = placements + layout->pixels;
	struct ledstrip_run run = {
		.position = start->position,
		.backwards = next != end && next->position + 1 == start->position,
		.balanced = start->balance || start->rgb,
	};

	while (next != end && next->balance == start->balance && next->rgb == start->rgb &&
	       next->position == next[-1].position + (run.backwards ? -1 : 1))
		next++;
	run.span = (struct ledstrip_span){ first, next - placements };

	memset(run.balance, LEDSTRIP_FULL, sizeof(run.balance));
	if (start->balance)
		memcpy(run.balance, start->balance, sizeof(run.balance));
	if (start->rgb)
		run.balance[LEDSTRIP_WHITE] = 0;

	return run;
}

static int ledstrip_layout_make_runs(struct ledstrip_layout *layout,
				     const struct ledstrip_placement *placements)
{
	u32 pixel, i;

	for (pixel = 0; pixel < layout->pixels; layout->run_count++)
		pixel = ledstrip_layout_run_at(layout, placements, pixel).span.end;

	layout->runs = kvmalloc_array(layout->run_count, sizeof(*layout->runs), GFP_KERNEL);
	if (!layout->runs)
		return -ENOMEM;

	for (pixel = 0, i = 0; pixel < layout->pixels; pixel = layout->runs[i++].span.end)
		layout->runs[i] = ledstrip_layout_run_at(layout, placements, pixel);

	return 0;
}

/* @length counts every position on the wire, @skip included. Free the layout even if this fails. */
int ledstrip_layout_init(struct ledstrip_layout *layout,
			 const struct ledstrip_layout_config *config, u32 skip, u32 length,
			 u8 channels)
{
	struct ledstrip_placement *placements;
	int ret = 0;
	u32 i;

	*layout = (struct ledstrip_layout){ config->pixels, channels };
	placements = kvcalloc(config->pixels, sizeof(*placements), GFP_KERNEL);
	if (!placements)
		return -ENOMEM;

	ledstrip_layout_place(config, skip, placements);
	for (i = 0; i < config->segment_count && !ret; i++)
		ret = ledstrip_layout_add_segment(layout, length, config->order,
						  &config->segments[i], placements);
	ret = ret ?: ledstrip_layout_make_runs(layout, placements);
	kvfree(placements);

	return ret;
}

void ledstrip_layout_free(struct ledstrip_layout *layout)
{
	kvfree(layout->runs);
	kvfree(layout->sources);
}
