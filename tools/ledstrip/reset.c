// SPDX-License-Identifier: GPL-2.0-only
/* ledstrip reset */
#include <errno.h>
#include <string.h>

#include "commands.h"
#include "lib/source.h"

static void reset_one(const struct strip *strip)
{
	if (strip_write_text(strip, "reset", "default"))
		return;
	if (errno == ENOENT && strip_exists(strip->name))
		errx(EXIT_FAILURE, "the loaded driver is older than this command; reboot");
	if (errno == EACCES)
		errx(EXIT_FAILURE, "cannot reset %s: %s\nJoin the leds group, or use sudo.",
		     strip->name, strerror(errno));
	strip_fail(strip);
}

static int run_reset(struct args *args)
{
	struct strip strip, *members;
	struct source source;
	size_t count;
	int fd;

	args_no_options(args);
	strip = strip_find(args_last_name(args));
	fd = strip_open(&strip, 0);
	source_open(&source, &strip);
	source_begin(&source, HANDOVER_LEAVE);

	count = strip_members(&strip, &members);
	for (size_t i = 0; i < count; i++)
		reset_one(&members[i]);
	free(members);
	strip_close(&strip, fd);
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
