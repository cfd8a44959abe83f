/* SPDX-License-Identifier: GPL-2.0-only */
/* Where the data and clock lines of an SPI bus come out on the board. */
#ifndef LEDSTRIP_PINS_H
#define LEDSTRIP_PINS_H

#include "lib/path.h"

/* Each is a phrase that can follow "on", such as "pin 19 (GPIO 10)". */
struct pins {
	char data[64];
	char clock[64];
};

struct pins pins_of_controller(const char *controller);
bool pins_of_strip(const struct strip *strip, struct pins *pins);
struct path pins_advice(const struct strip *strip);
bool pins_of_pi_bus(unsigned long bus, struct pins *pins);
int pins_find_pi_bus(unsigned long data_gpio);

#endif
