// SPDX-License-Identifier: GPL-2.0-only
/*
 * The descriptions that are brought back at boot. Each strip, zone and group has
 * a file of its own, NAME.conf: "version=1", and then the keys of "ledstrip add".
 * Every function reports its own failures on standard error.
 */
#include <errno.h>
#include <glob.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/must.h"
#include "lib/escape.h"
#include "saved.h"

#define SAVED_VERSION	1
#define ENDING		".conf"

struct path saved_path(const char *name)
{
	return path_of(SAVED_FOLDER "/%s" ENDING, name);
}

bool saved_exists(const char *name)
{
	struct stat status;

	return !strchr(name, '/') && !lstat(saved_path(name).text, &status);
}

bool saved_any(void)
{
	glob_t files;

	if (glob(SAVED_FOLDER "/*" ENDING, 0, NULL, &files))
		return false;
	globfree(&files);
	return true;
}

static bool take_key(void *context, const char *where, const char *key, const char *text)
{
	struct description *description = context;
	int index = property_find(key);
	const char *problem;

	if (index < 0) {
		warnx("%s: unknown key '%s'", where, key);
		return false;
	}
	if (description->values[index]) {
		warnx("%s: %s is given twice", where, key);
		return false;
	}
	problem = description_set(description, index, text);
	if (!problem && index == PROP_LABEL && strcmp(text, description->name))
		problem = "the label must be the same as the file's name";
	if (!problem && !strcmp(description->values[PROP_SPAN] ?: "", VALUE_TO_END))
		problem = "pixels needs its last pixel here, such as 30-59";
	if (problem)
		warnx("%s: %s", where, problem);
	return !problem;
}

bool saved_load(const char *name, struct description *description)
{
	const char *problem;

	*description = (struct description){ .name = copy_text(name) };
	if (escape_needed(name)) {
		warnx("%s has a control character in its name\n" TEXTFILE_KEPT,
		      escape(saved_path(name).text).text);
		return false;
	}
	if (!textfile_read(saved_path(name).text, SAVED_VERSION, take_key, description))
		return false;
	description->values[PROP_LABEL] = NULL;
	description->kind = description_kind(description);
	problem = description_problem(description);
	if (problem)
		warnx("%s: %s\n" TEXTFILE_KEPT, saved_path(name).text, problem);
	return !problem;
}

/* Returns false if a file is damaged. @list then has all the others. */
bool saved_load_all(struct descriptions *list)
{
	bool good = true;
	glob_t files;

	*list = (struct descriptions){};
	if (glob(SAVED_FOLDER "/*" ENDING, 0, NULL, &files))
		return true;
	for (char **file = files.gl_pathv; *file; file++) {
		struct description description;

		(*file)[strlen(*file) - strlen(ENDING)] = '\0';
		if (saved_load(path_name(*file), &description))
			descriptions_add(list, &description);
		else
			good = false;
	}
	globfree(&files);
	return good;
}

/* doctor reads the folder without root, whatever root's umask is. */
static bool make_folder(const char *folder)
{
	if (mkdir(folder, 0755) ? errno == EEXIST : !chmod(folder, 0755))
		return true;
	warn("cannot make %s", folder);
	return false;
}

/* A value with quotes around it or a comment in it would be read back as another. */
static bool can_be_saved(const char *key, const char *value)
{
	if (escape_needed(value))
		warnx("cannot save %s=%s: it has a control character", key, escape(value).text);
	else if (strstr(path_of("%s ", value).text, "# ") || strchr("\"' ", *value))
		warnx("cannot save %s=%s: it would be read as a comment or a quotation", key,
		      value);
	else
		return true;
	return false;
}

/* Writes the file for the description's new name, which takes effect with draft_commit(). */
bool saved_draft(struct draft *draft, const struct description *description)
{
	bool good = !escape_needed(description_new_name(description)) ||
		    can_be_saved("label", description_new_name(description));
	size_t size;
	char *text;
	FILE *stream = open_text(&text, &size);

	fputs("# Saved by ledstrip. 'sudo ledstrip add --saved' applies it.\n", stream);
	fprintf(stream, "version=%d\n", SAVED_VERSION);
	for (size_t i = 0; i < property_count; i++) {
		if (!description->values[i] || !properties[i].key || i == PROP_LABEL)
			continue;
		good &= can_be_saved(properties[i].key, description->values[i]);
		if (i == PROP_CONTROLLER)
			fputs("# This finds the bus, whatever number it has in spi=.\n", stream);
		fprintf(stream, "%s=", properties[i].key);
		description_print_value(description, i, stream);
		fputc('\n', stream);
	}
	fclose(stream);

	/* The caller holds edit_lock(), and has no other draft. */
	draft_sweep(SAVED_FOLDER);
	good = good && make_folder(path_parent(SAVED_FOLDER).text) && make_folder(SAVED_FOLDER) &&
	       draft_write(draft, saved_path(description_new_name(description)).text, text, 0644);
	free(text);
	return good;
}

bool saved_remove(const char *name)
{
	draft_sweep(SAVED_FOLDER);
	if (!saved_exists(name) || !unlink(saved_path(name).text))
		return true;
	warn("cannot remove %s", saved_path(name).text);
	return false;
}
