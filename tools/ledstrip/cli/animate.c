// SPDX-License-Identifier: GPL-2.0-only
/* The options and the loop that the effects share. */
#include <unistd.h>

#include "animate.h"
#include "find.h"
#include "lib/event.h"
#include "lib/frames.h"
#include "lib/snapshot.h"
#include "lib/source.h"
#include "must.h"
#include "wait.h"

int animate(struct args *args, const struct effect *effect)
{
	static const struct option options[] = {
		{ "period", required_argument, NULL, 'p' },
		{ "duration", required_argument, NULL, 'd' },
		{ "fps", required_argument, NULL, 'f' },
		HELP_OPTION,
		{}
	};
	int64_t period_ns = effect->period_ns, duration_ns = 0, start_ns, end_ns, due_ns;
	struct snapshot before;
	struct picture picture;
	struct source source;
	struct color color = {};
	double fps = EFFECT_FPS;
	struct strip strip;
	int code, fd;

	while ((code = args_option(args, options))) {
		if (code == 'p')
			period_ns = args_time_ns(args);
		else if (code == 'd')
			duration_ns = args_time_ns(args);
		else
			fps = args_fps(args);
	}
	if (args->command->takes_color)
		strip = args_strip_and_color(args, NULL, "white", &color);
	else
		strip = find_strip_or_zone(args_last_name(args));

	fd = strip_open(&strip, 0);
	must(fd >= 0);
	picture = picture_new(strip.pixels, strip.format);
	must(picture_add_brightness(&picture));
	must(source_open(&source, &strip));
	source_begin(&source, HANDOVER_RESTORE);
	must(snapshot_take(&before, &strip));
	catch_signals(0);

	start_ns = now_ns();
	due_ns = start_ns;
	end_ns = duration_ns ? start_ns + duration_ns : NEVER;
	do {
		effect_draw(effect, &picture, &color, due_ns - start_ns, period_ns);
		must(strip_send(&strip, fd, &picture));
		due_ns = next_frame_ns(due_ns, fps);
	} while (source_wait(&source, -1, 0, MIN(due_ns, end_ns)) && due_ns < end_ns &&
		 source_wait(&source, fd, POLLOUT, NEVER));

	/* A frame that was lost does not count as a failure, as long as the picture comes back. */
	if (source.ended != HANDOVER_LEAVE)
		must(snapshot_restore(&before));
	else if (!strip_sync(&strip, fd))
		warnx("%s", failure());
	close(fd);
	source_close(&source);
	snapshot_free(&before);
	picture_free(&picture);
	return EXIT_SUCCESS;
}
