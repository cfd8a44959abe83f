// SPDX-License-Identifier: GPL-2.0-only
/*
 * Lighting patterns on a strip, and asking what it shows.
 *
 * The description under test may be wrong even about the number of channels.
 * So patterns are laid out in slots, which are the values in the order of the
 * wire, and the user says what the strip makes of them.
 */
#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "cli/chip.h"
#include "cli/must.h"
#include "cli/wait.h"
#include "lib/color.h"
#include "lib/frames.h"
#include "probe.h"

/* Longer patterns are dimmed to draw no more than this many pixels, but must stay visible. */
#define FULL_LEVEL_PIXELS	100
#define LEAST_LEVEL		16

noreturn void probe_give_up(struct probe *probe, int status, const char *why)
{
	if (probe->finish)
		probe->finish(probe);
	fflush(stdout);
	errx(status, "%s", why);
}

/* Reads a byte at a time, since poll() would not see an answer that is in a buffer. */
const char *probe_read_line(struct probe *probe)
{
	static char line[128];
	size_t length = 0;
	char byte = 0;

	fflush(stdout);
	while (byte != '\n') {
		if (!wait_for(STDIN_FILENO, POLLIN)) {
			putchar('\n');
			probe_give_up(probe, EXIT_STOPPED, "stopped");
		}
		if (read(STDIN_FILENO, &byte, 1) != 1) {
			if (length)
				break;
			putchar('\n');
			probe_give_up(probe, EXIT_FAILURE,
				      "the answers ended; run this in a terminal");
		}
		if (length < sizeof(line) - 1)
			line[length++] = byte;
	}
	while (length && isspace((unsigned char)line[length - 1]))
		length--;
	line[length] = '\0';
	if (!isatty(STDIN_FILENO))
		puts(skip_spaces(line));
	return skip_spaces(line);
}

/* Returns the first letter of the chosen answer. The user may type any start of an answer. */
char probe_ask(struct probe *probe, const char *question, const char *const *answers)
{
	for (;;) {
		const char *word;

		printf("%s [", question);
		for (size_t i = 0; answers[i]; i++)
			printf("%s%s", answers[i], answers[i + 1] ? "/" : "] ");

		word = probe_read_line(probe);
		for (size_t i = 0; answers[i] && *word; i++)
			if (!strncasecmp(word, answers[i], strlen(word)))
				return *answers[i];
		puts("Type one of the words in brackets, or its first letter.");
	}
}

bool probe_ask_yes(struct probe *probe, const char *question)
{
	static const char *const answers[] = { "yes", "no", NULL };

	return probe_ask(probe, question, answers) == 'y';
}

/* Lights @count slots, or as many as there are: the slot @first, and every @step after it. */
void probe_light(struct probe *probe, size_t first, size_t step, size_t count)
{
	static const char channels[] = "rgbwa";
	struct picture pattern = picture_new(probe->strip.pixels, probe->strip.format);
	size_t level = PROBE_LEVEL * FULL_LEVEL_PIXELS / MAX(count, FULL_LEVEL_PIXELS);
	int fd = strip_open(&probe->strip, 0);

	must(fd >= 0 && picture_add_brightness(&pattern));
	for (size_t slot = first; count-- && slot < picture_size(&pattern); slot += step) {
		size_t channel = strchr(channels, probe->order[slot % pattern.format]) - channels;
		size_t index = slot / pattern.format;

		if (probe->reversed)
			index = pattern.pixels - 1 - index;
		picture_pixel(&pattern, index)[channel] = MAX(level, LEAST_LEVEL);
	}
	must(strip_send(&probe->strip, fd, &pattern));
	must(strip_close(&probe->strip, fd));
	picture_free(&pattern);
}

/* Both whites of a five-channel strip look white alone. The order calls the warm one amber. */
static void tell_whites_apart(struct probe *probe, char *order)
{
	static const char *const answers[] = { "warm", "cold", "switch", NULL };
	char *const whites[] = { strchr(order, 'w'), strrchr(order, 'w') };
	unsigned int shown = 1;
	char answer;

	if (strlen(order) != FORMAT_RGBWA || whites[0] == whites[1])
		return;
	puts("This strip has two whites. Type 'switch' to see the other one.");
	do {
		shown = !shown;
		probe_light(probe, whites[shown] - order, 1, 1);
		answer = probe_ask(probe, "Is this white the warm or the cold one?", answers);
	} while (answer == 's');
	*whites[answer == 'w' ? shown : !shown] = 'a';
}

/* Asks for the colour of each slot of the first pixel. @order has room for FORMAT_MAX and a NUL. */
enum probe_result probe_order(struct probe *probe, char *order)
{
	static const char *const answers[] = {
		"red", "green", "blue", "white", "amber", "dark", "other", NULL
	};
	const struct chip *chip = chip_find(probe->strip.chip);
	size_t least = probe->strip.format, most = least;

	/* Past the strip's real channels, a slot is the second pixel's and the first stays dark. */
	if (chip && chip->counterpart) {
		least = FORMAT_RGB;
		most = MIN(FORMAT_MAX, probe->strip.pixels * probe->strip.format);
	}
	memset(order, 0, FORMAT_MAX + 1);
	for (size_t slot = 0; slot < most; slot++) {
		char answer;

		probe_light(probe, slot, 1, 1);
		answer = probe_ask(probe, "What colour is the first pixel?", answers);
		if (answer == 'd' && slot >= least)
			break;
		if (answer == 'd' && !slot)
			return PROBE_DARK;
		if (answer == 'd' || answer == 'o' || (answer != 'w' && strchr(order, answer)) ||
		    (most == FORMAT_RGB && !strchr("rgb", answer)))
			return PROBE_NO_FIT;
		order[slot] = answer;
	}
	tell_whites_apart(probe, order);
	return strspn("rgbwa", order) < strlen(order) ? PROBE_NO_FIT : PROBE_FOUND;
}

/* Fills @pixels with red. Any other colour shows that the chip or the order is wrong. */
bool probe_confirm(struct probe *probe, const char *order, size_t pixels, const char *question)
{
	probe_light(probe, strchr(order, 'r') - order, strlen(order), pixels);
	return probe_ask_yes(probe, question);
}
