/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * One row per compatible: vendor, part, format, wire order, microamps per
 * channel, then further fields of struct ledstrip_chip. chips.c includes this
 * once for each table of IDs. In an order, A is amber.
 */

/* Clocked chips, with their default and highest rates in MHz. */
CHIP(apa, apa102, &ledstrip_format_apa102, "BGR", 20000, CLOCKED(4, 30)),
CHIP(dms, p9813, &ledstrip_format_p9813, "BGR", 20000, CLOCKED(2, 15)),
CHIP(greeled, lpd6803, &ledstrip_format_lpd6803, "GRB", 20000, CLOCKED(2, 15)),
CHIP(greeled, lpd8806, &ledstrip_format_lpd8806, "GRB", 16667, CLOCKED(2, 20)),
CHIP(newstar, hd107s, &ledstrip_format_apa102, "BGR", 20000, CLOCKED(4, 30)),
CHIP(newstar, hd108, &ledstrip_format_hd108, "RGB", 20000, CLOCKED(4, 20)),
CHIP(opsco, sk9822, &ledstrip_format_apa102, "BGR", 20000, CLOCKED(4, 30)),
CHIP(shiji, apa102c, &ledstrip_format_apa102, "BGR", 20000, CLOCKED(4, 30)),
CHIP(worldsemi, ws2801, &ledstrip_format_ws2801, "RGB", 20000, CLOCKED(1, 25), .reset_us = 1000),

/* One-wire chips, with their pulses, their reset in us, and any refresh in ms. */
CHIP(apa, apa106, &ledstrip_format_pulse8, "RGB", 20000, PULSED(apa106, 400)),
CHIP(genesis, gs8208, &ledstrip_format_gs8208, "RGB", 15000, PULSED(gs8208, 400), KEPT(250, 500)),
CHIP(greeled, fw1906, &ledstrip_format_fw1906, "GRBWA", 18000, PULSED(fw1906, 400)),
CHIP(opsco, sk6812, &ledstrip_format_pulse8, "GRB", 13334, WS2812_FAMILY),
CHIP(sunmoon, sm16825, &ledstrip_format_sm16825, "RGBWA", 10200, PULSED(sm16825, 400)),
CHIP(titanmec, tm1814, &ledstrip_format_tm1814, "WRGB", 20000, PULSED(tm1814, 400), KEPT(250, 400)),
CHIP(titanmec, tm1829, &ledstrip_format_tm1829, "BRG", 20000, PULSED(tm1829, 600)),
CHIP(titanmec, tm1914, &ledstrip_format_tm1914, "RGB", 18000, PULSED(tm1814, 400), KEPT(150, 300)),
CHIP(ucs, ucs1903, &ledstrip_format_pulse8, "RGB", 20000, PULSED(ucs1903, 400)),
CHIP(ucs, ucs2904, &ledstrip_format_pulse8, "RGBW", 17000, PULSED(ucs1903, 400)),
CHIP(ucs, ucs8903, &ledstrip_format_pulse16, "RGB", 20000, PULSED(ucs8903, 1500)),
CHIP(ucs, ucs8904, &ledstrip_format_pulse16, "RGBW", 17000, PULSED(ucs8903, 400)),
CHIP(worldsemi, ws2805, &ledstrip_format_pulse8, "GRBAW", 12000, PULSED(ws2805, 400)),
CHIP(worldsemi, ws2811, &ledstrip_format_pulse8, "RGB", 20000, WS2812_TIMES),
CHIP(worldsemi, ws2812, &ledstrip_format_pulse8, "GRB", 20000, WS2812_FAMILY),
CHIP(worldsemi, ws2812b, &ledstrip_format_pulse8, "GRB", 20000, WS2812_FAMILY),
CHIP(worldsemi, ws2813, &ledstrip_format_pulse8, "GRB", 20000, WS2812_FAMILY),
CHIP(worldsemi, ws2814, &ledstrip_format_pulse8, "WRGB", 20000, WS2812_TIMES),
CHIP(worldsemi, ws2815, &ledstrip_format_pulse8, "GRB", 12000, WS2812_FAMILY, SERIES(2000)),
CHIP(worldsemi, ws2816, &ledstrip_format_pulse16, "GRB", 20000, PULSED(ws2816, 400)),

/* Zephyr's compatibles, with the part that each stands for. */
#ifndef WITHOUT_VENDORS
ALIAS(shiji, "apa102", apa102, &ledstrip_format_apa102, "BGR", 20000, CLOCKED(4, 30)),
#endif
ALIAS(worldsemi, "ws2812-spi", ws2812, &ledstrip_format_pulse8, "GRB", 20000, WS2812_FAMILY),
ALIAS(worldsemi, "ws2812b-spi", ws2812b, &ledstrip_format_pulse8, "GRB", 20000, WS2812_FAMILY),
