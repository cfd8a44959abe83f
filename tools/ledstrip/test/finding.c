// SPDX-License-Identifier: GPL-2.0-only
/* What "ledstrip test" found out about a strip, and how to describe it so. */
#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "cli/chip.h"
#include "cli/dtoverlay.h"
#include "cli/must.h"
#include "cli/node.h"
#include "finding.h"

/* The usual five-channel chip. It reads the signal of a WS2812B. */
#define FIVE_CHANNEL_CHIP "ws2805"

/* Indexed by the binding's LED_COLOR_ID_* values. */
static const char letters[] = "wrgba";
static const char *const color_ids[] = { "WHITE", "RED", "GREEN", "BLUE", "AMBER" };

/* Changes the chip if the order has a white that the chip lacks, or the reverse. */
void finding_fit_chip(struct finding *finding)
{
	const struct chip *chip = chip_find(finding->chip);
	size_t channels = strlen(finding->order);

	if (!chip)
		return;
	finding->chip = chip->name;
	if (chip->counterpart && strlen(chip->order) != channels)
		finding->chip = channels == FORMAT_RGBWA ? FIVE_CHANNEL_CHIP : chip->counterpart;
}

static void print_shell_word(const char *word)
{
	bool plain = true;

	for (const char *letter = word; *letter; letter++)
		plain &= isalnum((unsigned char)*letter) || strchr("._:-", *letter);
	if (plain) {
		fputs(word, stdout);
		return;
	}
	putchar('\'');
	for (; *word; word++)
		printf(*word == '\'' ? "'\\%c'" : "%c", *word);
	putchar('\'');
}

/* @device is NULL for a strip that has one already. */
void finding_print_command(const struct finding *finding, const char *verb, const char *name,
			   const char *device)
{
	printf("\nsudo ledstrip %s ", verb);
	print_shell_word(name);
	if (device)
		printf(" spi=%s", device);
	printf(" chip=%s length=%zu order=%s\n", finding->chip, finding->length, finding->order);
}

/* The lines replace the user's, so they keep the settings that the test did not look at. */
static void print_config_lines(const struct finding *finding, const struct strip *strip)
{
	struct path device = path_of_device(strip), node = path_resolve(device.text, "of_node");
	size_t size;
	char *text;
	FILE *line = open_text(&text, &size);

	fprintf(line, "dtoverlay=%s,chip=%s,length=%zu,order=%s", dtoverlay_name(node.text),
		finding->chip, finding->length, finding->order);
	dtoverlay_add_settings(line, node.text, path_name(device.text));
	fclose(line);
	dtoverlay_print("", text);
	free(text);
}

void finding_print_firmware(const struct finding *finding, const struct strip *strip)
{
	puts("\nTo have it in a Raspberry Pi's config.txt, replace the strip's lines with:\n");
	print_config_lines(finding, strip);

	printf("\nOn other boards, set these in the strip's node");
	if (chip_find(finding->chip) != chip_find(strip->chip))
		printf(", with the compatible of %s", finding->chip);
	printf(":\n\nchain-length = <%zu>;\ncolor-mapping = <", finding->length);
	for (const char *letter = finding->order; *letter; letter++)
		printf("LED_COLOR_ID_%s%s", color_ids[strchr(letters, *letter) - letters],
		       letter[1] ? " " : ">;\n");
}
