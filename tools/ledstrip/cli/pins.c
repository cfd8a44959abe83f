// SPDX-License-Identifier: GPL-2.0-only
/* Where the data and clock lines of an SPI bus come out on the board. */
#include <stdio.h>
#include <string.h>

#include "chip.h"
#include "dtoverlay.h"
#include "node.h"
#include "pins.h"

#define ANY_PI	"raspberrypi,"
#define PI4	"brcm,bcm2711"
#define PI5	"brcm,bcm2712"

/* The buses on a Raspberry Pi's header. The clock is always on the GPIO after the data's. */
static const struct pi_bus {
	const char *model;
	unsigned int bus;
	unsigned int data_gpio;
} pi_buses[] = {
	{ ANY_PI, 0, 10 }, { ANY_PI, 1, 20 },
	{ PI4, 3, 2 }, { PI4, 4, 6 }, { PI4, 5, 14 }, { PI4, 6, 20 },
	{ PI5, 2, 2 }, { PI5, 3, 6 }, { PI5, 5, 14 },
};

/* The header pin of each GPIO. */
static const uint8_t pi_header[] = {
	27, 28, 3, 5, 7, 29, 31, 26, 24, 21, 19, 23, 32, 33,
	8, 10, 36, 11, 12, 35, 38, 40, 15, 16, 18, 22, 37, 13,
};

/*
 * The other boards that the manual covers. @bus is an alias or a node's name. A
 * controller with a choice of pins must be using the pin group @group.
 */
static const struct board_bus {
	const char *board;
	const char *bus;
	const char *group;
	struct pins pins;
} board_buses[] = {
	{ "ti,am335x-pocketbeagle", "spi0", NULL, { "P1.12", "P1.08" } },
	{ "ti,am335x-bone", "spi0", NULL, { "P9_18", "P9_22" } },
	{ "allwinner,sun8i-h2-plus", "spi@1c68000", NULL, { "PC0", "PC2" } },
	{ "allwinner,sun8i-h2-plus", "spi@1c69000", NULL, { "PA15", "PA14" } },
	{ "allwinner,sun8i-h3", "spi@1c68000", NULL, { "PC0", "PC2" } },
	{ "allwinner,sun8i-h3", "spi@1c69000", NULL, { "PA15", "PA14" } },
	{ "allwinner,sun50i-h5", "spi@1c68000", NULL, { "PC0", "PC2" } },
	{ "allwinner,sun50i-h5", "spi@1c69000", NULL, { "PA15", "PA14" } },
	{ "allwinner,sun50i-h61", "spi@5011000", NULL, { "PH7", "PH6" } },
	{ "rockchip,rk356", "spi@fe640000", "spi3m1_pins", { "GPIO4_C3", "GPIO4_C2" } },
	{ "rockchip,rk3588", "spi@feb00000", "spi0m2_pins", { "GPIO1_B2", "GPIO1_B3" } },
};

static void name_gpio(char *name, size_t size, unsigned int gpio)
{
	if (node_is(NODE_ROOT, ANY_PI) && gpio < ARRAY_SIZE(pi_header))
		snprintf(name, size, "pin %u (GPIO %u)", pi_header[gpio], gpio);
	else
		snprintf(name, size, "GPIO %u", gpio);
}

static struct pins gpio_pins(unsigned int data, unsigned int clock)
{
	struct pins pins;

	name_gpio(pins.data, sizeof(pins.data), data);
	name_gpio(pins.clock, sizeof(pins.clock), clock);
	return pins;
}

/* Returns false unless this is a Raspberry Pi with that bus on its header. */
bool pins_of_pi_bus(unsigned long bus, struct pins *pins)
{
	for (const struct pi_bus *row = pi_buses; row < pi_buses + ARRAY_SIZE(pi_buses); row++) {
		if (row->bus == bus && node_is(NODE_ROOT, row->model)) {
			*pins = gpio_pins(row->data_gpio, row->data_gpio + 1);
			return true;
		}
	}
	return false;
}

/* Returns the bus of this Raspberry Pi that has its data on that GPIO, or -1. */
int pins_find_pi_bus(unsigned long data_gpio)
{
	for (const struct pi_bus *row = pi_buses; row < pi_buses + ARRAY_SIZE(pi_buses); row++)
		if (row->data_gpio == data_gpio && node_is(NODE_ROOT, row->model))
			return row->bus;
	return -1;
}

static bool uses_pin_group(const char *node, const char *group)
{
	uint32_t wanted, used;

	if (!node_cell(node_named("__symbols__", group).text, "phandle", 0, &wanted))
		return false;
	for (size_t i = 0; node_cell(node, "pinctrl-0", i, &used); i++)
		if (used == wanted)
			return true;
	return false;
}

static bool is_board_bus(const struct board_bus *row, const char *node)
{
	return node_is(NODE_ROOT, row->board) &&
	       (!strcmp(path_name(node), row->bus) ||
		!strcmp(node, node_named("aliases", row->bus).text)) &&
	       (!row->group || uses_pin_group(node, row->group));
}

static bool pins_of_node(const char *node, struct pins *pins)
{
	uint32_t data, clock;

	if (node_is(node, "spi-gpio") && node_cell(node, "mosi-gpios", 1, &data) &&
	    node_cell(node, "sck-gpios", 1, &clock)) {
		*pins = gpio_pins(data, clock);
		return true;
	}
	for (size_t i = 0; i < ARRAY_SIZE(board_buses); i++) {
		if (is_board_bus(&board_buses[i], node)) {
			*pins = board_buses[i].pins;
			return true;
		}
	}
	return pins_of_pi_bus(dtoverlay_bus(node), pins);
}

/* @controller is its folder in sysfs. On an unknown board, the pins are named by their signals. */
struct pins pins_of_controller(const char *controller)
{
	struct path node = path_resolve(controller, "of_node");
	struct pins pins;

	if (*node.text && pins_of_node(node.text, &pins))
		return pins;
	snprintf(pins.data, sizeof(pins.data), "the MOSI pin of %.32s", path_name(controller));
	snprintf(pins.clock, sizeof(pins.clock), "the SCLK pin of %.32s", path_name(controller));
	return pins;
}

/* Returns false for a group, and on a board whose pins are not known. */
bool pins_of_strip(const struct strip *strip, struct pins *pins)
{
	struct path node = path_resolve(path_of_controller(strip).text, "of_node");

	return !strip_is_group(strip) && *node.text && pins_of_node(node.text, pins);
}

/* Returns a sentence that says where the wires of a strip belong. */
struct path pins_advice(const struct strip *strip)
{
	struct pins pins = pins_of_controller(path_of_controller(strip).text);
	const struct chip *chip = chip_find(strip->chip);

	if (chip && chip->timing != CHIP_ONE_WIRE)
		return path_of("Its data wire belongs on %s, and its clock on %s.", pins.data,
			       pins.clock);
	return path_of("Its data wire belongs on %s.", pins.data);
}
