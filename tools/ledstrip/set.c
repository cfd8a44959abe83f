// SPDX-License-Identifier: GPL-2.0-only
/* ledstrip set */
#include <ctype.h>
#include <string.h>

#include "cli/must.h"
#include "cli/paint.h"
#include "commands.h"

static bool take_number(const char **text, size_t *number)
{
	char *end;

	if (!isdigit((unsigned char)**text))
		return false;
	*number = strtoul(*text, &end, 10);
	*text = end;
	return true;
}

/* Returns a flag for each pixel: whether a list such as "0,4-7,20-" names it. */
static bool *choose_pixels(const struct args *args, const struct strip *strip, const char *list)
{
	bool *chosen = zalloc(strip->pixels + 1, sizeof(*chosen));
	const char *text = list;
	size_t first, last;

	while (take_number(&text, &first)) {
		last = first;
		if (*text == '-' || !strncmp(text, "..", 2)) {
			text += *text == '-' ? 1 : 2;
			if (!take_number(&text, &last))
				last = strip->pixels - 1;
		}
		if (MAX(first, last) >= strip->pixels)
			args_fail(args, "%s has pixels 0 to %zu, so '%s' is out of range",
				  strip->name, strip->pixels - 1, list);
		for (size_t i = MIN(first, last); i <= MAX(first, last); i++)
			chosen[i] = true;

		if (!*text)
			return chosen;
		if (*text++ != ',')
			break;
		text += strspn(text, " ");
	}
	args_fail(args, "'%s' names no pixels; write them like 5, 0-9, 10- or 1,3,5", list);
}

static int set(struct args *args)
{
	static const struct option options[] = { FADE_OPTION, HELP_OPTION, {} };
	struct paint paint = {};
	struct strip strip;
	const char *list;
	bool *chosen;
	int status;

	paint_options(&paint, args, options);
	strip = args_strip_and_color(args, &list, NULL, &paint.color);
	chosen = choose_pixels(args, &strip, list);
	paint.chosen = chosen;
	status = paint_strips(&paint, &strip, 1);
	free(chosen);
	return status;
}

const struct command set_command = {
	.name = "set",
	.operands = "[STRIP] PIXELS COLOUR",
	.summary = "Colour a pixel or a range, and leave the rest",
	.details = FADE_HELP
		   "\nPIXELS counts from 0: 5, 0-9, 10- (to the end) or a list such as 1,3,5-7.\n",
	.takes_color = true,
	.run = set,
};
