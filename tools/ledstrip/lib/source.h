/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * One source at a time: a program that starts to light some pixels ends the ones
 * that were lighting any of them, whichever user runs them. A group stands for its members.
 */
#ifndef LEDSTRIP_SOURCE_H
#define LEDSTRIP_SOURCE_H

#include "strip.h"

/* How often a running source should call source_ended(). */
#define SOURCE_CHECK_NS (50 * 1000000LL)

/* What a new source asks of the running one. */
enum handover {
	HANDOVER_NONE,
	HANDOVER_LEAVE,		/* Write nothing more. */
	HANDOVER_RESTORE,	/* Put back the earlier picture first, for the new one to save. */
};

struct source {
	struct strip *strips;
	int *fds;
	size_t count;
	bool running;
	bool needs_lock;	/* It has joined, but found no bytes to lock yet. */
	enum handover ended;
	int64_t retry_ns;	/* After a source did not answer, when to ask it again. */
};

bool source_open(struct source *source, const struct strip *strip);
void source_close(struct source *source);

void source_displace(struct source *source, enum handover handover);

void source_begin(struct source *source, enum handover handover);
void source_join(struct source *source);
enum handover source_ended(struct source *source);
bool source_overlaps(const struct source *source, const struct source *other);
void source_end(struct source *source);

#endif
