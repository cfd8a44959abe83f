// SPDX-License-Identifier: GPL-2.0-only
/* Reading a description from the command line. A mistake ends the program. */
#include <string.h>

#include "arguments.h"
#include "cli/must.h"
#include "cli/spi.h"
#include "lib/setting.h"
#include "lib/textfile.h"

#define KEY_LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-"

/* The overlays' parameters that refer to a GPIO, which takes a phandle. */
static const char *const overlay_only[] = {
	"power_gpio", "power_low", "settle_us", "data_gpio", "clock_gpio",
};

/* Returns the first operand, or NULL if that is a KEY=VALUE. */
const char *arguments_name(struct args *args)
{
	return args->count && !strchr(args->words[0], '=') ? args_take(args) : NULL;
}

/* Whether @text begins with KEY=, or with a flag that stands alone. */
static bool begins_with_key(const char *text)
{
	int length = strspn(text, KEY_LETTERS);
	int index = property_find(path_of("%.*s", length, text).text);

	return text[length] == '=' || (index >= 0 && strchr(",", text[length]) &&
				       properties[index].type->syntax == SYNTAX_FLAG);
}

static noreturn void refuse_key(const struct args *args, const char *key)
{
	for (size_t i = 0; i < ARRAY_SIZE(overlay_only); i++)
		if (!strcmp(key, overlay_only[i]))
			args_fail(args, "%s refers to a GPIO, so only an overlay can set it", key);
	if (setting_find(key) != KEY_COUNT)
		args_fail(args, "%s is a setting, which 'ledstrip config' changes", key);
	args_fail(args, "unknown key '%s'", key);
}

/* The overlays' bus=N is another way to write spi=. */
static struct path device_of_bus(const struct args *args, const char *text)
{
	const char *number = value_parse(&number_type, text);

	if (!number)
		args_fail(args, "bus takes %s, not '%s'", number_type.form, text);
	return spi_of_overlay_bus(atoi(number));
}

static void take_pair(const struct args *args, char *pair, struct description *description,
		      bool *given)
{
	char *text = "1", *key = textfile_split(pair, &text) ?: pair;
	bool bus = !strcasecmp(key, "bus");
	int index = bus ? PROP_SPI : property_find(key);
	const char *problem;

	if (index < 0 || !properties[index].help)
		refuse_key(args, key);
	if (given[index])
		args_fail(args, "%s is given twice", properties[index].key);
	given[index] = true;

	if (index == PROP_SPI)
		description->values[PROP_CONTROLLER] = NULL;
	if (!strcasecmp(text, "default")) {
		description->values[index] = NULL;
		return;
	}
	problem = description_set(description, index, bus ? device_of_bus(args, text).text : text);
	if (problem)
		args_fail(args, "%s", problem);
}

/* Takes an operand, and the words that the shell split off it, as in "default_color=sky blue". */
static char *take_words(struct args *args)
{
	size_t size;
	char *text;
	FILE *stream;

	if (!begins_with_key(args->words[0]) && !strchr(args->words[0], '='))
		args_fail(args, "write KEY=VALUE, such as length=144, not '%s'", args->words[0]);
	stream = open_text(&text, &size);
	fputs(args_take(args), stream);
	fflush(stream);
	while (args->count && strchr(text, '=') && !strchr(args->words[0], '=') &&
	       !begins_with_key(args->words[0])) {
		fprintf(stream, " %s", args_take(args));
		fflush(stream);
	}
	fclose(stream);
	return text;
}

/* Cuts "chip=ws2812b,length=144", as an overlay has it. Returns the rest, or NULL. */
static char *cut_pair(char *text)
{
	bool names = !strncasecmp(text, "strips=", strlen("strips="));

	for (char *comma = text; (comma = strchr(comma, ',')); comma++) {
		const char *next = comma + 1;

		if (!strncmp(next, "default-trigger", strlen("default-trigger")))
			continue;
		if (names ? next[strspn(next, KEY_LETTERS)] == '=' : begins_with_key(next)) {
			*comma = '\0';
			return comma + 1;
		}
	}
	return NULL;
}

/* Puts the remaining operands into @description. KEY=default takes a value out. */
void arguments_read(struct args *args, struct description *description)
{
	bool given[PROP_MAX] = {};

	while (args->count) {
		char *words = take_words(args);

		for (char *pair = words, *rest; pair; pair = rest) {
			rest = cut_pair(pair);
			take_pair(args, pair, description, given);
		}
		free(words);
	}
}

void arguments_check(const struct args *args, const struct description *description)
{
	const char *problem = description_problem(description);

	if (problem)
		args_fail(args, "%s", problem);
}
