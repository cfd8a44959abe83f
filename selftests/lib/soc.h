/* SPDX-License-Identifier: GPL-2.0-only */
/* Device tree nodes for the kernel's own controllers, on the models in controllers/soc. */
#ifndef SOC_H
#define SOC_H

#include "rig.h"

#define SOC_MAX_BUSES	4

struct soc_controller {
	const char *compatible;
	unsigned int clock_hz;
	const char *clock_names;	/* Of two clocks, both of which are that one. */
	const char *dma_names;		/* Transmit first; NULL for a bus without DMA. */
	unsigned int dma;		/* The phandle of its DMA controller. */
};

extern const struct soc_controller soc_bcm2835, soc_dw, soc_rockchip, soc_sun6i, soc_omap;

/* A node for chip select 0 of bus @number, labelled s<number> and known as &strip<number>. */
char *soc_strip(int number, const char *chip, unsigned int pixels, const char *properties);
/* An SoC with @count buses of one kind, each of which has one of @children. */
char *soc_node(const struct soc_controller *controller, char * const *children, int count);
/* Loads an SoC with one strip, and attaches to it. */
struct rig *soc_load(const struct soc_controller *controller, const char *chip,
		     unsigned int pixels, const char *properties);
/* The name of bus @number's platform device. */
char *soc_device(int number);

#endif
