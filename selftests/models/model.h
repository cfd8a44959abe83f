/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Models of the chips, which take what was on the wire and say what a strip
 * would show. They share no code and no table with the driver.
 */
#ifndef MODEL_H
#define MODEL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "../sim/record.h"

enum model_family {
	MODEL_LPD8806,
	MODEL_LPD6803,
	MODEL_APA102,
	MODEL_SK9822,
	MODEL_HD108,
	MODEL_P9813,
	MODEL_WS2801,
	MODEL_ONE_WIRE,
};

#define MODEL_CHANNELS	5

/* What a one-wire chip expects besides its pixels. */
enum model_settings {
	MODEL_NO_SETTINGS,
	MODEL_TM1814_CURRENTS,	/* A header of four currents and their complements. */
	MODEL_TM1914_MODE,	/* A header of three bytes and their complements. */
	MODEL_SM16825_GAINS,	/* A 32-bit trailer with five gains. */
};

struct model_span {
	unsigned int min, max;
};

/* A part as its datasheet describes it. A test may alter a model's copy. */
struct model_part {
	char compatible[24];
	enum model_family family;
	char order[MODEL_CHANNELS + 1];	/* The letters R, G, B, W and A (amber). */
	unsigned int bits;
	/* One-wire chips, with times in nanoseconds. */
	struct model_span t0h, t1h;
	unsigned int period, reset;
	bool tolerant;		/* Also reads the wider pulses measured on WS2812. */
	bool inverted;
	enum model_settings settings;
	unsigned int spare;	/* Bytes after each pixel, for outputs that drive nothing. */
	bool top_is_command;	/* A pixel that starts with FF is a command. */
	bool keeps_alive;	/* A pixel that gets no data starts a pattern of its own. */
};

struct model_pixel {
	uint16_t shown[MODEL_CHANNELS];	/* In wire order. */
	uint8_t global;		/* APA102's 5-bit brightness, as shown. */
	/* Received, but not shown yet. */
	uint16_t next[MODEL_CHANNELS];
	uint8_t next_global;
	bool waiting;
	uint64_t due;
	uint8_t taken;		/* LPD8806: bytes taken by the chip that starts here. */
};

/* Holds no pointers, so that it can be saved to a file. */
struct model {
	struct model_part part;
	unsigned int fitted;
	bool inverter;		/* An inverting buffer sits before the strip. */

	unsigned int faults;	/* Things on the wire that the chip cannot read. */
	char fault[96];		/* The first of them. */
	unsigned int marginal;	/* Pulses read only thanks to part.tolerant. */
	unsigned int latches;	/* Frames shown, on chips that latch by time. */
	uint8_t currents[MODEL_CHANNELS];	/* The settings of TM1814 and SM16825. */

	/* The decoders' progress. */
	uint64_t last_end_ns, clocks, word, run_ps, high_ps;
	unsigned int index, word_bits, zeros, first_waiting;
	bool idle_high, level, latched;
	uint8_t settings[8];

	struct model_pixel pixels[];
};

extern const struct model_part model_parts[];
extern const size_t model_part_count;

/* @name is a compatible, with or without its vendor. Returns NULL if unknown. */
struct model *model_new(const char *name, unsigned int fitted);
size_t model_size(const struct model *model);
unsigned int model_channels(const struct model *model);

void model_feed(struct model *model, const struct sim_record *record, const uint8_t *bytes);
/* Lets time pass after the last transfer. */
void model_rest(struct model *model, uint64_t ns);

/* What a pixel shows on a channel (red, green, blue, white, amber), in the chip's own steps. */
unsigned int model_value(const struct model *model, unsigned int pixel, unsigned int channel);
/* What model_value() should return for a channel that was set to @byte. */
unsigned int model_expected(const struct model *model, unsigned int channel, uint8_t byte);
/* A channel's light as a fraction of its maximum, including APA102's 5-bit brightness. */
double model_light(const struct model *model, unsigned int pixel, unsigned int channel);

/* These are internal to the models. */
void model_fault(struct model *model, const char *format, ...);
void model_show(struct model_pixel *pixel);
void model_latch(struct model *model);
void model_clocked_byte(struct model *model, uint8_t byte);
void model_clocked_pause(struct model *model, uint64_t ns);
void model_one_wire_level(struct model *model, bool level, uint64_t ps);

#endif
