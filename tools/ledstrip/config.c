// SPDX-License-Identifier: GPL-2.0-only
/* ledstrip config */
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/find.h"
#include "cli/must.h"
#include "cli/tuning.h"
#include "commands.h"
#include "lib/store.h"
#include "lib/textfile.h"

/* A key that is to be forgotten has its initial value in @values. */
struct changes {
	struct settings values;
	bool forget[KEY_COUNT];
};

static int list_settings(const struct strip *strip)
{
	struct settings saved;
	bool good = store_load(strip->name, &saved);

	for (enum key key = 0; key < KEY_COUNT; key++) {
		const struct setting *setting = &setting_table[key];
		const char *value = saved.value[key];
		char now[VALUE_SIZE];

		if (!setting->file)
			printf("%s=%s\n", setting->name, *value ? value : setting->initial);
		else if (tuning_read(strip, key, now) && *value && strcmp(now, value))
			printf("%s=%s  # saved: %s\n", setting->name, now, value);
		else if (tuning_read(strip, key, now))
			printf("%s=%s\n", setting->name, now);
	}
	return good ? EXIT_SUCCESS : EXIT_FAILURE;
}

/* Takes KEY=VALUE, and the words that the shell split off it, as in "startup=warm white". */
static void take_change(struct args *args, const struct strip *strip, struct changes *changes)
{
	char line[256], *name, *text, *value;
	size_t length = snprintf(line, sizeof(line), "%s", args_take(args));
	const char *problem;
	enum key key;

	while (args->count && !strchr(args->words[0], '=') && length < sizeof(line))
		length += snprintf(line + length, sizeof(line) - length, " %s", args_take(args));
	name = length < sizeof(line) ? textfile_split(line, &text) : NULL;
	if (!name)
		args_fail(args, "write KEY=VALUE, such as brightness=50%%, not '%s'", line);

	key = setting_find(name);
	if (key == KEY_COUNT)
		args_fail(args, "unknown key '%s'", name);
	value = changes->values.value[key];
	if (*value)
		args_fail(args, "%s is given twice", name);

	changes->forget[key] = !strcasecmp(text, "default");
	if (changes->forget[key]) {
		tuning_initial(strip, key, value);
		return;
	}
	if (!setting_table[key].parse(text, value))
		args_fail(args, "%s takes %s, not '%s'", name, setting_table[key].form, text);
	problem = tuning_problem(strip, key, value);
	if (problem)
		args_fail(args, "%s cannot take %s=%s: %s", strip->name, name, text, problem);

	/* With fewer than two whites, a temperature has the same levels whatever the settings. */
	if (key == KEY_STARTUP && strip->format != FORMAT_RGBWA)
		setting_parse_levels(text, value);
}

/* Returns the temperature that a white LED is to have, or 0 if the strip has no such setting. */
static int new_kelvin(const struct strip *strip, const struct changes *changes, enum key key)
{
	const char *value = changes->values.value[key];
	char now[VALUE_SIZE];

	return tuning_read(strip, key, now) ? atoi(*value ? value : now) : 0;
}

static void check_whites(const struct args *args, const struct strip *strip,
			 const struct changes *changes)
{
	int warm = new_kelvin(strip, changes, KEY_WARM_WHITE);
	int cold = new_kelvin(strip, changes, KEY_COLD_WHITE);

	if (!*changes->values.value[KEY_WARM_WHITE] && !*changes->values.value[KEY_COLD_WHITE])
		return;
	if (cold && warm >= cold)
		args_fail(args, "warm_white=%dK must be below cold_white=%dK\n"
			  "If the two whites are swapped, 'ledstrip test' finds the right order.",
			  warm, cold);
}

/* Returns what is wrong with the resulting layout, or NULL. */
static const char *merge(const struct strip *strip, const struct changes *changes,
			 struct settings *settings)
{
	static char text[80];
	const char *problem;
	struct layout layout;

	for (enum key key = 0; key < KEY_COUNT; key++)
		if (*changes->values.value[key])
			stpcpy(settings->value[key],
			       changes->forget[key] ? "" : changes->values.value[key]);

	layout = settings_layout(settings);
	problem = layout_problem(&layout, strip->pixels, strip->name);
	for (enum key key = KEY_MATRIX; key <= KEY_TILES; key++) {
		const char *value = changes->values.value[key];

		if (*value && problem)
			return problem;
		if (*value && !layout.matrix.across && strcmp(value, setting_table[key].initial)) {
			snprintf(text, sizeof(text),
				 "%s needs matrix=WxH, to know where the rows turn",
				 setting_table[key].name);
			return text;
		}
	}
	return NULL;
}

static gid_t device_group(const struct strip *strip)
{
	struct stat status;

	return stat(strip_device(strip), &status) ? 0 : status.st_gid;
}

/* Applies and saves all of the changes, or none. */
static bool commit(const struct args *args, const struct strip *strip,
		   const struct changes *changes)
{
	int lock = store_lock(device_group(strip));
	struct settings settings, before = {};
	const char *problem;
	bool good;

	must(lock >= 0);
	good = store_load(strip->name, &settings);
	problem = good ? merge(strip, changes, &settings) : NULL;
	if (problem) {
		store_unlock(lock);
		args_fail(args, "%s", problem);
	}
	for (enum key key = 0; key < KEY_COUNT && good; key++) {
		const char *value = changes->values.value[key];

		if (*value && tuning_read(strip, key, before.value[key]))
			good = tuning_write(strip, key, value);
		if (!good)
			*before.value[key] = '\0';
	}
	good = good && store_save(strip->name, &settings);

	for (enum key key = KEY_COUNT; !good && key--; )
		if (*before.value[key])
			tuning_write(strip, key, before.value[key]);
	store_unlock(lock);
	return good;
}

static bool starts_with_name(const struct args *args)
{
	const char *word = args->words[0];

	return args->count && (strip_exists(word) ||
			       (!strchr(word, '=') && setting_find(word) == KEY_COUNT));
}

static int config(struct args *args)
{
	struct changes changes = {};
	struct strip strip;

	args_no_options(args);
	strip = find_strip(starts_with_name(args) ? args_take(args) : NULL);
	if (!args->count)
		return list_settings(&strip);

	while (args->count)
		take_change(args, &strip, &changes);
	check_whites(args, &strip, &changes);
	return commit(args, &strip, &changes) ? EXIT_SUCCESS : EXIT_FAILURE;
}

const struct command config_command = {
	.name = "config",
	.operands = "[STRIP] [KEY=VALUE]...",
	.summary = "Change settings and save them, or list them",
	.details =
	"  limit=CURRENT         the most to draw, such as 1.5A or 800mA, or none\n"
	"  brightness=LEVEL      0 to 255, or 0% to 100%\n"
	"  gamma=NUMBER          1.0 to 3.0, or one for each channel; 2.2 suits video\n"
	"  white_balance=LEVELS  0 to 255 for each channel, such as 255,176,240\n"
	"  high_depth=0|1        finer steps on APA102-type chips\n"
	"  dither=0|1            smooth dim levels over successive frames\n"
	"  auto_white=0|1        move what red, green and blue share to the white LEDs\n"
	"  warm_white=KELVINS    with two whites: the warm LED's own temperature, 2700K\n"
	"  cold_white=KELVINS    and the cold one's, 6500K\n"
	"  startup=COLOUR        what the strip shows when it appears, or none\n"
	"  matrix=WxH            the layout for play, show and serve, or none; and with it:\n"
	"  serpentine=0|1        every second row or column runs backwards\n"
	"  columns=0|1           the strip runs in columns, not rows\n"
	"  start=CORNER          where pixel 0 is, such as bottom-left\n"
	"  tiles=AxD             equal panels, A across and D down\n"
	"\nKEY=default forgets a setting. They are kept in " STORE_FOLDER ".\n",
	.run = config,
};
