// SPDX-License-Identifier: GPL-2.0-only
/* What fill, set and off share: giving pixels one colour, at once or in a fade. */
#include <string.h>

#include "find.h"
#include "lib/effect.h"
#include "lib/event.h"
#include "lib/frames.h"
#include "lib/off.h"
#include "lib/source.h"
#include "lib/white.h"
#include "lib/zone.h"
#include "must.h"
#include "paint.h"
#include "wait.h"

/* One strip, group or zone that is being painted. */
struct target {
	const struct strip *strip;
	struct source source;
	int fd;
	struct picture from;
	struct picture to;
	struct picture now;
};

void paint_options(struct paint *paint, struct args *args, const struct option *options)
{
	int code;

	while ((code = args_option(args, options))) {
		if (code == 'a')
			paint->all = true;
		else
			paint->fade_ns = strcmp(optarg, "0") ? args_time_ns(args) : 0;
	}
}

/* Returns every strip but no group, since a group's members are in the list already. */
size_t paint_every_strip(struct strip **strips)
{
	size_t found = find_all_strips(strips), count = 0;

	for (size_t i = 0; i < found; i++)
		if (!strip_is_group(&(*strips)[i]))
			(*strips)[count++] = (*strips)[i];
	if (!count)
		exit_without_strips();
	return count;
}

/* The pixels from the first chosen one to the last. A source on others is not in the way. */
static struct strip chosen_part(const struct strip *strip, const bool *chosen)
{
	size_t first = 0, end = strip->pixels;

	if (strip_is_group(strip))
		return *strip;
	while (!chosen[first])
		first++;
	while (!chosen[end - 1])
		end--;
	return strip_part(strip, first, end - first);
}

static void target_open(struct target *target, const struct paint *paint, const struct strip *strip)
{
	target->strip = strip;
	target->fd = strip_open(strip, 0);
	must(target->fd >= 0);
	if (paint->chosen) {
		struct strip part = chosen_part(strip, paint->chosen);

		must(source_open(&target->source, &part));
		source_join(&target->source);
	} else {
		must(source_open(&target->source, strip));
		source_begin(&target->source, HANDOVER_LEAVE);
	}

	target->to = picture_new(strip->pixels, strip->format);
	white_fill(&target->to, strip, paint->color);
	if (!paint->fade_ns)
		return;
	target->now = picture_new(strip->pixels, strip->format);
	target->from = picture_new(strip->pixels, strip->format);
	must(strip_read_frame(strip, &target->from));
	if (paint->off)
		off_end_triggers(strip);
}

static void target_show(struct target *target, const bool *chosen, const struct picture *picture)
{
	size_t run = 0;

	/* Merging lets all of a strip's zones change in one transfer. */
	if (!chosen && strip_is_zone(target->strip)) {
		must(strip_merge(target->strip, target->fd, picture));
		return;
	}
	if (!chosen) {
		must(strip_send(target->strip, target->fd, picture));
		return;
	}
	for (size_t i = 0; i <= picture->pixels; i++) {
		if (!chosen[i] && run)
			must(strip_write_pixels(target->strip, picture, i - run, run));
		run = chosen[i] ? run + 1 : 0;
	}
}

static void target_close(struct target *target)
{
	must(strip_close(target->strip, target->fd));
	source_close(&target->source);
	picture_free(&target->from);
	picture_free(&target->to);
	picture_free(&target->now);
	target->strip = NULL;
}

/*
 * Shows one step of a fade, unless the strip is busy. Returns false once another
 * program has taken the strip over.
 */
static bool target_step(struct target *target, const bool *chosen, double share)
{
	struct pollfd room = { target->fd, POLLOUT, 0 };

	if (target->strip && source_ended(&target->source))
		target_close(target);
	if (target->strip && (strip_is_zone(target->strip) || poll(&room, 1, 0) > 0)) {
		picture_blend(&target->now, &target->from, &target->to, share);
		target_show(target, chosen, &target->now);
	}
	return target->strip;
}

/* Shows every step but the last. Returns false if the user stopped it. */
static bool fade(const struct paint *paint, struct target *targets, size_t count)
{
	int64_t start_ns = now_ns(), end_ns = start_ns + paint->fade_ns, due_ns = start_ns;
	bool going = true;

	catch_signals(0);
	while (going) {
		due_ns = next_frame_ns(due_ns, EFFECT_FPS);
		if (!sleep_until(MIN(due_ns, end_ns)))
			return false;

		going = false;
		for (size_t i = 0; i < count && due_ns < end_ns; i++)
			going |= target_step(&targets[i], paint->chosen,
					     (double)(due_ns - start_ns) / paint->fade_ns);
	}
	return true;
}

/* Returns the exit status, once the strips have latched. */
int paint_strips(const struct paint *paint, const struct strip *strips, size_t count)
{
	struct target *targets = zalloc(count, sizeof(*targets));
	bool stopped;

	/* Without a fade, each is opened in its turn, so a failure does not undo those before. */
	for (size_t i = 0; i < count && paint->fade_ns; i++)
		target_open(&targets[i], paint, &strips[i]);
	stopped = paint->fade_ns && !fade(paint, targets, count);

	for (size_t i = 0; i < count; i++) {
		struct target *target = &targets[i];

		if (!paint->fade_ns)
			target_open(target, paint, &strips[i]);
		if (!target->strip || stopped)
			continue;
		if (paint->off)
			must(off_strip(target->strip));
		else
			target_show(target, paint->chosen, &target->to);
	}

	/* Bus errors are reported only here, after every strip has been given its frame. */
	for (size_t i = 0; i < count; i++)
		if (targets[i].strip)
			target_close(&targets[i]);
	free(targets);
	return stopped ? EXIT_STOPPED : EXIT_SUCCESS;
}
