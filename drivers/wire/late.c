// SPDX-License-Identifier: GPL-2.0-only
/* Noticing a clock that has slowed since probe, and pauses inside frames. */

#include <linux/bitops.h>

#include "late.h"

/* A WS2812B still reads pulses that are a quarter longer. */
#define LEDSTRIP_TIMELY_PERCENT		125

/* Gaps between bytes do no harm. A clock at half its rate is still beyond this. */
#define LEDSTRIP_TIMELY_GAPS_PERCENT	175

#define LEDSTRIP_PIN_THE_CLOCK \
	"pin the controller's input clock (on a Raspberry Pi, core_freq_fixed=1 in config.txt)"

void ledstrip_lateness_init(struct ledstrip_lateness *lateness, bool gaps)
{
	lateness->percent = gaps ? LEDSTRIP_TIMELY_GAPS_PERCENT : LEDSTRIP_TIMELY_PERCENT;
}

/* Call after a late frame. Logs the likely cause once, when most frames are late. */
void ledstrip_lateness_warn(struct ledstrip_lateness *lateness, struct device *dev, bool dma)
{
	if (lateness->warned ||
	    hweight16(lateness->history) <= BITS_PER_TYPE(lateness->history) / 2)
		return;
	lateness->warned = true;

	/* DMA does not pause, and its real-time pump is not kept waiting. */
	if (dma)
		dev_warn(dev, "most frames are late, so the SPI clock has probably slowed: %s\n",
			 LEDSTRIP_PIN_THE_CLOCK);
	else
		dev_warn(dev,
			 "most frames are late, so the CPU probably pauses them: use a bus with DMA; if the clock has slowed instead, %s\n",
			 LEDSTRIP_PIN_THE_CLOCK);
}
