// SPDX-License-Identifier: GPL-2.0-only
/*
 * A source is a program that is lighting some pixels, and only one lights each.
 * Sources agree through byte-range locks on the strip's device. So anyone who may
 * light a strip may take it over, and a program that dies leaves nothing behind.
 * Documentation/interface.md describes the locks, which Python's source.py shares.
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
#define ASKED(handover)	((off_t)(handover) << 24)
#define JOINED(row)	((off_t)(3 + (row)) << 24)
#define JOINED_ROWS	16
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

/* Returns another program's lock on any of these bytes. Its type is F_UNLCK if there is none. */
static struct flock find_lock(int fd, off_t start, off_t length)
{
	struct flock lock = { .l_type = F_WRLCK, .l_start = start, .l_len = length };

	if (fcntl(fd, F_OFD_GETLK, &lock))
		lock.l_type = F_UNLCK;
	return lock;
}

static bool is_locked(int fd, off_t start, off_t length)
{
	return find_lock(fd, start, length).l_type != F_UNLCK;
}

/* How many bytes a source locks while it runs. */
static off_t running_length(const struct strip *strip)
{
	return strip_is_zone(strip) ? strip->pixels : TO_THE_END;
}

/* Whether a program runs beside a source on these pixels. A whole strip's lock covers the rows. */
static bool is_joined(int fd, const struct strip *strip)
{
	if (!strip_is_zone(strip) || !is_locked(fd, JOINED(0), TO_THE_END))
		return false;

	for (int row = 0; row < JOINED_ROWS; row++)
		if (is_locked(fd, JOINED(row) + strip->first, strip->pixels))
			return true;
	return false;
}

static bool await_joined(int fd, const struct strip *strip, int64_t deadline_ns)
{
	while (is_joined(fd, strip)) {
		if (now_ns() >= deadline_ns)
			return false;
		poll_until(NULL, 0, now_ns() + STEP_NS);
	}
	return true;
}

static bool ask(int fd, const struct strip *strip, enum handover handover, int64_t deadline_ns)
{
	if (!strip_is_zone(strip))
		return lock_until(fd, handover, 1, deadline_ns);

	/* Only a source on the whole strip holds these bytes. It has other pixels to put back. */
	return set_lock(fd, F_WRLCK, ASKED(handover) + strip->first, strip->pixels) ||
	       lock_until(fd, HANDOVER_RESTORE, 1, deadline_ns);
}

static bool take(int fd, const struct strip *strip, enum handover handover, int64_t deadline_ns)
{
	bool taken = lock_until(fd, TURN, 1, deadline_ns) &&
		     ask(fd, strip, handover, deadline_ns) &&
		     await_joined(fd, strip, deadline_ns) &&
		     lock_until(fd, RUNNING + strip->first, running_length(strip), deadline_ns);

	if (strip_is_zone(strip))
		set_lock(fd, F_UNLCK, ASKED(handover) + strip->first, strip->pixels);
	set_lock(fd, F_UNLCK, TURN, RUNNING);
	return taken;
}

/* Returns a zone's request for some of the pixels of @strip. Its length is 0 if there is none. */
static struct flock find_request(int fd, const struct strip *strip, enum handover handover)
{
	struct flock lock = find_lock(fd, ASKED(handover) + strip->first, strip->pixels);

	/* A source on the whole strip holds these bytes too, but its lock has no length. */
	if (lock.l_type == F_UNLCK)
		lock.l_len = 0;
	lock.l_start -= ASKED(handover);
	return lock;
}

/* A source that loses only some of its pixels restores all, so that the others do not freeze. */
static enum handover asked(int fd, const struct strip *strip)
{
	struct flock leave = find_request(fd, strip, HANDOVER_LEAVE);
	off_t first = strip->first, end = first + strip->pixels;

	if (is_locked(fd, HANDOVER_LEAVE, 1) ||
	    (leave.l_len && leave.l_start <= first && leave.l_start + leave.l_len >= end))
		return HANDOVER_LEAVE;
	if (is_locked(fd, HANDOVER_RESTORE, 1) || leave.l_len ||
	    find_request(fd, strip, HANDOVER_RESTORE).l_len)
		return HANDOVER_RESTORE;
	return HANDOVER_NONE;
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
		if (!take(source->fds[i], &source->strips[i], handover, deadline_ns))
			stuck = source->strips[i].name;

	if (stuck && !source->retry_ns)
		warnx("another program is lighting %s and does not answer; is it suspended?",
		      stuck);
	source->retry_ns = stuck ? now_ns() + TIMEOUT_NS : 0;
	source->running = true;
	source->ended = HANDOVER_NONE;
}

/* Locks the pixels' own bytes, or else those in the first row that has them free. */
static bool join(int fd, const struct strip *strip)
{
	bool locked = set_lock(fd, F_WRLCK, RUNNING + strip->first, strip->pixels);

	for (int row = 0; row < JOINED_ROWS && !locked; row++)
		locked = set_lock(fd, F_WRLCK, JOINED(row) + strip->first, strip->pixels);
	return locked;
}

/* Runs beside the running source without ending it. A new source ends both. */
void source_join(struct source *source)
{
	source->needs_lock = false;
	for (size_t i = 0; i < source->count; i++)
		source->needs_lock |= !join(source->fds[i], &source->strips[i]);
	source->running = true;
	source->ended = HANDOVER_NONE;
}

/* Call once the last frame has latched: the next source starts to write at once. */
void source_end(struct source *source)
{
	for (size_t i = 0; i < source->count; i++)
		set_lock(source->fds[i], F_UNLCK, RUNNING, TO_THE_END);
	source->running = false;
	source->needs_lock = false;
}

/* Ends the running source without becoming one. It is cheap enough for every frame. */
void source_displace(struct source *source, enum handover handover)
{
	bool busy = false;

	for (size_t i = 0; i < source->count && !busy; i++)
		busy = is_locked(source->fds[i], RUNNING + source->strips[i].first,
				 running_length(&source->strips[i])) ||
		       is_joined(source->fds[i], &source->strips[i]);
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
	for (size_t i = 0; i < source->count && source->running && !source->ended; i++)
		source->ended = asked(source->fds[i], &source->strips[i]);

	/* A source on the whole strip leaves no byte free for one that joins, until it ends. */
	if (source->needs_lock && !source->ended)
		source_join(source);
	return source->ended;
}

/* Tells whether two sources have a pixel in common. One program cannot wait for itself. */
bool source_overlaps(const struct source *source, const struct source *other)
{
	for (const struct strip *a = source->strips; a < source->strips + source->count; a++)
		for (const struct strip *b = other->strips; b < other->strips + other->count; b++)
			if (!strcmp(strip_label(a), strip_label(b)) &&
			    a->first < b->first + b->pixels && b->first < a->first + a->pixels)
				return true;
	return false;
}
