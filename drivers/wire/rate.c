// SPDX-License-Identifier: GPL-2.0-only
/*
 * Learning the rate that a controller delivers for a request.
 *
 * Every transfer here holds only idle bytes, so the strip cannot flash. To a
 * one-wire chip they are a long reset: even where MOSI rests at the other
 * level, it sees one bit between resets and never a pixel. To a clocked chip
 * they are a start frame, or black.
 */

#include <linux/delay.h>
#include <linux/log2.h>
#include <linux/sizes.h>
#include <linux/slab.h>
#include <linux/units.h>

#include "encode.h"
#include "rate.h"
#include "report.h"
#include "stopwatch.h"

#define LEDSTRIP_MAX_SEARCHES		4
#define LEDSTRIP_MEASURE_TRIES		3
#define LEDSTRIP_MEASURE_RETRY_MS	10

/* A clocked chip needs no reset, so any transfer will do to ask for the rate. */
#define LEDSTRIP_CLOCKED_TRIAL_BYTES	4

/* A timed transfer is meant to last this long, within these sizes. */
#define LEDSTRIP_TIMED_MS		20
#define LEDSTRIP_TIMED_MIN_BYTES	SZ_1K
#define LEDSTRIP_TIMED_MAX_BYTES	SZ_16K

/* Gaps between bytes can make a clock seem as slow as this share of its rate. */
#define LEDSTRIP_GAPS_PERCENT		75

static bool ledstrip_rates_alike(u32 a, u32 b)
{
	return max(a, b) - min(a, b) <= a / 200;
}

static u8 *ledstrip_rates_dark(const struct ledstrip_rates *rates, size_t length)
{
	u8 *bytes = kmalloc(length, GFP_KERNEL);

	return bytes ? memset(bytes, rates->idle, length) : NULL;
}

/* Sends one transfer at @ask_hz, and stores the rate that the controller reports, or 0. */
static int ledstrip_rates_request(const struct ledstrip_rates *rates, u32 ask_hz, u32 *hz)
{
	u32 length = max_t(u32, 2 * ledstrip_bytes_lasting(rates->reset_us, ask_hz),
			   LEDSTRIP_DMA_MIN_BYTES);
	unsigned int tries = LEDSTRIP_MEASURE_TRIES;
	u8 *dark;
	int ret;

	if (rates->clocked)
		length = LEDSTRIP_CLOCKED_TRIAL_BYTES;
	length = min_t(size_t, length, rates->max_bytes);
	dark = ledstrip_rates_dark(rates, length);
	if (!dark)
		return -ENOMEM;

	for (;;) {
		struct spi_transfer transfer = {
			.tx_buf = dark,
			.len = length,
			.speed_hz = ask_hz,
		};

		ret = spi_sync_transfer(rates->device, &transfer, 1);
		*hz = transfer.effective_speed_hz;
		if (!*hz && transfer.speed_hz != ask_hz)
			*hz = transfer.speed_hz;
		if (!ret || !--tries)
			break;
		fsleep(LEDSTRIP_MEASURE_RETRY_MS * USEC_PER_MSEC);
	}
	kfree(dark);

	return ret;
}

/* Returns the rate that the stopwatch found, or 0 if it is safer to assume the request. */
static u32 ledstrip_rates_timed(struct ledstrip_rates *rates,
				const struct ledstrip_stopwatch *watch)
{
	u32 hz = DIV_ROUND_CLOSEST_ULL((u64)watch->hz, HZ_PER_KHZ) * HZ_PER_KHZ;
	u32 ask_hz = watch->ask_hz, percent = ask_hz / 100;
	bool slow = hz < (100 - LEDSTRIP_UNREPORTED_PERCENT) * percent;
	bool very_slow = hz < LEDSTRIP_GAPS_PERCENT * percent;

	/* If the times did not agree, trust them only when noise cannot explain the result. */
	if (!watch->settled && !rates->far_off && !(very_slow && watch->linear) &&
	    watch->least_hz <= ask_hz + percent)
		return 0;

	if (slow && !very_slow && !rates->far_off &&
	    !ledstrip_quirk_uses_dma(rates->quirk, rates->device, watch->length)) {
		rates->gaps = true;
		return 0;
	}

	rates->timed = true;
	rates->far_off |= slow || hz > ask_hz + percent;

	return ledstrip_rates_alike(ask_hz, hz) ? ask_hz : hz;
}

static int ledstrip_rates_time(struct ledstrip_rates *rates, u32 ask_hz, u32 *hz)
{
	u32 wanted = ledstrip_bytes_lasting(LEDSTRIP_TIMED_MS * USEC_PER_MSEC, ask_hz);
	size_t most = min_t(size_t, rates->max_bytes, LEDSTRIP_TIMED_MAX_BYTES);
	struct ledstrip_stopwatch watch = { rates->device, ask_hz };
	int ret;

	/* A power of two is also a whole number of any controller's packets. */
	watch.length = min(roundup_pow_of_two(wanted), rounddown_pow_of_two(most));
	if (watch.length < LEDSTRIP_TIMED_MIN_BYTES || rates->gaps)
		return 0;

	/* At a clocked chip's high rates, the time without DMA would be the CPU's. */
	if (rates->clocked && !ledstrip_quirk_uses_dma(rates->quirk, rates->device, watch.length))
		return 0;

	/* Some controllers ignore a transfer's rate, and take it only from spi_setup(). */
	rates->device->max_speed_hz = ask_hz;
	ret = spi_setup(rates->device);
	if (ret)
		return ret;

	watch.bytes = ledstrip_rates_dark(rates, watch.length);
	if (!watch.bytes)
		return -ENOMEM;
	ret = ledstrip_stopwatch_run(&watch);
	kfree(watch.bytes);
	if (!ret)
		*hz = ledstrip_rates_timed(rates, &watch);

	return ret;
}

/* A request is known if it was made before, or lies between two that gave the same rate. */
static bool ledstrip_rates_recall(const struct ledstrip_rates *rates, u32 ask_hz, u32 *hz)
{
	const struct ledstrip_trial *below, *above, *end = rates->trials + rates->count;

	for (below = rates->trials; below != end; below++) {
		for (above = rates->trials; above != end; above++) {
			if (below->ask_hz > ask_hz || above->ask_hz < ask_hz)
				continue;
			if (below == above ||
			    (below->hz && ledstrip_rates_alike(below->hz, above->hz))) {
				*hz = below->hz;
				return true;
			}
		}
	}

	return false;
}

/* Tries @ask_hz on the wire. Stores the rate that it gave in @hz, or 0 if that is unknown. */
int ledstrip_rates_measure(struct ledstrip_rates *rates, u32 ask_hz, u32 *hz)
{
	int ret = ledstrip_rates_request(rates, ask_hz, hz);

	if (!ret && !*hz && rates->quirk->rate)
		*hz = rates->quirk->rate(rates->device->controller, ask_hz);
	else if (!ret && !*hz)
		ret = ledstrip_rates_time(rates, ask_hz, hz);

	/* To the search, -ERANGE means that it should go on. */
	if (ret)
		return ret == -ERANGE ? -EIO : ret;

	rates->last_ask_hz = ask_hz;
	if (rates->count < LEDSTRIP_RATE_TRIALS)
		rates->trials[rates->count++] = (struct ledstrip_trial){ ask_hz, *hz };

	return 0;
}

static int ledstrip_rates_recall_or_measure(void *rates, u32 ask_hz, u32 *hz)
{
	if (ledstrip_rates_recall(rates, ask_hz, hz))
		return 0;

	return ledstrip_rates_measure(rates, ask_hz, hz);
}

/* Tries @clock's request again, unless it was the last. Returns 1 if its rate has changed. */
static int ledstrip_rates_confirm(struct ledstrip_rates *rates, const struct ledstrip_clock *clock)
{
	u32 hz, allowed_hz = 1;
	int ret;

	if (!clock->reported || clock->ask_hz == rates->last_ask_hz)
		return 0;

	/* If the rate has changed, the earlier trials are all out of date. */
	rates->count = 0;
	ret = ledstrip_rates_measure(rates, clock->ask_hz, &hz);
	if (ret || !hz)
		return ret;

	if (rates->timed)
		allowed_hz = clock->hz / 100 * LEDSTRIP_TIMED_ERROR_PERCENT;

	return max(hz, clock->hz) - min(hz, clock->hz) > allowed_hz;
}

/*
 * Runs ledstrip_timing_search() on the controller. A trial can change what an
 * earlier request gives: spi-sun6i raises its input clock for a high rate, and
 * never lowers it. So the search is repeated until its result is confirmed.
 */
int ledstrip_rates_search(struct ledstrip_rates *rates, const struct ledstrip_pulses *pulses,
			  struct ledstrip_range limits_hz, struct ledstrip_clock *clock)
{
	unsigned int i;
	int ret;

	for (i = 0; i < LEDSTRIP_MAX_SEARCHES; i++) {
		ret = ledstrip_timing_search(pulses, limits_hz, ledstrip_rates_recall_or_measure,
					     rates, clock) ?:
		      ledstrip_rates_confirm(rates, clock);
		if (ret <= 0)
			return ret;
	}

	ledstrip_warn(&rates->device->dev,
		      "the controller's rate keeps changing, so the pulses may be out of spec\n");

	return 0;
}

/* Writes the distinct rates found, in rising order, or nothing if there are none. */
void ledstrip_rates_list(const struct ledstrip_rates *rates, char *text, size_t size)
{
	size_t used = 0;
	u32 last = 0;

	for (*text = 0;;) {
		u32 next = U32_MAX;
		unsigned int i;

		for (i = 0; i < rates->count; i++)
			if (rates->trials[i].hz > last &&
			    !ledstrip_rates_alike(last, rates->trials[i].hz))
				next = min(next, rates->trials[i].hz);
		if (next == U32_MAX)
			return;

		used += scnprintf(text + used, size - used, "%s%u", used ? ", " : "", next);
		last = next;
	}
}
