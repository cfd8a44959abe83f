// SPDX-License-Identifier: GPL-2.0-only
/* Strips and groups, and their files in /sys/class/ledstrip. */
#include <dirent.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "failure.h"
#include "strip.h"

/* The result is valid until the next call. */
const char *strip_path(const struct strip *strip, const char *file)
{
	static char path[PATH_MAX];

	snprintf(path, sizeof(path), STRIP_CLASS "/%s/%s", strip_label(strip), file);
	return path;
}

/* Likewise. */
const char *strip_device(const struct strip *strip)
{
	static char path[PATH_MAX];

	snprintf(path, sizeof(path), STRIP_DEVICES "/%s", strip_label(strip));
	return path;
}

/* Reads until @buffer is full or the file ends, since sysfs gives a page at a time. */
ssize_t strip_read_file(const struct strip *strip, const char *file, void *buffer, size_t size)
{
	FILE *stream = fopen(strip_path(strip, file), "re");
	ssize_t length;

	if (!stream)
		return -1;
	length = fread(buffer, 1, size, stream);
	if (ferror(stream))
		length = -1;
	fclose(stream);
	return length;
}

bool strip_read_text(const struct strip *strip, const char *file, char *text, size_t size)
{
	ssize_t length = strip_read_file(strip, file, text, size - 1);

	text[MAX(length, 0)] = '\0';
	text[strcspn(text, "\n")] = '\0';
	return length > 0;
}

/*
 * Reads a number, or one for each channel. Those that the file lacks repeat the last one, or
 * @fallback. A @strip with an empty name stands for an output file, which has no settings.
 */
void strip_read_numbers(const struct strip *strip, const char *file, double fallback,
			double *numbers, size_t count)
{
	char text[64] = "", *next = text;

	if (*strip->name)
		strip_read_text(strip, file, text, sizeof(text));
	for (size_t i = 0; i < count; i++) {
		if (*next)
			fallback = strtod(next, &next);
		numbers[i] = fallback;
	}
}

/* Returns false, with errno set, if the file cannot be written or refuses the text. */
bool strip_write_text(const struct strip *strip, const char *file, const char *text)
{
	int fd = open(strip_path(strip, file), O_WRONLY | O_CLOEXEC);
	FILE *stream = fd < 0 ? NULL : fdopen(fd, "w");

	if (!stream)
		return false;
	fprintf(stream, "%s\n", text);
	return !fclose(stream);
}

bool strip_exists(const char *name)
{
	char path[PATH_MAX];

	snprintf(path, sizeof(path), STRIP_CLASS "/%s/pixels", name);
	return !strchr(name, '/') && !access(path, F_OK);
}

/* Returns false if no strip or group has that name. */
bool strip_load(struct strip *strip, const char *name)
{
	char text[64];

	if (strchr(name, '/'))
		return false;
	*strip = (struct strip){};
	snprintf(strip->name, sizeof(strip->name), "%s", name);
	strip_read_text(strip, "chip", strip->chip, sizeof(strip->chip));
	if (!strip_read_text(strip, "channels", text, sizeof(text)))
		return false;
	strip->format = FORMAT_RGB;
	while (strip->format < FORMAT_MAX && strstr(text, channel_name(strip->format)))
		strip->format++;
	strip_read_text(strip, "pixels", text, sizeof(text));
	strip->pixels = strtoul(text, NULL, 10);
	return strip->pixels;
}

/* Gives every strip and group, sorted by name, in an array for the caller to free. */
bool strip_list(struct strip **strips, size_t *count)
{
	struct dirent **entries = NULL;
	int listed = scandir(STRIP_CLASS, &entries, NULL, alphasort);

	*count = 0;
	*strips = calloc(MAX(listed, 1), sizeof(**strips));
	for (int i = 0; i < listed; i++) {
		*count += *strips && strip_load(&(*strips)[*count], entries[i]->d_name);
		free(entries[i]);
	}
	free(entries);
	return *strips || fail_memory();
}

/* Gives a group's strips in frame order, or else the strip itself. The caller frees the array. */
bool strip_members(const struct strip *strip, struct strip **members, size_t *count)
{
	char names[4096] = "", *rest = names;
	size_t most = 1;

	strip_read_file(strip, "members", names, sizeof(names) - 1);
	for (const char *letter = names; *letter; letter++)
		most += *letter == '\n';

	*count = 0;
	*members = calloc(most, sizeof(**members));
	if (!*members)
		return fail_memory();

	for (const char *name; (name = strsep(&rest, "\n")) && *name;)
		*count += strip_load(&(*members)[*count], name);
	if (!*count)
		(*members)[(*count)++] = *strip;
	return true;
}

/* Like strip_members(), but gives the group itself if the user may not write to its members. */
bool strip_writable_members(const struct strip *strip, struct strip **members, size_t *count)
{
	if (!strip_members(strip, members, count))
		return false;

	for (size_t i = 0; i < *count; i++) {
		if (access(strip_device(&(*members)[i]), W_OK)) {
			**members = *strip;
			*count = 1;
		}
	}
	return true;
}
