// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finding a strip that nothing describes yet. A trial strip, which is never saved,
 * takes each likely chip in turn. A chip may read another's signal as bright
 * colours, so the trial strip stays short until the chip is known.
 */
#include <signal.h>
#include <string.h>
#include <unistd.h>

#include "cli/chip.h"
#include "cli/must.h"
#include "cli/pins.h"
#include "cli/spi.h"
#include "cli/wait.h"
#include "describe/apply.h"
#include "describe/edit.h"
#include "doctor/firmware.h"
#include "finding.h"
#include "lib/configfs.h"
#include "probe.h"
#include "search.h"

/* Enough slots for SAMPLE_PIXELS of a five-channel strip that is tried as RGB. */
#define TRIAL_LENGTH	16
#define SAMPLE_PIXELS	8
#define FIRST_GUESS	64
#define DEFAULT_NAME	"strip"

/* The clocked chips come first: their signal does least to a strip of the other kind. */
static const char *const likely_chips[] = {
	"apa102", "lpd8806", "lpd6803", "ws2801", "p9813", "hd108", "ws2812b", "ws2816", "fw1906",
};

static struct description trial = { .kind = KIND_STRIP };

/* This also runs at exit, so the bus is free again however the search ends. */
static void remove_trial(void)
{
	int lock = trial.name ? edit_lock() : -1;

	if (lock < 0)
		return;
	apply_removal(trial.name);
	close(lock);
}

static void describe(struct description *description, const struct finding *finding)
{
	description_set(description, PROP_CHIP, finding->chip);
	description_set(description, PROP_ORDER, finding->order);
	description_set(description, PROP_LENGTH, path_of("%zu", finding->length).text);
}

/* The lock is not held while the user thinks, or it would hold up udev's "add --saved". */
static bool set_trial(struct probe *probe, const struct finding *finding)
{
	int lock = edit_lock();
	bool good;

	if (lock < 0)
		exit(EXIT_FAILURE);
	describe(&trial, finding);
	fflush(stdout);
	good = apply_strip(&trial, NULL, NULL) && strip_load(&probe->strip, trial.name);
	close(lock);
	if (good)
		stpcpy(probe->order, finding->order);
	return good;
}

static const char *choose_bus(struct probe *probe)
{
	struct spi_names buses = spi_free_buses();
	unsigned long choice = buses.count == 1;

	if (!buses.count)
		errx(EXIT_FAILURE, SPI_NONE_FREE);
	for (size_t i = 0; i < buses.count && !choice; i++)
		printf("%zu: %s, with data on %s\n", i + 1, buses.names[i].text,
		       pins_of_controller(spi_controller(buses.names[i].text).text).data);
	while (!choice || choice > buses.count) {
		char *end;

		printf("Which bus is the strip on? [1-%zu] ", buses.count);
		choice = strtoul(probe_read_line(probe), &end, 10);
		if (*end)
			choice = 0;
	}
	return buses.names[choice - 1].text;
}

static enum probe_result try_chip(struct probe *probe, const struct chip *chip,
				  struct finding *found)
{
	enum probe_result result;

	printf("\nTrying %s.\n", chip->name);
	*found = (struct finding){ .chip = chip->name, .length = TRIAL_LENGTH };
	stpcpy(found->order, chip->order);
	if (!set_trial(probe, found))
		return PROBE_DARK;
	result = probe_order(probe, found->order);
	if (result == PROBE_FOUND &&
	    !probe_confirm(probe, found->order, SAMPLE_PIXELS,
			   "Are the first 8 pixels, or all if there are fewer, the same red?"))
		return PROBE_NO_FIT;
	return result;
}

static void find_chip(struct probe *probe, const struct pins *pins, struct finding *found)
{
	static const char *const answers[] = { "yes", "no", "unsure", NULL };
	char clock = probe_ask(probe, "Has the strip a clock wire, marked CI, CK or CLK?", answers);
	bool lit = false;

	if (clock != 'n')
		printf("A clock wire belongs on %s.\n", pins->clock);
	if (clock != 'y')
		firmware_check_core_clock("ws2812b");
	puts("Look at the first pixel, the one nearest the board.");

	for (size_t i = 0; i < ARRAY_SIZE(likely_chips); i++) {
		const struct chip *chip = chip_find(likely_chips[i]);
		enum probe_result result;

		if (clock == (chip->timing == CHIP_ONE_WIRE ? 'y' : 'n'))
			continue;
		result = try_chip(probe, chip, found);
		if (result == PROBE_FOUND)
			return;
		lit |= result != PROBE_DARK;
	}
	if (lit)
		probe_give_up(probe, EXIT_FAILURE, "none of the likely chips fits\n"
			      "If you know the chip, name it: sudo ledstrip add NAME chip=CHIP\n"
			      "If the colours flicker, try a level shifter and a shorter data wire.");
	probe_give_up(probe, EXIT_FAILURE, path_of("the strip stayed dark\n"
		      "Its data wire belongs on %s.\n" PROBE_WIRING_ADVICE, pins->data).text);
}

/* Makes the trial strip as long as wanted, or as the controller allows. Returns the length. */
static size_t lengthen(struct probe *probe, struct finding *found, size_t wanted)
{
	struct configfs_text error;
	const char *limit;

	found->length = MIN(wanted, PROBE_MAX_LENGTH);
	if (set_trial(probe, found))
		return found->length;

	error = configfs_read(configfs_find(CONFIGFS_STRIPS, trial.name).text, "error");
	limit = strstr(error.text, "at most ");
	found->length = limit ? strtoul(limit + strlen("at most "), NULL, 10) : 0;
	if (!found->length || !set_trial(probe, found))
		probe_give_up(probe, EXIT_FAILURE, "this bus cannot drive the strip");
	return found->length;
}

/* Only a few pixels are lit, so the test draws little however long the strip is. */
static bool has_pixels(struct probe *probe, size_t count)
{
	size_t width = probe->strip.format;

	probe_light(probe, (count - 1) * width, width, SAMPLE_PIXELS);
	return probe_ask_yes(probe, "Is any pixel lit now?");
}

/*
 * Doubles its guess until that is past the end, and then halves the range that is
 * left. Returns false if the strip may go on beyond what the bus can drive.
 */
static bool find_length(struct probe *probe, struct finding *found)
{
	size_t low = 1, high = 0;

	puts("\nLength. Look along the whole strip.");
	for (size_t guess = FIRST_GUESS; !high; guess *= 2) {
		size_t room = lengthen(probe, found, guess + SAMPLE_PIXELS);
		size_t count = MIN(guess, room);

		if (has_pixels(probe, count))
			low = count;
		else
			high = MAX(count - 1, low);
		if (low == room) {
			printf("This bus can drive %zu pixels at most.\n", room);
			return false;
		}
	}
	while (low < high) {
		size_t guess = (low + high + 1) / 2;

		if (has_pixels(probe, guess))
			low = guess;
		else
			high = guess - 1;
	}
	lengthen(probe, found, low);
	return true;
}

static int offer_to_add(struct probe *probe, const struct finding *found, const char *device)
{
	struct description strip = { .kind = KIND_STRIP, .values[PROP_SPI] = device };

	printf("\nThe strip has %zu %s pixels in %s order.\n", found->length, found->chip,
	       found->order);
	if (!probe_ask_yes(probe, "Add it?")) {
		puts("To add it later, run:");
		finding_print_command(found, "add", DEFAULT_NAME, device);
		return EXIT_SUCCESS;
	}

	do {
		fputs("What shall it be called? [" DEFAULT_NAME "] ", stdout);
		strip.name = probe_read_line(probe);
		if (!*strip.name)
			strip.name = DEFAULT_NAME;
		fflush(stdout);
	} while (!edit_name_is_free(strip.name));

	describe(&strip, found);
	if (edit_lock() < 0 || !edit_name_is_free(strip.name) || !edit_apply(&strip))
		return EXIT_FAILURE;
	printf("%s is added, and will be back after a reboot. Try: ledstrip rainbow\n", strip.name);
	return EXIT_SUCCESS;
}

/* Without a @device, it offers the free buses. Returns the exit status. */
int search_strip(const char *device)
{
	struct probe probe = {};
	const char *question;
	struct finding found;
	struct pins pins;
	int lock = edit_lock();

	if (lock < 0)
		return EXIT_FAILURE;
	close(lock);
	catch_signals(0);
	signal(SIGPIPE, SIG_IGN);

	trial.values[PROP_SPI] = device ?: choose_bus(&probe);
	trial.values[PROP_PIXEL_LEDS] = "0";
	device = trial.values[PROP_SPI];
	if (!*spi_controller(device).text)
		errx(EXIT_FAILURE, "there is no SPI bus for %s", device);
	if (!strcmp(spi_driver(device).text, "leds-strip"))
		errx(EXIT_FAILURE, "%s has a strip already; 'ledstrip list' shows it", device);
	trial.name = copy_text(path_of("test-%s", device).text);
	atexit(remove_trial);

	pins = pins_of_controller(spi_controller(device).text);
	printf("Looking for a strip on %s. Its data wire belongs on %s.\n", device, pins.data);
	find_chip(&probe, &pins, &found);
	finding_fit_chip(&found);
	question = find_length(&probe, &found) ? "Is the whole strip red?" :
						 "Is every lit pixel red?";
	if (!probe_confirm(&probe, found.order, found.length, question))
		probe_give_up(&probe, EXIT_FAILURE, "the answers do not fit the strip\n"
			      "If it is red only up to a point, a pixel there is dead or lacks power.\n"
			      "Otherwise try again, with a level shifter and a shorter data wire.");
	remove_trial();
	trial.name = NULL;
	return offer_to_add(&probe, &found, device);
}
