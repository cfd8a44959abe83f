// SPDX-License-Identifier: GPL-2.0-only
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "sys.h"

static int log_fd = -1;
static char *log_text;

char *str(const char *format, ...)
{
	va_list args;
	char *text;

	va_start(args, format);
	if (vasprintf(&text, format, args) < 0)
		err(1, "vasprintf");
	va_end(args);

	return text;
}

int try_write(const char *path, const void *data, size_t size, long offset)
{
	int fd = open(path, O_WRONLY), error = 0;

	if (fd < 0)
		return errno;
	if (offset && lseek(fd, offset, SEEK_SET) < 0)
		error = errno;

	for (size_t done = 0; !error && done < size;) {
		ssize_t wrote = write(fd, (const char *)data + done, size - done);

		if (wrote <= 0)
			error = wrote ? errno : EIO;
		done += wrote;
	}
	close(fd);

	return error;
}

int try_put(const char *path, const char *text)
{
	return try_write(path, text, strlen(text), 0);
}

void put(const char *path, const char *text)
{
	errno = try_put(path, text);
	if (errno)
		err(1, "writing \"%s\" to %s", text, path);
}

char *get(const char *path)
{
	int fd = open(path, O_RDONLY);
	char text[4096];
	ssize_t size = read(fd, text, sizeof(text));

	if (size < 0)
		err(1, "reading %s", path);
	close(fd);

	return strndup(text, size - (size && text[size - 1] == '\n'));
}

unsigned long long get_number(const char *path)
{
	return strtoull(get(path), NULL, 10);
}

bool exists(const char *path)
{
	return !access(path, F_OK);
}

unsigned int count_matches(const char *pattern)
{
	unsigned int count;
	glob_t found;

	if (glob(pattern, GLOB_NOSORT, NULL, &found))
		return 0;
	count = found.gl_pathc;
	globfree(&found);

	return count;
}

uint64_t now_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);

	return now.tv_sec * 1000000000ULL + now.tv_nsec;
}

void sleep_ms(unsigned int ms)
{
	usleep(ms * 1000);
}

void suspend_devices(void)
{
	put("/sys/power/pm_test", "devices");
	put("/sys/module/suspend/parameters/pm_test_delay", "0");
	put("/sys/power/state", "freeze");
}

static __thread unsigned short seed[3] = { 0x1ed, 0x5791, 0x2812 };

void roll_seed(unsigned short number)
{
	seed[1] = number;
}

uint32_t roll(uint32_t limit)
{
	return (uint32_t)jrand48(seed) * (uint64_t)limit >> 32;
}

uint8_t *random_bytes(size_t size)
{
	uint8_t *bytes = malloc(size);

	for (size_t i = 0; i < size; i++)
		bytes[i] = roll(256);

	return bytes;
}

void log_mark(void)
{
	if (log_fd < 0)
		log_fd = open("/dev/kmsg", O_RDONLY | O_NONBLOCK);
	if (lseek(log_fd, 0, SEEK_END) < 0)
		err(1, "/dev/kmsg");
	log_text = strdup("");
}

static void log_read(void)
{
	char record[8192], *text, *old;
	ssize_t size;

	while ((size = read(log_fd, record, sizeof(record) - 1)) > 0) {
		record[size] = 0;
		text = strchr(record, ';') + 1;
		old = log_text;
		log_text = str("%s# log: %.*s\n", old, (int)strcspn(text, "\n"), text);
		free(old);
	}
}

unsigned int log_count(const char *text)
{
	unsigned int count = 0;

	log_read();
	for (const char *at = log_text; (at = strstr(at, text)); at = strchr(at, '\n') + 1)
		count++;

	return count;
}

void log_print(void)
{
	log_read();
	fputs(log_text, stdout);
}
