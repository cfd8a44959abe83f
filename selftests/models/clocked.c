// SPDX-License-Identifier: GPL-2.0-only
/* Chips with a clock line. */

#include "model.h"

#define WS2801_LATCH_NS		500000
#define LPD8806_ZERO_REACH	32

/*
 * Most clocked chips work as relays. Each waits for a run of zeros, keeps the next
 * word that starts with a one, and passes the rest on with a small delay.
 */
struct relay {
	unsigned int start_zeros;
	unsigned int word_bits;
	unsigned int half_clocks;	/* The delay that each pixel adds. */
	unsigned int own_clocks;	/* Clocks that a pixel needs after its word. */
	bool latches_on_zeros;
};

static const struct relay relays[] = {
	[MODEL_LPD6803] = { 32, 16, 2, 1, false },
	[MODEL_APA102] = { 32, 32, 1, 0, false },
	[MODEL_SK9822] = { 32, 32, 1, 0, true },
	[MODEL_HD108] = { 128, 64, 2, 1, false },
	[MODEL_P9813] = { 32, 32, 0, 0, true },
};

static void relay_unpack(struct model *model, struct model_pixel *pixel)
{
	unsigned int bits = model->part.bits, check = 0xc0;
	unsigned int prefix = model->word >> 3 * bits & 0xffff;

	for (unsigned int i = 0; i < 3; i++) {
		pixel->next[i] = model->word >> (2 - i) * bits & ((1 << bits) - 1);
		check |= (~pixel->next[i] >> 6 & 3) << (4 - 2 * i);
	}

	switch (model->part.family) {
	case MODEL_APA102:
	case MODEL_SK9822:
		if (prefix >> 5 != 7)
			model_fault(model, "pixel %u opens with %02x", model->index, prefix);
		pixel->next_global = prefix & 31;
		break;
	case MODEL_HD108:
		if (prefix != 0xffff)
			model_fault(model, "pixel %u has gains %04x", model->index, prefix);
		break;
	case MODEL_P9813:
		if (prefix != check)
			model_fault(model, "pixel %u has flag %02x, not %02x", model->index, prefix,
				    check);
		break;
	default:
		break;
	}
}

/* Returns the clock count at which a bit that enters the strip now takes effect in @pixel. */
static uint64_t relay_due(const struct model *model, const struct relay *relay, unsigned int pixel)
{
	return model->clocks + (pixel * relay->half_clocks + 1) / 2 + relay->own_clocks;
}

static void relay_take(struct model *model, const struct relay *relay, bool bit)
{
	struct model_pixel *pixel = &model->pixels[model->index];

	model->word = (model->word_bits ? model->word << 1 : 0) | bit;
	if (++model->word_bits < relay->word_bits)
		return;

	/* The pixel's previous word may still be on its way down the strip. Show it first. */
	if (pixel->waiting && pixel->due != UINT64_MAX)
		model_show(pixel);
	relay_unpack(model, pixel);
	pixel->waiting = true;
	pixel->due = relay->latches_on_zeros ? UINT64_MAX : relay_due(model, relay, model->index);
	if (model->index < model->first_waiting)
		model->first_waiting = model->index;
	model->index++;
	model->word_bits = 0;
}

static void relay_clock(struct model *model, const struct relay *relay, bool bit)
{
	model->clocks++;

	if (model->index < model->fitted && (model->word_bits || bit)) {
		model->zeros = 0;
		relay_take(model, relay, bit);
	} else if (bit) {
		model->zeros = 0;
	} else if (++model->zeros == relay->start_zeros) {
		for (unsigned int p = 0; p < model->index; p++)
			if (model->pixels[p].due == UINT64_MAX)
				model->pixels[p].due = relay_due(model, relay, p);
		model->index = 0;
	}
}

static void relay_byte(struct model *model, uint8_t byte)
{
	const struct relay *relay = &relays[model->part.family];

	for (int bit = 7; bit >= 0; bit--)
		relay_clock(model, relay, byte >> bit & 1);

	for (; model->first_waiting < model->fitted; model->first_waiting++) {
		struct model_pixel *pixel = &model->pixels[model->first_waiting];

		if (pixel->waiting && pixel->due > model->clocks)
			break;
		if (pixel->waiting)
			model_show(pixel);
	}
}

/* Each chip drives two pixels, keeps the first six data bytes and passes on the rest. */
static void lpd8806_byte(struct model *model, uint8_t byte)
{
	struct model_pixel *pixel = &model->pixels[model->first_waiting];
	unsigned int taken;

	/* A byte shows when the next begins. */
	if (pixel->waiting)
		model_show(pixel);

	if (!(byte & 0x80)) {
		unsigned int from = model->zeros++ * LPD8806_ZERO_REACH;

		if (byte)
			model_fault(model, "byte %02x is neither data nor a reset", byte);
		for (unsigned int p = from; p < from + LPD8806_ZERO_REACH && p < model->fitted; p++)
			model->pixels[p].taken = 0;
		model->index = 0;
		return;
	}

	model->zeros = 0;
	while (model->index < model->fitted && model->pixels[model->index].taken == 6)
		model->index += 2;
	if (model->index >= model->fitted)
		return;

	taken = model->pixels[model->index].taken++;
	if (model->index + taken / 3 >= model->fitted)
		return;

	model->first_waiting = model->index + taken / 3;
	pixel = &model->pixels[model->first_waiting];
	pixel->next[taken % 3] = byte & 0x7f;
	pixel->waiting = true;
}

static void ws2801_byte(struct model *model, uint8_t byte)
{
	unsigned int at = model->index++;

	model->run_ps = 0;
	if (at / 3 >= model->fitted)
		return;

	model->pixels[at / 3].next[at % 3] = byte;
	model->pixels[at / 3].waiting = at % 3 == 2;
}

void model_clocked_byte(struct model *model, uint8_t byte)
{
	if (model->part.family == MODEL_LPD8806)
		lpd8806_byte(model, byte);
	else if (model->part.family == MODEL_WS2801)
		ws2801_byte(model, byte);
	else
		relay_byte(model, byte);
}

void model_clocked_pause(struct model *model, uint64_t ns)
{
	model->run_ps += ns * 1000;
	if (model->part.family == MODEL_WS2801 && model->run_ps >= WS2801_LATCH_NS * 1000ULL)
		model_latch(model);
}
