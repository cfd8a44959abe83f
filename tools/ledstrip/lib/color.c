// SPDX-License-Identifier: GPL-2.0-only
/* Colours as people type them. */
#include <ctype.h>
#include <float.h>
#include <stdio.h>
#include <string.h>

#include "color-names.h"
#include "color.h"

#define WARM_WHITE_KELVIN	2700
#define HELP_COLUMNS		80

/* Pasted text may bring a no-break space or a byte-order mark, which nobody can see. */
const char *skip_spaces(const char *text)
{
	for (;;) {
		if (isspace((unsigned char)*text))
			text += 1;
		else if (!strncmp(text, "\xc2\xa0", 2))
			text += 2;
		else if (!strncmp(text, "\xef\xbb\xbf", 3))
			text += 3;
		else
			return text;
	}
}

/* Case and word breaks do not matter, so "Warm-White" is "warmwhite". */
static bool is_name(const char *text, const char *name)
{
	for (; *text; text = skip_spaces(text + 1)) {
		if (*text == '-' || *text == '_')
			continue;
		if (tolower((unsigned char)*text) != *name++)
			return false;
	}
	return !*name;
}

static unsigned int parse_name(const char *text, struct color *color)
{
	for (const struct color_name *entry = color_names; entry->name; entry++) {
		if (is_name(text, entry->name)) {
			for (unsigned int i = 0; i < FORMAT_RGB; i++)
				color->value[i] = entry->rgb >> (16 - 8 * i);
			if (!strcmp(entry->name, COLOR_WARM_WHITE))
				color->kelvin = WARM_WHITE_KELVIN;
			return FORMAT_RGB;
		}
	}
	return 0;
}

static double power(double base, unsigned int exponent)
{
	double result = 1;

	while (exponent--)
		result *= base;
	return result;
}

/* The sRGB level for a share of full light. The exponent 2.4 is 12/5, so libm is not needed. */
static uint8_t srgb_level(double light)
{
	uint8_t level = 0;

	if (light < 0.0031308)
		return light * 12.92 * 255 + 0.5;
	while (level < 255 && power(((level + 0.5) / 255 + 0.055) / 1.055, 12) < power(light, 5))
		level++;
	return level;
}

/* The @degree-th root of a @value from 0 to 1, found a bit at a time. */
static double root(double value, unsigned int degree)
{
	double result = 0;

	for (double bit = 0.5; bit > DBL_EPSILON; bit /= 2)
		if (power(result + bit, degree) < value)
			result += bit;
	return result;
}

/* The share of full light that @intensity gives at @gamma, which has up to two decimals. */
double color_light(uint8_t intensity, double gamma)
{
	return power(root(intensity / 255.0, 100), 100 * gamma + 0.5);
}

/* The reverse. An exact half must round up, or two halves would not add up to full intensity. */
uint8_t color_intensity(double light, double gamma)
{
	return power(root(light, 100 * gamma + 0.5), 100) * 255 + 0.5001;
}

/*
 * Gives a black body's red, green and blue light in sRGB, of which the strongest is 1. It uses
 * Krystek's approximation (1985) of its place in CIE 1960.
 */
void color_black_body(unsigned int kelvin, double *light)
{
	double t = kelvin / 1000.0, u, v, x, z, rgb[FORMAT_RGB];

	u = (0.860117757 + 0.154118254 * t + 0.128641212 * t * t) /
	    (1 + 0.842420235 * t + 0.708145163 * t * t);
	v = (0.317398726 + 0.0422806245 * t + 0.0420481691 * t * t) /
	    (1 - 0.0289741816 * t + 0.161456053 * t * t);
	x = 3 * u / (2 * v);
	z = (4 - u - 10 * v) / (2 * v);
	rgb[0] = 3.2406 * x - 1.5372 - 0.4986 * z;
	rgb[1] = -0.9689 * x + 1.8758 + 0.0415 * z;
	rgb[2] = 0.0557 * x - 0.2040 + 1.0570 * z;

	for (size_t i = 0; i < ARRAY_SIZE(rgb); i++)
		light[i] = MAX(rgb[i], 0) / MAX(rgb[0], rgb[2]);
}

/* Returns a temperature from COLOR_MIN_KELVIN to COLOR_MAX_KELVIN, in sRGB. */
struct color color_of_temperature(unsigned int kelvin)
{
	struct color color = { .kelvin = kelvin };
	double light[FORMAT_RGB];

	color_black_body(kelvin, light);
	for (size_t i = 0; i < ARRAY_SIZE(light); i++)
		color.value[i] = srgb_level(light[i]);
	return color;
}

static unsigned int parse_temperature(const char *text, struct color *color)
{
	size_t digits = strspn(text, "0123456789");
	const char *unit = skip_spaces(text + digits);
	unsigned long kelvin = digits ? strtoul(text, NULL, 10) : 0;

	if (toupper((unsigned char)*unit) != 'K' || *skip_spaces(unit + 1) ||
	    kelvin < COLOR_MIN_KELVIN || kelvin > COLOR_MAX_KELVIN)
		return 0;
	*color = color_of_temperature(kelvin);
	return FORMAT_RGB;
}

static unsigned int parse_hex(const char *text, struct color *color)
{
	const char *digits = text;
	size_t count, width;

	if (*text == '#')
		digits += 1;
	else if (!strncasecmp(text, "0x", 2))
		digits += 2;

	count = strspn(digits, "0123456789abcdefABCDEF");
	width = count > 4 ? 2 : 1;
	if (*skip_spaces(digits + count) || count % width || count < FORMAT_RGB ||
	    count > 2 * FORMAT_MAX)
		return 0;

	/* A bare "255" is more likely a level than short for #225555. */
	if (width == 1 && strspn(text, "0123456789") == count)
		return 0;

	for (size_t i = 0; i < count / width; i++, digits += width) {
		char pair[] = { digits[0], digits[width - 1], '\0' };

		color->value[i] = strtoul(pair, NULL, 16);
	}
	return count / width;
}

/* Three to five numbers with commas, semicolons or spaces between, perhaps in "rgb(...)". */
static unsigned int parse_decimal(const char *text, struct color *color)
{
	const char *bracket = text;
	unsigned int count = 0;

	if (!strncasecmp(text, "rgbwa", 5))
		bracket += 5;
	else if (!strncasecmp(text, "rgbw", 4))
		bracket += 4;
	else if (!strncasecmp(text, "rgb", 3))
		bracket += 3;
	if (*bracket == '(')
		text = skip_spaces(bracket + 1);

	while (count < FORMAT_MAX && isdigit((unsigned char)*text)) {
		char *end;
		unsigned long value = strtoul(text, &end, 10);

		if (value > UINT8_MAX)
			return 0;
		color->value[count++] = value;
		text = skip_spaces(end);
		if (strspn(text, ",;") && isdigit((unsigned char)*skip_spaces(text + 1)))
			text = skip_spaces(text + 1);
	}

	if (*bracket == '(' && *text++ != ')')
		return 0;
	return count >= FORMAT_RGB && !*skip_spaces(text) ? count : 0;
}

/* Returns how many channels the text gives, or 0 if it is not a colour. */
unsigned int color_parse(const char *text, struct color *color)
{
	*color = (struct color){};
	text = skip_spaces(text);
	return parse_name(text, color) ?: parse_temperature(text, color) ?:
	       parse_hex(text, color) ?: parse_decimal(text, color);
}

void color_print_names(void)
{
	size_t column = HELP_COLUMNS;

	for (const struct color_name *entry = color_names; entry->name; entry++) {
		if (column + strlen(entry->name) >= HELP_COLUMNS)
			column = printf("\n ") - 1;
		column += printf(" %s", entry->name);
	}
	putchar('\n');
}
