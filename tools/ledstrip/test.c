// SPDX-License-Identifier: GPL-2.0-only
/*
 * ledstrip test
 *
 * The description under test may be wrong even about the number of channels.
 * So patterns are laid out in slots, the values in the order of the wire, and
 * the user says what the strip makes of them.
 */
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "cli/chip.h"
#include "cli/description.h"
#include "cli/pins.h"
#include "commands.h"
#include "lib/event.h"
#include "lib/snapshot.h"
#include "lib/source.h"

/* One channel at a quarter, which even a weak supply can give to every pixel. */
#define LEVEL		64
#define MAX_LENGTH	65535

struct test {
	struct strip strip;
	struct description described;
	struct description found;
	struct snapshot before;
	struct picture pattern;
	int fd;
};

static void finish(struct test *test)
{
	strip_close(&test->strip, test->fd);
	snapshot_restore(&test->before);
	snapshot_free(&test->before);
	picture_free(&test->pattern);
}

static noreturn void give_up(struct test *test, int status, const char *why)
{
	finish(test);
	fflush(stdout);
	errx(status, "%s", why);
}

/* Lights the slot @first and every @step after it, or that one alone if @step is 0. */
static void light(struct test *test, size_t first, size_t step)
{
	static const char channels[] = "rgbwa";
	struct picture *pattern = &test->pattern;

	picture_clear(pattern);
	for (size_t slot = first; slot < picture_size(pattern); slot += step) {
		char letter = test->described.order[slot % pattern->format];
		size_t index = slot / pattern->format;

		if (test->described.reversed)
			index = pattern->pixels - 1 - index;
		picture_pixel(pattern, index)[strchr(channels, letter) - channels] = LEVEL;
		if (!step)
			break;
	}
	strip_send(&test->strip, test->fd, pattern);
	if (fsync(test->fd))
		strip_fail(&test->strip);
}

/* Reads a byte at a time, so that no answer hides from poll() in a buffer. */
static void read_word(struct test *test, char *word, size_t size)
{
	size_t length = 0;
	char byte = 0;

	while (byte != '\n') {
		if (!wait_for(STDIN_FILENO, POLLIN)) {
			putchar('\n');
			give_up(test, EXIT_STOPPED, "stopped");
		}
		if (read(STDIN_FILENO, &byte, 1) != 1) {
			if (length)
				break;
			putchar('\n');
			give_up(test, EXIT_FAILURE, "the answers ended; run this in a terminal");
		}
		if ((signed char)byte > ' ' && length < size - 1)
			word[length++] = byte;
	}
	word[length] = '\0';
	if (!isatty(STDIN_FILENO))
		puts(word);
}

/* Returns the first letter of the chosen answer. Any start of an answer will do. */
static char ask(struct test *test, const char *question, const char *const *answers)
{
	char word[16];

	for (;;) {
		printf("%s [", question);
		for (size_t i = 0; answers[i]; i++)
			printf("%s%s", answers[i], answers[i + 1] ? "/" : "] ");
		fflush(stdout);

		read_word(test, word, sizeof(word));
		for (size_t i = 0; answers[i] && *word; i++)
			if (!strncasecmp(word, answers[i], strlen(word)))
				return *answers[i];
		puts("Type one of the words in brackets, or its first letter.");
	}
}

static bool ask_yes(struct test *test, const char *question)
{
	static const char *const answers[] = { "yes", "no", NULL };

	return ask(test, question, answers) == 'y';
}

static noreturn void give_up_on_dark(struct test *test)
{
	struct pins pins = pins_of_controller(path_of_controller(&test->strip).text);
	const struct chip *chip = chip_find(test->strip.chip);
	bool clocked = chip && chip->timing != CHIP_ONE_WIRE;

	give_up(test, EXIT_FAILURE, path_of("the first pixel should be lit\n"
		"The data wire must be on %s%s%s.\n"
		"Check the power, the shared ground, that the data wire goes to the strip's\n"
		"input end (DIN), and that the chip is the one 'ledstrip list' shows.",
		pins.data, clocked ? ", and the clock on " : "", clocked ? pins.clock : "").text);
}

static void find_order(struct test *test)
{
	static const char *const four[] = { "red", "green", "blue", "white", "dark", NULL };
	static const char *const five[] = {
		"red", "green", "blue", "white", "amber", "dark", NULL
	};
	const char *const *answers = test->strip.format == FORMAT_RGBWA ? five : four;
	size_t slots = test->strip.format;
	char *order = test->found.order;
	uint32_t skipped;

	/* On an RGB strip the fourth slot is the second pixel's, so the first stays dark. */
	if (description_white_may_differ(&test->described) && picture_size(&test->pattern) > 3)
		slots = FORMAT_RGBW;

	puts("Colour order. Look at the first pixel, the one nearest the board.");
	if (node_cell(test->described.node.text, "skip-pixels", 0, &skipped) && skipped)
		printf("The description skips %u, so take the one after that as the first.\n",
		       skipped);
	if (answers == five)
		puts("Of the two whites, call the cold one white and the warm one amber.");
	for (size_t slot = 0; slot < slots; slot++) {
		char answer;

		light(test, slot, 0);
		answer = ask(test, "What colour is the first pixel?", answers);
		if (answer == 'd' && slot == FORMAT_RGB)
			break;
		if (answer == 'd')
			give_up_on_dark(test);
		order[slot] = answer;
	}

	if (strspn("rgbwa", order) < strlen(order))
		give_up(test, EXIT_FAILURE, "those colours fit no strip: each should come once\n"
			"If that is what you saw, the chip is not the one 'ledstrip list' shows, or the\n"
			"signal is poor: try a level shifter and a shorter data wire.");
}

/* Returns false if the strip goes on beyond the pixels that can be reached. */
static bool find_length(struct test *test)
{
	size_t width = strlen(test->found.order);
	size_t low = 1, high = picture_size(&test->pattern) / width;
	size_t guess = high;

	puts("\nLength. Look along the whole strip.");
	light(test, 0, width);
	if (!ask_yes(test, "Is it lit all the way to its far end?")) {
		test->found.length = MIN(4 * test->strip.pixels, MAX_LENGTH);
		return false;
	}

	/* The described length is the likeliest, so the search starts there. */
	while (low < high) {
		light(test, (guess - 1) * width, width);
		if (ask_yes(test, "Is any pixel lit now?"))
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
	const struct description *found = &test->found;

	if (!measured)
		printf("\nThe order is %s, and the strip is longer than its description allows.\n"
		       "Reboot with the generous length below, then run this test again.\n",
		       found->order);
	else if (found->length == test->described.length &&
		 !strcmp(found->order, test->described.order))
		printf("\nThe strip has %zu pixels in %s order, as described.\n",
		       found->length, found->order);
	else
		printf("\nThe strip has %zu pixels in %s order. Describe it so and reboot.\n",
		       found->length, found->order);
	description_print(found, &test->strip);
}

/* An effect would paint over the patterns. */
static void end_other_source(const struct strip *strip)
{
	struct source source;

	source_open(&source, strip);
	source_displace(&source, HANDOVER_RESTORE);
	source_close(&source);
}

static void warn_of_trigger(const struct leds *leds)
{
	for (const struct led *led = leds->led; led < leds->led + leds->count; led++) {
		if (led->triggered) {
			warnx("%s has a trigger, which spoils the patterns; 'ledstrip off' ends it",
			      led->name);
			return;
		}
	}
}

static int identify(struct args *args)
{
	struct test test = {};
	char brightness[8];
	bool measured;

	args_no_options(args);
	test.strip = strip_find(args_last_name(args));
	if (!*test.strip.chip)
		errx(EXIT_FAILURE, "%s is a group; test its strips one at a time", test.strip.name);
	if (strip_read_text(&test.strip, "brightness", brightness, sizeof(brightness)) &&
	    atoi(brightness) < LEVEL)
		warnx("the test may be too dim to see; write 255 to " STRIP_CLASS "/%s/brightness",
		      test.strip.name);

	test.described = description_read(&test.strip);
	test.found = (struct description){ .chip = test.strip.chip, .node = test.described.node };
	test.fd = strip_open(&test.strip, 0);
	end_other_source(&test.strip);
	snapshot_take(&test.before, &test.strip);
	warn_of_trigger(&test.before.parts->leds);
	test.pattern = picture_new(test.strip.pixels, test.strip.format);
	catch_signals(0);

	printf("%s is described as %zu %s pixels in %s order.\n\n", test.strip.name,
	       test.strip.pixels, test.strip.chip, test.described.order);
	find_order(&test);
	measured = find_length(&test);
	finish(&test);

	if (strlen(test.found.order) != test.strip.format)
		description_fit_chip(&test.found);
	report(&test, measured);
	return EXIT_SUCCESS;
}

const struct command test_command = {
	.name = "test",
	.operands = "[STRIP]",
	.summary = "Find a strip's real length and colour order",
	.details = "It lights patterns, asks what you see and prints the lines for config.txt.\n",
	.run = identify,
};
