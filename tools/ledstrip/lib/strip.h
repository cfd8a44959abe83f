/* SPDX-License-Identifier: GPL-2.0-only */
/* Strips and groups, and their files in /sys/class/ledstrip. */
#ifndef LEDSTRIP_STRIP_H
#define LEDSTRIP_STRIP_H

#include <limits.h>

#include "picture.h"

#define STRIP_CLASS	"/sys/class/ledstrip"
#define STRIP_DEVICES	"/dev/ledstrip"

/* A strip, a group, or a zone of a strip. */
struct strip {
	char name[NAME_MAX + 1];
	char chip[32];		/* Empty for a group. */
	size_t pixels;
	enum format format;
	char owner[NAME_MAX + 1];	/* A zone's strip, whose files it uses; otherwise empty. */
	size_t first;			/* Where a zone begins in that strip. */
	bool named_pixel;		/* The zone is a pixel's own LED, with a name. */
};

static inline bool strip_is_zone(const struct strip *strip)
{
	return *strip->owner;
}

/* The name under /sys/class/ledstrip and /dev/ledstrip. */
static inline const char *strip_label(const struct strip *strip)
{
	return strip_is_zone(strip) ? strip->owner : strip->name;
}

static inline bool strip_is_group(const struct strip *strip)
{
	return !*strip->chip;
}

bool strip_exists(const char *name);
bool strip_load(struct strip *strip, const char *name);
bool strip_list(struct strip **strips, size_t *count);
bool strip_members(const struct strip *strip, struct strip **members, size_t *count);
bool strip_writable_members(const struct strip *strip, struct strip **members, size_t *count);

const char *strip_path(const struct strip *strip, const char *file);
const char *strip_device(const struct strip *strip);
ssize_t strip_read_file(const struct strip *strip, const char *file, void *buffer, size_t size);
bool strip_read_text(const struct strip *strip, const char *file, char *text, size_t size);
void strip_read_numbers(const struct strip *strip, const char *file, double fallback,
			double *numbers, size_t count);
bool strip_write_text(const struct strip *strip, const char *file, const char *text);

#endif
