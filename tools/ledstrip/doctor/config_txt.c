// SPDX-License-Identifier: GPL-2.0-only
/* A Raspberry Pi's config.txt, as the firmware of this model reads it. */
#include <ctype.h>
#include <fnmatch.h>
#include <stdio.h>
#include <string.h>

#include "cli/must.h"
#include "config_txt.h"

#define MODEL_PREFIX	"Raspberry Pi "
#define UTF8_MARK	"\xef\xbb\xbf"
#define MAX_DEPTH	4
#define SECTION_SIZE	32

/* Which sections a model reads, by the rest of its name. */
static const struct {
	const char *pattern;
	const char *sections;
} models[] = {
	{ "Zero 2*", "[pi0][pi0w][pi02]" },
	{ "Zero W*", "[pi1][pi0][pi0w]" },
	{ "Zero*", "[pi1][pi0]" },
	{ "Model*", "[pi1]" },
	{ "2 *", "[pi2]" },
	{ "3 *Plus*", "[pi3][pi3+]" },
	{ "3 *", "[pi3]" },
	{ "400*", "[pi4][pi400]" },
	{ "4 *", "[pi4]" },
	{ "500*", "[pi5][pi500]" },
	{ "5 *", "[pi5]" },
	{ "Compute Module 3 Plus*", "[pi3][pi3+][cm3][cm3+]" },
	{ "Compute Module 3*", "[pi3][cm3]" },
	{ "Compute Module 4S*", "[pi4][cm4s]" },
	{ "Compute Module 4*", "[pi4][cm4]" },
	{ "Compute Module 5*", "[pi5][cm5]" },
};

/* A model's section lasts until the next model's. The others last until [all]. */
struct filters {
	char model[SECTION_SIZE];
	char other[SECTION_SIZE];
};

/* A model that is not in the table is assumed to read every section. */
static bool model_reads(const char *section)
{
	char model[128];

	node_text(NODE_ROOT, "model", model, sizeof(model));
	for (size_t i = 0; i < ARRAY_SIZE(models); i++)
		if (!fnmatch(path_of(MODEL_PREFIX "%s", models[i].pattern).text, model, 0))
			return strcasestr(models[i].sections, section);
	return true;
}

/* Sections that depend on a monitor, a GPIO or a serial number are assumed to apply. */
static void enter_section(struct filters *filters, const char *line)
{
	char section[SECTION_SIZE];

	snprintf(section, SECTION_SIZE, "%.*s", (int)strcspn(line, "]") + 1, line);
	if (!strcasecmp(section, "[all]"))
		*filters = (struct filters){};
	else if (!strcasecmp(section, "[none]") || !strcasecmp(section, "[tryboot]"))
		memcpy(filters->other, section, SECTION_SIZE);
	else if (!strncasecmp(section, "[pi", 3) || !strncasecmp(section, "[cm", 3))
		snprintf(filters->model, SECTION_SIZE, "%s", model_reads(section) ? "" : section);
}

static char *trim(char *text)
{
	size_t length = strlen(text);

	while (length && isspace((unsigned char)text[length - 1]))
		text[--length] = '\0';
	if (!strncmp(text, UTF8_MARK, strlen(UTF8_MARK)))
		text += strlen(UTF8_MARK);
	return text + strspn(text, " \t");
}

static void add_line(struct config_txt *config, const char *text, const char *place,
		     const char *skipped)
{
	config->lines = resize(config->lines, config->count + 1, sizeof(*config->lines));
	config->lines[config->count++] = (struct config_line){
		copy_text(text), copy_text(place), *skipped ? copy_text(skipped) : NULL
	};
}

static bool read_file(struct config_txt *config, const char *name, struct filters *filters,
		      int depth)
{
	struct path path = path_of("%s/%s", config->folder, name);
	FILE *file = depth < MAX_DEPTH ? fopen(path.text, "re") : NULL;
	char *buffer = NULL;
	size_t size;

	if (!file)
		return false;
	for (unsigned int number = 1; getline(&buffer, &size, file) > 0; number++) {
		const char *skipped = *filters->other ? filters->other : filters->model;
		char *text = trim(buffer);

		if (number == 1 && (!strncmp(text, "\xff\xfe", 2) || !strncmp(text, "\xfe\xff", 2)))
			config->utf16 = path;
		if (strchr(text, '\r'))
			config->lone_cr = path;
		if (*text == '[')
			enter_section(filters, text);
		else if (!strncmp(text, "include ", strlen("include ")) && !*skipped)
			read_file(config, trim(text + strlen("include")), filters, depth + 1);
		else if (*text)
			add_line(config, text, path_of("%s:%u", path.text, number).text, skipped);
	}
	free(buffer);
	fclose(file);
	return true;
}

/* Fails, with errno set, if @folder has no config.txt that can be read. */
bool config_txt_read(struct config_txt *config, const char *folder)
{
	struct filters filters = {};

	*config = (struct config_txt){ .folder = folder };
	return read_file(config, "config.txt", &filters, 0);
}

void config_txt_free(struct config_txt *config)
{
	for (size_t i = 0; i < config->count; i++) {
		free(config->lines[i].text);
		free(config->lines[i].place);
		free(config->lines[i].skipped);
	}
	free(config->lines);
}

/* Returns the last value that this model reads for @name, or NULL. */
const char *config_txt_value(const struct config_txt *config, const char *name)
{
	size_t length = strlen(name);

	for (size_t i = config->count; i--;) {
		const struct config_line *line = &config->lines[i];

		if (!line->skipped && !strncmp(line->text, name, length) &&
		    line->text[length] == '=')
			return line->text + length + 1;
	}
	return NULL;
}

unsigned long config_txt_number(const struct config_txt *config, const char *name)
{
	return strtoul(config_txt_value(config, name) ?: "0", NULL, 0);
}
