// SPDX-License-Identifier: GPL-2.0-only
/*
 * fsync DEVICE...
 *
 * Leaves a process for each device on CPU 1, which calls fsync for ever. They
 * are real-time tasks that take turns, so PREEMPT_RT preempts them anywhere,
 * inside the driver's spinlocks too.
 */

#include <err.h>
#include <fcntl.h>
#include <sched.h>
#include <unistd.h>

static void sync_for_ever(const char *path)
{
	int device = open(path, O_RDONLY);
	cpu_set_t cpus;

	CPU_ZERO(&cpus);
	CPU_SET(1, &cpus);
	if (device < 0 || sched_setaffinity(0, sizeof(cpus), &cpus))
		err(1, "%s", path);

	while (!fsync(device))
		;
	err(1, "%s", path);
}

int main(int argc, char **argv)
{
	struct sched_param lowest = { .sched_priority = 1 };

	if (sched_setscheduler(0, SCHED_RR, &lowest))
		err(1, "SCHED_RR");

	for (int i = 1; i < argc; i++)
		if (!fork())
			sync_for_ever(argv[i]);

	return 0;
}
