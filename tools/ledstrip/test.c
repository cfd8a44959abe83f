// SPDX-License-Identifier: GPL-2.0-only
/* ledstrip test */
#include <dirent.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "cli/chip.h"
#include "cli/find.h"
#include "cli/must.h"
#include "cli/node.h"
#include "cli/pins.h"
#include "cli/wait.h"
#include "commands.h"
#include "describe/running.h"
#include "lib/configfs.h"
#include "lib/snapshot.h"
#include "lib/source.h"
#include "test/finding.h"
#include "test/probe.h"
#include "test/search.h"

#define NO_FIT	"those colours fit no strip\n" \
		"If that is what you saw, the chip is not the one 'ledstrip list' shows, or the\n" \
		"signal is poor: try a level shifter and a shorter data wire."

/* The test of a strip that is described already. The probe comes first, for finish(). */
struct test {
	struct probe probe;
	unsigned long skipped;
	struct finding found;
	struct snapshot before;
};

static void finish(struct probe *probe)
{
	struct test *test = (struct test *)probe;

	must(snapshot_restore(&test->before));
	snapshot_free(&test->before);
}

/* A zone may give the first pixel on the wire an order of its own. */
static const char *first_pixel_order(const struct probe *probe, const struct descriptions *zones)
{
	size_t wanted = probe->reversed ? probe->strip.pixels - 1 : 0;

	for (const struct description *zone = zones->items; zone < zones->items + zones->count;
	     zone++) {
		const char *order = zone->values[PROP_ORDER] ?: zone->values[PROP_COLOR_INDEX];
		size_t span = description_number(zone, PROP_SPAN) ?: 1;

		if (order && wanted - description_number(zone, PROP_PIXELS) < span)
			return order;
	}
	return NULL;
}

/* The patterns rely on every position being a pixel, and on all pixels having the same size. */
static void check_is_plain(const struct strip *strip, const struct description *description,
			   const struct descriptions *zones)
{
	char order[FORMAT_MAX + 1];

	if (strcmp(description->values[PROP_MAP] ?: VALUE_LEFT_OUT, VALUE_LEFT_OUT))
		errx(EXIT_FAILURE, "%s has a map, which hides its real length and order\n"
		     "Note the map, and take it out with 'sudo ledstrip change NAME map=none'.",
		     strip->name);
	for (size_t i = 0; i < zones->count; i++)
		if (value_order_letters(zones->items[i].values[PROP_ORDER], order) &&
		    strlen(order) != strip->format)
			errx(EXIT_FAILURE, "%s mixes RGB and RGBW pixels, and cannot be tested",
			     strip->name);
}

static void read_description(struct test *test)
{
	struct probe *probe = &test->probe;
	const struct strip *strip = &probe->strip;
	const struct chip *chip = chip_find(strip->chip);
	struct descriptions zones = running_zones(strip->name);
	struct description description = { .name = strip->name };
	const char *order;

	running_read(strip->name, &description);
	running_add_firmware(&description, &zones);
	check_is_plain(strip, &description, &zones);
	probe->reversed = description_number(&description, PROP_REVERSED);
	test->skipped = description_number(&description, PROP_SKIP);
	order = first_pixel_order(probe, &zones) ?: description.values[PROP_ORDER];
	free(zones.items);

	if (!value_order_letters(order, probe->order) || strlen(probe->order) != strip->format)
		stpcpy(probe->order, chip ? chip->order : "");
	if (strlen(probe->order) != strip->format)
		errx(EXIT_FAILURE, "this command cannot tell the colour order of %s\n"
		     "Give it one with 'sudo ledstrip change NAME order=...', and test again.",
		     strip->name);
}

static void find_order(struct test *test)
{
	struct probe *probe = &test->probe;
	char *order = test->found.order;
	enum probe_result result;

	puts("Colour order. Look at the first pixel, the one nearest the board.");
	if (test->skipped)
		printf("The description skips %lu, so take the one after that as the first.\n",
		       test->skipped);

	result = probe_order(probe, order);
	if (result == PROBE_DARK)
		probe_give_up(probe, EXIT_FAILURE, path_of("the first pixel should be lit\n%s\n"
			      PROBE_WIRING_ADVICE "\nCheck its chip in 'ledstrip list' too.",
			      pins_advice(&probe->strip).text).text);
	if (result == PROBE_NO_FIT ||
	    !probe_confirm(probe, order, probe->strip.pixels * probe->strip.format / strlen(order),
			   "Is every lit pixel red?"))
		probe_give_up(probe, EXIT_FAILURE, NO_FIT);
}

/* Returns false if the strip goes on beyond the pixels that can be reached. */
static bool find_length(struct test *test)
{
	struct probe *probe = &test->probe;
	size_t width = strlen(test->found.order);
	size_t reach = probe->strip.pixels * probe->strip.format / width;
	size_t low = 1, high = reach, guess = high;

	puts("\nLength. Look along the whole strip.");
	if (!probe_ask_yes(probe, "Is it lit all the way to its far end?")) {
		test->found.length = MIN(4 * probe->strip.pixels, PROBE_MAX_LENGTH);
		return false;
	}

	/* The described length is the likeliest, so the search starts there. */
	while (low < high) {
		probe_light(probe, (guess - 1) * width, width, reach - guess + 1);
		if (probe_ask_yes(probe, "Is any pixel lit now?"))
			low = guess;
		else
			high = guess - 1;
		guess = (low + high + 1) / 2;
	}
	test->found.length = low;
	return true;
}

static void report(const struct test *test, bool measured)
{
	const struct strip *strip = &test->probe.strip;
	const struct finding *found = &test->found;
	bool same = measured && found->length == strip->pixels &&
		    !strcmp(found->order, test->probe.order);

	if (measured)
		printf("\nThe strip has %zu pixels in %s order%s\n", found->length, found->order,
		       same ? ", as described." : ". To describe it so, run:");
	else
		printf("\nThe order is %s, and the strip is longer than its description allows.\n"
		       "Give it the generous length below, then run this test again:\n",
		       found->order);
	if (!same)
		finding_print_command(found, "change", strip->name, NULL);
	if (!*configfs_of_strip(strip).text && node_has(path_of_device(strip).text, "of_node"))
		finding_print_firmware(found, strip);
}

/* An effect would paint over the patterns. */
static void end_other_source(const struct strip *strip)
{
	struct source source;

	must(source_open(&source, strip));
	source_displace(&source, HANDOVER_RESTORE);
	source_close(&source);
}

/* An LED's list of triggers starts with "none", which is in brackets if it is chosen. */
static void warn_of_trigger(const struct strip *strip)
{
	DIR *leds = opendir(strip_path(strip, "device/leds"));
	const struct dirent *led;
	char text[8];

	if (!leds)
		return;
	while ((led = readdir(leds))) {
		if (strip_read_text(strip, path_of("device/leds/%s/trigger", led->d_name).text,
				    text, sizeof(text)) && *text != '[') {
			warnx("%s has a trigger, which spoils the patterns; 'ledstrip off' ends it",
			      led->d_name);
			break;
		}
	}
	closedir(leds);
}

static int test_described(const char *name)
{
	struct test test = { .probe = { .strip = find_strip(name), .finish = finish } };
	const struct strip *strip = &test.probe.strip;
	char brightness[8];
	bool measured;

	if (strip_is_group(strip))
		errx(EXIT_FAILURE, "%s is a group; test its strips one at a time", strip->name);
	if (strip_read_text(strip, "brightness", brightness, sizeof(brightness)) &&
	    atoi(brightness) < PROBE_LEVEL)
		warnx("the test may be too dim to see; write 255 to " STRIP_CLASS "/%s/brightness",
		      strip->name);

	read_description(&test);
	test.found.chip = strip->chip;
	end_other_source(strip);
	must(snapshot_take(&test.before, strip));
	warn_of_trigger(strip);
	catch_signals(0);

	printf("%s is described as %zu %s pixels in %s order.\n\n", strip->name, strip->pixels,
	       strip->chip, test.probe.order);
	find_order(&test);
	measured = find_length(&test);
	finish(&test.probe);

	if (strlen(test.found.order) != strip->format)
		finding_fit_chip(&test.found);
	report(&test, measured);
	return EXIT_SUCCESS;
}

static bool any_strip(void)
{
	struct strip *strips;
	size_t count = find_all_strips(&strips);

	free(strips);
	return count;
}

static int run_test(struct args *args)
{
	static const struct option options[] = {
		{ "new", no_argument, NULL, 'n' },
		HELP_OPTION,
		{}
	};
	const char *name, *device = NULL;
	bool search = false;

	while (args_option(args, options))
		search = true;
	name = args_last_name(args);
	if (!search && (name || any_strip()))
		return test_described(name);

	if (!search && geteuid())
		errx(EXIT_FAILURE, "no strip found; to look for one, run: sudo ledstrip test");
	device = name ? value_parse(&device_type, name) : NULL;
	if (name && !device)
		args_fail(args, "--new takes %s, not '%s'", device_type.form, name);
	return search_strip(device);
}

const struct command test_command = {
	.name = "test",
	.operands = "[STRIP] | --new [DEVICE]",
	.summary = "Find a strip's chip, length and colour order",
	.details = "It lights dim patterns and asks what you see. With no strip, it needs root:\n"
		   "it tries the likely chips on a free SPI bus, and offers to add what it finds.\n"
		   "\n  --new  look for another strip, on DEVICE (such as spi1.0) if that is given\n",
	.run = run_test,
};
