/* SPDX-License-Identifier: GPL-2.0-only */
/* Time, and waiting for a deadline. */
#ifndef LEDSTRIP_EVENT_H
#define LEDSTRIP_EVENT_H

#include <poll.h>

#include "util.h"

#define NS_PER_MS	1000000LL
#define NS_PER_S	1000000000LL
#define NEVER		INT64_MAX

int64_t now_ns(void);
bool poll_until(struct pollfd *fds, size_t count, int64_t deadline_ns);
int64_t next_frame_ns(int64_t last_ns, double fps);

#endif
