/* SPDX-License-Identifier: GPL-2.0-only */
/* For a program's top level: calls that exit with a message if they fail. */
#ifndef LEDSTRIP_MUST_H
#define LEDSTRIP_MUST_H

#include "lib/failure.h"
#include "lib/picture.h"

#define EXIT_USAGE	2
#define EXIT_STOPPED	130

/* Takes the result of a function of lib/. */
static inline void must(bool succeeded)
{
	if (!succeeded)
		errx(EXIT_FAILURE, "%s", failure());
}

static inline void *zalloc(size_t count, size_t size)
{
	void *memory = calloc(count, size);

	must(memory || fail_memory());
	return memory;
}

/* Returns @array with room for @count elements. */
static inline void *resize(void *array, size_t count, size_t size)
{
	array = realloc(array, count * size);
	must(array || fail_memory());
	return array;
}

static inline char *copy_text(const char *text)
{
	return memcpy(zalloc(strlen(text) + 1, 1), text, strlen(text));
}

/* Once the stream is closed, @text has what was printed to it, for the caller to free. */
static inline FILE *open_text(char **text, size_t *size)
{
	FILE *stream = open_memstream(text, size);

	must(stream || fail_memory());
	return stream;
}

static inline struct picture picture_new(size_t pixels, enum format format)
{
	struct picture picture;

	must(picture_init(&picture, pixels, format));
	return picture;
}

#endif
