// SPDX-License-Identifier: GPL-2.0-only
/* Strips that are mounted backwards, or made of segments with different wire orders. */

#include <linux/slab.h>
#include <linux/string.h>

#include "layout.h"

/* Rearranges the levels of every pixel, in place. */
void ledstrip_layout_apply(const struct ledstrip_layout *layout, u16 *levels)
{
	u16 *near = levels, *far = levels + (layout->count - 1) * layout->channels;
	u16 plain[LEDSTRIP_MAX_CHANNELS];
	u32 pixel, i;

	for (pixel = 0; layout->sources && pixel < layout->count; pixel++) {
		memcpy(plain, levels, layout->channels * sizeof(*levels));
		for (i = 0; i < layout->channels; i++)
			*levels++ = plain[layout->sources[pixel][i]];
	}

	for (; layout->reversed && near < far; near += layout->channels, far -= layout->channels)
		for (i = 0; i < layout->channels; i++)
			swap(near[i], far[i]);
}

static void ledstrip_layout_set(struct ledstrip_layout *layout, const u8 *positions,
				struct ledstrip_span span, const u8 *order)
{
	u32 pixel, i;

	for (pixel = span.first; pixel < span.end; pixel++)
		for (i = 0; i < layout->channels; i++)
			layout->sources[pixel][i] = positions[order[i]];
}

int ledstrip_layout_init(struct ledstrip_layout *layout,
			 const struct ledstrip_layout_config *config, u32 count, u8 channels)
{
	u8 positions[LEDSTRIP_MAX_CHANNELS];
	u32 i;

	*layout = (struct ledstrip_layout){ count, channels, config->reversed };
	if (!config->segment_count)
		return 0;

	layout->sources = kvcalloc(count, sizeof(*layout->sources), GFP_KERNEL);
	if (!layout->sources)
		return -ENOMEM;

	for (i = 0; i < channels; i++)
		positions[config->order[i]] = i;
	ledstrip_layout_set(layout, positions, (struct ledstrip_span){ 0, count }, config->order);
	for (i = 0; i < config->segment_count; i++)
		ledstrip_layout_set(layout, positions, config->segments[i].span,
				    config->segments[i].order);

	return 0;
}

void ledstrip_layout_free(struct ledstrip_layout *layout)
{
	kvfree(layout->sources);
}
