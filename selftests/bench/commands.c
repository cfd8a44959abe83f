// SPDX-License-Identifier: GPL-2.0-only
/* The time that the ledstrip command takes to turn a long strip off, or to start an effect. */

#include <sys/wait.h>

#include "measure.h"

#define PIXELS	2000

/* Runs the command on a lit strip, and prints the time until its first frame, and its exit. */
static void time_command(struct capture *capture, const char *target, const char *command,
			 const char *option)
{
	uint64_t start, end;
	int status;

	if (system(str("ledstrip fill %s red", target)))
		errx(1, "cannot fill %s", target);
	traffic_read(capture);

	start = now_ns();
	if (!fork()) {
		execlp("ledstrip", "ledstrip", command, target, option, NULL);
		err(1, "cannot run ledstrip");
	}
	if (wait(&status) < 0 || status)
		errx(1, "ledstrip %s failed", command);
	end = now_ns();

	printf(" %10.1f %10.1f", (traffic_read(capture).first_start - start) / 1e6,
	       (end - start) / 1e6);
}

static void time_strips(const char *chip, unsigned int count)
{
	const char *nodes = "", *members = "", *target = count > 1 ? "g" : "s0";
	struct capture capture;

	for (unsigned int i = 0; i < count; i++) {
		nodes = str("%s %s", nodes,
			    strip_node(i, "", chip,
				       str("label = \"s%u\"; chain-length = <%u>;", i, PIXELS)));
		members = str("%s &strip%u", members, i);
	}
	tree_load(count > 1 ? str("%s %s", nodes, group_node("g", members)) : nodes);
	for (unsigned int i = count; i--;)
		bus_watch(&capture, i);

	printf("%u x %u %-9s", count, PIXELS, chip);
	time_command(&capture, target, "off", NULL);
	time_command(&capture, target, "rainbow", "--duration=1ms");
	putchar('\n');
}

int main(void)
{
	printf("\nCommands, in ms from their start. The effect shows one frame, and restores.\n");
	printf("%-18s %10s %10s %10s %10s\n", "", "off: frame", "exit", "effect", "exit");
	time_strips("ws2812b", 1);
	time_strips("apa102", 1);
	time_strips("ws2812b", 5);
	time_strips("apa102", 5);

	return 0;
}
