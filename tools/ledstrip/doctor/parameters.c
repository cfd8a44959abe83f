// SPDX-License-Identifier: GPL-2.0-only
/* Checks one NAME=VALUE of config.txt against an overlay. */
#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "cli/dtoverlay.h"
#include "describe/property.h"
#include "lib/color.h"
#include "lib/escape.h"
#include "parameters.h"
#include "report.h"
#include "spelling.h"

bool parameter_find(const struct dtbo *dtbo, const char *name, struct dtbo_parameter *parameter)
{
	*parameter = (struct dtbo_parameter){};
	while (dtbo_next_parameter(dtbo, parameter))
		if (!strcmp(name, parameter->name))
			return true;
	return false;
}

bool parameter_choose(const struct dtbo_parameter *parameter, const char *key,
		      struct dtbo_choice *choice)
{
	for (const char *rest = parameter->choices; rest && dtbo_next_choice(&rest, choice);)
		if (!strcmp(key, choice->key))
			return true;
	return false;
}

static void unknown_name(const struct dtbo *dtbo, const char *place, const char *name,
			 const char *value)
{
	struct spelling spelling = { .word = name };
	struct dtbo_parameter parameter = {};
	const char *meant = dtoverlay_parameter(name);

	report_problem("%s: the overlay has no parameter '%s'.", place, name);
	while (dtbo_next_parameter(dtbo, &parameter))
		spelling_offer(&spelling, parameter.name);
	if (!meant && property_find(name) == PROP_MAP) {
		report_detail("Remove it, and run: sudo ledstrip change NAME map=...");
		return;
	}
	if (meant || *spelling.best) {
		report_detail("Write: %s%s%s", meant ?: spelling.best, value ? "=" : "",
			      value ?: "");
		return;
	}
	fputs(REPORT_INDENT "Remove it, or choose from:", stdout);
	for (parameter.next = 0; dtbo_next_parameter(dtbo, &parameter);)
		printf(" %s", escape(parameter.name).text);
	putchar('\n');
}

/* The table of default_color also lets numbers through. Only 0xRRGGBB is read as it is meant. */
static void check_color(const char *name, const char *place, const char *value)
{
	struct color color;
	bool known = color_parse(value, &color) == FORMAT_RGB;

	if (known && !strncmp(value, "0x", 2) && strlen(value) == strlen("0xRRGGBB"))
		return;
	report_problem("%s: the overlay does not take the colour '%s'.", place, value);
	if (known)
		report_detail("Write: %s=0x%06x", name, get_be(color.value, FORMAT_RGB));
	else
		report_detail("Write: %s=0xRRGGBB", name);
}

static void check_choice(const struct dtbo_parameter *parameter, const char *place,
			 const char *value)
{
	struct spelling spelling = { .word = value };
	bool order = !strcmp(parameter->name, "order");
	struct dtbo_choice choice;
	const char *rest;

	if (parameter_choose(parameter, value, &choice))
		return;
	if (!strcmp(parameter->name, "default_color")) {
		check_color(parameter->name, place, value);
		return;
	}
	report_problem("%s: the overlay knows no %s '%s'.", place, parameter->name, value);
	for (rest = parameter->choices; dtbo_next_choice(&rest, &choice);)
		spelling_offer(&spelling, choice.key);

	/* Every order is close to another, so only a wrong case tells which was meant. */
	if (*spelling.best && (!order || !spelling.distance)) {
		report_detail("Write: %s=%s", parameter->name, spelling.best);
	} else if (order) {
		report_detail("Write r, g and b once each, with any w and a, as in: order=grb");
	} else {
		fputs(REPORT_INDENT "Choose from:", stdout);
		for (rest = parameter->choices; dtbo_next_choice(&rest, &choice);)
			if (!isupper((unsigned char)*choice.key))
				printf(" %s", escape(choice.key).text);
		putchar('\n');
	}
}

/* Returns the number that @value means in the parameter's own unit, or -1. */
static double meant_number(const char *name, const char *value)
{
	static const struct {
		const char *ending;
		const char *unit;
		double factor;
	} units[] = {
		{ "_ua", "A", 1e6 }, { "_ua", "mA", 1e3 }, { "_ua", "uA", 1 },
		{ "speed", "MHz", 1e6 }, { "speed", "kHz", 1e3 }, { "speed", "Hz", 1 },
		{ "_ms", "s", 1e3 }, { "_ms", "ms", 1 }, { "_us", "ms", 1e3 }, { "_us", "us", 1 },
		{ "_ns", "ns", 1 },
	};
	char *unit;
	double number = strtod(value, &unit);

	if (unit == value)
		return -1;
	for (size_t i = 0; i < ARRAY_SIZE(units); i++)
		if (strstr(name, units[i].ending) && !strcasecmp(unit, units[i].unit))
			return number * units[i].factor;
	return *unit || strchr(value, '.') ? -1 : number;
}

static void check_number(const char *name, const char *place, const char *value)
{
	double meant = meant_number(name, value);
	char *end;
	unsigned long long number = strtoull(value, &end, 0);

	if (*end || !isdigit((unsigned char)*value))
		report_problem("%s: %s=%s is not a plain whole number.", place, name, value);
	else if (number > UINT32_MAX)
		report_problem("%s: %s=%s is too large, so the firmware makes it %u.", place, name,
			       value, (uint32_t)number);
	else if (*value == '0' && number != meant)
		report_problem("%s: %s=%s begins with 0, so the firmware reads it as octal, %llu.",
			       place, name, value, number);
	else
		return;

	if (meant >= 0 && meant <= UINT32_MAX)
		report_detail("Write: %s=%.0f", name, meant);
	else
		report_detail("Write digits alone, up to %u%s.", UINT32_MAX,
			      strstr(name, "_ua") ? ", in microamperes: 2 A is 2000000" : "");
}

static void check_switch(const char *name, const char *place, const char *value)
{
	static const char *const words[] = {
		"0", "1", "off", "on", "n", "y", "no", "yes", "false", "true"
	};

	for (size_t i = 0; i < ARRAY_SIZE(words); i++)
		if (!strcmp(value, words[i]))
			return;
	report_problem("%s: %s=%s is neither on nor off.", place, name, value);
	report_detail("Write: %s=on or %s=off", name, name);
}

/* @value is NULL for a name that stands alone. */
void parameter_check(const struct dtbo *dtbo, const char *place, const char *name,
		     const char *value)
{
	struct dtbo_parameter parameter;

	if (!parameter_find(dtbo, name, &parameter)) {
		/* What the overlay does not know goes to the board's own tree. */
		if (!*name || !node_has(NODE_ROOT "/__overrides__", name))
			unknown_name(dtbo, place, name, value);
	} else if (parameter.kind == DTBO_SWITCH) {
		check_switch(name, place, value ?: "on");
	} else if (!value || !*value) {
		report_problem("%s: %s has no value.", place, name);
		report_detail("Write one after '%s=', or remove it.", name);
	} else if (parameter.kind == DTBO_NUMBER) {
		check_number(name, place, value);
	} else if (parameter.kind == DTBO_CHOICE) {
		check_choice(&parameter, place, value);
	}
}
