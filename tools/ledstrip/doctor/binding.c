// SPDX-License-Identifier: GPL-2.0-only
/* Checks that a node has become a device, and that the driver has taken it. */
#include <glob.h>
#include <string.h>

#include "binding.h"
#include "log.h"
#include "nodes.h"
#include "report.h"

#define DRIVER "leds-strip"

/* Returns the node's path as a device tree's source writes it. */
static const char *tree_path(const char *node)
{
	return node + strlen(NODE_ROOT);
}

/* Returns the device in @folder that was made from @node, or an empty path. */
static struct path find_device(const char *folder, const char *node)
{
	struct path found = {};
	glob_t devices;

	if (glob(path_of("%s/*", folder).text, 0, NULL, &devices))
		return found;
	for (char **device = devices.gl_pathv; *device; device++)
		if (!strcmp(node, path_resolve(*device, "of_node").text))
			found = path_of("%s", *device);
	globfree(&devices);
	return found;
}

/* Returns another enabled node with the chip select of @node, or an empty path. */
static struct path find_conflict(const char *node)
{
	struct path found = {};
	uint32_t own, other;
	glob_t siblings;

	if (!node_cell(node, "reg", 0, &own) ||
	    glob(path_of("%s/*", path_parent(node).text).text, 0, NULL, &siblings))
		return found;
	for (char **sibling = siblings.gl_pathv; *sibling; sibling++)
		if (strcmp(*sibling, node) && node_cell(*sibling, "reg", 0, &other) &&
		    other == own && node_enabled(*sibling))
			found = path_of("%s", *sibling);
	globfree(&siblings);
	return found;
}

static void explain_no_controller(const char *bus)
{
	struct path device = find_device("/sys/bus/platform/devices", bus);
	struct log log;

	report_problem("the strip's bus, %s, has no driver.", tree_path(bus));
	log_read(&log, path_name(device.text));
	log_print(&log);
	if (log.count || !*device.text)
		report_detail("Remove any overlay that uses its pins, and reboot. See: sudo dmesg");
	else
		report_detail("Load it, if this kernel has it: sudo modprobe $(cat %s/modalias)",
			      device.text);
}

static void explain_no_device(const char *node)
{
	struct path bus = path_parent(node), conflict = find_conflict(node);
	bool pi = node_is(NODE_ROOT, "raspberrypi,");

	if (!node_enabled(bus.text)) {
		report_problem("the strip's bus, %s, is disabled.", tree_path(bus.text));
		report_detail(pi ? "Remove dtparam=spi=off from config.txt, and reboot." :
				   "Give that node status = \"okay\", and reboot.");
	} else if (!*find_device("/sys/class/spi_master", bus.text).text) {
		explain_no_controller(bus.text);
	} else if (*conflict.text) {
		report_problem("%s has the strip's chip select.", tree_path(conflict.text));
		report_detail(pi ? "Remove its dtoverlay line from config.txt, and reboot." :
				   "Give that node status = \"disabled\", and reboot.");
	} else {
		report_problem("the bus created no device for %s.", tree_path(node));
		report_detail("Give it a reg that the bus has a chip select for, and reboot.");
	}
}

/* A refusal reads "PROPERTY: found ...", after the name of a child if it is about one. */
static bool report_refusal(const char *node, const struct log *log)
{
	for (size_t i = log->count; i--;) {
		const char *line = log->lines[i], *end = strstr(line, ": found ");

		if (end) {
			report_change(node, path_of("%.*s", (int)(end - line), line).text);
			return true;
		}
	}
	return false;
}

static void explain_unbound(const char *node, const char *device)
{
	const char *bus = node_is(node, NODES_GROUP) ? "platform" : "spi";
	struct log log;

	report_problem("the driver is not bound to %s (%s).", path_name(device), tree_path(node));
	log_read(&log, path_name(device));
	log_print(&log);
	if (report_refusal(node, &log))
		return;
	if (!log.readable)
		report_detail("Only root may read the reason here. Run: sudo ledstrip doctor");
	else if (node_is(node, NODES_GROUP))
		report_detail("A group waits for all of its strips. Fix those first.");
	else if (node_has(node, "vdd-supply") && !log.count)
		report_detail("It may wait for its vdd-supply. Check that regulator and its GPIO.");
	else
		report_detail("To try again: echo %s | sudo tee /sys/bus/%s/drivers_probe",
			      path_name(device), bus);
}

/* Without the module nothing can be bound, which is reported once, elsewhere. */
void binding_check(const char *node, bool module_loaded)
{
	bool group = node_is(node, NODES_GROUP);
	struct path device = find_device(group ? "/sys/bus/platform/devices" :
						 "/sys/bus/spi/devices", node);
	struct path driver = path_resolve(device.text, "driver");

	if (nodes_misspelt_chip(node)) {
		report_problem("%s names no chip. The nearest is %s.", tree_path(node),
			       nodes_misspelt_chip(node));
		report_change(node, "compatible");
	} else if (!*device.text && group) {
		report_problem("no device was created for the group %s.", tree_path(node));
		report_detail("Move it to the root of the device tree, and reboot.");
	} else if (!*device.text) {
		explain_no_device(node);
	} else if (!*driver.text) {
		if (module_loaded)
			explain_unbound(node, device.text);
	} else if (strncmp(path_name(driver.text), DRIVER, strlen(DRIVER))) {
		report_problem("the driver %s has taken %s (%s).", path_name(driver.text),
			       path_name(device.text), tree_path(node));
		report_detail("Remove that driver, or what sets driver_override, and reboot.");
	}
}
