// SPDX-License-Identifier: GPL-2.0-only
/*
 * A socket that is bound to one address gets no multicast or broadcast, so those
 * need sockets of their own. But a frame is whole only if its universes and its
 * sync packet are read in order, however many of them are waiting. The kernel's
 * time stamps give that order.
 */
#include <time.h>
#include <unistd.h>

#include "cli/must.h"
#include "inbox.h"
#include "lib/event.h"

#define ARRIVAL_UNKNOWN (-1)

static void stamp_datagrams(int fd)
{
	int on = 1;

	setsockopt(fd, SOL_SOCKET, SO_TIMESTAMPNS, &on, sizeof(on));
}

/* The inbox takes over the socket @fd. */
void inbox_open(struct inbox *inbox, int fd)
{
	*inbox = (struct inbox){ .fd = fd, .epoll_fd = epoll_create1(EPOLL_CLOEXEC) };
	inbox_add(inbox, fd);
}

/* The caller keeps the socket, and closes it after inbox_remove(). */
void inbox_add(struct inbox *inbox, int fd)
{
	struct epoll_event event = { .events = EPOLLIN, .data.fd = fd };

	if (inbox->epoll_fd < 0 || epoll_ctl(inbox->epoll_fd, EPOLL_CTL_ADD, fd, &event))
		err(EXIT_FAILURE, "cannot watch a socket");
	network_want_origin(fd);
	inbox->count++;
	inbox->events = resize(inbox->events, inbox->count, sizeof(*inbox->events));
	inbox->heads = resize(inbox->heads, inbox->count, sizeof(*inbox->heads));
	inbox->head_count = 0;

	/* Time stamps slow down all of the machine's networking, so a lone socket has none. */
	if (fd != inbox->fd) {
		stamp_datagrams(inbox->fd);
		stamp_datagrams(fd);
	}
}

/* Does nothing for a socket that was not added. */
void inbox_remove(struct inbox *inbox, int fd)
{
	if (!epoll_ctl(inbox->epoll_fd, EPOLL_CTL_DEL, fd, NULL))
		inbox->count--;
	inbox->head_count = 0;
}

/* Returns when the socket's next datagram came, or NEVER if it has none. */
static int64_t peek(int fd)
{
	union network_control control;
	struct msghdr message = { .msg_control = &control, .msg_controllen = sizeof(control) };
	struct timespec time = {};

	if (recvmsg(fd, &message, MSG_PEEK) < 0)
		return NEVER;
	network_find_control(&message, SOL_SOCKET, SCM_TIMESTAMPNS, &time, sizeof(time));
	return time.tv_sec * NS_PER_S + time.tv_nsec;
}

/* A socket that is empty now can only get newer datagrams than those that are waiting. */
static void inbox_find_heads(struct inbox *inbox)
{
	struct timespec now;
	int ready;

	clock_gettime(CLOCK_REALTIME, &now);
	ready = epoll_wait(inbox->epoll_fd, inbox->events, inbox->count, 0);
	inbox->head_count = 0;
	inbox->horizon_ns = now.tv_sec * NS_PER_S + now.tv_nsec;
	for (int i = 0; i < ready; i++) {
		int fd = inbox->events[i].data.fd;
		struct inbox_head head = { fd, peek(fd) };

		if (head.arrival_ns == NEVER)
			continue;
		inbox->heads[inbox->head_count++] = head;
		inbox->horizon_ns = MAX(inbox->horizon_ns, head.arrival_ns);
	}
}

static struct inbox_head *inbox_oldest(struct inbox *inbox)
{
	struct inbox_head *oldest = NULL;

	for (size_t i = 0; i < inbox->head_count; i++) {
		struct inbox_head *head = &inbox->heads[i];

		if (head->arrival_ns == ARRIVAL_UNKNOWN)
			head->arrival_ns = peek(head->fd);
		if (head->arrival_ns <= (oldest ? oldest->arrival_ns : inbox->horizon_ns))
			oldest = head;
	}
	return oldest;
}

/* Returns the socket that the caller should read one datagram from, or -1 if all are empty. */
int inbox_next(struct inbox *inbox)
{
	struct inbox_head *oldest;

	if (inbox->count == 1)
		return inbox->fd;

	oldest = inbox_oldest(inbox);
	if (!oldest) {
		inbox_find_heads(inbox);
		oldest = inbox_oldest(inbox);
	}
	if (!oldest)
		return -1;
	oldest->arrival_ns = ARRIVAL_UNKNOWN;
	return oldest->fd;
}

void inbox_close(struct inbox *inbox)
{
	close(inbox->epoll_fd);
	close(inbox->fd);
	free(inbox->events);
	free(inbox->heads);
}
