// SPDX-License-Identifier: GPL-2.0-only
/* Timing a clock while every CPU has other work. This needs a guest that follows real time. */

#include <signal.h>
#include <sys/prctl.h>

#include "test.h"

#define HOGS	4
#define ROUNDS	2

/* Half of them spin, and half keep the kernel busy. They end with the test. */
static void start_hogs(void)
{
	for (int i = 0; i < HOGS; i++) {
		if (fork())
			continue;
		prctl(PR_SET_PDEATHSIG, SIGKILL);
		for (;;)
			if (i % 2)
				count_matches("/sys/devices/*/*");
	}
}

TEST(a_busy_machine_neither_refuses_a_strip_nor_picks_wrong_symbols)
{
	static const char * const buses[] = {
		"profile = \"even\";",
		"profile = \"even\"; no-dma;",
		"unreported; rate-percent = <55>; no-dma;",
		"unreported; rate-percent = <160>;",
	};

	start_hogs();
	for (size_t i = 0; i < ARRAY_SIZE(buses); i++) {
		for (int round = 0; round < ROUNDS; round++) {
			struct rig *rig = rig_load("ws2812b", 5, buses[i], "");
			uint8_t *frame = random_bytes(rig->size);

			/* The rate may be some percent out, which the sheet's reset bears. */
			rig->model->part.reset = 280000;
			rig_write(rig, frame, rig->size, 0);
			EXPECT_TRUE(rig_await(rig, frame));
			printf("# %s %u Hz, taken for %s after %u transfers\n", buses[i],
			       rig->capture.record.hz, get(rig_file(rig, "statistics/speed_hz")),
			       rig->transfers);
			rig_close(rig);
		}
	}
}

TEST_HARNESS_MAIN
