/* SPDX-License-Identifier: GPL-2.0-only */
/* Strips and groups, through /sys/class/ledstrip and /dev/ledstrip. */
#ifndef LEDSTRIP_STRIP_H
#define LEDSTRIP_STRIP_H

#include <limits.h>

#include "picture.h"

#define STRIP_CLASS	"/sys/class/ledstrip"
#define STRIP_DEVICES	"/dev/ledstrip"

struct strip {
	char name[NAME_MAX + 1];
	char chip[32];		/* Empty for a group. */
	size_t pixels;
	enum format format;
};

static inline bool strip_is_group(const struct strip *strip)
{
	return !*strip->chip;
}

bool strip_exists(const char *name);
bool strip_load(struct strip *strip, const char *name);
size_t strip_find_all(struct strip **strips);
struct strip strip_find(const char *name);
size_t strip_members(const struct strip *strip, struct strip **members);
size_t strip_writable_members(const struct strip *strip, struct strip **members);
noreturn void strip_fail_none(void);

ssize_t strip_read_file(const struct strip *strip, const char *file, void *buffer, size_t size);
bool strip_read_text(const struct strip *strip, const char *file, char *text, size_t size);
bool strip_write_text(const struct strip *strip, const char *file, const char *text);

struct picture strip_read_frame(const struct strip *strip);
void strip_write_pixels(const struct strip *strip, const struct picture *picture, size_t first,
			size_t count);

const char *strip_device(const struct strip *strip);
int strip_open(const struct strip *strip, int flags);
void strip_send(const struct strip *strip, int fd, const struct picture *picture);
void strip_sync(const struct strip *strip, int fd);
void strip_close(const struct strip *strip, int fd);
noreturn void strip_fail(const struct strip *strip);

#endif
