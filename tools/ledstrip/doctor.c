// SPDX-License-Identifier: GPL-2.0-only
/* ledstrip doctor: goes the way that a strip takes, from the boot loader to the user. */
#include <stdio.h>

#include "commands.h"
#include "doctor/access.h"
#include "doctor/binding.h"
#include "doctor/firmware.h"
#include "doctor/health.h"
#include "doctor/module.h"
#include "doctor/report.h"

static void report_no_node(void)
{
	if (!node_has(NODE_ROOT, "compatible")) {
		report_problem("this machine has no device tree to describe a strip in.");
		report_detail("Run this on the board. To try the driver without one: make demo");
		return;
	}
	report_problem("the device tree describes no strip.");
	report_detail("Load your board's overlay, from %s/overlays, and reboot.",
		      report_data_folder().text);
	report_detail("On Armbian, put it in /boot/overlay-user and add to /boot/armbianEnv.txt:");
	report_detail("user_overlays=NAME");
}

static int doctor(struct args *args)
{
	struct strip *strips;
	struct nodes nodes;
	size_t count;
	bool loaded;

	args_no_options(args);
	args_end(args);
	nodes_find(&nodes);
	count = strip_find_all(&strips);
	for (size_t i = 0; i < count; i++)
		health_describe(&strips[i]);
	puts(count ? "" : "No strip is working.\n");

	loaded = module_check(nodes.count);
	if (!firmware_check(&nodes) && !nodes.count && !count)
		report_no_node();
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
	.details = "It checks the module, config.txt, the overlay, the device tree, the bus\n"
		   "and your group, and prints what mends each problem. It needs no root, and\n"
		   "changes nothing.\n",
	.run = doctor,
};
