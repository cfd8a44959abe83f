// SPDX-License-Identifier: GPL-2.0-only
/* The keys of "ledstrip config", and the values that each takes. */
#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "color.h"
#include "setting.h"

/* What the driver takes for a white LED's own temperature. */
#define LED_MIN_KELVIN	1800
#define LED_MAX_KELVIN	10000
#define LED_KELVIN_FORM	"a temperature from 1800K to 10000K"

/* Reads a plain decimal number, and returns the text after it and any spaces, or NULL. */
const char *setting_parse_number(const char *text, double *number)
{
	size_t length = strspn(text, "0123456789.");
	char *end;

	*number = strtod(text, &end);
	return length && end == text + length ? skip_spaces(end) : NULL;
}

static bool is_none(const char *text, char *value)
{
	stpcpy(value, VALUE_NONE);
	return !strcasecmp(text, VALUE_NONE);
}

/* Returns 0 for "none", and for text that is not a current. */
uint32_t setting_limit_ua(const char *value)
{
	static const struct {
		const char *name;
		double ua;
	} units[] = { { "A", 1e6 }, { "mA", 1e3 }, { "uA", 1 }, { "\302\265A", 1 } };
	double number;
	const char *unit = setting_parse_number(value, &number);

	for (size_t i = 0; i < ARRAY_SIZE(units) && unit; i++)
		if (!strcasecmp(unit, units[i].name) && number * units[i].ua < UINT32_MAX)
			return number * units[i].ua + 0.5;
	return 0;
}

void setting_format_limit(uint32_t limit_ua, char *value)
{
	if (!limit_ua)
		stpcpy(value, VALUE_NONE);
	else if (limit_ua < 1000000)
		sprintf(value, "%.10gmA", limit_ua / 1e3);
	else
		sprintf(value, "%.10gA", limit_ua / 1e6);
}

static bool parse_limit(const char *text, char *value)
{
	if (is_none(text, value))
		return true;
	setting_format_limit(setting_limit_ua(text), value);
	return setting_limit_ua(text);
}

static bool parse_brightness(const char *text, char *value)
{
	double number;
	const char *unit = setting_parse_number(text, &number);

	if (unit && !strcmp(unit, "%") && number <= 100)
		number = number * UINT8_MAX / 100 + 0.5;
	else if (!unit || *unit || number > UINT8_MAX || strchr(text, '.'))
		return false;
	sprintf(value, "%u", (unsigned int)number);
	return true;
}

/* Reads one exponent into four characters at most, and returns the text after it, or NULL. */
static const char *parse_exponent(const char *text, char *value)
{
	double number;
	const char *rest = setting_parse_number(text, &number);

	if (!rest || number < 1 || number > 3)
		return NULL;
	sprintf(value, "%.2f", number);
	if (value[3] == '0')
		value[3] = '\0';
	return strtod(value, NULL) == number ? rest : NULL;
}

/* Takes one value, or one for each channel. So "2,2", with a decimal comma, is refused. */
static bool parse_gamma(const char *text, char *value)
{
	char first[VALUE_SIZE], next[VALUE_SIZE], *end;
	unsigned int count = 1;
	bool equal = true;

	text = parse_exponent(text, first);
	if (!text)
		return false;
	for (end = stpcpy(value, first); *text && count < FORMAT_MAX; count++) {
		text = parse_exponent(strchr(",;", *text) ? skip_spaces(text + 1) : text, next);
		if (!text)
			return false;
		end += sprintf(end, ",%s", next);
		equal &= !strcmp(next, first);
	}
	if (equal)
		stpcpy(value, first);
	return !*text && count != 2;
}

/* Returns the number of values in a setting that has one for each channel. */
unsigned int setting_count_values(const char *value)
{
	unsigned int count = 1;

	for (; *value; value++)
		count += *value == ',';
	return count;
}

/* Takes any colour, and gives its levels with commas between. */
bool setting_parse_levels(const char *text, char *value)
{
	struct color color;
	unsigned int count = color_parse(text, &color);

	for (unsigned int i = 0; i < count; i++)
		value += sprintf(value, "%s%u", i ? "," : "", color.value[i]);
	return count;
}

/* A temperature stays one, since its levels on two whites depend on other settings. */
static bool parse_startup(const char *text, char *value)
{
	struct color color;

	if (!color_parse(text, &color) || !color.kelvin)
		return is_none(text, value) || setting_parse_levels(text, value);
	if (isdigit((unsigned char)*skip_spaces(text)))
		sprintf(value, "%uK", color.kelvin);
	else
		stpcpy(value, COLOR_WARM_WHITE);
	return true;
}

static bool parse_kelvin(const char *text, char *value)
{
	double kelvin;
	const char *unit = setting_parse_number(text, &kelvin);

	if (!unit || (*unit && strcasecmp(unit, "K")) || strchr(text, '.') ||
	    kelvin < LED_MIN_KELVIN || kelvin > LED_MAX_KELVIN)
		return false;
	sprintf(value, "%uK", (unsigned int)kelvin);
	return true;
}

bool setting_parse_switch(const char *text, char *value)
{
	static const char *const words[] = { "0", "1", "off", "on", "no", "yes", "false", "true" };

	for (size_t i = 0; i < ARRAY_SIZE(words); i++) {
		if (!strcasecmp(text, words[i])) {
			stpcpy(value, words[i % 2]);
			return true;
		}
	}
	return false;
}

static bool parse_size(const char *text, char *value)
{
	struct size size;

	if (!layout_parse_size(text, &size))
		return is_none(text, value);
	snprintf(value, VALUE_SIZE, "%zux%zu", size.across, size.down);
	return true;
}

static bool parse_corner(const char *text, char *value)
{
	enum corner corner;

	if (!layout_parse_corner(text, &corner))
		return false;
	stpcpy(value, layout_corner_name(corner));
	return true;
}

const struct setting setting_table[KEY_COUNT] = {
	[KEY_LIMIT] = { "limit", "current_limit_ua", NULL,
		"a current such as 1.5A or 800mA (a bare number is ambiguous), or none",
		parse_limit },
	[KEY_BRIGHTNESS] = { "brightness", "brightness", "255",
		"a whole number from 0 to 255, or 0% to 100%", parse_brightness },
	[KEY_GAMMA] = { "gamma", "gamma", "1.0",
		"1.0 to 3.0 with up to two decimals, or one for each channel", parse_gamma },
	[KEY_WHITE_BALANCE] = { "white_balance", "white_balance", NULL,
		"0 to 255 for each channel, such as 255,176,240", setting_parse_levels },
	[KEY_HIGH_DEPTH] = { "high_depth", "high_depth", "0", "0 or 1", setting_parse_switch },
	[KEY_DITHER] = { "dither", "dither", "0", "0 or 1", setting_parse_switch },
	[KEY_AUTO_WHITE] = { "auto_white", "auto_white", "0", "0 or 1", setting_parse_switch },
	[KEY_WARM_WHITE] = { "warm_white", "warm_white_kelvin", "2700K", LED_KELVIN_FORM,
		parse_kelvin },
	[KEY_COLD_WHITE] = { "cold_white", "cold_white_kelvin", "6500K", LED_KELVIN_FORM,
		parse_kelvin },
	[KEY_STARTUP] = { "startup", NULL, VALUE_NONE, "none, or a colour like " COLOR_FORMS,
		parse_startup },
	[KEY_MATRIX] = { "matrix", NULL, VALUE_NONE, LAYOUT_SIZE_FORM ", or none", parse_size },
	[KEY_SERPENTINE] = { "serpentine", NULL, "0", "0 or 1", setting_parse_switch },
	[KEY_COLUMNS] = { "columns", NULL, "0", "0 or 1", setting_parse_switch },
	[KEY_START] = { "start", NULL, "top-left", LAYOUT_CORNER_FORM, parse_corner },
	[KEY_TILES] = { "tiles", NULL, "1x1", LAYOUT_TILES_FORM, parse_size },
};

/* Returns KEY_COUNT if there is no such key. Case does not matter, and - may stand for _. */
enum key setting_find(const char *name)
{
	char plain[VALUE_SIZE] = "";
	enum key key = 0;

	for (size_t i = 0; name[i] && i < sizeof(plain) - 1; i++)
		plain[i] = name[i] == '-' ? '_' : tolower((unsigned char)name[i]);
	while (key < KEY_COUNT && strcmp(plain, setting_table[key].name))
		key++;
	return key;
}

struct layout settings_layout(const struct settings *settings)
{
	struct layout layout = {
		.serpentine = *settings->value[KEY_SERPENTINE] == '1',
		.columns = *settings->value[KEY_COLUMNS] == '1',
	};

	if (!layout_parse_size(settings->value[KEY_MATRIX], &layout.matrix))
		return (struct layout){};
	layout_parse_size(settings->value[KEY_TILES], &layout.tiles);
	if (!layout_parse_corner(settings->value[KEY_START], &layout.start))
		layout.start = CORNER_TOP_LEFT;
	return layout;
}
