// SPDX-License-Identifier: GPL-2.0-only
/* Choosing an SPI rate and a symbol that make a one-wire chip's pulses. */

#include <linux/errno.h>
#include <linux/kernel.h>
#include <linux/math64.h>
#include <linux/time64.h>

#include "timing.h"

/*
 * Symbols are 4, 8 or 16 bits long and high for at most 7, so every byte ends
 * low and a controller's pause between bytes only stretches a low.
 */
#define LEDSTRIP_SYMBOL_MIN_BITS	4
#define LEDSTRIP_SYMBOL_MAX_BITS	16
#define LEDSTRIP_SYMBOL_MAX_HIGH	7

/* How far a period may grow and keep its low well short of a 9 us latch. */
#define LEDSTRIP_PERIOD_STRETCH_NS	2000

/* A request is scaled only for a clock that misses it by less than this factor. */
#define LEDSTRIP_MAX_SCALE		4

#define LEDSTRIP_ROUND_HZ		100000

/* In order of preference. */
enum ledstrip_fit {
	LEDSTRIP_FIT_RATED,
	LEDSTRIP_FIT_STRETCHED,
	LEDSTRIP_FIT_WIDE,
};

/**
 * struct ledstrip_search - the arguments of ledstrip_timing_search(), and its progress
 * @pulses: what the chip needs
 * @limits_hz: the rates that may be requested
 * @measure: tries one rate
 * @context: for @measure
 * @window: the pulses sought at present
 * @ceiling_hz: the highest delivered rate that is taken
 * @overshot: a rate above that would have fitted
 */
struct ledstrip_search {
	const struct ledstrip_pulses *pulses;
	struct ledstrip_range limits_hz;
	ledstrip_measure_fn measure;
	void *context;
	struct ledstrip_window window;
	u32 ceiling_hz;
	bool overshot;
};

static struct ledstrip_window ledstrip_timing_window(const struct ledstrip_pulses *pulses,
						     enum ledstrip_fit fit)
{
	struct ledstrip_window window = pulses->rated;

	if (fit >= LEDSTRIP_FIT_STRETCHED)
		window.period_ns.max = max(window.period_ns.max,
					   window.period_ns.min + LEDSTRIP_PERIOD_STRETCH_NS);
	if (fit == LEDSTRIP_FIT_WIDE && pulses->wide_t0h_ns.max)
		window.t0h_ns = pulses->wide_t0h_ns;
	if (fit == LEDSTRIP_FIT_WIDE && pulses->wide_t1h_ns.max)
		window.t1h_ns = pulses->wide_t1h_ns;

	return window;
}

/* Narrows @hz to the rates at which @bits last a time within @ns. */
static void ledstrip_timing_narrow(struct ledstrip_range *hz, u8 bits, struct ledstrip_range ns)
{
	u64 bit_ns = (u64)bits * NSEC_PER_SEC;

	hz->min = max_t(u64, hz->min, DIV_ROUND_UP_ULL(bit_ns, ns.max));
	hz->max = min_t(u64, hz->max, div_u64(bit_ns, ns.min));
}

static struct ledstrip_range ledstrip_timing_rates(const struct ledstrip_window *window,
						   struct ledstrip_symbol symbol,
						   struct ledstrip_range hz)
{
	ledstrip_timing_narrow(&hz, symbol.high0, window->t0h_ns);
	ledstrip_timing_narrow(&hz, symbol.high1, window->t1h_ns);
	ledstrip_timing_narrow(&hz, symbol.bits, window->period_ns);

	return hz;
}

/* Steps @symbol, which starts with only its length set, through all of that length. */
static bool ledstrip_timing_next_symbol(struct ledstrip_symbol *symbol)
{
	if (++symbol->high0 >= symbol->high1) {
		symbol->high0 = 1;
		symbol->high1 = max(symbol->high1 + 1, 2);
	}

	return symbol->high1 < symbol->bits && symbol->high1 <= LEDSTRIP_SYMBOL_MAX_HIGH;
}

/* Finds the shortest symbol that fits at @hz. */
static bool ledstrip_timing_fit(const struct ledstrip_window *window, u32 hz,
				struct ledstrip_symbol *best)
{
	struct ledstrip_range any = { 0, U32_MAX };
	u32 best_margin = 0;
	u8 bits;

	for (bits = LEDSTRIP_SYMBOL_MIN_BITS; bits <= LEDSTRIP_SYMBOL_MAX_BITS; bits *= 2) {
		struct ledstrip_symbol symbol = { bits };

		while (ledstrip_timing_next_symbol(&symbol)) {
			struct ledstrip_range rates = ledstrip_timing_rates(window, symbol, any);

			/* A real clock errs on the slow side, so prefer room there. */
			if (hz >= rates.min && hz <= rates.max && hz - rates.min >= best_margin) {
				best_margin = hz - rates.min + 1;
				*best = symbol;
			}
		}
		if (best_margin)
			return true;
	}

	return false;
}

/* The highest range of rates within @limits_hz at which a symbol of @bits fits, or zeros. */
static struct ledstrip_range ledstrip_timing_highest(const struct ledstrip_window *window, u8 bits,
						     struct ledstrip_range limits_hz)
{
	struct ledstrip_symbol symbol = { bits };
	struct ledstrip_range highest = {};

	while (ledstrip_timing_next_symbol(&symbol)) {
		struct ledstrip_range rates = ledstrip_timing_rates(window, symbol, limits_hz);

		if (rates.min <= rates.max && rates.max > highest.max)
			highest = rates;
	}

	return highest;
}

/* This and the functions below return 0 on a fit, -ERANGE on none, or an error from measuring. */
static int ledstrip_timing_ask(struct ledstrip_search *search, u32 wanted_hz,
			       struct ledstrip_clock *clock)
{
	u32 hz;
	int ret;

	/* 200 MHz / 30 makes the shortest period exactly, and is 2/3 Hz above the top rate. */
	clock->ask_hz = min(wanted_hz + search->pulses->shortest, search->limits_hz.max);
	ret = search->measure(search->context, clock->ask_hz, &hz);
	if (ret)
		return ret;

	clock->reported = hz;
	clock->hz = hz && hz != clock->ask_hz ? hz : wanted_hz;
	if (!ledstrip_timing_fit(&search->window, clock->hz, &clock->symbol))
		return -ERANGE;
	if (clock->hz <= search->ceiling_hz)
		return 0;
	search->overshot = true;

	return -ERANGE;
}

/*
 * Most controllers deliver their fastest rate that is not above the request, so
 * asking for the top of each fitting range in turn finds every rate that fits.
 * On a controller that rounds up, asking for the bottom of the range does.
 */
static int ledstrip_timing_descend(struct ledstrip_search *search, u8 bits,
				   struct ledstrip_clock *clock)
{
	struct ledstrip_range left = search->limits_hz;
	int ret = -ERANGE;

	while (ret == -ERANGE) {
		struct ledstrip_range rates = ledstrip_timing_highest(&search->window, bits, left);
		u32 round_hz = rounddown(rates.max, LEDSTRIP_ROUND_HZ);

		if (!rates.max)
			break;

		/* A round rate keeps off the window's edge. */
		if (round_hz >= rates.min && round_hz != rates.max && !search->pulses->shortest)
			ret = ledstrip_timing_ask(search, round_hz, clock);
		if (ret == -ERANGE)
			ret = ledstrip_timing_ask(search, rates.max, clock);
		if (ret != -ERANGE)
			break;

		if (clock->hz < rates.max) {
			left.max = clock->hz;
		} else {
			left.max = rates.min - 1;
			ret = ledstrip_timing_ask(search, rates.min, clock);
		}
	}

	return ret;
}

/* A driver that is wrong about its input clock misses every request by the same factor. */
static int ledstrip_timing_scale(struct ledstrip_search *search, u8 bits,
				 struct ledstrip_clock *clock)
{
	struct ledstrip_range limits_hz = search->limits_hz;
	struct ledstrip_range rates = ledstrip_timing_highest(&search->window, bits, limits_hz);
	u32 hz;
	int ret;

	if (!rates.max)
		return -ERANGE;

	ret = ledstrip_timing_ask(search, rates.max, clock);
	if (ret != -ERANGE || clock->hz < rates.max / LEDSTRIP_MAX_SCALE ||
	    clock->hz / LEDSTRIP_MAX_SCALE > rates.max)
		return ret;

	hz = div_u64((u64)rates.max * (rates.min + (rates.max - rates.min) / 2), clock->hz);

	return ledstrip_timing_ask(search, clamp(hz, limits_hz.min, limits_hz.max), clock);
}

static bool ledstrip_timing_shorter(const struct ledstrip_clock *a, const struct ledstrip_clock *b)
{
	return (u64)a->symbol.bits * b->hz < (u64)b->symbol.bits * a->hz;
}

/* Looks for a fit with symbols of each length. Changes @best only on a fit. */
static int ledstrip_timing_try(struct ledstrip_search *search, struct ledstrip_clock *best)
{
	int result = -ERANGE;
	u8 bits;

	for (bits = LEDSTRIP_SYMBOL_MIN_BITS; bits <= LEDSTRIP_SYMBOL_MAX_BITS; bits *= 2) {
		struct ledstrip_clock clock = {};
		int ret = ledstrip_timing_descend(search, bits, &clock);

		if (ret == -ERANGE)
			ret = ledstrip_timing_scale(search, bits, &clock);
		if (ret == -ERANGE)
			continue;
		if (ret)
			return ret;

		if (result || ledstrip_timing_shorter(&clock, best))
			*best = clock;
		result = 0;
		if (!search->pulses->shortest)
			break;
	}

	return result;
}

static int ledstrip_timing_try_windows(struct ledstrip_search *search, struct ledstrip_clock *clock)
{
	enum ledstrip_fit fit;
	int ret = -ERANGE;

	for (fit = LEDSTRIP_FIT_RATED; fit <= LEDSTRIP_FIT_WIDE && ret == -ERANGE; fit++) {
		search->window = ledstrip_timing_window(search->pulses, fit);
		ret = ledstrip_timing_try(search, clock);
		clock->wide = fit == LEDSTRIP_FIT_WIDE;
	}

	return ret;
}

/* Moves an assumed @clock to where it would still fit if it ran slower. */
static int ledstrip_timing_leave_room(struct ledstrip_search *search, struct ledstrip_clock *clock)
{
	struct ledstrip_window *window = &search->window;
	int ret;

	*window = search->pulses->rated;
	window->t0h_ns.max -= window->t0h_ns.max * LEDSTRIP_UNREPORTED_PERCENT / 100;
	window->t1h_ns.max -= window->t1h_ns.max * LEDSTRIP_UNREPORTED_PERCENT / 100;
	ret = ledstrip_timing_try(search, clock);

	return ret == -ERANGE ? 0 : ret;
}

/**
 * ledstrip_timing_search() - find the best clock that a controller delivers
 * @pulses: what the chip needs
 * @limits_hz: the rates that may be requested
 * @measure: tries one rate, and may be asked for the same again
 * @context: for @measure
 * @clock: the result, which is above @limits_hz only if the controller
 *	overshoots and nothing else fits
 *
 * Return: 0, -ERANGE if nothing fits, or the error from @measure.
 */
int ledstrip_timing_search(const struct ledstrip_pulses *pulses, struct ledstrip_range limits_hz,
			   ledstrip_measure_fn measure, void *context,
			   struct ledstrip_clock *clock)
{
	struct ledstrip_search search = {
		pulses, limits_hz, measure, context, .ceiling_hz = limits_hz.max,
	};
	int ret = ledstrip_timing_try_windows(&search, clock);

	if (ret == -ERANGE && search.overshot) {
		search.ceiling_hz = U32_MAX;
		ret = ledstrip_timing_try_windows(&search, clock);
	}
	if (ret || clock->reported || clock->wide)
		return ret;

	return ledstrip_timing_leave_room(&search, clock);
}

/* Lists, for each symbol length, its broadest range of rates that meet the rated pulses. */
void ledstrip_timing_advise(const struct ledstrip_pulses *pulses, char *text, size_t size)
{
	struct ledstrip_window window = ledstrip_timing_window(pulses, LEDSTRIP_FIT_STRETCHED);
	struct ledstrip_range any = { 0, U32_MAX };
	size_t used = 0;
	u8 bits;

	for (bits = LEDSTRIP_SYMBOL_MIN_BITS; bits <= LEDSTRIP_SYMBOL_MAX_BITS; bits *= 2) {
		struct ledstrip_symbol symbol = { bits };
		struct ledstrip_range best = {};

		while (ledstrip_timing_next_symbol(&symbol)) {
			struct ledstrip_range rates = ledstrip_timing_rates(&window, symbol, any);

			if (rates.min <= rates.max && rates.max - rates.min >= best.max - best.min)
				best = rates;
		}
		if (best.max)
			used += scnprintf(text + used, size - used, "%s%u to %u Hz",
					  used ? " or " : "", best.min, best.max);
	}
	if (!used)
		scnprintf(text, size, "none with this t0h-ns, t1h-ns and bit-period-ns");
}
