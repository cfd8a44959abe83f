/* SPDX-License-Identifier: GPL-2.0-only */
/* Reading and replacing versioned files of KEY=VALUE lines. */
#ifndef LEDSTRIP_TEXTFILE_H
#define LEDSTRIP_TEXTFILE_H

#include "path.h"

#define TEXTFILE_KEPT \
	"The file is left as it is, and not used. Correct it, or remove it to start afresh."

/*
 * Takes one line. Returns false after reporting, with @where, what is wrong with it.
 * textfile_read() refuses a line with a control character, so its lines are safe to print.
 */
typedef bool textfile_take(void *context, const char *where, const char *key, const char *value);

/* A new file that is on the disk, but has not replaced the old one yet. */
struct draft {
	struct path temporary;
	struct path target;
};

char *textfile_split(char *line, char **value);
bool textfile_read(const char *path, unsigned int version, textfile_take *take, void *context);
void textfile_salvage(const char *path, textfile_take *take, void *context);

bool draft_write(struct draft *draft, const char *path, const char *text, mode_t mode);
bool draft_commit(const struct draft *draft);
void draft_discard(const struct draft *draft);
void draft_sweep(const char *folder);

#endif
