// SPDX-License-Identifier: GPL-2.0-only
/* The strips that one server drives, end to end, and where their pixels are in its frames. */
#include "chain.h"
#include "cli/must.h"

/* Makes @strip longer by @next, and joins their names with a plus for as long as they fit. */
static void extend(struct strip *strip, const struct strip *next)
{
	size_t length = strlen(strip->name);

	if (length && length + 1 + strlen(next->name) < sizeof(strip->name))
		strip->name[length++] = '+';
	if (length + strlen(next->name) < sizeof(strip->name))
		memcpy(strip->name + length, next->name, strlen(next->name) + 1);
	strip->pixels += next->pixels;
	strip->format = MAX(strip->format, next->format);
	strip->named_pixel &= next->named_pixel;
}

/* Adds a strip, group or zone at the end. The caller checks that there is room. */
void chain_add(struct chain *chain, const struct strip *strip)
{
	chain->strips[chain->count++] = *strip;
	extend(&chain->whole, strip);
}

/* Returns @places, which are in reading order, in the order of the wiring. The caller frees it. */
static uint32_t *rewire(const struct layout *layout, const uint32_t *places, size_t pixels)
{
	uint32_t *wired = zalloc(pixels, sizeof(*wired));
	size_t matrix_pixels = layout_pixels(layout, pixels);

	for (size_t i = 0; i < pixels; i++)
		wired[i < matrix_pixels ? layout_pixel(layout, i) : i] = places[i];
	return wired;
}

static bool zones_touch(const struct strip *zone, const struct strip *next)
{
	return strip_is_zone(zone) && !strcmp(zone->owner, next->owner) &&
	       zone->first + zone->pixels == next->first;
}

/* Makes one outlet of two zones that touch, so that one write changes both. */
static bool merge_a_pair(struct outlet *outlets, size_t count)
{
	for (struct outlet *a = outlets; a < outlets + count; a++) {
		for (struct outlet *b = outlets; b < outlets + count; b++) {
			if (!zones_touch(&a->strip, &b->strip))
				continue;
			a->positions = resize(a->positions, a->strip.pixels + b->strip.pixels,
					      sizeof(*a->positions));
			memcpy(a->positions + a->strip.pixels, b->positions,
			       b->strip.pixels * sizeof(*b->positions));
			extend(&a->strip, &b->strip);
			free(b->positions);
			memmove(b, b + 1, (outlets + count - b - 1) * sizeof(*b));
			return true;
		}
	}
	return false;
}

/* Prepares up to one of the @outlets for each strip, for outlet_open(). Returns how many. */
size_t chain_outlets(const struct chain *chain, struct outlet *outlets)
{
	uint32_t *upright = zalloc(chain->whole.pixels, sizeof(*upright)), *places;
	size_t count, first = 0;

	for (size_t i = 0; i < chain->whole.pixels; i++)
		upright[i] = i;
	places = rewire(&chain->layout, upright, chain->whole.pixels);

	for (count = 0; count < chain->count; count++) {
		const struct strip *strip = &chain->strips[count];

		outlets[count] = (struct outlet){
			.strip = *strip,
			.positions = rewire(&chain->layouts[count], places + first, strip->pixels),
		};
		first += strip->pixels;
	}
	free(places);
	free(upright);

	while (merge_a_pair(outlets, count))
		count--;
	return count;
}
