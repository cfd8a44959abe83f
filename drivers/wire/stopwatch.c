// SPDX-License-Identifier: GPL-2.0-only
/*
 * Measures the SPI clock by timing transfers of two lengths. The difference
 * leaves out the cost of starting and ending a transfer. Noise can only add
 * time, so the shortest time of each length is used, once two more are close to it.
 */

#include <linux/kthread.h>
#include <linux/sched.h>

#include "../compat.h"
#include "stopwatch.h"

#define LEDSTRIP_MIN_ROUNDS	5
#define LEDSTRIP_MAX_ROUNDS	64
#define LEDSTRIP_MAX_FAILURES	3

/* Three times of each length must agree to within 1/128 of the difference between the lengths. */
#define LEDSTRIP_AGREEING	3
#define LEDSTRIP_AGREE_DIVISOR	128

/* If starting and ending a transfer seems to cost more than this, every wake-up was late. */
#define LEDSTRIP_MAX_COST_NS	(2 * NSEC_PER_MSEC)

/* The shortest times of one length, in rising order. */
struct ledstrip_times {
	s64 ns[LEDSTRIP_AGREEING];
};

struct ledstrip_run {
	struct ledstrip_stopwatch *watch;
	struct completion done;
	int error;
};

static int ledstrip_stopwatch_sample(struct ledstrip_stopwatch *watch, u32 length,
				     struct ledstrip_times *times)
{
	struct ptp_system_timestamp stamps = {};
	struct spi_transfer transfer = {
		.tx_buf = watch->bytes,
		.len = length,
		.speed_hz = watch->ask_hz,
		.ptp_sts = watch->device->controller->ptp_sts_supported ? NULL : &stamps,
	};
	ktime_t start = ktime_get();
	unsigned int i;
	s64 ns;
	int ret;

	ret = spi_sync_transfer(watch->device, &transfer, 1);
	if (ret)
		return ret;

	/* The core's stamps leave out any wait for the bus, but not every controller has them. */
	ns = ledstrip_stamped_ns(&stamps);
	if (ns <= 0)
		ns = max_t(s64, ktime_sub(ktime_get(), start), 1);

	for (i = 0; i < LEDSTRIP_AGREEING; i++)
		if (ns < times->ns[i])
			swap(ns, times->ns[i]);

	return 0;
}

static s64 ledstrip_stopwatch_spread(const struct ledstrip_times *times)
{
	return times->ns[LEDSTRIP_AGREEING - 1] - times->ns[0];
}

static u32 ledstrip_stopwatch_hz(u32 bytes, s64 ns)
{
	return ns > 0 ? min_t(u64, div64_u64(8ULL * NSEC_PER_SEC * bytes, ns), U32_MAX) : 0;
}

static int ledstrip_stopwatch_rounds(struct ledstrip_stopwatch *watch)
{
	struct ledstrip_times quarter = { { [0 ... LEDSTRIP_AGREEING - 1] = S64_MAX } };
	struct ledstrip_times whole = quarter;
	unsigned int round, failures = 0;

	for (round = 1; round <= LEDSTRIP_MAX_ROUNDS && !watch->settled; round++) {
		s64 difference, spread, cost;
		int ret;

		ret = ledstrip_stopwatch_sample(watch, watch->length / 4, &quarter) ?:
		      ledstrip_stopwatch_sample(watch, watch->length, &whole);

		/* A stalled system can make a good transfer time out, but not three in a row. */
		failures = ret ? failures + 1 : 0;
		if (failures == LEDSTRIP_MAX_FAILURES)
			return ret;
		if (ret)
			continue;

		difference = whole.ns[0] - quarter.ns[0];
		spread = max(ledstrip_stopwatch_spread(&quarter),
			     ledstrip_stopwatch_spread(&whole));
		cost = quarter.ns[0] - div_s64(difference, 3);

		watch->hz = ledstrip_stopwatch_hz(watch->length / 4 * 3, difference);
		watch->least_hz = ledstrip_stopwatch_hz(watch->length, whole.ns[0]);
		watch->linear = abs(cost) < LEDSTRIP_MAX_COST_NS;
		watch->settled = round >= LEDSTRIP_MIN_ROUNDS && watch->linear &&
				 spread < div_s64(difference, LEDSTRIP_AGREE_DIVISOR);
	}

	return 0;
}

/* On an idle bus a transfer runs in the caller's thread. A real-time one is woken at once. */
static int ledstrip_stopwatch_thread(void *data)
{
	struct ledstrip_run *run = data;

	sched_set_fifo_low(current);
	run->error = ledstrip_stopwatch_rounds(run->watch);
	kthread_complete_and_exit(&run->done, 0);
}

/* Fills in the results of @watch. Returns 0, or the error of a transfer. */
int ledstrip_stopwatch_run(struct ledstrip_stopwatch *watch)
{
	struct ledstrip_run run = { watch, COMPLETION_INITIALIZER_ONSTACK(run.done) };
	struct task_struct *thread;

	thread = kthread_run(ledstrip_stopwatch_thread, &run, "ledstrip-rate");
	if (IS_ERR(thread))
		return PTR_ERR(thread);
	wait_for_completion(&run.done);

	return run.error;
}
