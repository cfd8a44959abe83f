// SPDX-License-Identifier: GPL-2.0-only
/* ledstrip add */
#include <string.h>

#include "cli/chip.h"
#include "cli/find.h"
#include "cli/must.h"
#include "cli/pins.h"
#include "cli/spi.h"
#include "cli/wait.h"
#include "commands.h"
#include "describe/arguments.h"
#include "describe/boot.h"
#include "describe/edit.h"
#include "describe/saved.h"
#include "doctor/firmware.h"

#define HELP_COLUMNS 80

/* The same as in the Raspberry Pi overlays. */
#define DEFAULT_CHIP	"ws2812b"
#define DEFAULT_LENGTH	"60"

static const char *only_free_bus(const struct args *args)
{
	struct spi_names buses = spi_free_buses();
	struct path list = {};

	if (buses.count == 1)
		return buses.names[0].text;
	if (!buses.count)
		errx(EXIT_FAILURE, SPI_NONE_FREE "\n"
		     "To share a bus with another device, name a chip select, as in spi=spi0.1.");
	for (size_t i = 0; i < buses.count; i++)
		list = path_of("%s\n  spi=%s, with data on %s", list.text, buses.names[i].text,
			       pins_of_controller(spi_controller(buses.names[i].text).text).data);
	args_fail(args, "there are %zu free SPI buses, so name one:%s", buses.count, list.text);
}

/* Returns NULL unless there is exactly one. */
static const char *only_strip(void)
{
	struct strip *strips;
	const char *name = NULL;

	if (find_all_strips(&strips) == 1)
		name = copy_text(strips->name);
	free(strips);
	return name;
}

static void fill_in_defaults(const struct args *args, struct description *description)
{
	const char **values = description->values;

	if (description->kind == KIND_ZONE && !values[PROP_STRIP])
		values[PROP_STRIP] = only_strip();
	if (description->kind != KIND_STRIP)
		return;
	values[PROP_SPI] = values[PROP_SPI] ?: only_free_bus(args);
	values[PROP_CHIP] = values[PROP_CHIP] ?: chip_find(DEFAULT_CHIP)->compatible;
	values[PROP_LENGTH] = values[PROP_LENGTH] ?: DEFAULT_LENGTH;
}

/* The defaults and the pin are what a first strip most often gets wrong. */
static void print_strip(const char *name)
{
	struct strip strip;

	if (!strip_load(&strip, name))
		return;
	printf("%s has %zu %s pixels on %s.\n%s\n", name, strip.pixels, strip.chip,
	       path_name(path_of_device(&strip).text), pins_advice(&strip).text);
	firmware_check_core_clock(strip.chip);
}

static int run_add(struct args *args)
{
	static const struct option options[] = {
		{ "saved", no_argument, NULL, 's' },
		HELP_OPTION,
		{}
	};
	struct description description = {};
	bool saved = false;
	const char *label;

	while (args_option(args, options))
		saved = true;
	if (saved) {
		args_end(args);
		return boot_add_saved() ? EXIT_SUCCESS : EXIT_FAILURE;
	}

	description.name = arguments_name(args);
	arguments_read(args, &description);
	label = description.values[PROP_LABEL];
	description.name = description.name ?: label;
	if (!description.name)
		args_fail(args, "give it a name first, as in: ledstrip add shelf length=144");
	if (label && strcmp(label, description.name))
		args_fail(args, "it cannot be named both '%s' and '%s'", description.name, label);
	description.kind = description_kind(&description);

	if (edit_lock() < 0 || !edit_name_is_free(description.name))
		return EXIT_FAILURE;
	fill_in_defaults(args, &description);
	arguments_check(args, &description);
	catch_signals(0);
	if (!edit_apply(&description))
		return EXIT_FAILURE;
	if (description.kind == KIND_STRIP)
		print_strip(description.name);
	return EXIT_SUCCESS;
}

static void print_keys_and_chips(void)
{
	size_t column = HELP_COLUMNS;

	property_print_help();
	fputs("\nThe chips are:", stdout);
	for (const struct chip *chip = chips; chip->name; chip++) {
		if (column + strlen(chip->name) >= HELP_COLUMNS)
			column = printf("\n ") - 1;
		column += printf(" %s", chip->name);
	}
	putchar('\n');
}

const struct command add_command = {
	.name = "add",
	.operands = "NAME [KEY=VALUE]... | --saved",
	.summary = "Add a strip, a zone or a group, and save it",
	.details =
	"  sudo ledstrip add shelf spi=spi0.0 chip=ws2812b length=144\n"
	"  sudo ledstrip add sink strip=shelf pixels=0-29\n"
	"  sudo ledstrip add wall strips=shelf,desk\n"
	"\n  --saved  bring back all that is saved in " SAVED_FOLDER "\n"
	"\nspi= can be left out if only one bus is free. Device-tree properties are in brackets.\n",
	.print_more_help = print_keys_and_chips,
	.run = run_add,
};
