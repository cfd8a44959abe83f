/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The supported chips. Documentation/adding-a-chip.md explains the columns and
 * the options. A row is
 *
 *	CHIP(vendor, part, format, wire order, microamps per channel, options)
 *
 * with no commas between the options. In an order, A is amber.
 *
 * After a change, run "make chip-lists".
 *
 * This file has no include guard, because chips.c includes it once for each
 * table that it builds.
 */

/* Clocked chips. */
CHIP(apa, apa102, apa102, "BGR", 20000, CLOCKED(4, 30))
CHIP(dms, p9813, p9813, "BGR", 20000, CLOCKED(2, 15))
CHIP(greeled, lpd6803, lpd6803, "GRB", 20000, CLOCKED(2, 15))
CHIP(greeled, lpd8806, lpd8806, "GRB", 16667, CLOCKED(2, 20))
CHIP(newstar, hd107s, apa102, "BGR", 20000, CLOCKED(4, 30))
CHIP(newstar, hd108, hd108, "RGB", 20000, CLOCKED(4, 20))
CHIP(opsco, sk9822, apa102, "BGR", 20000, CLOCKED(4, 30))
CHIP(shiji, apa102c, apa102, "BGR", 20000, CLOCKED(4, 30))
CHIP(worldsemi, ws2801, ws2801, "RGB", 20000, CLOCKED(1, 25) LATCH_US(1000))

/*
 * No timing meets every WS2812B datasheet. This one meets the current ones and
 * every SK6812 datasheet. Real chips were measured to accept the wider pulses.
 */
#define WS2812_WIDE	WIDE_PULSES(200, 500, 625, 1000)
#define WS2812_PULSES	ONE_WIRE(T0H(250, 380) T1H(650, 750) PERIOD(1200, 1800) WS2812_WIDE)

/* Fast timing allows a 1 of 800 ns, so that five of eight SPI bits fit the shortest period. */
#define WS2812_FAST	FAST_TIMING(T0H(250, 380) T1H(650, 800) PERIOD(1200, 1800) WS2812_WIDE)

/* One-wire chips. */
CHIP(apa, apa106, pulse8, "RGB", 20000, RESET_US(400)
	ONE_WIRE(T0H(200, 500) T1H(1210, 1510) PERIOD(1600, 2400)))
/* The datasheet gives only typical times, 310, 930 and 1250 ns. The margins are SM16825's. */
CHIP(genesis, gs8208, gs8208, "RGB", 15000, RESET_US(400) REFRESH_MS(250, 500)
	ONE_WIRE(T0H(200, 400) T1H(800, 1000) PERIOD(1250, 1875)))
CHIP(greeled, fw1906, fw1906, "GRBWA", 18000, RESET_US(400)
	ONE_WIRE(T0H(320, 400) T1H(640, 800) PERIOD(1250, 1875)))
CHIP(opsco, sk6812, pulse8, "GRB", 13334, RESET_US(400)
	WS2812_PULSES WS2812_FAST OPTIONAL_WHITE COUNTERPART(sk6812))
CHIP(sunmoon, sm16825, sm16825, "RGBWA", 10200, RESET_US(400)
	ONE_WIRE(T0H(200, 400) T1H(800, 1000) PERIOD(1200, 1800)))
CHIP(titanmec, tm1814, tm1814, "WRGB", 20000, RESET_US(400) REFRESH_MS(250, 400)
	ONE_WIRE(T0H(310, 410) T1H(650, 1000) PERIOD(1250, 1875)))
CHIP(titanmec, tm1829, tm1829, "BRG", 20000, RESET_US(600)
	ONE_WIRE(T0H(150, 450) T1H(600, 1000) PERIOD(1200, 1800)))
CHIP(titanmec, tm1914, tm1914, "RGB", 18000, RESET_US(400) REFRESH_MS(150, 300)
	ONE_WIRE(T0H(310, 410) T1H(650, 1000) PERIOD(1250, 1875)))
CHIP(ucs, ucs1903, pulse8, "RGB", 20000, RESET_US(400) COUNTERPART(ucs2904)
	ONE_WIRE(T0H(360, 440) T1H(720, 880) PERIOD(1200, 1800)))
CHIP(ucs, ucs2904, pulse8, "RGBW", 17000, RESET_US(400) COUNTERPART(ucs1903)
	ONE_WIRE(T0H(360, 440) T1H(720, 880) PERIOD(1250, 1875)))
CHIP(ucs, ucs8903, pulse16, "RGB", 20000, RESET_US(1500) COUNTERPART(ucs8904)
	ONE_WIRE(T0H(300, 550) T1H(680, 1000) PERIOD(1250, 1875)))
CHIP(ucs, ucs8904, pulse16, "RGBW", 17000, RESET_US(400) COUNTERPART(ucs8903)
	ONE_WIRE(T0H(300, 550) T1H(680, 1000) PERIOD(1250, 1875)))
CHIP(worldsemi, ws2805, pulse8, "GRBAW", 12000, RESET_US(400)
	ONE_WIRE(T0H(220, 380) T1H(580, 1000) PERIOD(1250, 1875)))
CHIP(worldsemi, ws2811, pulse8, "RGB", 20000, RESET_US(400)
	WS2812_PULSES WS2812_FAST COUNTERPART(ws2814))
CHIP(worldsemi, ws2812, pulse8, "GRB", 20000, RESET_US(400)
	WS2812_PULSES WS2812_FAST OPTIONAL_WHITE COUNTERPART(sk6812))
CHIP(worldsemi, ws2812b, pulse8, "GRB", 20000, RESET_US(400)
	WS2812_PULSES WS2812_FAST OPTIONAL_WHITE COUNTERPART(sk6812))
CHIP(worldsemi, ws2813, pulse8, "GRB", 20000, RESET_US(400)
	WS2812_PULSES WS2812_FAST OPTIONAL_WHITE COUNTERPART(ws2813))
CHIP(worldsemi, ws2814, pulse8, "WRGB", 20000, RESET_US(400)
	WS2812_PULSES WS2812_FAST COUNTERPART(ws2811))
CHIP(worldsemi, ws2815, pulse8, "GRB", 12000, RESET_US(400)
	WS2812_PULSES WS2812_FAST OPTIONAL_WHITE COUNTERPART(ws2815) IN_SERIES(2000))
CHIP(worldsemi, ws2816, pulse16, "GRB", 20000, RESET_US(400)
	ONE_WIRE(T0H(200, 320) T1H(520, 800) PERIOD(1250, 1875)))

/* Zephyr's compatibles: ALIAS(vendor, name, the part that it stands for). */
#ifndef WITHOUT_VENDORS	/* Without its vendor, this would repeat apa102. */
ALIAS(shiji, "apa102", apa102)
#endif
ALIAS(worldsemi, "ws2812-spi", ws2812)
ALIAS(worldsemi, "ws2812b-spi", ws2812b)
