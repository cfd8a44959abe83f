// SPDX-License-Identifier: GPL-2.0-only
/* Checks the configuration of a Raspberry Pi's firmware. */
#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "added.h"
#include "cli/chip.h"
#include "cli/find.h"
#include "firmware.h"
#include "lines.h"
#include "pio.h"
#include "report.h"

#define BOOT		"/boot/firmware"
#define OLDER_BOOT	"/boot"

/* Debian writes config.txt anew with each kernel, and adds this file to it. */
#define DEBIAN_CUSTOM	"/etc/default/raspi-firmware-custom"

static bool rewritten(const struct config_txt *config)
{
	return config->count && strcasestr(config->lines[0].text, "do not modify");
}

static void report_add(const struct config_txt *config, const char *line)
{
	if (rewritten(config))
		report_detail("Add this to %s, run 'sudo update-initramfs -u' and reboot:",
			      DEBIAN_CUSTOM);
	else
		report_detail("Add this to the end of %s/config.txt, and reboot:", config->folder);
	report_detail("[all]");
	report_detail("%s", line);
}

/* Newer systems keep a /boot/config.txt that only says where the real one is. */
static bool report_wrong_file(const struct config_txt *config)
{
	const struct config_line *line;
	struct config_txt older;

	if (strcmp(config->folder, BOOT) || !config_txt_read(&older, OLDER_BOOT))
		return false;
	line = lines_find_any(&older);
	if (line) {
		report_problem("%s: the firmware does not read this file.", line->place);
		report_add(config, line->text);
	}
	config_txt_free(&older);
	return line;
}

/* Mainline's trees have no dtparam for SPI, so there our overlay switches the bus on. */
static void report_no_bus(const struct config_txt *config)
{
	report_problem("there is no strip, and no SPI bus is free for one.");
	if (strcmp(lines_overlay_for_board(), "ledstrip")) {
		report_add(config, path_of("dtoverlay=%s,chip=ws2812b,length=144",
					   lines_overlay_for_board()).text);
		return;
	}
	report_detail("To switch SPI on, run: sudo dtparam spi=on");
	report_detail("To keep it on, add dtparam=spi=on to %s/config.txt.", config->folder);
	added_report_next_step();
}

static void report_no_line(const struct config_txt *config)
{
	const struct config_line *line = lines_find_any(config);

	if (line && line->skipped) {
		report_problem("%s: this line is in the section %s, which this board skips.",
			       line->place, line->skipped);
		report_detail("Put a line with [all] above it, and reboot.");
	} else if (line) {
		report_problem("%s: this line is a comment.", line->place);
		report_detail("Remove its #, and reboot.");
	} else if (!report_wrong_file(config) && !pio_report_lines(config) &&
		   !added_report_free_buses()) {
		report_no_bus(config);
	}
}

/* The clock is fixed if its minimum equals its maximum. Either may be the model's default. */
static bool core_clock_fixed(const struct config_txt *config)
{
	bool pi4 = node_is(NODE_ROOT, "brcm,bcm2711");
	unsigned long least = config_txt_number(config, "core_freq_min") ?: pi4 ? 200 : 250;
	unsigned long most = config_txt_number(config, "core_freq") ?: pi4 ? 500 : 400;

	return least >= most || config_txt_number(config, "core_freq_fixed") ||
	       config_txt_number(config, "force_turbo");
}

/* Before the Pi 5, the SPI clock is divided from the core's. */
static void check_core_clock(const struct config_txt *config)
{
	if ((!node_is(NODE_ROOT, "brcm,bcm283") && !node_is(NODE_ROOT, "brcm,bcm2711")) ||
	    core_clock_fixed(config))
		return;
	report_problem("the core clock changes with the load, which garbles a one-wire strip.");
	report_add(config, "core_freq_fixed=1");
}

/* Returns true if a file's encoding keeps its lines from being checked. */
static bool report_encoding(const struct config_txt *config)
{
	if (*config->utf16.text) {
		report_problem("%s is in UTF-16, which the firmware cannot read.",
			       config->utf16.text);
		report_detail("Save it as plain text, ASCII or UTF-8, and reboot.");
	} else if (*config->lone_cr.text) {
		report_problem("%s has lines that end in CR alone, which the firmware may misread.",
			       config->lone_cr.text);
		report_detail("Run: sudo sed -i 's/\\r/\\n/g' '%s'", config->lone_cr.text);
	}
	return *config->utf16.text || *config->lone_cr.text;
}

static bool is_one_wire(const char *name)
{
	const struct chip *chip = chip_find(name);

	return chip && chip->timing == CHIP_ONE_WIRE;
}

static bool any_one_wire_strip(void)
{
	struct strip *strips;
	size_t count = find_all_strips(&strips);
	bool found = false;

	while (count--)
		found |= is_one_wire(strips[count].chip);
	free(strips);
	return found;
}

static const char *boot_folder(void)
{
	return !access(BOOT "/config.txt", F_OK) || errno == EACCES ? BOOT : OLDER_BOOT;
}

/* @described says that there is a strip from any source. Returns false without a config.txt. */
bool firmware_check(const struct nodes *nodes, bool described)
{
	const char *folder = boot_folder();
	struct config_txt config;

	if (!config_txt_read(&config, folder)) {
		if (errno == ENOENT)
			return false;
		report_problem("cannot read %s/config.txt: %s.", folder, strerror(errno));
		report_detail("Run: sudo ledstrip doctor");
		return true;
	}
	if (!report_encoding(&config)) {
		if (!lines_check(&config, nodes) && !described)
			report_no_line(&config);
		if (nodes_have_one_wire(nodes) || any_one_wire_strip())
			check_core_clock(&config);
	}
	config_txt_free(&config);
	return true;
}

/* For the commands that add a strip: the core clock is the one thing that still needs a reboot. */
void firmware_check_core_clock(const char *chip)
{
	struct config_txt config;

	if (!is_one_wire(chip) || !config_txt_read(&config, boot_folder()))
		return;
	check_core_clock(&config);
	config_txt_free(&config);
}
