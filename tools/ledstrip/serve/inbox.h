/* SPDX-License-Identifier: GPL-2.0-only */
/* Several UDP sockets that are read as one, in the order in which their datagrams came. */
#ifndef LEDSTRIP_INBOX_H
#define LEDSTRIP_INBOX_H

#include <sys/epoll.h>

#include "network.h"

/* A socket that has datagrams, and when the first of them came. */
struct inbox_head {
	int fd;
	int64_t arrival_ns;
};

struct inbox {
	int fd;				/* The main socket, which also sends any replies. */
	int epoll_fd;			/* It is readable when any of the sockets is. */
	size_t count;			/* The number of sockets. */
	struct epoll_event *events;	/* Room for all of them. */
	struct inbox_head *heads;	/* Likewise. */
	size_t head_count;
	int64_t horizon_ns;		/* Only @heads can have datagrams from before this. */
};

void inbox_open(struct inbox *inbox, int fd);
void inbox_add(struct inbox *inbox, int fd);
void inbox_remove(struct inbox *inbox, int fd);
int inbox_next(struct inbox *inbox);
void inbox_close(struct inbox *inbox);

#endif
