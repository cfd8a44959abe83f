// SPDX-License-Identifier: GPL-2.0-only
/* Chips that measure pulses on a single line. */

#include "model.h"

/* The shortest low on which some chips already latch. */
#define EARLY_LATCH_NS	9000

/* A high this long is no pulse: the line was idle at the wrong level. Chips read it as a 1. */
#define IDLE_NS	6000

static bool within(uint64_t ns, struct model_span span)
{
	return ns >= span.min && ns <= span.max;
}

static unsigned int header_bytes(const struct model_part *part)
{
	if (part->settings == MODEL_TM1814_CURRENTS)
		return 8;

	return part->settings == MODEL_TM1914_MODE ? 6 : 0;
}

static void take_header(struct model *model)
{
	unsigned int half = header_bytes(&model->part) / 2;
	const uint8_t *header = model->settings;

	for (unsigned int i = 0; i < half; i++) {
		/* FF FF FF tells a TM1914 to listen to either of its inputs. */
		bool valid = model->part.settings == MODEL_TM1914_MODE ? header[i] == 0xff :
									 header[i] < 64;

		if (!valid || (header[i] ^ header[half + i]) != 0xff)
			model_fault(model, "bad setting %02x", header[i]);
		model->currents[i] = header[i];
	}
}

/* The 32 bits that follow the last pixel: five gains, two zeros and five ones. */
static void take_gains(struct model *model)
{
	uint32_t word = model->word;

	if ((word & 0x7f) != 0x1f)
		model_fault(model, "bad settings %08x", word);
	for (unsigned int c = 0; c < 5; c++)
		model->currents[c] = word >> (27 - 5 * c) & 31;
}

static unsigned int pixel_bytes(const struct model *model)
{
	return model->part.bits / 8 * model_channels(model) + model->part.spare;
}

static void take_byte(struct model *model, uint8_t byte)
{
	const struct model_part *part = &model->part;
	unsigned int bytes = part->bits / 8, per_pixel = pixel_bytes(model);
	unsigned int at = model->index++;
	struct model_pixel *pixel;
	uint16_t *value;

	if (at < header_bytes(part)) {
		model->settings[at] = byte;
		if (at + 1 == header_bytes(part))
			take_header(model);
		return;
	}
	at -= header_bytes(part);

	if (part->settings == MODEL_SM16825_GAINS && at == model->fitted * per_pixel + 3)
		take_gains(model);
	if (at / per_pixel >= model->fitted)
		return;

	pixel = &model->pixels[at / per_pixel];
	at %= per_pixel;
	pixel->waiting = at == per_pixel - 1;
	if (part->top_is_command && !at && byte == 0xff)
		model_fault(model, "a command in place of a pixel");
	if (at >= per_pixel - part->spare) {
		if (byte)
			model_fault(model, "%02x for an output that drives nothing", byte);
		return;
	}

	value = &pixel->next[at / bytes];
	*value = at % bytes ? *value << 8 | byte : byte;
}

/* In a short frame, an SM16825 would take the settings for its colour. */
static void end_frame(struct model *model)
{
	if (model->part.settings == MODEL_SM16825_GAINS && model->index &&
	    model->index != model->fitted * pixel_bytes(model) + 4)
		model_fault(model, "a frame of %u bytes, with misplaced settings", model->index);
	model_latch(model);
}

static void end_high(struct model *model)
{
	const struct model_part *part = &model->part;
	uint64_t ns = model->run_ps / 1000;
	bool one = ns >= (part->t0h.max + part->t1h.min) / 2;
	bool in_spec = within(ns, part->t0h) || within(ns, part->t1h) || ns >= IDLE_NS;

	if (!in_spec && part->tolerant && (ns <= 500 || (ns >= 625 && ns <= 1000)))
		model->marginal++;
	else if (!in_spec)
		model_fault(model, "a pulse of %llu ns", (unsigned long long)ns);

	model->high_ps = model->run_ps;
	model->latched = false;
	model->word = model->word << 1 | one;
	if (++model->word_bits == 8) {
		take_byte(model, model->word);
		model->word_bits = 0;
	}
}

static void end_low(struct model *model)
{
	unsigned long long ns = model->run_ps / 1000;

	if (model->latched || !model->high_ps)
		return;

	if (ns >= EARLY_LATCH_NS) {
		model_fault(model, "a low of %llu ns, neither part of a bit nor a reset", ns);
		model_latch(model);
	} else if ((model->high_ps + model->run_ps) / 1000 < model->part.period) {
		model_fault(model, "a bit of only %llu ns", ns + model->high_ps / 1000);
	}
}

/* The line, as the chip sees it, stays at @level for a further @ps. */
void model_one_wire_level(struct model *model, bool level, uint64_t ps)
{
	if (level != model->level) {
		if (level)
			end_low(model);
		else
			end_high(model);
		model->level = level;
		model->run_ps = 0;
	}

	model->run_ps += ps;
	if (!level && !model->latched && model->run_ps >= model->part.reset * 1000ULL) {
		end_frame(model);
		model->latched = true;
	}
}
