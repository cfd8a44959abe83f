// SPDX-License-Identifier: GPL-2.0-only
/* Checks the lines of config.txt that describe strips. */
#include <stdio.h>
#include <string.h>

#include "cli/dtoverlay.h"
#include "cli/pins.h"
#include "lines.h"
#include "overlay.h"
#include "parameters.h"
#include "pio.h"
#include "report.h"
#include "spelling.h"

#define DEFAULT_LENGTH		60
#define DEFAULT_DATA_GPIO	23
#define MAX_NUMBER		64

enum { PLAIN, MAINLINE, GPIO, OVERLAYS };

static const char *const overlays[OVERLAYS] = { "ledstrip", "ledstrip-mainline", "ledstrip-gpio" };

/* A line as it was meant: its key and overlay spelt correctly, without spaces or quotes. */
struct parsed_line {
	char text[PATH_MAX];
	bool commented;
	enum { OTHER, DTPARAM, FOREIGN_OVERLAY, STRIP } kind;
	int overlay;
	char *parameters;	/* In @text. */
};

/* A strip's dtoverlay line, and what that and the dtparam lines after it ask for. */
struct request {
	const struct config_line *line;
	int overlay;
	struct dtbo dtbo;
	bool loaded;
	unsigned int problems_before;
	struct dtbo_choice chip;
	unsigned long length, bus, data_gpio, power_gpio;
	/* Where a "gpio" parameter was given, which only ws2812-pio has, and its value. */
	const char *gpio_place;
	unsigned long gpio;
};

struct checker {
	const struct config_txt *config;
	const struct nodes *nodes;
	struct request request;
	bool in_scope;
	size_t strips;
	/* For each overlay, whether it was checked, and whether it failed. */
	bool overlay_checked[OVERLAYS], overlay_bad[OVERLAYS];
	/* The line that uses each bus and each GPIO. */
	const struct config_line *buses[MAX_NUMBER], *gpios[MAX_NUMBER];
};

/* Raspberry Pi's own trees have aliases for the buses, and mainline's have none. */
const char *lines_overlay_for_board(void)
{
	return overlays[node_is(NODE_ROOT, "raspberrypi,") && !node_has(NODE_ROOT, "aliases/spi0")];
}

/* Copies a line without spaces and quotes, up to any comment. */
static void copy_bare(const char *from, char *to, size_t size)
{
	bool in_label = false;
	char *start = to;

	for (; *from && to < start + size - 1; from++) {
		if (*from == '#' && to > start && strchr(" \t", from[-1]))
			break;
		in_label = *from != ',' && (in_label || !strncmp(from, "label=", strlen("label=")));
		if (!strchr(in_label ? " \t" : " \t\"'", *from))
			*to++ = *from;
	}
	while (to > start && to[-1] == ',')
		to--;
	*to = '\0';
}

/* A name that is close to one of ours counts as misspelt, unless such an overlay exists. */
static int find_overlay(const struct config_txt *config, char *name)
{
	struct spelling spelling = { .word = name };

	name[strcspn(name, ".")] = '\0';
	for (int i = 0; i < OVERLAYS; i++)
		spelling_offer(&spelling, overlays[i]);
	if (spelling.distance && overlay_exists(config, name))
		return -1;
	for (int i = 0; i < OVERLAYS; i++)
		if (!strcmp(spelling.best, overlays[i]))
			return i;
	return -1;
}

static void parse_line(const struct config_txt *config, const char *text,
		       struct parsed_line *parsed)
{
	char line[sizeof(parsed->text) / 2], *rest = line;
	struct spelling key = { .word = line };
	int length = 0;

	*parsed = (struct parsed_line){ .commented = *text == '#' };
	copy_bare(text + strspn(text, "#"), line, sizeof(line));
	strsep(&rest, "=");
	spelling_offer(&key, "dtoverlay");
	spelling_offer(&key, "dtparam");
	if (!rest || !*key.best)
		return;

	if (!strcmp(key.best, "dtparam")) {
		parsed->kind = DTPARAM;
		length = sprintf(parsed->text, "dtparam=");
	} else {
		parsed->overlay = find_overlay(config, strsep(&rest, ",:"));
		parsed->kind = parsed->overlay < 0 ? FOREIGN_OVERLAY : STRIP;
		if (parsed->kind == STRIP)
			length = sprintf(parsed->text, "dtoverlay=%s%s",
					 overlays[parsed->overlay], rest ? "," : "");
	}
	parsed->parameters = parsed->text + length;
	snprintf(parsed->parameters, sizeof(parsed->text) - length, "%s", rest ?: "");
}

/* Returns the first line that is meant for a strip, even if the firmware skips it. */
const struct config_line *lines_find_any(const struct config_txt *config)
{
	struct parsed_line parsed;

	for (size_t i = 0; i < config->count; i++) {
		parse_line(config, config->lines[i].text, &parsed);
		if (parsed.kind == STRIP)
			return &config->lines[i];
	}
	return NULL;
}

static void check_form(const struct config_line *line, const struct parsed_line *parsed)
{
	struct path text = path_of("%s", line->text);
	char *colon = text.text + strcspn(text.text, ",:");

	/* A colon after the overlay's name is an older form. */
	if (*colon == ':' && parsed->kind == STRIP)
		*colon = ',';
	if (strcmp(text.text, parsed->text))
		report_problem("%s: the firmware may misread '%s'.", line->place, line->text);
	else if (strlen(line->text) > DTOVERLAY_LINE_MAX)
		report_problem("%s: the firmware reads only %d characters, and drops '%s'.",
			       line->place, DTOVERLAY_LINE_MAX, line->text + DTOVERLAY_LINE_MAX);
	else
		return;
	report_detail("Write instead:");
	dtoverlay_print(REPORT_INDENT, parsed->text);
}

static void take_parameter(struct request *request, const char *name, const char *value)
{
	unsigned long number = strtoul(value, NULL, 0);
	struct dtbo_parameter parameter;

	if (!strcmp(name, "length"))
		request->length = number;
	else if (!strcmp(name, "bus"))
		request->bus = number;
	else if (!strcmp(name, "data_gpio"))
		request->data_gpio = number;
	else if (!strcmp(name, "power_gpio"))
		request->power_gpio = number;
	else if (!strcmp(name, "chip") && parameter_find(&request->dtbo, name, &parameter))
		parameter_choose(&parameter, value, &request->chip);
}

static void check_parameters(struct request *request, const struct config_line *line, char *list)
{
	for (char *value; list && *list && request->loaded;) {
		const char *name;

		value = strsep(&list, ",");
		name = strsep(&value, "=");
		if (!strcmp(name, "gpio") && value) {
			request->gpio_place = line->place;
			request->gpio = strtoul(value, NULL, 0);
		} else if (!pio_check_parameter(line->place, name, value)) {
			parameter_check(&request->dtbo, line->place, name, value);
		}
		if (value)
			take_parameter(request, name, value);
	}
}

/* A dtparam line belongs to the last dtoverlay line before it. */
static void check_stray(const struct checker *checker, const struct config_line *line, char *list)
{
	struct dtbo_parameter parameter;

	list[strcspn(list, "=,")] = '\0';

	/* Other overlays have a speed, a label or an invert of their own. */
	if (!strstr(",speed,label,invert,bus,trigger,", path_of(",%s,", list).text) &&
	    parameter_find(&checker->request.dtbo, list, &parameter)) {
		report_problem("%s: %s goes to another overlay, and not to the strip.", line->place,
			       list);
		report_detail("Move the line to just below %s.", checker->request.line->place);
	}
}

static void claim(const struct config_line **owners, unsigned long number,
		  const struct config_line *line, const char *parameter)
{
	if (number >= MAX_NUMBER)
		return;
	if (owners[number]) {
		report_problem("%s: %s=%lu is taken by %s.", line->place, parameter, number,
			       owners[number]->place);
		report_detail("Give each strip its own %s=, or remove a line.", parameter);
	}
	owners[number] = line;
}

static void check_bus(struct checker *checker, const struct request *request)
{
	const char *fitting = lines_overlay_for_board();
	struct pins pins;

	claim(checker->buses, request->bus, request->line, "bus");
	if (request->overlay == PLAIN && fitting != overlays[PLAIN]) {
		report_problem("%s: this overlay does not fit mainline Linux's device trees.",
			       request->line->place);
		report_detail("Begin the line with: dtoverlay=%s", fitting);
	} else if (node_is(NODE_ROOT, "raspberrypi,") && !pins_of_pi_bus(request->bus, &pins)) {
		report_problem("%s: this model has no bus %lu for a strip.", request->line->place,
			       request->bus);
		report_detail("Write: bus=0");
	}
}

static void report_gpio(const struct request *request)
{
	int bus = pins_find_pi_bus(request->gpio);

	report_problem("%s: the overlay has no parameter 'gpio'.", request->gpio_place);
	if (request->overlay == GPIO) {
		report_detail("Write: data_gpio=%lu", request->gpio);
	} else if (bus >= 0) {
		report_detail("Write: bus=%d", bus);
	} else {
		report_detail("Remove it.");
		pio_report_move(request->gpio, request->bus);
	}
}

static bool is_applied(const struct request *request, const struct nodes *nodes)
{
	for (size_t i = 0; i < nodes->count; i++) {
		const char *node = nodes->paths[i].text;
		uint32_t length;

		if (node_cell(node, "chain-length", 0, &length) && length == request->length &&
		    node_is(node, request->chip.value))
			return true;
	}
	return false;
}

/* The checks that need all of a strip's lines. */
static void end_request(struct checker *checker)
{
	struct request *request = &checker->request;

	if (!checker->in_scope)
		return;
	checker->in_scope = false;
	if (request->gpio_place)
		report_gpio(request);
	if (request->overlay == GPIO)
		claim(checker->gpios, request->data_gpio, request->line, "data_gpio");
	else
		check_bus(checker, request);
	claim(checker->gpios, request->power_gpio, request->line, "power_gpio");

	if (report_count() == request->problems_before && !checker->overlay_bad[request->overlay] &&
	    !is_applied(request, checker->nodes)) {
		report_problem("%s: the running device tree has no such strip.",
			       request->line->place);
		report_detail("Reboot. If that is done, ask the firmware why: sudo vclog --msg");
	}
}

static void begin_request(struct checker *checker, const struct config_line *line, int overlay)
{
	struct request *request = &checker->request;

	dtbo_free(&request->dtbo);
	*request = (struct request){
		.line = line, .overlay = overlay, .problems_before = report_count(),
		.length = DEFAULT_LENGTH, .data_gpio = DEFAULT_DATA_GPIO, .power_gpio = MAX_NUMBER,
	};
	request->loaded = overlay_load(&request->dtbo, checker->config, overlays[overlay]);
	checker->in_scope = true;
	checker->strips++;
	if (!checker->overlay_checked[overlay]) {
		overlay_check(checker->config, overlays[overlay]);
		checker->overlay_checked[overlay] = true;
		checker->overlay_bad[overlay] = report_count() != request->problems_before;
	}
}

/* Returns the number of strips that this model's lines are meant to describe. */
size_t lines_check(const struct config_txt *config, const struct nodes *nodes)
{
	struct checker checker = { .config = config, .nodes = nodes };
	struct parsed_line parsed;

	for (size_t i = 0; i < config->count; i++) {
		const struct config_line *line = &config->lines[i];

		parse_line(config, line->text, &parsed);
		if (line->skipped || parsed.commented || parsed.kind == OTHER)
			continue;
		if (parsed.kind != DTPARAM)
			end_request(&checker);
		if (parsed.kind == STRIP)
			begin_request(&checker, line, parsed.overlay);

		if (checker.in_scope) {
			check_form(line, &parsed);
			check_parameters(&checker.request, line, parsed.parameters);
		} else if (parsed.kind == DTPARAM && checker.request.loaded) {
			check_stray(&checker, line, parsed.parameters);
		}
	}
	end_request(&checker);
	dtbo_free(&checker.request.dtbo);
	return checker.strips;
}
