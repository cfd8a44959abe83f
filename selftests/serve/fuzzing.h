/* SPDX-License-Identifier: GPL-2.0-only */
/* What the fuzzers of the network protocols share. */
#ifndef FUZZING_H
#define FUZZING_H

#include "serve/receiver.h"

#define MAX_PIXELS	200
#define PACKETS		24

struct watch {
	uint8_t before[MAX_PIXELS * FORMAT_RGBW];
	unsigned int shown;
	enum verdict verdict;
	uint64_t history;
};

extern unsigned long verdicts[VERDICT_COUNT];
extern unsigned long round_number;

void require(bool holds, const char *property);
unsigned int below(unsigned int limit);
uint32_t edgy(uint32_t limit);
void randomise(uint8_t *bytes, size_t size);
struct receiver new_receiver(struct watch *watch, size_t pixels, unsigned int formats);
uint8_t *exact_copy(const uint8_t *bytes, size_t size);

#endif
