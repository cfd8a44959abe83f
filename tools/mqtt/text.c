// SPDX-License-Identifier: GPL-2.0-only
/* Making topics and IDs. */
#include <ctype.h>
#include <stdarg.h>

#include "cli/must.h"
#include "text.h"

char *new_text(const char *format, ...)
{
	va_list values;
	char *text;

	va_start(values, format);
	if (vasprintf(&text, format, values) < 0)
		errx(EXIT_FAILURE, "out of memory");
	va_end(values);
	return text;
}

/* An ID may hold only letters, digits, - and _. Any other byte, or a _, becomes _XX in hex. */
char *new_id(const char *name)
{
	char *id = zalloc(strlen(name) + 1, strlen("_ff")), *end = id;

	for (const unsigned char *byte = (const void *)name; *byte; byte++)
		end += sprintf(end, isalnum(*byte) || *byte == '-' ? "%c" : "_%02x", *byte);
	return id;
}
