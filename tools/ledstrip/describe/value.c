// SPDX-License-Identifier: GPL-2.0-only
/* Converting values between what people type and what the driver's files hold. */
#include <ctype.h>
#include <string.h>

#include "cli/chip.h"
#include "cli/dtoverlay.h"
#include "cli/must.h"
#include "lib/color.h"
#include "lib/path.h"
#include "lib/setting.h"
#include "value.h"

#define MAX_LIST_SIZE	4000
#define EN_DASH		"\342\200\223"

/* Both are indexed by the binding's LED_COLOR_ID_* values. */
static const char order_letters[] = "wrgba";
static const char *const color_ids[] = {
	"white", "red", "green", "blue", "amber", "violet", "yellow", "ir", "multi", "rgb",
	"purple", "orange", "pink", "cyan", "lime",
};

static bool parse_text(const struct value_type *type, const char *text, FILE *value)
{
	(void)type;
	for (const char *letter = text; *letter; letter++)
		if (iscntrl((unsigned char)*letter))
			return false;
	return *text && fputs(text, value) >= 0;
}

/* Calls @parse for each item between commas or semicolons, and puts @joint between the results. */
static bool parse_list(const struct value_type *type, const char *text, FILE *value, char joint,
		       bool (*parse)(const struct value_type *type, const char *text, FILE *value))
{
	char list[MAX_LIST_SIZE], *rest = list;

	if (snprintf(list, sizeof(list), "%s", text) >= (int)sizeof(list))
		return false;
	while (rest) {
		char *item = strsep(&rest, ",;");

		for (char *end = strchr(item, '\0'); end > item && end[-1] == ' ';)
			*--end = '\0';
		if (!parse(type, skip_spaces(item), value))
			return false;
		if (rest)
			fputc(joint, value);
	}
	return true;
}

static bool parse_names(const struct value_type *type, const char *text, FILE *value)
{
	return parse_list(type, text, value, ',', parse_text);
}

/* A number without a unit is in the property's own unit. "1.000" is ambiguous, and refused. */
static bool parse_number(const struct value_type *type, const char *text, FILE *value)
{
	double number, factor = 0, error;
	const char *rest = setting_parse_number(text, &number);

	if (rest && !*rest && !strchr(text, '.'))
		factor = 1;
	for (const struct unit *unit = type->units; rest && unit && unit->name; unit++)
		if (!strcasecmp(rest, unit->name))
			factor = unit->factor;
	number *= factor;
	if (!factor || number > UINT32_MAX)
		return false;
	error = number - (uint32_t)(number + 0.5);
	fprintf(value, "%u", (uint32_t)(number + 0.5));
	return error > -0.001 && error < 0.001;
}

/* Plain numbers may also have only spaces between them, as in a device tree. */
static bool parse_numbers(const struct value_type *type, const char *text, FILE *value)
{
	struct path list = path_of("%s", text);

	for (char *space = list.text; (space = strchr(space, ' ')); space++)
		if (space > list.text && isdigit((unsigned char)space[-1]) &&
		    isdigit((unsigned char)*skip_spaces(space)))
			*space = ',';
	return parse_list(type, list.text, value, ' ', parse_number);
}

static void format_numbers(const char *value, FILE *text)
{
	for (; *value; value++)
		fputc(*value == ' ' ? ',' : *value, text);
}

static bool parse_pattern(const struct value_type *type, const char *text, FILE *value)
{
	return parse_numbers(type, dtoverlay_pattern(text) ?: text, value);
}

static bool parse_flag(const struct value_type *type, const char *text, FILE *value)
{
	char digit[VALUE_SIZE];

	(void)type;
	return setting_parse_switch(text, digit) && fputs(digit, value) >= 0;
}

static bool parse_state(const struct value_type *type, const char *text, FILE *value)
{
	char digit[VALUE_SIZE];

	(void)type;
	if (!strcasecmp(text, "keep"))
		return fputs("keep", value) >= 0;
	return setting_parse_switch(text, digit) && fputs(*digit == '1' ? "on" : "off", value) >= 0;
}

/* Reads digits, and returns the text after them and any spaces, or NULL. */
static const char *take_index(const char *text, unsigned long *index)
{
	char *end;

	*index = strtoul(text, &end, 10);
	return isdigit((unsigned char)*text) && *index <= UINT16_MAX ? skip_spaces(end) : NULL;
}

/* Returns the text after a dash and any spaces, or NULL. A word processor's dash will do. */
static const char *take_dash(const char *text)
{
	if (!strncmp(text, EN_DASH, strlen(EN_DASH)))
		return skip_spaces(text + strlen(EN_DASH));
	return *text == '-' ? skip_spaces(text + 1) : NULL;
}

/* Gives "FIRST" for a single pixel, and otherwise "FIRST SPAN". */
static bool parse_pixels(const struct value_type *type, const char *text, FILE *value)
{
	unsigned long first, last;

	(void)type;
	text = take_index(text, &first);
	if (!text || fprintf(value, "%lu", first) < 0 || !*text)
		return text;
	text = take_dash(text);
	if (!text || !*text)
		return text && fputs(" " VALUE_TO_END, value) >= 0;
	text = take_index(text, &last);
	return text && !*text && last >= first && fprintf(value, " %lu", last - first + 1) > 0;
}

/* Gives "FIRST LAST" for "FIRST-LAST", and for a single position. */
static bool parse_run(const struct value_type *type, const char *text, FILE *value)
{
	unsigned long first, last;

	(void)type;
	text = take_index(text, &first);
	last = first;
	if (text && take_dash(text))
		text = take_index(take_dash(text), &last);
	return text && !*text && fprintf(value, "%lu %lu", first, last) > 0;
}

static bool parse_map(const struct value_type *type, const char *text, FILE *value)
{
	return parse_list(type, text, value, ' ', parse_run);
}

static void format_map(const char *value, FILE *text)
{
	const char *joint = "";
	long first, last;

	for (int length; sscanf(value, "%li %li%n", &first, &last, &length) == 2; value += length) {
		fprintf(text, first == last ? "%s%ld" : "%s%ld-%ld", joint, first, last);
		joint = ",";
	}
}

/* Takes "spi0.0", "spi0", "0.0", "/dev/spidev0.0", a link to that, or ACPI's "spi-NAME". */
static bool parse_device(const struct value_type *type, const char *text, FILE *value)
{
	struct path target = *text == '/' ? path_resolve("", text) : path_of("%s", "");
	unsigned long bus, select = 0;

	if (*text == '/')
		text = path_name(*target.text ? target.text : text);
	if (!strncmp(text, "spi-", strlen("spi-")))
		return !strchr(text, '/') && parse_text(type, text, value);

	if (!strncasecmp(text, "spidev", strlen("spidev")))
		text += strlen("spidev");
	else if (!strncasecmp(text, "spi", strlen("spi")))
		text += strlen("spi");
	text = take_index(text, &bus);
	if (text && *text == '.')
		text = take_index(text + 1, &select);
	return text && !*text && fprintf(value, "spi%lu.%lu", bus, select) > 0;
}

static const char *without_vendor(const char *compatible)
{
	return strchr(compatible, ',') ? strchr(compatible, ',') + 1 : compatible;
}

static bool parse_chip(const struct value_type *type, const char *text, FILE *value)
{
	struct path name = path_of("%s", without_vendor(text));
	const struct chip *chip;

	(void)type;
	for (char *letter = name.text; *letter; letter++)
		*letter = tolower((unsigned char)*letter);
	if (!strcmp(name.text, "neopixel"))
		chip = chip_find("ws2812b");
	else if (!strcmp(name.text, "dotstar"))
		chip = chip_find("apa102");
	else
		chip = chip_find(name.text);

	/* A vendor must be the chip's own, or "ws2811,ws2812b" would pass. */
	if (!chip || (strchr(text, ',') && strcasecmp(text, chip->compatible)))
		return false;
	return fputs(chip->compatible, value) >= 0;
}

static void format_chip(const char *value, FILE *text)
{
	fputs(without_vendor(value), text);
}

/* An order has red, green and blue, then white if it has four letters, and amber if five. */
static bool parse_order(const struct value_type *type, const char *text, FILE *value)
{
	size_t length = strlen(text);

	(void)type;
	if (length < FORMAT_RGB || length > FORMAT_MAX)
		return false;
	for (size_t i = 0; i < length; i++)
		if (!strchr(text, "rgbwa"[i]) && !strchr(text, "RGBWA"[i]))
			return false;
	for (size_t i = 0; i < length; i++)
		fprintf(value, "%s%td", i ? " " : "",
			strchr(order_letters, tolower((unsigned char)text[i])) - order_letters);
	return true;
}

/* Turns "2 1 3" into "grb". @letters has room for FORMAT_MAX and a NUL. */
bool value_order_letters(const char *value, char *letters)
{
	size_t count = 0;

	for (char *end; value && *value && count < FORMAT_MAX; value = end) {
		unsigned long id = strtoul(value, &end, 0);

		if (end == value || id >= FORMAT_MAX)
			return false;
		letters[count++] = order_letters[id];
	}
	letters[count] = '\0';
	return count >= FORMAT_RGB;
}

static void format_order(const char *value, FILE *text)
{
	char letters[FORMAT_MAX + 1];

	fputs(value_order_letters(value, letters) ? letters : value, text);
}

static bool parse_color(const struct value_type *type, const char *text, FILE *value)
{
	struct color color;
	unsigned int count = color_parse(text, &color);

	(void)type;
	for (unsigned int i = 0; i < count; i++)
		fprintf(value, "%s%u", i ? " " : "", color.value[i]);
	return count;
}

static bool parse_color_id(const struct value_type *type, const char *text, FILE *value)
{
	for (size_t id = 0; id < ARRAY_SIZE(color_ids); id++)
		if (!strcasecmp(text, color_ids[id]))
			return fprintf(value, "%zu", id) > 0;
	return parse_number(type, text, value);
}

static void format_color_id(const char *value, FILE *text)
{
	unsigned long id = strtoul(value, NULL, 0);

	fputs(id < ARRAY_SIZE(color_ids) ? color_ids[id] : value, text);
}

static const struct unit hertz[] = { { "MHz", 1e6 }, { "kHz", 1e3 }, { "Hz", 1 }, {} };
static const struct unit microamperes[] = {
	{ "A", 1e6 }, { "mA", 1e3 }, { "uA", 1 }, { "\302\265A", 1 }, {}
};

static const struct unit milliseconds[] = {
	{ "h", 3600e3 }, { "m", 60e3 }, { "s", 1e3 }, { "ms", 1 }, {}
};

static const struct unit microseconds[] = { { "ms", 1e3 }, { "us", 1 }, { "\302\265s", 1 }, {} };
static const struct unit nanoseconds[] = { { "us", 1e3 }, { "\302\265s", 1e3 }, { "ns", 1 }, {} };

#define STRING(from, to)	.syntax = SYNTAX_STRING, .parse = from, .format = to
#define NUMBERS(from, to)	.syntax = SYNTAX_NUMBERS, .parse = from, .format = to
#define NUMBER(list)		.syntax = SYNTAX_NUMBERS, .parse = parse_number, .units = list

const struct value_type text_type = { "NAME", "a name", STRING(parse_text, NULL) };
const struct value_type names_type = {
	"NAMES", "names with commas between them", STRING(parse_names, NULL)
};

const struct value_type device_type = {
	"DEVICE", "a bus and chip select, such as spi0.0 or /dev/spidev0.0",
	STRING(parse_device, NULL)
};

const struct value_type chip_type = {
	"CHIP", "a chip that 'ledstrip add --help' lists", STRING(parse_chip, format_chip)
};

const struct value_type flag_type = { "0|1", "0 or 1", SYNTAX_FLAG, parse_flag, NULL, NULL };
const struct value_type state_type = { "STATE", "on or off", STRING(parse_state, NULL) };
const struct value_type number_type = { "N", "a whole number", NUMBER(NULL) };
const struct value_type pattern_type = {
	"PATTERN", "whole numbers with commas between them, or breathe, pulse or flash",
	NUMBERS(parse_pattern, format_numbers)
};

const struct value_type map_type = {
	"RUNS", "positions and runs of them, such as 0,4-2", NUMBERS(parse_map, format_map)
};

const struct value_type levels_type = {
	"LEVELS", "0 to 255 for each channel, such as 255,176,240",
	NUMBERS(parse_color, format_numbers)
};

const struct value_type pixels_type = {
	"RANGE", "one run of pixels, such as 0-29, 30- (to the end) or 5",
	NUMBERS(parse_pixels, NULL)
};

const struct value_type order_type = {
	"ORDER", "r, g and b once each, with any w and a, such as grb or grbw",
	NUMBERS(parse_order, format_order)
};

const struct value_type rate_type = { "RATE", "hertz, or a rate such as 8MHz", NUMBER(hertz) };
const struct value_type current_type = {
	"CURRENT", "microamperes, or a current such as 1.5A or 800mA", NUMBER(microamperes)
};

const struct value_type currents_type = {
	"CURRENTS", "microamperes or a current such as 20mA, or one for each channel",
	SYNTAX_NUMBERS, parse_numbers, format_numbers, microamperes
};

const struct value_type ms_type = {
	"TIME", "whole milliseconds, or a time such as 2s", NUMBER(milliseconds)
};

const struct value_type us_type = {
	"TIME", "whole microseconds, or a time such as 0.5ms", NUMBER(microseconds)
};

const struct value_type ns_type = {
	"TIME", "whole nanoseconds, or a time such as 1.25us", NUMBER(nanoseconds)
};

const struct value_type color_type = {
	"COLOUR", "a colour like " COLOR_FORMS, NUMBERS(parse_color, format_numbers)
};

const struct value_type color_id_type = {
	"NAME", "one of the kernel's LED colours, such as red, amber or rgb",
	NUMBERS(parse_color_id, format_color_id)
};

/* Returns @text as the driver's file takes it, for the caller to free, or NULL if it is wrong. */
char *value_parse(const struct value_type *type, const char *text)
{
	size_t size;
	char *value;
	FILE *stream = open_text(&value, &size);
	bool good = type->parse(type, text, stream);

	fclose(stream);
	if (good)
		return value;
	free(value);
	return NULL;
}

void value_format(const struct value_type *type, const char *value, FILE *text)
{
	if (!strcmp(value, VALUE_LEFT_OUT))
		fputs(VALUE_NONE, text);
	else if (type->format)
		type->format(value, text);
	else
		fputs(value, text);
}
