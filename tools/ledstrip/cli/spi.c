// SPDX-License-Identifier: GPL-2.0-only
/* The SPI controllers and their devices. A controller is the path of its folder in sysfs. */
#include <ctype.h>
#include <glob.h>
#include <stdio.h>
#include <string.h>

#include "dtoverlay.h"
#include "must.h"
#include "node.h"
#include "spi.h"

static void add_name(struct spi_names *list, const char *name)
{
	list->names = resize(list->names, list->count + 1, sizeof(*list->names));
	list->names[list->count++] = path_of("%s", name);
}

static int by_number(const void *a, const void *b)
{
	return strverscmp(((const struct path *)a)->text, ((const struct path *)b)->text);
}

static struct spi_names list_folder(const char *folder)
{
	struct spi_names list = {};
	glob_t found;

	if (glob(path_of("%s/*", folder).text, 0, NULL, &found))
		return list;
	for (char **path = found.gl_pathv; *path; path++)
		add_name(&list, path_name(*path));
	globfree(&found);
	qsort(list.names, list.count, sizeof(*list.names), by_number);
	return list;
}

/* Takes a device's name or a free chip select. Returns an empty path if there is no such bus. */
struct path spi_controller(const char *device)
{
	struct path folder = path_resolve(SPI_DEVICES, device);

	if (*folder.text)
		return path_parent(folder.text);
	folder = path_of("%.*s", (int)strcspn(device, "."), device);
	return path_resolve(SPI_CONTROLLERS, folder.text);
}

/* Returns the name of the device's driver, which is empty if it has none. */
struct path spi_driver(const char *device)
{
	struct path driver = path_resolve(path_of(SPI_DEVICES "/%s", device).text, "driver");

	return path_of("%s", path_name(driver.text));
}

struct spi_names spi_devices(const char *controller)
{
	struct spi_names all = list_folder(SPI_DEVICES), list = {};

	for (size_t i = 0; i < all.count; i++)
		if (!strcmp(spi_controller(all.names[i].text).text, controller))
			add_name(&list, all.names[i].text);
	free(all.names);
	return list;
}

/* A device without a driver is in use if the firmware says what it is. */
static bool is_spare(const char *device)
{
	struct path folder = path_of(SPI_DEVICES "/%s", device), driver = spi_driver(device);
	char alias[32];

	if (*driver.text)
		return !strcmp(driver.text, "spidev");
	node_text(folder.text, "modalias", alias, sizeof(alias));
	return !strcmp(alias, "spi:spidev\n") ||
	       (!node_has(folder.text, "of_node") && !node_has(folder.text, "firmware_node"));
}

/* A Raspberry Pi 5 always has a spidev on bus 10, and it leads to the boot EEPROM. */
static bool is_internal(const char *controller)
{
	struct path node = path_resolve(controller, "of_node");

	return node_is(NODE_ROOT, "brcm,bcm2712") && *node.text &&
	       !strcmp(node.text, node_named("aliases", "spi10").text);
}

/*
 * Returns a place for a strip on each bus that nothing else uses. A strip ignores
 * the chip select, so the spidev devices of one bus count as one place.
 */
struct spi_names spi_free_buses(void)
{
	struct spi_names buses = list_folder(SPI_CONTROLLERS), list = {};

	for (size_t bus = 0; bus < buses.count; bus++) {
		struct path controller = path_resolve(SPI_CONTROLLERS, buses.names[bus].text);
		struct spi_names devices = spi_devices(controller.text);
		bool spare = !is_internal(controller.text);

		for (size_t i = 0; i < devices.count; i++)
			spare &= is_spare(devices.names[i].text);
		if (spare && devices.count)
			add_name(&list, devices.names[0].text);
		else if (spare)
			add_name(&list, path_of("%s.0", buses.names[bus].text).text);
		free(devices.names);
	}
	free(buses.names);
	return list;
}

/* Returns the first chip select of the bus that the Raspberry Pi overlays call @bus. */
struct path spi_of_overlay_bus(unsigned int bus)
{
	struct spi_names buses = list_folder(SPI_CONTROLLERS);
	struct path device = path_of("spi%u.0", bus);

	for (size_t i = 0; i < buses.count; i++) {
		struct path folder = path_of(SPI_CONTROLLERS "/%s", buses.names[i].text);
		struct path node = path_resolve(folder.text, "of_node");

		if (*node.text && dtoverlay_bus(node.text) == (int)bus)
			device = path_of("%s.0", buses.names[i].text);
	}
	free(buses.names);
	return device;
}

static bool is_on_bus(const char *folder, const char *bus)
{
	return !strcmp(path_name(path_resolve(folder, "subsystem").text), bus);
}

/* Returns a device's name without the numbers that depend on the order of discovery. */
static struct path stable_name(const char *folder)
{
	struct path name = path_of("%s", path_name(folder));
	char *dot = strchr(name.text, '.'), *dash = strchr(name.text, '-');

	/* "usb1" and "i2c-1" are buses. "1-2.4" and "1-0028" are a bus and a place on it. */
	if (is_on_bus(folder, "usb") || is_on_bus(folder, "i2c"))
		return dash && isdigit((unsigned char)*name.text) ? path_of("%s", dash + 1) :
								    path_of("%.3s", name.text);
	/* "dln2-spi.3.auto" and "pxa2xx-spi.4" are parts of a larger device, numbered as found. */
	if (dot && is_on_bus(folder, "platform") && !node_has(folder, "of_node") &&
	    strcmp(path_name(path_parent(folder).text), "platform"))
		*dot = '\0';
	return name;
}

static struct path stable_path(const char *folder)
{
	struct path parent = path_parent(folder);

	/* Such a name has the controller's address in it, and outlives changes to the tree. */
	if (is_on_bus(folder, "platform") && node_has(folder, "of_node"))
		return path_of("%s", path_name(folder));
	if (!*parent.text || !strcmp(parent.text, "/sys/devices"))
		return stable_name(folder);
	return path_of("%s/%s", stable_path(parent.text).text, stable_name(folder).text);
}

/* Returns a name for the controller that stays the same when the buses are numbered anew. */
struct path spi_identity(const char *controller)
{
	return stable_path(path_resolve(controller, "device").text);
}

/*
 * Returns today's name for what was @device on the controller with that @identity,
 * or an empty path if the controller is not there. Where one piece of hardware has
 * several controllers, only the bus number can tell them apart.
 */
struct path spi_locate(const char *identity, const char *device)
{
	struct path own = spi_controller(device), found = {};
	const char *select = strrchr(device, '.');
	struct spi_names buses;
	size_t matches = 0;

	if (*own.text && (!identity || !strcmp(spi_identity(own.text).text, identity)))
		return path_of("%s", device);
	if (!identity || !select)
		return found;

	buses = list_folder(SPI_CONTROLLERS);
	for (size_t i = 0; i < buses.count; i++) {
		struct path controller = path_resolve(SPI_CONTROLLERS, buses.names[i].text);

		if (!strcmp(spi_identity(controller.text).text, identity)) {
			found = path_of("%s%s", buses.names[i].text, select);
			matches++;
		}
	}
	free(buses.names);
	return matches == 1 ? found : (struct path){};
}
