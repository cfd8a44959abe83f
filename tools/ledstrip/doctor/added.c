// SPDX-License-Identifier: GPL-2.0-only
/* Checks what "ledstrip add" has saved, and says how to add a first strip. */
#include <string.h>
#include <unistd.h>

#include "added.h"
#include "cli/node.h"
#include "cli/pins.h"
#include "cli/spi.h"
#include "describe/running.h"
#include "describe/saved.h"
#include "lib/configfs.h"
#include "report.h"

#define ADD_EXAMPLE "chip=ws2812b length=144"

static void report_not_in_effect(const struct description *description)
{
	report_problem("the %s %s is saved, but not in effect.", kind_name(description->kind),
		       description->name);
	report_detail("Run this, which prints any reason: sudo ledstrip add --saved");
}

static void check_strip(const struct description *strip)
{
	const char *identity = strip->values[PROP_CONTROLLER], *device = strip->values[PROP_SPI];

	if (*spi_locate(identity, device).text) {
		if (!configfs_is_live(configfs_find(CONFIGFS_STRIPS, strip->name).text))
			report_not_in_effect(strip);
		return;
	}
	report_problem("the controller of %s, %s, is not there.", strip->name, identity ?: device);
	if (node_is(NODE_ROOT, "raspberrypi,"))
		report_detail("Bus 0 needs dtparam=spi=on in config.txt.");
	report_detail("Switch that bus on, or plug its adapter into the port that it had.");
	report_detail("If the strip has moved, run: sudo ledstrip change '%s' spi=DEVICE",
		      strip->name);
}

/* A zone whose strip is missing needs no report of its own. */
static void check_zone(const struct description *zone)
{
	const char *strip = zone->values[PROP_STRIP];

	if (!saved_exists(strip)) {
		report_problem("the zone %s belongs to %s, which is not saved.", zone->name, strip);
		report_detail("Run: sudo ledstrip remove '%s'", zone->name);
	} else if (configfs_is_live(configfs_find(CONFIGFS_STRIPS, strip).text) &&
		   !*configfs_find(CONFIGFS_ZONES, zone->name).text) {
		report_not_in_effect(zone);
	}
}

static void check_group(const struct description *group)
{
	struct path names = path_of("%s", group->values[PROP_STRIPS]);

	if (strip_exists(group->name))
		return;
	for (char *rest = names.text, *name; (name = strsep(&rest, ","));) {
		if (!strip_exists(name)) {
			report_problem("the group %s waits for its strip %s.", group->name, name);
			report_detail("Add that, or run: sudo ledstrip change '%s' strips=...",
				      group->name);
			return;
		}
	}
	report_not_in_effect(group);
}

void added_check(void)
{
	struct descriptions saved;

	/* The reasons go to standard error, and belong just above the problem. */
	fflush(stdout);
	if (!saved_load_all(&saved)) {
		report_problem("a file in " SAVED_FOLDER " is damaged, as printed above.");
		report_detail("Correct it and run 'sudo ledstrip add --saved', or remove it.");
	}
	for (const struct description *one = saved.items; one < saved.items + saved.count; one++) {
		if (one->kind == KIND_STRIP)
			check_strip(one);
		else if (one->kind == KIND_ZONE)
			check_zone(one);
		else
			check_group(one);
	}
	free(saved.items);
}

/* Says where a strip's or group's description comes from, unless that is the firmware alone. */
void added_describe(const struct strip *strip)
{
	if (!*configfs_of_strip(strip).text)
		return;
	report_detail("%s at run time, and %s.", running_changes_firmware(strip->name) ?
		      "The firmware's description was changed" : "It was added",
		      saved_exists(strip->name) ? "is saved" : "lasts until a reboot");
}

/* Call when there is no strip. Returns false, and reports nothing, if no bus is free either. */
bool added_report_free_buses(void)
{
	struct spi_names buses = spi_free_buses();

	if (!buses.count)
		return false;
	report_problem("no strip has been added.");
	report_detail("To find one and add it, run: sudo ledstrip test");
	for (size_t i = 0; i < buses.count; i++) {
		const char *device = buses.names[i].text;

		report_detail("Or, for a strip that you know, with data on %s:",
			      pins_of_controller(spi_controller(device).text).data);
		report_detail("sudo ledstrip add shelf spi=%s " ADD_EXAMPLE, device);
	}
	free(buses.names);
	return true;
}

/* Follows the advice on switching a bus on. */
void added_report_next_step(void)
{
	report_detail("Then run 'sudo ledstrip test' or, for a strip that you know:");
	report_detail("sudo ledstrip add shelf " ADD_EXAMPLE);
}
