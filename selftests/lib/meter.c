// SPDX-License-Identifier: GPL-2.0-only
#include <err.h>
#include <math.h>
#include <stdlib.h>

#include "meter.h"

#define MAX_STRIPS	32

/* From @ns on, one strip holds @ua more than before. */
struct change {
	uint64_t ns;
	long ua;
};

static struct rig *rigs[MAX_STRIPS];
static long held_ua[MAX_STRIPS];
static unsigned int rig_count;

/* All changes are kept, because a long transfer is reported after later, shorter ones. */
static struct change *changes;
static size_t change_count, change_room;
static uint64_t judged_ns;

long draw_ua(const struct rig *rig)
{
	double ua = 1000.0 * rig->model->fitted;

	for (unsigned int p = 0; p < rig->model->fitted; p++)
		for (unsigned int c = 0; c < rig->channels; c++)
			ua += 20000 * model_light(rig->model, p, c);

	return lround(ua);
}

static void hold(long *held, uint64_t ns, long ua)
{
	size_t at = change_count;

	if (ua == *held)
		return;

	if (change_count++ == change_room) {
		change_room = 2 * change_count;
		changes = realloc(changes, change_room * sizeof(*changes));
		if (!changes)
			err(1, "metering");
	}
	for (; at && changes[at - 1].ns > ns; at--)
		changes[at] = changes[at - 1];
	changes[at] = (struct change){ ns, ua - *held };
	*held = ua;
}

static void observe(struct rig *rig)
{
	const struct sim_record *record = &rig->capture.record;
	long *held = rig->observer, ua = draw_ua(rig);

	hold(held, record->start_ns, ua > *held ? ua : *held);
	if (!record->status)
		hold(held, record->end_ns, ua);
}

void meter_attach(struct rig *rig)
{
	if (rig_count == MAX_STRIPS)
		errx(1, "too many strips to meter");

	rig->observe = observe;
	rig->observer = &held_ua[rig_count];
	rigs[rig_count++] = rig;
	hold(rig->observer, 0, draw_ua(rig));
}

long meter_held_ua(const struct rig *rig)
{
	return *(long *)rig->observer;
}

void meter_power_lost(struct rig *rig, uint64_t ns)
{
	hold(rig->observer, ns, 1000 * rig->model->fitted);
}

long meter_peak_until(uint64_t ns)
{
	long sum = 0, peak = 0;
	size_t i;

	for (i = 0; i < rig_count; i++)
		rig_drain(rigs[i]);

	for (i = 0; i < change_count && changes[i].ns <= ns; i++) {
		if (changes[i].ns > judged_ns && sum > peak)
			peak = sum;
		sum += changes[i].ua;
	}
	judged_ns = ns;

	return sum > peak ? sum : peak;
}
