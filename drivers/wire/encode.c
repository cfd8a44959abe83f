// SPDX-License-Identifier: GPL-2.0-only
/* From levels to the bytes that each family of chips wants on MOSI. */

#include <linux/kernel.h>
#include <linux/math64.h>
#include <linux/string.h>

#include "../compat.h"
#include "encode.h"

#define LEDSTRIP_SETTINGS_MAX_BYTES	8
#define LEDSTRIP_TM1814_STEP_UA		500
#define LEDSTRIP_STRETCH_BITS		23

static __always_inline size_t ledstrip_step(u32 level, struct ledstrip_scale scale)
{
	return ((u64)level * scale.factor + scale.bias) >> LEDSTRIP_SCALE_BITS;
}

static void ledstrip_encode_lpd8806(const struct ledstrip_encoder *encoder, u8 *out,
				    const u16 *levels, u32 count, struct ledstrip_scale scale)
{
	const u16 *end = levels + 3 * count;

	while (levels != end)
		*out++ = 0x80 | ledstrip_step(*levels++, scale);
}

/* A zero byte rewinds 32 pixels and no more; one more byte shows the last. */
const struct ledstrip_format ledstrip_format_lpd8806 = {
	.encode = ledstrip_encode_lpd8806,
	.depth = 7,
	.pixel_bytes = 3,
	.tail_step_bytes = 3,
	.tail_step_pixels = 64,
	.shortens = true,
	.tail_syncs = true,
};

static void ledstrip_encode_lpd6803(const struct ledstrip_encoder *encoder, u8 *out,
				    const u16 *levels, u32 count, struct ledstrip_scale scale)
{
	for (; count; count--, levels += 3, out += 2)
		put_unaligned_be16(0x8000 | ledstrip_step(levels[0], scale) << 10 |
				   ledstrip_step(levels[1], scale) << 5 |
				   ledstrip_step(levels[2], scale), out);
}

/* Each pixel needs one clock after the data. */
const struct ledstrip_format ledstrip_format_lpd6803 = {
	.encode = ledstrip_encode_lpd6803,
	.depth = 5,
	.pixel_bytes = 2,
	.head_bytes = 4,
	.tail_step_bytes = 1,
	.tail_step_pixels = 8,
};

/* @stretch takes the pixel's top level to a full byte, with %LEDSTRIP_STRETCH_BITS places. */
static __always_inline u32 ledstrip_deep_channel(u32 level, u32 stretch, u32 global,
						 struct ledstrip_scale scale, bool nearest)
{
	u32 steps = ledstrip_step(level, scale), hue;

	if (!nearest)
		return steps / global;

	/*
	 * A larger field makes coarser steps. So that a fade does not dip
	 * there, never show less than this hue had at the top of the field
	 * below, which is hue * (global - 1), rounded up.
	 */
	hue = ((u64)level * stretch + BIT(LEDSTRIP_STRETCH_BITS - 1)) >> LEDSTRIP_STRETCH_BITS;

	return max(steps + global / 2, (hue + 1) * (global - 1)) / global;
}

/* Picks the smallest global field that holds the pixel: it has the finest steps. */
static __always_inline void ledstrip_deep_pixel(u8 *out, const u16 *levels,
						struct ledstrip_scale scale, bool nearest)
{
	u32 l0 = levels[0], l1 = levels[1], l2 = levels[2], top = max3(l0, l1, l2);
	u32 top_steps = ledstrip_step(top, scale), global, stretch;

	if (unlikely(!top_steps)) {
		put_unaligned_be32(0xe1000000, out);
		return;
	}

	global = (top_steps - 1) / LEDSTRIP_FULL + 1;
	stretch = (LEDSTRIP_FULL << LEDSTRIP_STRETCH_BITS) / top;
	out[0] = 0xe0 | global;
	out[1] = ledstrip_deep_channel(l0, stretch, global, scale, nearest);
	out[2] = ledstrip_deep_channel(l1, stretch, global, scale, nearest);
	out[3] = ledstrip_deep_channel(l2, stretch, global, scale, nearest);
}

static void ledstrip_encode_apa102(const struct ledstrip_encoder *encoder, u8 *out,
				   const u16 *levels, u32 count, struct ledstrip_scale scale)
{
	if (scale.high_depth && scale.bias) {
		for (; count; count--, levels += 3, out += 4)
			ledstrip_deep_pixel(out, levels, scale, true);
		return;
	}

	if (scale.high_depth) {
		for (; count; count--, levels += 3, out += 4)
			ledstrip_deep_pixel(out, levels, scale, false);
		return;
	}

	for (; count; count--, levels += 3, out += 4) {
		out[0] = 0xe0 | LEDSTRIP_GLOBAL_MAX;
		out[1] = ledstrip_step(levels[0], scale);
		out[2] = ledstrip_step(levels[1], scale);
		out[3] = ledstrip_step(levels[2], scale);
	}
}

/*
 * Each pixel delays the data by half a clock, and an SK9822 shows nothing until
 * 32 more zeros arrive. Ones in the trailer would light a surplus pixel.
 */
const struct ledstrip_format ledstrip_format_apa102 = {
	.encode = ledstrip_encode_apa102,
	.depth = 8,
	.pixel_bytes = 4,
	.head_bytes = 4,
	.tail_bytes = 4,
	.tail_step_bytes = 1,
	.tail_step_pixels = 16,
	.shortens = true,
	.global_field = true,
};

static void ledstrip_encode_hd108(const struct ledstrip_encoder *encoder, u8 *out,
				  const u16 *levels, u32 count, struct ledstrip_scale scale)
{
	/* A start bit and three gains at their maximum open each pixel. */
	for (; count; count--, levels += 3, out += 8)
		put_unaligned_be64(0xffffULL << 48 | (u64)ledstrip_step(levels[0], scale) << 32 |
				   (u64)ledstrip_step(levels[1], scale) << 16 |
				   ledstrip_step(levels[2], scale), out);
}

const struct ledstrip_format ledstrip_format_hd108 = {
	.encode = ledstrip_encode_hd108,
	.depth = 16,
	.pixel_bytes = 8,
	.head_bytes = 16,
	.tail_step_bytes = 1,
	.tail_step_pixels = 8,
	.tail_value = 0xff,
};

static void ledstrip_encode_ws2801(const struct ledstrip_encoder *encoder, u8 *out,
				   const u16 *levels, u32 count, struct ledstrip_scale scale)
{
	const u16 *end = levels + 3 * count;

	while (levels != end)
		*out++ = ledstrip_step(*levels++, scale);
}

/* There is no header or trailer: the chip latches when its clock rests. */
const struct ledstrip_format ledstrip_format_ws2801 = {
	.encode = ledstrip_encode_ws2801,
	.depth = 8,
	.pixel_bytes = 3,
};

static void ledstrip_encode_p9813(const struct ledstrip_encoder *encoder, u8 *out,
				  const u16 *levels, u32 count, struct ledstrip_scale scale)
{
	for (; count; count--, levels += 3, out += 4) {
		u8 first = ledstrip_step(levels[0], scale);
		u8 second = ledstrip_step(levels[1], scale);
		u8 third = ledstrip_step(levels[2], scale);

		/* Two ones, then the top two bits of each byte inverted, as a check. */
		out[0] = 0xff ^ ((first >> 6) << 4 | (second >> 6) << 2 | third >> 6);
		out[1] = first;
		out[2] = second;
		out[3] = third;
	}
}

const struct ledstrip_format ledstrip_format_p9813 = {
	.encode = ledstrip_encode_p9813,
	.depth = 8,
	.pixel_bytes = 4,
	.head_bytes = 4,
	.tail_bytes = 4,
};

/* A data byte becomes as many SPI bytes as a symbol has bits. */
static __always_inline u8 *ledstrip_put_symbols(u8 *out, const u8 *table, size_t byte, size_t bits)
{
	memcpy(out, table + byte * bits, bits);

	return out + bits;
}

static __always_inline void ledstrip_pulse_level(u8 *out, const u8 *table, const u16 *levels,
						 size_t index, struct ledstrip_scale scale,
						 size_t bits, u8 depth)
{
	size_t step = ledstrip_step(levels[index], scale);

	out += index * bits * depth / 8;
	if (depth > 8) {
		out = ledstrip_put_symbols(out, table, step >> 8, bits);
		step &= 0xff;
	}
	ledstrip_put_symbols(out, table, step, bits);
}

/* Inlined so that @bits and @depth are constants in the loop, which takes four levels a turn. */
static __always_inline void ledstrip_pulse_run(const struct ledstrip_encoder *encoder, u8 *out,
					       const u16 *levels, u32 count,
					       struct ledstrip_scale scale, size_t bits, u8 depth)
{
	size_t left = count * encoder->channels;
	const u8 *table = encoder->table;

	for (; left >= 4; left -= 4, levels += 4, out += 4 * bits * depth / 8) {
		ledstrip_pulse_level(out, table, levels, 0, scale, bits, depth);
		ledstrip_pulse_level(out, table, levels, 1, scale, bits, depth);
		ledstrip_pulse_level(out, table, levels, 2, scale, bits, depth);
		ledstrip_pulse_level(out, table, levels, 3, scale, bits, depth);
	}
	while (left--)
		ledstrip_pulse_level(out, table, levels, left, scale, bits, depth);
}

static __always_inline void ledstrip_pulse(const struct ledstrip_encoder *encoder, u8 *out,
					   const u16 *levels, u32 count,
					   struct ledstrip_scale scale, u8 depth)
{
	if (encoder->symbol.bits == 4)
		ledstrip_pulse_run(encoder, out, levels, count, scale, 4, depth);
	else if (encoder->symbol.bits == 8)
		ledstrip_pulse_run(encoder, out, levels, count, scale, 8, depth);
	else
		ledstrip_pulse_run(encoder, out, levels, count, scale, 16, depth);
}

static void ledstrip_encode_pulse8(const struct ledstrip_encoder *encoder, u8 *out,
				   const u16 *levels, u32 count, struct ledstrip_scale scale)
{
	ledstrip_pulse(encoder, out, levels, count, scale, 8);
}

const struct ledstrip_format ledstrip_format_pulse8 = {
	.encode = ledstrip_encode_pulse8,
	.depth = 8,
	.shortens = true,
};

static void ledstrip_encode_pulse16(const struct ledstrip_encoder *encoder, u8 *out,
				    const u16 *levels, u32 count, struct ledstrip_scale scale)
{
	ledstrip_pulse(encoder, out, levels, count, scale, 16);
}

const struct ledstrip_format ledstrip_format_pulse16 = {
	.encode = ledstrip_encode_pulse16,
	.depth = 16,
	.shortens = true,
};

static void ledstrip_encode_fw1906(const struct ledstrip_encoder *encoder, u8 *out,
				   const u16 *levels, u32 count, struct ledstrip_scale scale)
{
	size_t bits = encoder->symbol.bits;

	for (; count; count--, levels += encoder->channels) {
		ledstrip_encode_pulse8(encoder, out, levels, 1, scale);
		out = ledstrip_put_symbols(out + encoder->channels * bits, encoder->table, 0, bits);
	}
}

/* The chip has six outputs, of which strips use five. */
const struct ledstrip_format ledstrip_format_fw1906 = {
	.encode = ledstrip_encode_fw1906,
	.depth = 8,
	.shortens = true,
	.spare_bytes = 1,
};

/* GS8208, TM1814 and TM1914 get whole frames: a pixel without data starts its own pattern. */
const struct ledstrip_format ledstrip_format_gs8208 = {
	.encode = ledstrip_encode_pulse8,
	.depth = 8,
};

/* The current at each gain, in steps of 0.1 mA. The steps are not even. */
static const u16 ledstrip_sm16825_currents[] = {
	102, 203, 304, 405, 506, 607, 708, 809, 910, 1011, 1112, 1213, 1307, 1406, 1505, 1602,
	1700, 1790, 1885, 1980, 2078, 2168, 2264, 2358, 2450, 2544, 2636, 2728, 2820, 2910, 3000,
	3100,
};

/* Returns the highest gain that gives no more than @ua, since too much burns the LEDs. */
static u32 ledstrip_sm16825_gain(u32 ua)
{
	u32 gain = ARRAY_SIZE(ledstrip_sm16825_currents) - 1;

	while (gain && ledstrip_sm16825_currents[gain] * 100 > ua)
		gain--;

	return gain;
}

/* Five gains of five bits, then 00 and 11111. */
static void ledstrip_settings_sm16825(const struct ledstrip_encoder *encoder, u8 *bytes)
{
	u32 word = 0;
	unsigned int i;

	for (i = 0; i < encoder->channels; i++)
		word = word << 5 | ledstrip_sm16825_gain(encoder->channel_ua[i]);
	put_unaligned_be32(word << 7 | 0x1f, bytes);
}

/* In a short frame, the next pixel would take the settings for its colour. */
const struct ledstrip_format ledstrip_format_sm16825 = {
	.encode = ledstrip_encode_pulse16,
	.depth = 16,
	.settings = ledstrip_settings_sm16825,
	.settings_after = 4,
	.min_ua = 10200,
	.max_ua = 310000,
};

/* The current of each of the four channels, then the same complemented. */
static void ledstrip_settings_tm1814(const struct ledstrip_encoder *encoder, u8 *bytes)
{
	unsigned int i;

	for (i = 0; i < 4; i++) {
		bytes[i] = (encoder->channel_ua[i] - encoder->format->min_ua) /
			   LEDSTRIP_TM1814_STEP_UA;
		bytes[4 + i] = ~bytes[i];
	}
}

const struct ledstrip_format ledstrip_format_tm1814 = {
	.encode = ledstrip_encode_pulse8,
	.depth = 8,
	.settings = ledstrip_settings_tm1814,
	.settings_before = 8,
	.min_ua = 6500,
	.max_ua = 38000,
	.inverted = true,
};

/* A pixel that starts with FF is a command to set the current, so FE stands in. */
static void ledstrip_encode_tm1829(const struct ledstrip_encoder *encoder, u8 *out,
				   const u16 *levels, u32 count, struct ledstrip_scale scale)
{
	size_t bits = encoder->symbol.bits;

	ledstrip_encode_pulse8(encoder, out, levels, count, scale);
	for (; count; count--, levels += 3, out += 3 * bits)
		if (ledstrip_step(*levels, scale) == 0xff)
			ledstrip_put_symbols(out, encoder->table, 0xfe, bits);
}

const struct ledstrip_format ledstrip_format_tm1829 = {
	.encode = ledstrip_encode_tm1829,
	.depth = 8,
	.shortens = true,
	.inverted = true,
};

/* The mode in which the chip takes data from either of its inputs, then its complement. */
static void ledstrip_settings_tm1914(const struct ledstrip_encoder *encoder, u8 *bytes)
{
	memset(bytes, 0xff, 3);
	memset(bytes + 3, 0, 3);
}

const struct ledstrip_format ledstrip_format_tm1914 = {
	.encode = ledstrip_encode_pulse8,
	.depth = 8,
	.settings = ledstrip_settings_tm1914,
	.settings_before = 6,
	.inverted = true,
};

void ledstrip_encoder_fill_table(const struct ledstrip_encoder *encoder)
{
	struct ledstrip_symbol symbol = encoder->symbol;
	unsigned int byte, bit, i, at = 0;

	memset(encoder->table, encoder->idle, ledstrip_encoder_table_size(encoder));
	for (byte = 0; byte < 256; byte++)
		for (bit = 0x80; bit; bit >>= 1, at += symbol.bits)
			for (i = at; i < at + (byte & bit ? symbol.high1 : symbol.high0); i++)
				encoder->table[i / 8] ^= 0x80 >> i % 8;
}

u32 ledstrip_encoder_pixel_bytes(const struct ledstrip_encoder *encoder)
{
	const struct ledstrip_format *format = encoder->format;

	return format->pixel_bytes ?:
	       (encoder->channels * format->depth / 8 + format->spare_bytes) * encoder->symbol.bits;
}

/*
 * A one-wire frame opens with a reset as well as closing with one: where MOSI
 * rests high, the first pixel would take that for a bit.
 */
static u32 ledstrip_encoder_head_bytes(const struct ledstrip_encoder *encoder)
{
	return encoder->format->head_bytes + (encoder->one_reset ? 0 : encoder->reset_bytes);
}

static u32 ledstrip_encoder_data_bytes(const struct ledstrip_encoder *encoder, u32 count)
{
	return (encoder->format->settings_before + encoder->format->settings_after) *
		       encoder->symbol.bits +
	       count * ledstrip_encoder_pixel_bytes(encoder);
}

static u32 ledstrip_encoder_tail_bytes(const struct ledstrip_encoder *encoder, u32 count)
{
	const struct ledstrip_format *format = encoder->format;
	u32 bytes = format->tail_bytes + encoder->reset_bytes;

	if (format->tail_step_bytes)
		bytes += format->tail_step_bytes * DIV_ROUND_UP(count, format->tail_step_pixels);

	return bytes;
}

u32 ledstrip_encoder_frame_bytes(const struct ledstrip_encoder *encoder, u32 count)
{
	u32 bytes = ledstrip_encoder_head_bytes(encoder) +
		    ledstrip_encoder_data_bytes(encoder, count) +
		    ledstrip_encoder_tail_bytes(encoder, count);

	if (!ledstrip_format_is_one_wire(encoder->format))
		return bytes;

	bytes = max_t(u32, bytes, LEDSTRIP_DMA_MIN_BYTES);
	if (encoder->packet_bytes && bytes > encoder->packet_bytes)
		return ALIGN(bytes, encoder->packet_bytes);

	return bytes;
}

/* The idle bytes that a frame needs in front when the one before was cut short. */
u32 ledstrip_encoder_resync_bytes(const struct ledstrip_encoder *encoder, u32 count)
{
	if (encoder->format->tail_syncs)
		return ledstrip_encoder_tail_bytes(encoder, count);

	/* An unfinished pixel would swallow part of the header. */
	return encoder->format->head_bytes ? encoder->format->pixel_bytes : 0;
}

/* The number of steps from dark to full. */
u32 ledstrip_encoder_steps(const struct ledstrip_encoder *encoder, bool high_depth)
{
	return high_depth ? LEDSTRIP_FULL * LEDSTRIP_GLOBAL_MAX : BIT(encoder->format->depth) - 1;
}

/* Rounds to the nearest step. Chips of under 8 bits get the top of the nearest byte. */
struct ledstrip_scale ledstrip_encoder_full_scale(const struct ledstrip_encoder *encoder,
						  bool high_depth)
{
	unsigned int dropped = 8 - min_t(u8, encoder->format->depth, 8);
	u64 steps = dropped ? LEDSTRIP_FULL : ledstrip_encoder_steps(encoder, high_depth);

	return (struct ledstrip_scale){
		.factor = DIV_ROUND_UP_ULL(steps << (LEDSTRIP_SCALE_BITS - dropped),
					   LEDSTRIP_LEVEL_MAX),
		.bias = BIT(LEDSTRIP_SCALE_BITS - 1 - dropped),
		.high_depth = high_depth,
	};
}

/* The steps of each channel of one pixel, exactly as they would be sent. */
void ledstrip_encoder_pixel_steps(const struct ledstrip_encoder *encoder, const u16 *levels,
				  struct ledstrip_scale scale, u32 *steps)
{
	unsigned int i;
	u8 pixel[4];

	if (!scale.high_depth) {
		for (i = 0; i < encoder->channels; i++)
			steps[i] = ledstrip_step(levels[i], scale);
		return;
	}

	ledstrip_deep_pixel(pixel, levels, scale, scale.bias);
	for (i = 0; i < 3; i++)
		steps[i] = (pixel[0] & LEDSTRIP_GLOBAL_MAX) * pixel[1 + i];
}

/* Writes the settings at either end of the data from @start to @end; returns where pixels go. */
static u8 *ledstrip_encoder_put_settings(const struct ledstrip_encoder *encoder, u8 *start, u8 *end)
{
	const struct ledstrip_format *format = encoder->format;
	size_t bits = encoder->symbol.bits, i;
	u8 *out = format->settings_before ? start : end - format->settings_after * bits;
	u8 bytes[LEDSTRIP_SETTINGS_MAX_BYTES];

	format->settings(encoder, bytes);
	for (i = 0; i < format->settings_before + format->settings_after; i++)
		out = ledstrip_put_symbols(out, encoder->table, bytes[i], bits);

	return start + format->settings_before * bits;
}

/**
 * ledstrip_encode() - write one complete frame
 * @encoder: the strip's format
 * @out: room for ledstrip_encoder_frame_bytes()
 * @levels: in wire order
 * @count: the number of pixels
 * @scale: from levels to steps
 *
 * Return: the frame's length.
 */
u32 ledstrip_encode(const struct ledstrip_encoder *encoder, u8 *out, const u16 *levels, u32 count,
		    struct ledstrip_scale scale)
{
	const struct ledstrip_format *format = encoder->format;
	u32 length = ledstrip_encoder_frame_bytes(encoder, count);
	u8 *data = out + ledstrip_encoder_head_bytes(encoder);
	u8 *tail = data + ledstrip_encoder_data_bytes(encoder, count);

	memset(out, encoder->idle, data - out);
	if (format->settings)
		data = ledstrip_encoder_put_settings(encoder, data, tail);
	format->encode(encoder, data, levels, count, scale);
	memset(tail, format->tail_value ^ encoder->idle, out + length - tail);

	/* One-wire symbols come from the table already inverted. */
	if (encoder->idle && !ledstrip_format_is_one_wire(format))
		for (; data != tail; data++)
			*data ^= 0xff;

	return length;
}

/* Turns the last @levels of a one-wire @frame of @count pixels into part of its reset. */
void ledstrip_encode_cut(const struct ledstrip_encoder *encoder, u8 *frame, u32 count, u32 levels)
{
	u32 bytes = levels * encoder->format->depth / 8 * encoder->symbol.bits;

	memset(frame + ledstrip_encoder_head_bytes(encoder) +
	       ledstrip_encoder_data_bytes(encoder, count) - bytes, encoder->idle, bytes);
}
