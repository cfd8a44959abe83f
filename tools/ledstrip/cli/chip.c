// SPDX-License-Identifier: GPL-2.0-only
/* The command's list of chips, which is generated from the driver's table. */
#include <string.h>

#include "chip.h"

const struct chip chips[] = {
#include "chip-list.h"
	{}
};

/* Finds a chip by its name without the vendor. Zephyr's names, which end in "-spi", work too. */
const struct chip *chip_find(const char *name)
{
	for (const struct chip *chip = chips; chip->name; chip++) {
		size_t length = strlen(chip->name);

		if (!strncmp(name, chip->name, length) &&
		    (!name[length] || !strcmp(name + length, "-spi")))
			return chip;
	}
	return NULL;
}
