// SPDX-License-Identifier: GPL-2.0-only
/* ledstrip restore */
#include "cli/find.h"
#include "cli/paint.h"
#include "cli/tuning.h"
#include "commands.h"
#include "lib/store.h"

/* A value that no longer fits, as after a change of chip, does not stop the others. */
static bool apply(const struct strip *strip, struct settings *settings)
{
	bool good = store_load(strip->name, settings);

	for (enum key key = 0; key < KEY_COUNT; key++) {
		char *value = settings->value[key];
		const char *problem = *value ? tuning_problem(strip, key, value) : NULL;

		if (problem) {
			warnx("%s cannot take its saved %s=%s: %s", strip->name,
			      setting_table[key].name, value, problem);
			*value = '\0';
			good = false;
		} else if (*value && !tuning_write(strip, key, value)) {
			good = false;
		}
	}
	return good;
}

/* udev restores a group and its members in parallel, but their limits must precede its colour. */
static bool apply_to_members(const struct strip *group)
{
	struct strip *members;
	size_t count = find_members(group, &members);
	struct settings settings;
	bool good = true;

	while (count--)
		good &= apply(&members[count], &settings);
	free(members);
	return good;
}

static int restore(struct args *args)
{
	struct settings settings;
	struct paint paint = {};
	struct strip strip;
	bool good;

	args_no_options(args);
	strip = find_strip(args_last_name(args));
	good = apply(&strip, &settings);
	if (color_parse(settings.value[KEY_STARTUP], &paint.color)) {
		if (strip_is_group(&strip))
			good &= apply_to_members(&strip);
		paint_strips(&paint, &strip, 1);
	}
	return good ? EXIT_SUCCESS : EXIT_FAILURE;
}

const struct command restore_command = {
	.name = "restore",
	.operands = "[STRIP]",
	.summary = "Apply the saved settings and the startup colour",
	.details = "udev runs this when a strip appears. 'ledstrip config' saves the settings.\n",
	.run = restore,
};
