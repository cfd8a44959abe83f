// SPDX-License-Identifier: GPL-2.0-only
/* Where a server puts frames: a strip or a file. */
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "event.h"
#include "failure.h"
#include "frames.h"
#include "output.h"

/* How long a pipe's reader has to take the last frame. */
#define CLOSE_TIMEOUT_NS (2 * NS_PER_S)

/* The open itself blocks, since a FIFO may have no reader yet. */
static int open_file(const struct output *output, const char *path)
{
	int fd = STDOUT_FILENO;

	if (strcmp(path, "-"))
		fd = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
	if (fd < 0)
		fail("cannot open %s: %m", output->name);
	else
		fcntl(fd, F_SETFL, fcntl(fd, F_GETFL) | O_NONBLOCK);
	return fd;
}

/*
 * With a @path, frames go to that file, or to standard output for "-", and @strip
 * gives only their size. Close the output only if this succeeds.
 */
bool output_open(struct output *output, const struct strip *strip, const char *path)
{
	bool standard = path && !strcmp(path, "-");

	*output = (struct output){
		.strip = path ? NULL : strip,
		.name = standard ? "standard output" : path ?: strip->name,
		.fd = -1,
	};
	if (picture_init(&output->newest, strip->pixels, strip->format) &&
	    picture_init(&output->started, strip->pixels, strip->format))
		output->fd = !path ? strip_open(strip, O_NONBLOCK) : open_file(output, path);

	if (output->fd < 0) {
		picture_free(&output->newest);
		picture_free(&output->started);
	}
	return output->fd >= 0;
}

/* Writes what fits of the last *@left bytes, and lowers that by as much. */
static bool write_end(struct output *output, const struct picture *picture, size_t *left)
{
	ssize_t length = write(output->fd, picture->bytes + picture_size(picture) - *left, *left);

	if (length < 0 && errno == EAGAIN)
		return true;
	if (length < 0 && output->strip)
		return strip_fail(output->strip);
	if (length < 0)
		return fail("cannot write to %s: %m", output->name);
	*left -= length;
	output->written += !*left;
	return true;
}

static bool output_is_behind(const struct output *output)
{
	return output->waiting || output->started_left;
}

/* Starts to write @picture. If there is no room for any of it, it is left waiting. */
static bool output_start(struct output *output, const struct picture *picture)
{
	size_t size = picture_size(picture), left = size;

	/* Merging lets all of a strip's zones change in one transfer. */
	if (output->strip && strip_is_zone(output->strip)) {
		output->written++;
		return strip_merge(output->strip, output->fd, picture);
	}

	if (output->strip && picture->brightness) {
		output->waiting = !strip_send(output->strip, output->fd, picture);
		output->written += !output->waiting;
		return !output->waiting || errno == EAGAIN;
	}

	if (picture->brightness) {
		picture_flatten(&output->started, picture);
		picture = &output->started;
	}
	if (!write_end(output, picture, &left))
		return false;

	output->waiting = left == size;
	if (left && !output->waiting) {
		memmove(output->started.bytes, picture->bytes, size);
		output->started_left = left;
	}
	return true;
}

static bool output_resume(struct output *output)
{
	if (output->started_left && !write_end(output, &output->started, &output->started_left))
		return false;
	return output->started_left || !output->waiting || output_start(output, &output->newest);
}

/* What to wait for. A strip is watched even when idle, to notice that it has gone. */
struct pollfd output_poll(const struct output *output)
{
	if (output_is_behind(output))
		return (struct pollfd){ output->fd, POLLOUT, 0 };
	return (struct pollfd){ output->strip ? output->fd : -1, 0, 0 };
}

/* This and the next fail if the strip has gone or the file cannot be written, but not the bus. */
bool output_handle(struct output *output, short events)
{
	if (output->strip && events & POLLHUP) {
		errno = ENODEV;
		return strip_fail(output->strip);
	}
	return !events || output_resume(output);
}

bool output_show(struct output *output, const struct picture *picture)
{
	if (output_is_behind(output)) {
		output->skipped += output->waiting;
		output->waiting = true;
	} else if (!output_start(output, picture)) {
		return false;
	}

	return !output->waiting || picture_copy(&output->newest, picture);
}

static bool output_drain(struct output *output, int64_t deadline_ns)
{
	while (output_is_behind(output)) {
		struct pollfd writable = output_poll(output);

		if (now_ns() >= deadline_ns)
			return fail("%s did not take the last frame", output->name);
		if (!poll_until(&writable, 1, deadline_ns) || !output_resume(output))
			return false;
	}
	return true;
}

/* Returns once a strip has latched the newest frame. The driver retries one that fails. */
void output_sync(struct output *output)
{
	if (output->strip && (!output_drain(output, NEVER) || fsync(output->fd)))
		warn("%s did not show a frame", output->name);
}

/* Fails if the last frame did not arrive. */
bool output_close(struct output *output)
{
	bool good = output_drain(output, output->strip ? NEVER : now_ns() + CLOSE_TIMEOUT_NS);

	if (output->strip)
		good &= strip_close(output->strip, output->fd);
	else if (fcntl(output->fd, F_SETFL, fcntl(output->fd, F_GETFL) & ~O_NONBLOCK) ||
		 (output->fd != STDOUT_FILENO && close(output->fd)))
		good = fail("cannot write to %s: %m", output->name);
	picture_free(&output->newest);
	picture_free(&output->started);
	return good;
}
