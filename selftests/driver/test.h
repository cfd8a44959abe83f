/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TEST_H
#define TEST_H

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <poll.h>
#include <pthread.h>
#include <sys/stat.h>
#include <sys/syscall.h>

#include <kselftest_harness.h>

#include "../lib/meter.h"
#include "../lib/rig.h"

/* The harness ends a test after so many of the guest's seconds, and goes on to the next. */
#ifndef TEST_SECONDS
#define TEST_SECONDS		120
#endif
#undef TEST_TIMEOUT_DEFAULT
#define TEST_TIMEOUT_DEFAULT	TEST_SECONDS

#define FOR_EVER	"4294967295"
#define GROUP_DRIVER	"/sys/bus/platform/drivers/leds-strip-group"
#define PAGE	4096
#define RGBW	"color-mapping = <2 1 3 0>;"

/* The errno of a call that should return -1, or 0 if it did not. */
#define ERROR_OF(call)	((call) < 0 ? errno : 0)

/* Whether @condition comes to hold within 20 s. */
#define EVENTUALLY(condition) ({					\
	uint64_t deadline_ = now_ns() + 20000000000ULL;			\
	bool holds_;							\
									\
	while (!(holds_ = (condition)) && now_ns() < deadline_)		\
		sleep_ms(2);						\
	holds_;								\
})

/* A number from the environment, which the guest's command line sets. */
static inline unsigned int setting(const char *name, unsigned int usual)
{
	return getenv(name) ? strtoul(getenv(name), NULL, 0) : usual;
}

/* On the host's clock, a busy host can make the guest late. */
static inline bool on_host_clock(void)
{
	return getenv("LEDSTRIP_REALTIME");
}

/* The kernel's checkers take the CPU for milliseconds, and without DMA that is rightly late. */
static inline bool checkers_stall_the_cpu(void)
{
	return exists("/sys/kernel/debug/kmemleak");
}

#endif
