/* SPDX-License-Identifier: GPL-2.0-only */
/* Waiting in a way that Ctrl-C can end. */
#ifndef LEDSTRIP_WAIT_H
#define LEDSTRIP_WAIT_H

#include "lib/event.h"
#include "lib/source.h"

int catch_signals(int extra);
int caught_signal(void);
void limit_stopping_time(void);
bool wait_until(struct pollfd *wanted, int64_t deadline_ns);
bool wait_for(int fd, short events);
bool sleep_until(int64_t deadline_ns);
bool source_wait(struct source *source, int fd, short events, int64_t deadline_ns);

#endif
