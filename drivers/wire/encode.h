/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LEDSTRIP_ENCODE_H
#define LEDSTRIP_ENCODE_H

#include <linux/math.h>
#include <linux/time64.h>
#include <linux/types.h>

#include "timing.h"

/* The order of channels in a frame. Amber is the warm white of a five-channel chip. */
enum ledstrip_channel {
	LEDSTRIP_RED,
	LEDSTRIP_GREEN,
	LEDSTRIP_BLUE,
	LEDSTRIP_WHITE,
	LEDSTRIP_AMBER,
	LEDSTRIP_MAX_CHANNELS
};

/* The largest intensity, brightness and white balance. */
#define LEDSTRIP_FULL			255

/* A level is the light wanted from one channel, linear and in 16 bits. */
#define LEDSTRIP_LEVEL_MAX		65535

/* Common controllers use DMA from here up; below it they may pause between bytes. */
#define LEDSTRIP_DMA_MIN_BYTES		192

#define LEDSTRIP_SCALE_BITS		31

/* The global field of an APA102 multiplies its 8-bit channels by up to this. */
#define LEDSTRIP_GLOBAL_MAX		31

/**
 * struct ledstrip_scale - the one rounding from levels to a chip's steps
 * @factor: steps per level, with %LEDSTRIP_SCALE_BITS binary places
 * @bias: added before the places are dropped; 0 rounds down
 * @high_depth: steps count channel value times global field
 */
struct ledstrip_scale {
	u32 factor;
	u32 bias;
	bool high_depth;
};

struct ledstrip_encoder;

/**
 * struct ledstrip_format - how a family of chips lays out a frame
 * @encode: writes @count pixels from their levels
 * @depth: bits per channel
 * @pixel_bytes: on a clocked chip; 0 marks a one-wire chip
 * @head_bytes: zeros before the pixels
 * @tail_bytes: trailer bytes whatever the length
 * @tail_step_bytes: further trailer bytes for every @tail_step_pixels begun
 * @tail_step_pixels: see @tail_step_bytes
 * @tail_value: what the trailer is made of
 * @shortens: pixels beyond the end of a short frame keep their colours
 * @global_field: each pixel has a 5-bit field that scales its channels
 * @tail_syncs: there is no header: only a trailer returns the strip to pixel 0
 * @spare_bytes: zeros after each one-wire pixel, for outputs that drive nothing
 * @settings: fills in the data bytes that a one-wire chip wants besides pixels
 * @settings_before: how many of them open the frame, or
 * @settings_after: how many follow the last pixel
 * @min_ua: if @settings set the current of each channel, the least that they can
 * @max_ua: and the most
 * @inverted: the line rests high and pulses low
 */
struct ledstrip_format {
	void (*encode)(const struct ledstrip_encoder *encoder, u8 *out, const u16 *levels,
		       u32 count, struct ledstrip_scale scale);
	u8 depth;
	u8 pixel_bytes;
	u8 head_bytes;
	u8 tail_bytes;
	u8 tail_step_bytes;
	u8 tail_step_pixels;
	u8 tail_value;
	bool shortens;
	bool global_field;
	bool tail_syncs;
	u8 spare_bytes;
	void (*settings)(const struct ledstrip_encoder *encoder, u8 *bytes);
	u8 settings_before;
	u8 settings_after;
	u32 min_ua;
	u32 max_ua;
	bool inverted;
};

/**
 * struct ledstrip_encoder - a format fitted to one strip and its clock
 * @format: the family
 * @channels: 3 to 5
 * @idle: a byte at the resting level; every other byte is XORed with it too
 * @symbol: one-wire only, like the rest
 * @reset_bytes: the length of a reset
 * @one_reset: the line is sure to rest at @idle, so no reset opens a frame
 * @packet_bytes: a power of two; a longer frame is padded to a multiple of it
 * @channel_ua: in wire order, for formats that set the current
 * @table: the symbols for each byte, from ledstrip_encoder_fill_table()
 */
struct ledstrip_encoder {
	const struct ledstrip_format *format;
	u8 channels;
	u8 idle;
	struct ledstrip_symbol symbol;
	u32 reset_bytes;
	bool one_reset;
	u32 packet_bytes;
	u32 channel_ua[LEDSTRIP_MAX_CHANNELS];
	u8 *table;
};

extern const struct ledstrip_format ledstrip_format_apa102;
extern const struct ledstrip_format ledstrip_format_hd108;
extern const struct ledstrip_format ledstrip_format_lpd6803;
extern const struct ledstrip_format ledstrip_format_lpd8806;
extern const struct ledstrip_format ledstrip_format_p9813;
extern const struct ledstrip_format ledstrip_format_ws2801;
extern const struct ledstrip_format ledstrip_format_pulse8;
extern const struct ledstrip_format ledstrip_format_pulse16;
extern const struct ledstrip_format ledstrip_format_fw1906;
extern const struct ledstrip_format ledstrip_format_gs8208;
extern const struct ledstrip_format ledstrip_format_sm16825;
extern const struct ledstrip_format ledstrip_format_tm1814;
extern const struct ledstrip_format ledstrip_format_tm1829;
extern const struct ledstrip_format ledstrip_format_tm1914;

static inline bool ledstrip_format_is_one_wire(const struct ledstrip_format *format)
{
	return !format->pixel_bytes;
}

/* The fewest bytes that take @us at @hz. */
static inline u32 ledstrip_bytes_lasting(u32 us, u32 hz)
{
	return DIV_ROUND_UP_ULL((u64)us * hz, 8 * USEC_PER_SEC);
}

static inline size_t ledstrip_encoder_table_size(const struct ledstrip_encoder *encoder)
{
	return 256 * encoder->symbol.bits;
}

void ledstrip_encoder_fill_table(const struct ledstrip_encoder *encoder);
u32 ledstrip_encoder_pixel_bytes(const struct ledstrip_encoder *encoder);
u32 ledstrip_encoder_frame_bytes(const struct ledstrip_encoder *encoder, u32 count);
u32 ledstrip_encoder_resync_bytes(const struct ledstrip_encoder *encoder, u32 count);
u32 ledstrip_encoder_steps(const struct ledstrip_encoder *encoder, bool high_depth);
struct ledstrip_scale ledstrip_encoder_full_scale(const struct ledstrip_encoder *encoder,
						  bool high_depth);
void ledstrip_encoder_pixel_steps(const struct ledstrip_encoder *encoder, const u16 *levels,
				  struct ledstrip_scale scale, u32 *steps);
u32 ledstrip_encode(const struct ledstrip_encoder *encoder, u8 *out, const u16 *levels, u32 count,
		    struct ledstrip_scale scale);
void ledstrip_encode_cut(const struct ledstrip_encoder *encoder, u8 *frame, u32 count, u32 levels);

#endif
