#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Loads the models and the kernel's controller drivers in the guest.

for module in soc-model bcm2835-dma dw-axi-dmac-platform spi-bcm2835 spi-dw spi-dw-mmio \
	spi-rockchip spi-sun6i omap2-mcspi; do
	insmod "/controllers/$module.ko" || exit
done
