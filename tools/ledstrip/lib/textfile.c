// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reading and replacing versioned text files: "version=N", and then lines of
 * KEY=VALUE. Every function reports its own failures on standard error.
 */
#include <ctype.h>
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "color.h"
#include "escape.h"
#include "textfile.h"

#define MAX_FILE_SIZE	16384
#define DRAFT_PREFIX	".draft-"

static char *trim(char *text)
{
	char *start = text + (skip_spaces(text) - text), *end = start;

	while (*skip_spaces(end))
		end += skip_spaces(end) - end + 1;
	*end = '\0';
	return start;
}

/* Cuts KEY=VALUE in two, without spaces or quotes. Returns the key, or NULL without "=". */
char *textfile_split(char *line, char **value)
{
	char *equals = strchr(line, '='), *last;

	if (!equals)
		return NULL;
	*equals = '\0';
	*value = trim(equals + 1);
	last = strchr(*value, '\0') - 1;
	if (last > *value && *last == **value && strchr("\"'", *last)) {
		*last = '\0';
		(*value)++;
	}
	return trim(line);
}

/* A # starts a comment at the start of a line, or before a space. "#ff8000" is a colour. */
static void cut_comment(char *line)
{
	for (char *mark = line; (mark = strchr(mark, '#')); mark++) {
		if (mark == skip_spaces(line) || strchr(" \t", mark[1])) {
			*mark = '\0';
			return;
		}
	}
}

static bool check_version(const char *where, const char *key, const char *text, unsigned int known)
{
	unsigned long version = 0;

	if (key && !strcasecmp(key, "version") && !text[strspn(text, "0123456789")])
		version = strtoul(text, NULL, 10);
	if (!version)
		warnx("%s: expected version=1, or a later one, before any setting", where);
	else if (version > known)
		warnx("%s: version %lu is from a newer ledstrip; this one reads up to %u", where,
		      version, known);
	return version && version <= known;
}

static bool parse(const char *path, char *text, unsigned int version, textfile_take *take,
		  void *context)
{
	bool versioned = false;

	for (unsigned int number = 1; *text; number++) {
		char where[PATH_MAX + 32], *line = text, *key, *value = NULL;

		text += strcspn(text, "\r\n");
		text += !strncmp(text, "\r\n", 2);
		if (*text)
			*text++ = '\0';
		cut_comment(line);
		if (!*skip_spaces(line))
			continue;

		snprintf(where, sizeof(where), "%s, line %u", path, number);
		key = textfile_split(line, &value);
		if (versioned && !key) {
			warnx("%s: expected KEY=VALUE", where);
			return false;
		}
		if (versioned && (escape_needed(key) || escape_needed(value))) {
			warnx("%s: %s=%s has a control character", where, escape(key).text,
			      escape(value).text);
			return false;
		}
		if (versioned ? !take(context, where, key, value) :
				!check_version(where, key, value, version))
			return false;
		versioned = true;
	}
	if (!versioned)
		warnx("%s is empty: it lacks even version=1", path);
	return versioned;
}

/*
 * Reads up to MAX_FILE_SIZE bytes, and returns their number or -1. Root reads files that
 * other users can write, so links and devices are refused, with ELOOP.
 */
static ssize_t read_bytes(const char *path, char *bytes)
{
	int fd = open(path, O_RDONLY | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC);
	struct stat status;
	ssize_t length = -1;
	int error = ELOOP;

	if (fd < 0)
		return -1;
	if (fstat(fd, &status) || S_ISREG(status.st_mode)) {
		length = read(fd, bytes, MAX_FILE_SIZE);
		error = errno;
	}
	close(fd);
	errno = error;
	return length;
}

/* Takes what read_bytes() gave. */
static bool check_text(const char *path, const char *text, ssize_t length)
{
	if (length < 0 && errno == ELOOP)
		warnx("%s is not a plain file", path);
	else if (length < 0)
		warn("cannot read %s", path);
	else if (length == MAX_FILE_SIZE)
		warnx("%s is too long: the limit is %d bytes", path, MAX_FILE_SIZE - 1);
	else if (memchr(text, '\0', length))
		warnx("%s has NUL bytes: it is damaged, or in UTF-16 and not UTF-8", path);
	else
		return true;
	return false;
}

/* Reads a file of @version or an earlier one. A missing file has no lines, and is no failure. */
bool textfile_read(const char *path, unsigned int version, textfile_take *take, void *context)
{
	char text[MAX_FILE_SIZE] = "";
	ssize_t length = read_bytes(path, text);

	if (length < 0 && errno == ENOENT)
		return true;
	if (check_text(path, text, length) && parse(path, text, version, take, context))
		return true;
	fputs(TEXTFILE_KEPT "\n", stderr);
	return false;
}

/* Turns UTF-16 into ASCII as far as it can, and binary junk into the ends of lines. */
static void make_lines(char *text, size_t length)
{
	bool little = !strncmp(text, "\xff\xfe", 2), big = !strncmp(text, "\xfe\xff", 2);
	size_t width = little || big ? 2 : 1;
	char *end = text;

	for (size_t i = 0; i + width <= length; i += width) {
		char letter = width == 2 && text[i + little] ? '\0' : text[i + big];

		*end++ = iscntrl((unsigned char)letter) && letter != '\t' ? '\n' : letter;
	}
	*end = '\0';
}

/*
 * Gives @take every KEY=VALUE that can be made out in a file that textfile_read() has refused,
 * whatever its version. It reports nothing, and ignores what @take returns.
 */
void textfile_salvage(const char *path, textfile_take *take, void *context)
{
	char text[MAX_FILE_SIZE + 1] = "", *rest = text, *line, *key, *value;
	ssize_t length = read_bytes(path, text);

	make_lines(text, MAX(length, 0));
	while ((line = strsep(&rest, "\n"))) {
		cut_comment(line);
		key = textfile_split(line, &value);
		if (key)
			take(context, path, key, value);
	}
}

/* Writes @text beside @path, which does not change until draft_commit(). */
bool draft_write(struct draft *draft, const char *path, const char *text, mode_t mode)
{
	bool good;
	int fd;

	draft->target = path_of("%s", path);
	draft->temporary = path_of("%s/" DRAFT_PREFIX "XXXXXX", path_parent(path).text);
	fd = mkstemp(draft->temporary.text);
	good = fd >= 0 && dprintf(fd, "%s", text) >= 0 && !fchmod(fd, mode) && !fsync(fd);
	if (!good)
		warn("cannot save %s", path);
	if (fd >= 0 && !good)
		draft_discard(draft);
	if (fd >= 0)
		close(fd);
	return good;
}

/* Whenever the power fails, the file is either the old one or the new one. */
bool draft_commit(const struct draft *draft)
{
	int folder;

	if (rename(draft->temporary.text, draft->target.text)) {
		warn("cannot save %s", draft->target.text);
		draft_discard(draft);
		return false;
	}
	folder = open(path_parent(draft->target.text).text, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
	if (folder >= 0) {
		fsync(folder);
		close(folder);
	}
	return true;
}

void draft_discard(const struct draft *draft)
{
	unlink(draft->temporary.text);
}

/* Removes the drafts of programs that were killed. Call it only while no draft can be in use. */
void draft_sweep(const char *folder)
{
	DIR *entries = opendir(folder);

	if (!entries)
		return;
	for (struct dirent *entry; (entry = readdir(entries));)
		if (!fnmatch(DRAFT_PREFIX "??????", entry->d_name, 0))
			unlinkat(dirfd(entries), entry->d_name, 0);
	closedir(entries);
}
