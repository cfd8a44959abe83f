// SPDX-License-Identifier: GPL-2.0-only
/* Time, and waiting for a deadline. */
#include <errno.h>
#include <time.h>

#include "event.h"
#include "failure.h"

int64_t now_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * NS_PER_S + now.tv_nsec;
}

bool poll_until(struct pollfd *fds, size_t count, int64_t deadline_ns)
{
	int ready;

	do {
		int64_t left_ns = deadline_ns - now_ns();
		struct timespec timeout = {};

		if (left_ns > 0) {
			timeout.tv_sec = left_ns / NS_PER_S;
			timeout.tv_nsec = left_ns % NS_PER_S;
		}
		ready = ppoll(fds, count, deadline_ns == NEVER ? NULL : &timeout, NULL);
	} while (ready < 0 && errno == EINTR);

	return ready >= 0 || fail("cannot wait for events: %m");
}

/* Keeps to the rate without drifting, and does not rush to make up for a stall. */
int64_t next_frame_ns(int64_t last_ns, double fps)
{
	int64_t period_ns = NS_PER_S / fps;
	int64_t now = now_ns();

	return now - last_ns > 2 * period_ns ? now : last_ns + period_ns;
}
