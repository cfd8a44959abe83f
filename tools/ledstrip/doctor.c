// SPDX-License-Identifier: GPL-2.0-only
/* ledstrip doctor: goes the way that a strip takes, from the boot loader to the user. */
#include <stdio.h>

#include "cli/find.h"
#include "commands.h"
#include "describe/saved.h"
#include "doctor/access.h"
#include "doctor/added.h"
#include "doctor/binding.h"
#include "doctor/firmware.h"
#include "doctor/health.h"
#include "doctor/module.h"
#include "doctor/report.h"

/* For machines other than a Raspberry Pi. */
static void report_no_strip(void)
{
	if (added_report_free_buses())
		return;
	report_problem("there is no strip, and no SPI bus is free for one.");
	if (node_has(NODE_ROOT, "compatible")) {
		report_detail("Switch a bus on with the board's own tool, such as armbian-config,");
		report_detail("or load an overlay from %s/overlays. Both need a reboot.",
			      report_data_folder().text);
	} else {
		report_detail("Plug in a USB to SPI adapter that the kernel has a driver for.");
		report_detail("To try the driver without hardware, run 'make demo' in its source.");
	}
	added_report_next_step();
}

static int doctor(struct args *args)
{
	struct strip *strips;
	struct nodes nodes;
	size_t count;
	bool loaded, described;

	args_no_options(args);
	args_end(args);
	nodes_find(&nodes);
	count = find_all_strips(&strips);
	for (size_t i = 0; i < count; i++)
		health_describe(&strips[i]);
	puts(count ? "" : "No strip is working.\n");

	described = nodes.count || count || saved_any();
	loaded = module_check(nodes.count, !described || saved_any());
	if (!firmware_check(&nodes, described) && !described)
		report_no_strip();
	added_check();
	for (size_t i = 0; i < nodes.count; i++)
		binding_check(nodes.paths[i].text, loaded);
	for (size_t i = 0; i < count; i++)
		health_check(&strips[i]);
	access_check(strips, count);
	free(nodes.paths);
	free(strips);

	if (!report_count()) {
		puts("No problem found. If a strip stays dark, check the pins named above.\n"
		     "If its colours or length are wrong, run: ledstrip test");
		return EXIT_SUCCESS;
	}
	if (report_count() == 1)
		puts("\n1 problem found.");
	else
		printf("\n%u problems found. Fix the first one first.\n", report_count());
	return EXIT_FAILURE;
}

const struct command doctor_command = {
	.name = "doctor",
	.operands = "",
	.summary = "Find out why a strip is missing or misbehaves",
	.details = "It checks the module, config.txt, the overlay, the device tree, the\n"
		   "strips that were added, the bus and your group, and prints how to fix each\n"
		   "problem. It needs no root, and changes nothing.\n",
	.run = doctor,
};
