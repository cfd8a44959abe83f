// SPDX-License-Identifier: GPL-2.0-only
/* The options and the loop that the effects share. */
#include "animate.h"
#include "find.h"
#include "lib/frames.h"
#include "lib/snapshot.h"
#include "lib/white.h"
#include "lib/zone.h"
#include "must.h"
#include "sink.h"
#include "wait.h"

/* @below is what an effect that ends is drawn over. */
struct animation {
	const struct effect *effect;
	struct color color;
	int64_t period_ns;
	int64_t duration_ns;
	double fps;
	bool reverse;
	struct destination to;
	struct sink sink;
	struct picture picture;
	struct picture below;
};

static void read_options(struct animation *animation, struct args *args)
{
	static const struct option options[] = {
		{ "period", required_argument, NULL, 'p' },
		{ "duration", required_argument, NULL, 'd' },
		{ "fps", required_argument, NULL, 'f' },
		{ "reverse", no_argument, NULL, 'r' },
		OUTPUT_OPTION,
		PIXELS_OPTION,
		OUTPUT_FORMAT_OPTION,
		/* Older releases took --p for --period; --pixels made it ambiguous. */
		{ "p", required_argument, NULL, 'p' },
		HELP_OPTION,
		{}
	};
	const struct effect *effect = animation->effect;
	int code;

	while ((code = args_option(args, options))) {
		if (code == 'p')
			animation->period_ns = args_time_ns(args);
		else if (code == 'd')
			animation->duration_ns = args_time_ns(args);
		else if (code == 'f')
			animation->fps = args_fps(args);
		else if (code == 'r')
			animation->reverse = true;
		else
			destination_option(&animation->to, args, code);
	}
	if (animation->reverse && !effect->moves)
		args_fail(args, "%s does not move along the strip, so it takes no --reverse",
			  effect->name);

	if (!animation->period_ns && effect->ends)
		animation->period_ns = animation->duration_ns;
	animation->period_ns = animation->period_ns ?: effect->period_ns;
	animation->duration_ns = animation->duration_ns ?: NEVER;
	if (effect->ends) {
		animation->period_ns = MIN(animation->period_ns, animation->duration_ns);
		animation->duration_ns = animation->period_ns;
	}
}

static void read_operands(struct animation *animation, struct args *args)
{
	struct destination *to = &animation->to;
	bool takes_color = animation->effect->takes_color;
	const char *name = args->count ? args->words[0] : NULL;
	struct color *color = &animation->color;
	struct strip file = { .name = "the output" };

	if (takes_color && name && (!(strip_exists(name) || zone_exists(name)) ||
				    color_parse(name, color)))
		name = NULL;
	destination_check(to, args, name, FORMAT_RGB);
	file.format = to->strip.format;

	if (to->path && takes_color) {
		args_check_color(args, &file, color, args_color(args, "white", color));
		*color = white_fit(&to->strip, *color);
	} else if (takes_color) {
		to->strip = args_strip_and_color(args, NULL, "white", color);
	} else if (!to->path) {
		to->strip = find_strip_or_zone(args_last_name(args));
	}
}

static void mirror(struct picture *picture)
{
	for (size_t i = 0; i < picture->pixels / 2; i++) {
		uint8_t *near = picture_pixel(picture, i), kept[FORMAT_MAX];
		uint8_t *far = picture_pixel(picture, picture->pixels - 1 - i);

		memcpy(kept, near, picture->format);
		memcpy(near, far, picture->format);
		memcpy(far, kept, picture->format);
	}
}

static bool show(struct animation *animation, int64_t elapsed_ns)
{
	struct picture *picture = &animation->picture;

	memcpy(picture->bytes, animation->below.bytes, picture_size(picture));
	effect_draw_over(animation->effect, picture, &animation->color, elapsed_ns,
			 animation->period_ns);
	if (animation->reverse)
		mirror(picture);
	return sink_show(&animation->sink, picture);
}

/*
 * Returns false if the user or a new source has cut it short. A slow strip gets fewer
 * frames, so that the effect keeps its speed. A file gets every one.
 */
static bool show_frames(struct animation *animation)
{
	int64_t start_ns = now_ns(), elapsed_ns = 0;
	double fps = animation->fps;

	catch_signals(0);
	for (uint64_t next = 1; elapsed_ns < animation->duration_ns; next++) {
		if (!show(animation, elapsed_ns))
			return false;

		if (animation->to.path)
			elapsed_ns = next * (double)NS_PER_S / fps + 0.5;
		else
			elapsed_ns = next_frame_ns(start_ns + elapsed_ns, fps) - start_ns;
		if (!source_wait(&animation->sink.source, -1, 0,
				 start_ns + MIN(elapsed_ns, animation->duration_ns)))
			return false;
	}
	return true;
}

/* An effect that ends is like a fade: it starts from what is shown, and nothing is put back. */
static int run_to_end(struct animation *animation)
{
	struct sink *sink = &animation->sink;
	bool stopped;

	source_begin(&sink->source, HANDOVER_LEAVE);
	if (!animation->to.path)
		must(strip_read_frame(&animation->to.strip, &animation->below));
	if (animation->reverse)
		mirror(&animation->below);

	stopped = !(show_frames(animation) && show(animation, animation->period_ns)) &&
		  !sink->source.ended;
	must(sink_close(sink));
	return stopped ? EXIT_STOPPED : EXIT_SUCCESS;
}

static void run_and_restore(struct animation *animation)
{
	struct sink *sink = &animation->sink;
	struct snapshot before;
	bool leave;

	must(picture_add_brightness(&animation->picture));
	source_begin(&sink->source, HANDOVER_RESTORE);
	must(snapshot_take(&before, &animation->to.strip));
	show_frames(animation);

	/* A frame that was lost does not count as a failure, as long as the picture comes back. */
	leave = sink->source.ended == HANDOVER_LEAVE;
	if (!leave)
		must(snapshot_restore(&before));
	if (!sink_close(sink) && leave)
		warnx("%s", failure());
	snapshot_free(&before);
}

int animate(struct args *args, const struct effect *effect)
{
	struct animation animation = { .effect = effect, .fps = EFFECT_FPS };
	const struct strip *strip = &animation.to.strip;
	int status = EXIT_SUCCESS;

	read_options(&animation, args);
	read_operands(&animation, args);
	sink_open(&animation.sink, &animation.to);
	animation.sink.merges = strip_is_zone(strip);
	animation.picture = picture_new(strip->pixels, strip->format);
	animation.below = picture_new(strip->pixels, strip->format);

	if (effect->ends) {
		status = run_to_end(&animation);
	} else if (animation.to.path) {
		show_frames(&animation);
		must(sink_close(&animation.sink));
	} else {
		run_and_restore(&animation);
	}
	picture_free(&animation.picture);
	picture_free(&animation.below);
	return status;
}
