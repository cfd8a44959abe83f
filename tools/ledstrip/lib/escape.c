// SPDX-License-Identifier: GPL-2.0-only
/* Making text from a file safe to print on a terminal, whatever the locale. */
#include "escape.h"

/*
 * Returns the length of the character at @text, or 0 if a terminal might obey it. Such are
 * ASCII's controls, except the tab, and those from 0x80 to 0x9f, in UTF-8 or as single bytes.
 */
static size_t plain_length(const char *text)
{
	const uint8_t *bytes = (const uint8_t *)text;
	size_t length = 1 + (*bytes >= 0xc2) + (*bytes >= 0xe0) + (*bytes >= 0xf0);

	if (*bytes < 0xa0)
		return *bytes == '\t' || (*bytes >= ' ' && *bytes <= '~');
	for (size_t i = 1; i < length; i++)
		if ((bytes[i] & 0xc0) != 0x80)
			return 1;
	return *bytes == 0xc2 && bytes[1] < 0xa0 ? 0 : length;
}

bool escape_needed(const char *text)
{
	while (plain_length(text))
		text += plain_length(text);
	return *text;
}

/* Writes each byte of a control character like \x1b. A text that does not fit is cut short. */
struct path escape(const char *text)
{
	struct path escaped;
	char *end = escaped.text;

	while (*text && end + sizeof("\\x1b") <= escaped.text + sizeof(escaped.text)) {
		size_t length = plain_length(text);

		if (length)
			end = mempcpy(end, text, length);
		else
			end += sprintf(end, "\\x%02x", (uint8_t)*text);
		text += length ?: 1;
	}
	*end = '\0';
	return escaped;
}
