// SPDX-License-Identifier: GPL-2.0-only
/* Strips and groups, through /sys/class/ledstrip and /dev/ledstrip. */
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "strip.h"

static const char *class_path(const char *name, const char *file)
{
	static char path[PATH_MAX];

	snprintf(path, sizeof(path), STRIP_CLASS "/%s/%s", name, file);
	return path;
}

/* Returns the descriptor, or exits with advice that fits the failure. */
static int open_or_advise(const char *path, int flags)
{
	int fd = open(path, flags | O_CLOEXEC);
	int error = errno;
	const char *advice;
	struct stat status;

	if (fd >= 0)
		return fd;

	if (error == ENOENT)
		advice = "Check that devtmpfs is on /dev, or that the container has the device.";
	else if (error != EACCES)
		err(EXIT_FAILURE, "cannot open %s", path);
	else if (!stat(path, &status) && status.st_gid && (status.st_mode & 0020))
		advice = "Join the leds group: 'sudo usermod -aG leds $USER', then log in again.";
	else
		advice = "The udev rule has not given it to the leds group. Install the package\n"
			 "(or 'sudo make install') and reboot, or run this command with sudo.";
	errx(EXIT_FAILURE, "cannot open %s: %s\n%s", path, strerror(error), advice);
}

/* Exits, explaining the errno of a failed read or write. */
noreturn void strip_fail(const struct strip *strip)
{
	if (errno == ENODEV)
		errx(EXIT_FAILURE, "%s has gone away; 'ledstrip list' shows what is left",
		     strip->name);
	if (errno == ETIMEDOUT)
		errx(EXIT_FAILURE, "%s does not respond; 'sudo dmesg' may say why", strip->name);
	errx(EXIT_FAILURE, "%s: %s; 'sudo dmesg' may say why", strip->name, strerror(errno));
}

noreturn void strip_fail_none(void)
{
	errx(EXIT_FAILURE, "%s\n"
	     "Run 'sudo ledstrip test' to find one and add it. If there should be one already,\n"
	     "'ledstrip doctor' says what is wrong.",
	     access(STRIP_CLASS, F_OK) ? "the leds-strip module is not loaded" : "no strip found");
}

/* Reads until @buffer is full or the file ends, since sysfs gives a page at a time. */
ssize_t strip_read_file(const struct strip *strip, const char *file, void *buffer, size_t size)
{
	FILE *stream = fopen(class_path(strip->name, file), "re");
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

/* Returns false, with errno set, if the file cannot be written or refuses the text. */
bool strip_write_text(const struct strip *strip, const char *file, const char *text)
{
	int fd = open(class_path(strip->name, file), O_WRONLY | O_CLOEXEC);
	FILE *stream = fd < 0 ? NULL : fdopen(fd, "w");

	if (!stream)
		return false;
	fprintf(stream, "%s\n", text);
	return !fclose(stream);
}

bool strip_exists(const char *name)
{
	return !strchr(name, '/') && !access(class_path(name, "pixels"), F_OK);
}

/* Returns false if no strip or group has that name. */
bool strip_load(struct strip *strip, const char *name)
{
	char text[64];

	if (strchr(name, '/'))
		return false;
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

/* Returns how many there are, sorted by name in an array for the caller to free. */
size_t strip_find_all(struct strip **strips)
{
	struct dirent **entries = NULL;
	int listed = scandir(STRIP_CLASS, &entries, NULL, alphasort);
	size_t count = 0;

	*strips = zalloc(MAX(listed, 1), sizeof(**strips));
	for (int i = 0; i < listed; i++) {
		count += strip_load(&(*strips)[count], entries[i]->d_name);
		free(entries[i]);
	}
	free(entries);
	return count;
}

/* Returns the strip of that name or, without a name, the only one. */
struct strip strip_find(const char *name)
{
	struct strip strip, *strips;
	size_t count;

	if (name && strip_load(&strip, name))
		return strip;

	count = strip_find_all(&strips);
	if (!count)
		strip_fail_none();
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

/* Gives a group's strips in frame order, or else the strip itself. The caller frees the array. */
size_t strip_members(const struct strip *strip, struct strip **members)
{
	char names[4096] = "", *rest = names;
	size_t count = 0;

	strip_read_file(strip, "members", names, sizeof(names) - 1);
	*members = zalloc(1, sizeof(**members));
	for (const char *name; (name = strsep(&rest, "\n")) && *name;) {
		*members = resize(*members, count + 1, sizeof(**members));
		count += strip_load(&(*members)[count], name);
	}
	if (!count)
		(*members)[count++] = *strip;
	return count;
}

/* Like strip_members(), but gives the group itself if the user may not write to its members. */
size_t strip_writable_members(const struct strip *strip, struct strip **members)
{
	size_t count = strip_members(strip, members);

	for (size_t i = 0; i < count; i++) {
		if (access(strip_device(&(*members)[i]), W_OK)) {
			**members = *strip;
			return 1;
		}
	}
	return count;
}

struct picture strip_read_frame(const struct strip *strip)
{
	struct picture picture = picture_new(strip->pixels, strip->format);

	close(open_or_advise(class_path(strip->name, "frame"), O_RDONLY));
	if (strip_read_file(strip, "frame", picture.bytes, picture_size(&picture)) < 0)
		strip_fail(strip);
	return picture;
}

static void write_all(const struct strip *strip, int fd, const uint8_t *bytes, size_t size)
{
	while (size) {
		ssize_t written = write(fd, bytes, size);

		if (written < 0)
			strip_fail(strip);
		bytes += written;
		size -= written;
	}
}

/* Writes only these pixels, so that what other programs set elsewhere stays. */
void strip_write_pixels(const struct strip *strip, const struct picture *picture, size_t first,
			size_t count)
{
	int fd = open_or_advise(class_path(strip->name, "frame"), O_WRONLY);

	if (lseek(fd, first * picture->format, SEEK_SET) < 0)
		strip_fail(strip);
	write_all(strip, fd, picture_pixel(picture, first), count * picture->format);
	close(fd);
}

const char *strip_device(const struct strip *strip)
{
	static char path[PATH_MAX];

	snprintf(path, sizeof(path), STRIP_DEVICES "/%s", strip->name);
	return path;
}

int strip_open(const struct strip *strip, int flags)
{
	return open_or_advise(strip_device(strip), O_WRONLY | flags);
}

void strip_send(const struct strip *strip, int fd, const struct picture *picture)
{
	write_all(strip, fd, picture->bytes, picture_size(picture));
}

/* Returns once the strip shows what was written, or exits with the bus's error. */
void strip_sync(const struct strip *strip, int fd)
{
	if (fsync(fd))
		strip_fail(strip);
}

void strip_close(const struct strip *strip, int fd)
{
	strip_sync(strip, fd);
	close(fd);
}

