// SPDX-License-Identifier: GPL-2.0-only
/* Finding the strips that a user means. */
#include <unistd.h>

#include "find.h"
#include "must.h"

/* Returns how many strips and groups there are, in an array for the caller to free. */
size_t find_all_strips(struct strip **strips)
{
	size_t count;

	must(strip_list(strips, &count));
	return count;
}

/* Likewise for a group's strips, or else the strip itself. */
size_t find_members(const struct strip *strip, struct strip **members)
{
	size_t count;

	must(strip_members(strip, members, &count));
	return count;
}

noreturn void exit_without_strips(void)
{
	errx(EXIT_FAILURE, "%s\n"
	     "Run 'sudo ledstrip test' to find one and add it. If there should be one already,\n"
	     "'ledstrip doctor' says what is wrong.",
	     access(STRIP_CLASS, F_OK) ? "the leds-strip module is not loaded" : "no strip found");
}

/* Returns the strip or group of that name or, without a name, the only one. */
struct strip find_strip(const char *name)
{
	struct strip strip, *strips;
	size_t count;

	if (name && strip_load(&strip, name))
		return strip;

	count = find_all_strips(&strips);
	if (!count)
		exit_without_strips();
	if (!name && count == 1) {
		strip = strips[0];
		free(strips);
		return strip;
	}

	if (name)
		warnx("no strip is named '%s'", name);
	else
		warnx("there are %zu strips, so name one after the command", count);
	fputs("Choose from:", stderr);
	for (size_t i = 0; i < count; i++)
		fprintf(stderr, " %s", strips[i].name);
	fputc('\n', stderr);
	exit(EXIT_FAILURE);
}
