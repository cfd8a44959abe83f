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
	bool good = true;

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

/* Returns false after any failure, and sets @damaged if that was a bad file. */
static bool load_and_apply(const struct strip *strip, struct settings *settings, bool *damaged)
{
	const char *limit = settings->value[KEY_LIMIT];

	if (store_load(strip->name, settings))
		return apply(strip, settings);

	*damaged = true;
	if (*limit && apply(strip, settings))
		warnx("%s still gets limit=%s from it, but nothing else", strip->name, limit);
	return false;
}

/* udev restores a group and its members in parallel, but their limits must precede its colour. */
static bool apply_to_members(const struct strip *group, bool *damaged)
{
	struct strip *members;
	size_t count = find_members(group, &members);
	struct settings settings;
	bool good = true;

	while (count--)
		good &= load_and_apply(&members[count], &settings, damaged);
	free(members);
	return good;
}

static int restore(struct args *args)
{
	bool good, damaged = false;
	struct settings settings;
	struct paint paint = {};
	struct strip strip;

	args_no_options(args);
	strip = find_strip(args_last_name(args));
	good = load_and_apply(&strip, &settings, &damaged);
	if (color_parse(settings.value[KEY_STARTUP], &paint.color)) {
		if (strip_is_group(&strip))
			good &= apply_to_members(&strip, &damaged);

		/* The lost settings may be what kept the member within its supply. */
		if (damaged)
			warnx("%s does not get its startup colour until that file is corrected",
			      strip.name);
		else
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
