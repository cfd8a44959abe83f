/* SPDX-License-Identifier: GPL-2.0-only */
/* What a light remembers through a restart, in a text file of its own. */
#ifndef LEDSTRIP_MEMORY_H
#define LEDSTRIP_MEMORY_H

#include "state.h"

struct memory {
	char *file;			/* The caller frees it. NULL if nothing is saved. */
	struct light_state state;	/* It is on only while an endless effect runs. */
	struct light_state saved;
	int64_t due_ns;			/* When to save; NEVER if the file is up to date. */
	bool failed;			/* @saved did not reach the file. */
};

char *memory_folder(const char *chosen, const char *node);
void memory_open(struct memory *memory, const char *folder, const char *id);
void memory_note(struct memory *memory, const struct light_state *state, bool effect_runs);
void memory_save(struct memory *memory);

#endif
