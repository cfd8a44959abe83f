// SPDX-License-Identifier: GPL-2.0-only
/* ledstrip reset */
#include <errno.h>
#include <string.h>

#include "cli/find.h"
#include "cli/must.h"
#include "commands.h"
#include "lib/frames.h"
#include "lib/off.h"
#include "lib/source.h"

static void reset_or_advise(const struct strip *strip)
{
	bool done = reset_strip(strip, "default");
	int error = done ? 0 : errno;

	if (error == ENOENT && strip_exists(strip_label(strip)))
		errx(EXIT_FAILURE, "the loaded driver is older than this command; reboot");
	if (error == EACCES)
		errx(EXIT_FAILURE, "cannot reset %s: %s\nJoin the leds group, or use sudo.",
		     strip->name, strerror(error));
	must(done);
}

static int run_reset(struct args *args)
{
	struct source source;
	struct strip strip;
	int fd;

	args_no_options(args);
	strip = find_strip_or_zone(args_last_name(args));
	fd = strip_open(&strip, 0);
	must(fd >= 0);
	must(source_open(&source, &strip));
	source_begin(&source, HANDOVER_LEAVE);

	reset_or_advise(&strip);
	must(strip_close(&strip, fd));
	source_close(&source);
	return EXIT_SUCCESS;
}

const struct command reset_command = {
	.name = "reset",
	.operands = "[STRIP]",
	.summary = "Bring back the described colours, states and triggers",
	.details = "It ends any effect. Settings, such as the brightness and the limit, stay.\n",
	.run = run_reset,
};
