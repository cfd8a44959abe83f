/* SPDX-License-Identifier: GPL-2.0-only */
/* Small things that every file needs. */
#ifndef LEDSTRIP_UTIL_H
#define LEDSTRIP_UTIL_H

#include <err.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <stdnoreturn.h>
#include <string.h>
#include <sys/param.h>
#include <sys/types.h>

#define ARRAY_SIZE(array) (sizeof(array) / sizeof(*(array)))

#define __printf(text, values) __attribute((format(printf, text, values)))

#define EXIT_USAGE	2
#define EXIT_STOPPED	130

static inline void *zalloc(size_t count, size_t size)
{
	void *memory = calloc(count, size);

	if (!memory)
		errx(EXIT_FAILURE, "out of memory");
	return memory;
}

/* Returns @array with room for @count elements. */
static inline void *resize(void *array, size_t count, size_t size)
{
	array = realloc(array, count * size);
	if (!array)
		errx(EXIT_FAILURE, "out of memory");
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

	if (!stream)
		errx(EXIT_FAILURE, "out of memory");
	return stream;
}

/* Reads a big-endian number of up to four bytes. */
static inline uint32_t get_be(const uint8_t *bytes, size_t size)
{
	uint32_t value = 0;

	while (size--)
		value = value << 8 | *bytes++;
	return value;
}

#endif
