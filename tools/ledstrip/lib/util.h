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

/* Reads a big-endian number of up to four bytes. */
static inline uint32_t get_be(const uint8_t *bytes, size_t size)
{
	uint32_t value = 0;

	while (size--)
		value = value << 8 | *bytes++;
	return value;
}

#endif
