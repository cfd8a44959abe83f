// SPDX-License-Identifier: GPL-2.0-only
/* Translates from ws2812-pio, the Raspberry Pi 5's own overlay for a strip. */
#include <string.h>

#include "cli/dtoverlay.h"
#include "cli/pins.h"
#include "lib/setting.h"
#include "pio.h"
#include "report.h"

#define PIO_LINE		"dtoverlay=ws2812-pio"
#define PIO_DEFAULT_GPIO	4

/* Returns our parameter for one of ws2812-pio's, or an empty text. */
static struct path translate(const char *name, const char *value)
{
	char on[VALUE_SIZE];

	if (!strcmp(name, "num_leds") && value)
		return path_of("length=%s", value);
	if (!strcmp(name, "rgbw") && setting_parse_switch(value ?: "on", on))
		return path_of("order=%s", *on == '1' ? "grbw" : "grb");
	return path_of("%s", "");
}

/* Reports a parameter of ws2812-pio on one of our lines. Returns false for any other. */
bool pio_check_parameter(const char *place, const char *name, const char *value)
{
	struct path ours = translate(name, value);

	if (!*ours.text)
		return false;
	report_problem("%s: the overlay has no parameter '%s'.", place, name);
	report_detail("Write: %s", ours.text);
	return true;
}

void pio_report_move(unsigned long gpio, unsigned long bus)
{
	struct pins pins;

	if (pins_of_pi_bus(bus, &pins) || pins_of_pi_bus(0, &pins))
		report_detail("This driver cannot use GPIO %lu. Move the data wire to %s.", gpio,
			      pins.data);
}

static void report_translation(const struct config_line *line)
{
	struct path theirs = path_of("%s", line->text + strlen(PIO_LINE));
	struct path ours = path_of("dtoverlay=ledstrip,chip=ws2812b");
	unsigned long gpio = PIO_DEFAULT_GPIO;
	int bus;

	for (char *rest = theirs.text, *value; (value = strsep(&rest, ",: "));) {
		const char *name = strsep(&value, "=");

		if (!strcmp(name, "gpio") && value)
			gpio = strtoul(value, NULL, 0);
		else if (*translate(name, value).text)
			ours = path_of("%s,%s", ours.text, translate(name, value).text);
	}
	bus = pins_find_pi_bus(gpio);
	if (bus > 0)
		ours = path_of("%s,bus=%d", ours.text, bus);

	report_problem("%s: this line is for another driver, ws2812-pio.", line->place);
	report_detail("Write this instead, and reboot:");
	dtoverlay_print(REPORT_INDENT, ours.text);
	if (bus < 0)
		pio_report_move(gpio, 0);
}

/* Reports the lines that load ws2812-pio, and returns whether there are any. */
bool pio_report_lines(const struct config_txt *config)
{
	bool found = false;

	for (size_t i = 0; i < config->count; i++) {
		const struct config_line *line = &config->lines[i];

		if (!line->skipped && !strncmp(line->text, PIO_LINE, strlen(PIO_LINE))) {
			report_translation(line);
			found = true;
		}
	}
	return found;
}
