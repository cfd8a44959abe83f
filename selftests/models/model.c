// SPDX-License-Identifier: GPL-2.0-only
/* The list of parts, and the code that replays an SPI transfer to them as levels and pauses. */

#include <linux/spi/spidev.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "model.h"

#define WS2812_TIMES { 250, 380 }, { 650, 750 }, 1200, 400000, .tolerant = true

/*
 * Take these figures from the datasheet, not from the driver. The columns are
 * those of struct model_part. test-chip-table.sh compares the two lists.
 */
const struct model_part model_parts[] = {
	{ "greeled,lpd8806", MODEL_LPD8806, "GRB", 7 },
	{ "greeled,lpd6803", MODEL_LPD6803, "GRB", 5 },
	{ "apa,apa102", MODEL_APA102, "BGR", 8 },
	{ "shiji,apa102c", MODEL_APA102, "BGR", 8 },
	{ "opsco,sk9822", MODEL_SK9822, "BGR", 8 },
	{ "newstar,hd107s", MODEL_SK9822, "BGR", 8 },
	{ "newstar,hd108", MODEL_HD108, "RGB", 16 },
	{ "worldsemi,ws2801", MODEL_WS2801, "RGB", 8 },
	{ "dms,p9813", MODEL_P9813, "BGR", 8 },
	{ "worldsemi,ws2812b", MODEL_ONE_WIRE, "GRB", 8, WS2812_TIMES },
	{ "worldsemi,ws2812", MODEL_ONE_WIRE, "GRB", 8, WS2812_TIMES },
	{ "worldsemi,ws2813", MODEL_ONE_WIRE, "GRB", 8, WS2812_TIMES },
	{ "worldsemi,ws2815", MODEL_ONE_WIRE, "GRB", 8, WS2812_TIMES },
	{ "opsco,sk6812", MODEL_ONE_WIRE, "GRB", 8, WS2812_TIMES },
	{ "worldsemi,ws2811", MODEL_ONE_WIRE, "RGB", 8, WS2812_TIMES },
	{ "worldsemi,ws2814", MODEL_ONE_WIRE, "WRGB", 8, WS2812_TIMES },
	{ "worldsemi,ws2816", MODEL_ONE_WIRE, "GRB", 16, { 200, 320 }, { 520, 800 }, 1250, 400000 },
	{ "ucs,ucs1903", MODEL_ONE_WIRE, "RGB", 8, { 360, 440 }, { 720, 880 }, 1200, 400000 },
	{ "ucs,ucs8903", MODEL_ONE_WIRE, "RGB", 16, { 300, 550 }, { 680, 1000 }, 1250, 1500000 },
	{ "apa,apa106", MODEL_ONE_WIRE, "RGB", 8, { 200, 500 }, { 1210, 1510 }, 1600, 400000 },
	{ "titanmec,tm1814", MODEL_ONE_WIRE, "WRGB", 8, { 310, 410 }, { 650, 1000 }, 1250, 400000,
	  .inverted = true, .settings = MODEL_TM1814_CURRENTS, .keeps_alive = true },
	{ "worldsemi,ws2805", MODEL_ONE_WIRE, "GRBAW", 8, { 220, 380 }, { 580, 1000 }, 1250,
	  400000 },
	{ "greeled,fw1906", MODEL_ONE_WIRE, "GRBWA", 8, { 320, 400 }, { 640, 800 }, 1250, 400000,
	  .spare = 1 },
	{ "titanmec,tm1914", MODEL_ONE_WIRE, "RGB", 8, { 310, 410 }, { 650, 1000 }, 1250, 400000,
	  .inverted = true, .settings = MODEL_TM1914_MODE, .keeps_alive = true },
	{ "titanmec,tm1829", MODEL_ONE_WIRE, "BRG", 8, { 150, 450 }, { 600, 1000 }, 1200, 600000,
	  .inverted = true, .top_is_command = true },
	{ "ucs,ucs2904", MODEL_ONE_WIRE, "RGBW", 8, { 360, 440 }, { 720, 880 }, 1250, 400000 },
	{ "ucs,ucs8904", MODEL_ONE_WIRE, "RGBW", 16, { 300, 550 }, { 680, 1000 }, 1250, 400000 },
	{ "sunmoon,sm16825", MODEL_ONE_WIRE, "RGBWA", 16, { 200, 400 }, { 800, 1000 }, 1200, 400000,
	  .settings = MODEL_SM16825_GAINS },
	{ "genesis,gs8208", MODEL_ONE_WIRE, "RGB", 8, { 200, 400 }, { 800, 1000 }, 1250, 400000,
	  .keeps_alive = true },
};

const size_t model_part_count = sizeof(model_parts) / sizeof(*model_parts);

size_t model_size(const struct model *model)
{
	return sizeof(*model) + model->fitted * sizeof(struct model_pixel);
}

struct model *model_new(const char *name, unsigned int fitted)
{
	for (size_t i = 0; i < model_part_count; i++) {
		const char *compatible = model_parts[i].compatible;
		struct model *model;

		if (strcmp(compatible, name) && strcmp(strchr(compatible, ',') + 1, name))
			continue;

		model = calloc(1, model_size(&(struct model){ .fitted = fitted }));
		if (!model)
			return NULL;
		model->part = model_parts[i];
		model->fitted = fitted;
		/* Chips that need a start frame ignore data until they have seen one. */
		if (model->part.family >= MODEL_LPD6803 && model->part.family <= MODEL_P9813)
			model->index = fitted;
		for (unsigned int p = 0; p < fitted; p++) {
			model->pixels[p].global = 31;
			model->pixels[p].next_global = 31;
		}
		return model;
	}

	return NULL;
}

unsigned int model_channels(const struct model *model)
{
	return strlen(model->part.order);
}

void model_fault(struct model *model, const char *format, ...)
{
	va_list args;

	if (model->faults++)
		return;

	va_start(args, format);
	vsnprintf(model->fault, sizeof(model->fault), format, args);
	va_end(args);
}

void model_show(struct model_pixel *pixel)
{
	memcpy(pixel->shown, pixel->next, sizeof(pixel->shown));
	pixel->global = pixel->next_global;
	pixel->waiting = false;
}

/* A timed latch: every pixel that got all of its bits shows them. */
void model_latch(struct model *model)
{
	model->latches += model->pixels[0].waiting;
	for (unsigned int p = 0; p < model->fitted && model->pixels[p].waiting; p++)
		model_show(&model->pixels[p]);
	model->index = 0;
	model->word_bits = 0;
}

static void model_hold(struct model *model, bool mosi, uint64_t ns)
{
	if (model->part.family == MODEL_ONE_WIRE)
		model_one_wire_level(model, mosi ^ model->inverter ^ model->part.inverted,
				     ns * 1000);
	else
		model_clocked_pause(model, ns);
}

void model_rest(struct model *model, uint64_t ns)
{
	model_hold(model, model->idle_high, ns);
	model->last_end_ns += ns;
}

static void model_one_wire_byte(struct model *model, uint8_t byte, uint64_t bit_ps)
{
	uint8_t levels = model->inverter ^ model->part.inverted ? ~byte : byte;

	for (int bit = 7; bit >= 0; bit--)
		model_one_wire_level(model, levels >> bit & 1, bit_ps);
}

void model_feed(struct model *model, const struct sim_record *record, const uint8_t *bytes)
{
	/* Round up, so that a time exactly at a minimum passes. */
	uint64_t bit_ps = (1000000000000ULL + record->hz - 1) / record->hz;
	unsigned int mode = record->mode & SPI_MODE_3;

	/* Clocked chips read on the rising edge, which modes 0 and 3 suit. */
	if (model->part.family != MODEL_ONE_WIRE && mode != SPI_MODE_0 && mode != SPI_MODE_3)
		model_fault(model, "SPI mode %u", mode);
	if (record->mode & SPI_LSB_FIRST)
		model_fault(model, "the least significant bit first");

	model->idle_high = record->flags & SIM_IDLE_HIGH;
	if (record->start_ns > model->last_end_ns)
		model_rest(model, record->start_ns - model->last_end_ns);

	for (uint32_t i = 0; i < record->kept; i++) {
		if (model->part.family == MODEL_ONE_WIRE)
			model_one_wire_byte(model, bytes[i], bit_ps);
		else
			model_clocked_byte(model, model->inverter ? ~bytes[i] : bytes[i]);

		if (record->pause_every && (i + 1) % record->pause_every == 0)
			model_hold(model, bytes[i] & 1, record->pause_ns);
	}
	model->last_end_ns = record->end_ns;
}

unsigned int model_value(const struct model *model, unsigned int pixel, unsigned int channel)
{
	const char *order = model->part.order;

	return model->pixels[pixel].shown[strchr(order, "RGBWA"[channel]) - order];
}

unsigned int model_expected(const struct model *model, unsigned int channel, uint8_t byte)
{
	const struct model_part *part = &model->part;

	if (part->top_is_command && byte == 0xff && part->order[0] == "RGBWA"[channel])
		return 0xfe;

	return part->bits == 16 ? byte * 257 : byte >> (8 - part->bits);
}

double model_light(const struct model *model, unsigned int pixel, unsigned int channel)
{
	return model_value(model, pixel, channel) * model->pixels[pixel].global /
	       (31.0 * ((1 << model->part.bits) - 1));
}
