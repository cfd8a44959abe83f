/* SPDX-License-Identifier: GPL-2.0-only */
/* Lighting patterns on a strip, and asking what it shows. */
#ifndef LEDSTRIP_PROBE_H
#define LEDSTRIP_PROBE_H

#include "lib/strip.h"

/* One channel at a quarter, which even a weak supply can give to a hundred pixels. */
#define PROBE_LEVEL		64
#define PROBE_MAX_LENGTH	65535

#define PROBE_WIRING_ADVICE \
	"Check the power, the shared ground, and that the data wire goes to the strip's\n" \
	"input end (DIN)."

/* @order and @reversed are as the driver has them. @finish, if set, runs before giving up. */
struct probe {
	struct strip strip;
	char order[FORMAT_MAX + 1];
	bool reversed;
	void (*finish)(struct probe *probe);
};

enum probe_result {
	PROBE_FOUND,
	PROBE_DARK,
	PROBE_NO_FIT,
};

noreturn void probe_give_up(struct probe *probe, int status, const char *why);
const char *probe_read_line(struct probe *probe);
bool probe_ask_yes(struct probe *probe, const char *question);
char probe_ask(struct probe *probe, const char *question, const char *const *answers);

void probe_light(struct probe *probe, size_t first, size_t step, size_t count);
enum probe_result probe_order(struct probe *probe, char *order);
bool probe_confirm(struct probe *probe, const char *order, size_t pixels, const char *question);

#endif
