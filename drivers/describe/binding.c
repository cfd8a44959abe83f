// SPDX-License-Identifier: GPL-2.0-only
/*
 * The properties that each kind of node may have. The parser warns about any
 * other, and configfs has a file for each row that has a type.
 */

#include <linux/export.h>

#include "binding.h"

/* Any node may have these. */
const struct ledstrip_property ledstrip_common_properties[] = {
	{ "name" }, { "phandle" }, { "linux,phandle" }, { "status" }, { "compatible" },
	{ "#address-cells" }, { "#size-cells" }, { "bootph-*" }, { "pinctrl-*" },
	{ "assigned-clock*" }, { "power-domain*" },
	{ }
};

const struct ledstrip_property ledstrip_strip_properties[] = {
	{ "compatible", LEDSTRIP_STRING },
	{ "label", LEDSTRIP_STRING },
	{ "chain-length", LEDSTRIP_NUMBERS },
	{ "skip-pixels", LEDSTRIP_NUMBERS },
	{ "color-mapping", LEDSTRIP_NUMBERS },
	{ "reversed", LEDSTRIP_FLAG },
	{ "pixel-map", LEDSTRIP_NUMBERS },
	{ "pixel-leds", LEDSTRIP_NUMBERS },
	{ "default-color", LEDSTRIP_NUMBERS },
	{ "default-state", LEDSTRIP_STRING },
	{ "linux,default-trigger", LEDSTRIP_STRING },
	{ "led-pattern", LEDSTRIP_NUMBERS },
	{ "spi-max-frequency", LEDSTRIP_NUMBERS },
	{ "spi-cpha", LEDSTRIP_FLAG },
	{ "spi-cpol", LEDSTRIP_FLAG },
	{ "invert-data", LEDSTRIP_FLAG },
	{ "fast-timing", LEDSTRIP_FLAG },
	{ "t0h-ns", LEDSTRIP_NUMBERS },
	{ "t1h-ns", LEDSTRIP_NUMBERS },
	{ "bit-period-ns", LEDSTRIP_NUMBERS },
	{ "reset-delay-us", LEDSTRIP_NUMBERS },
	{ "refresh-interval-ms", LEDSTRIP_NUMBERS },
	{ "channel-microamp", LEDSTRIP_NUMBERS },
	{ "strip-max-microamp", LEDSTRIP_NUMBERS },
	{ "vdd-supply" },
	{ "power-off-delay-ms", LEDSTRIP_NUMBERS },
	{ "retain-state-shutdown", LEDSTRIP_FLAG },
	{ "retain-state-suspended", LEDSTRIP_FLAG },

	/* The SPI core reads these. */
	{ "reg" }, { "spi-cs-high" }, { "spi-3wire" }, { "spi-lsb-first" },
	{ "spi-cs-setup-delay-ns" }, { "spi-cs-hold-delay-ns" }, { "spi-cs-inactive-delay-ns" },
	{ "spi-rx-*" }, { "spi-tx-*" }, { "parallel-memories" }, { "stacked-memories" },
	{ "interrupt*" },

	/* Controller drivers read these. */
	{ "rx-sample-delay-ns" }, { "cdns,*" }, { "fsl,*" }, { "mediatek,*" }, { "nvidia,*" },
	{ "pl022,*" }, { "qcom,*" }, { "renesas,*" }, { "samsung,*" }, { "st,*" }, { "ti,*" },
	{ }
};
EXPORT_SYMBOL_GPL(ledstrip_strip_properties);

const struct ledstrip_property ledstrip_child_properties[] = {
	{ "reg", LEDSTRIP_NUMBERS },
	{ "span", LEDSTRIP_NUMBERS },
	{ "label", LEDSTRIP_STRING },
	{ "color", LEDSTRIP_NUMBERS },
	{ "function", LEDSTRIP_STRING },
	{ "function-enumerator", LEDSTRIP_NUMBERS },
	{ "color-index", LEDSTRIP_NUMBERS },
	{ "color-mapping", LEDSTRIP_NUMBERS },
	{ "white-balance", LEDSTRIP_NUMBERS },
	{ "default-state", LEDSTRIP_STRING },
	{ "default-color", LEDSTRIP_NUMBERS },
	{ "default-intensity", LEDSTRIP_NUMBERS },
	{ "linux,default-trigger", LEDSTRIP_STRING },
	{ "led-pattern", LEDSTRIP_NUMBERS },
	{ "trigger-sources" },
	{ "max-brightness" },
	{ "retain-state-shutdown" },
	{ "retain-state-suspended" },
	{ }
};
EXPORT_SYMBOL_GPL(ledstrip_child_properties);

const struct ledstrip_property ledstrip_group_properties[] = {
	{ "label", LEDSTRIP_STRING },
	{ "strips" },
	{ "strip-names", LEDSTRIP_NAMES },
	{ "strip-max-microamp", LEDSTRIP_NUMBERS },
	{ }
};
EXPORT_SYMBOL_GPL(ledstrip_group_properties);
