// SPDX-License-Identifier: GPL-2.0-only
/* Settings on a strip: whether they fit it, and the files that hold them. */
#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "lib/color.h"
#include "lib/configfs.h"
#include "tuning.h"

/* Returns the description's limit, which can only be lowered, or 0. */
static uint32_t ceiling_ua(const struct strip *strip)
{
	struct path folder = configfs_of_strip(strip);
	uint32_t added_ua = strtoul(configfs_read(folder.text, "strip-max-microamp").text, NULL, 0);
	uint8_t cell[4] = {};

	if (added_ua)
		return added_ua;
	strip_read_file(strip, "device/of_node/strip-max-microamp", cell, sizeof(cell));
	return get_be(cell, sizeof(cell));
}

/* Gives the value that the driver has now. Returns false if it has no such setting here. */
bool tuning_read(const struct strip *strip, enum key key, char *value)
{
	const struct setting *setting = &setting_table[key];
	char text[VALUE_SIZE];

	if (!setting->file || !strip_read_text(strip, setting->file, text, sizeof(text)))
		return false;
	if (key != KEY_LIMIT)
		return setting->parse(text, value);
	setting_format_limit(strtoul(text, NULL, 10), value);
	return true;
}

void tuning_initial(const struct strip *strip, enum key key, char *value)
{
	if (key == KEY_LIMIT)
		setting_format_limit(ceiling_ua(strip), value);
	else if (key == KEY_WHITE_BALANCE)
		sprintf(value, "%.*s", 4 * strip->format - 1, "255,255,255,255,255");
	else
		stpcpy(value, setting_table[key].initial);
}

static bool is_temperature(enum key key)
{
	return key == KEY_WARM_WHITE || key == KEY_COLD_WHITE;
}

static const char *why_absent(const struct strip *strip, enum key key)
{
	if (strip_is_group(strip))
		return "it is a group, so give each of its strips the setting";
	if (key == KEY_HIGH_DEPTH)
		return "only APA102-type chips have that setting";
	if (key == KEY_AUTO_WHITE && strip->format == FORMAT_RGB)
		return "it has no white channel";
	if (is_temperature(key) && strip->format != FORMAT_RGBWA)
		return "only strips with two whites have that setting";
	return "the loaded driver is older than this command; reboot";
}

/* Returns why the strip cannot take a value that is well formed, or NULL. */
const char *tuning_problem(const struct strip *strip, enum key key, const char *value)
{
	uint32_t limit_ua = setting_limit_ua(value), most_ua = ceiling_ua(strip);
	static char text[128];
	char now[VALUE_SIZE];
	unsigned int count = setting_count_values(value);
	struct color color;

	if (setting_table[key].file && !tuning_read(strip, key, now))
		return why_absent(strip, key);

	if (key == KEY_LIMIT && most_ua && (!limit_ua || limit_ua > most_ua)) {
		setting_format_limit(most_ua, now);
		sprintf(text, "its description (max_ua, or strip-max-microamp) allows %s at most",
			now);
		return text;
	}
	if ((key == KEY_WHITE_BALANCE || key == KEY_GAMMA) && count > 1 && count != strip->format) {
		sprintf(text, "it needs a value for each of its %d channels", strip->format);
		return text;
	}
	color_parse(value, &color);
	for (unsigned int i = strip->format; key == KEY_STARTUP && i < FORMAT_MAX; i++) {
		if (color.value[i]) {
			sprintf(text, "it has no %s channel", channel_name(i));
			return text;
		}
	}
	return NULL;
}

/* Gives the driver a value, if the setting is one of its own. Reports a failure. */
bool tuning_write(const struct strip *strip, enum key key, const char *value)
{
	const struct setting *setting = &setting_table[key];
	char text[VALUE_SIZE], *comma;

	if (key == KEY_LIMIT)
		sprintf(text, "%u", setting_limit_ua(value));
	else if (is_temperature(key))
		sprintf(text, "%d", atoi(value));
	else
		stpcpy(text, value);
	while ((comma = strchr(text, ',')))
		*comma = ' ';

	if (!setting->file || strip_write_text(strip, setting->file, text))
		return true;
	warnx("cannot give %s %s=%s: %s%s", strip->name, setting->name, value, strerror(errno),
	      errno == EACCES ? "\nJoin the leds group, or use sudo." : "");
	return false;
}
