// SPDX-License-Identifier: GPL-2.0-only
/*
 * A source is a program that is lighting a strip, and only one runs at a time.
 * Sources agree through byte-range locks on the strip's device. So anyone who may
 * light a strip may take it over, and a program that dies leaves nothing behind.
 *
 * The running source locks the bytes from RUNNING on. A new source locks the byte
 * TURN, to queue behind other new ones, and then the byte whose number is its enum
 * handover. The running source polls for that lock, and stops. The new source then
 * gets RUNNING and unlocks the rest. The Python package's source.py does the same.
 */
#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

#include "event.h"
#include "failure.h"
#include "frames.h"
#include "source.h"

#define TURN		0
#define RUNNING		16
#define TO_THE_END	0

#define TIMEOUT_NS	(3 * NS_PER_S)
#define STEP_NS		(2 * NS_PER_MS)

static bool set_lock(int fd, short type, off_t start, off_t length)
{
	struct flock lock = { .l_type = type, .l_start = start, .l_len = length };

	return !fcntl(fd, F_OFD_SETLK, &lock);
}

static bool lock_until(int fd, off_t start, off_t length, int64_t deadline_ns)
{
	while (!set_lock(fd, F_WRLCK, start, length)) {
		if ((errno != EAGAIN && errno != EACCES) || now_ns() >= deadline_ns)
			return false;
		poll_until(NULL, 0, now_ns() + STEP_NS);
	}
	return true;
}

static bool is_locked(int fd, off_t start, off_t length)
{
	struct flock lock = { .l_type = F_WRLCK, .l_start = start, .l_len = length };

	return !fcntl(fd, F_OFD_GETLK, &lock) && lock.l_type != F_UNLCK;
}

static bool take(int fd, enum handover handover, int64_t deadline_ns)
{
	bool taken = lock_until(fd, TURN, 1, deadline_ns) &&
		     lock_until(fd, handover, 1, deadline_ns) &&
		     lock_until(fd, RUNNING, TO_THE_END, deadline_ns);

	set_lock(fd, F_UNLCK, TURN, RUNNING);
	return taken;
}

/* The source may be closed even if this fails. */
bool source_open(struct source *source, const struct strip *strip)
{
	size_t count;

	*source = (struct source){};
	if (!strip_writable_members(strip, &source->strips, &count))
		return false;
	source->fds = calloc(count, sizeof(*source->fds));
	if (!source->fds)
		return fail_memory();

	for (; source->count < count; source->count++) {
		source->fds[source->count] = strip_open(&source->strips[source->count], 0);
		if (source->fds[source->count] < 0)
			return false;
	}
	return true;
}

void source_close(struct source *source)
{
	source_end(source);
	for (size_t i = 0; i < source->count; i++)
		close(source->fds[i]);
	free(source->fds);
	free(source->strips);
}

/*
 * Ends the running source and takes its place. One that does not answer, as
 * after Ctrl-Z, is waited for once, and only briefly from then on.
 */
void source_begin(struct source *source, enum handover handover)
{
	int64_t deadline_ns = now_ns() + (source->retry_ns ? 2 * SOURCE_CHECK_NS : TIMEOUT_NS);
	const char *stuck = NULL;

	for (size_t i = 0; i < source->count; i++)
		if (!take(source->fds[i], handover, deadline_ns))
			stuck = source->strips[i].name;

	if (stuck && !source->retry_ns)
		warnx("another program is lighting %s and does not answer; is it suspended?",
		      stuck);
	source->retry_ns = stuck ? now_ns() + TIMEOUT_NS : 0;
	source->running = true;
	source->ended = HANDOVER_NONE;
}

/* Runs beside the running source without ending it. A new source ends both. */
void source_join(struct source *source)
{
	for (size_t i = 0; i < source->count; i++)
		set_lock(source->fds[i], F_WRLCK, RUNNING + getpid(), 1);
	source->running = true;
	source->ended = HANDOVER_NONE;
}

/* Call once the last frame has latched: the next source starts to write at once. */
void source_end(struct source *source)
{
	for (size_t i = 0; i < source->count; i++)
		set_lock(source->fds[i], F_UNLCK, RUNNING, TO_THE_END);
	source->running = false;
}

/* Ends the running source without becoming one. It is cheap enough for every frame. */
void source_displace(struct source *source, enum handover handover)
{
	bool busy = false;

	for (size_t i = 0; i < source->count && !busy; i++)
		busy = is_locked(source->fds[i], RUNNING, TO_THE_END);
	if (!busy)
		source->retry_ns = 0;
	if (!busy || now_ns() < source->retry_ns)
		return;
	source_begin(source, handover);
	source_end(source);
}

/* Returns what a new source has asked of this one, if anything. */
enum handover source_ended(struct source *source)
{
	for (size_t i = 0; i < source->count && source->running && !source->ended; i++) {
		if (is_locked(source->fds[i], HANDOVER_LEAVE, 1))
			source->ended = HANDOVER_LEAVE;
		else if (is_locked(source->fds[i], HANDOVER_RESTORE, 1))
			source->ended = HANDOVER_RESTORE;
	}
	return source->ended;
}
