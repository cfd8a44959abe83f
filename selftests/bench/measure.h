/* SPDX-License-Identifier: GPL-2.0-only */
/* What the parts of the benchmark share. */
#ifndef MEASURE_H
#define MEASURE_H

#include <err.h>
#include <fcntl.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "../lib/rig.h"

#define LENGTH_COUNT	4

extern const unsigned int lengths[LENGTH_COUNT];

/* The transfers on one bus. Times are in nanoseconds. */
struct traffic {
	unsigned int transfers;
	uint64_t first_start, last_end, busy, longest_gap;
	uint64_t model;		/* The models' time between transfers, which is left out. */
};

/* Consumes the transfers recorded so far. */
struct traffic traffic_read(struct capture *capture);
/* From the first transfer's start to the last one's, the percentage of time on the wire. */
double traffic_share(struct traffic traffic);
double traffic_hz(struct traffic traffic);

/* Opens bus @number's records, and stops it copying bytes, which real DMA does not cost. */
void bus_watch(struct capture *capture, int number);
/* Starts a strip on a watched bus. */
struct rig *strip_start(const char *chip, unsigned int pixels, const char *properties);
/* Switches brightness, gamma, white balance and a limit of 10 mA a pixel on or off. */
void strip_tune(struct rig *rig, bool on);
/* Streams random frames and waits for the last. */
void strip_stream(struct rig *rig, unsigned int frames);

/* The end of a table's row. A miss is reported, and is no failure. */
const char *verdict(bool met);

#endif
