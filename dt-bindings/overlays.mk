# SPDX-License-Identifier: GPL-2.0-only
# Included by the top-level Makefile: "make overlays" compiles the board overlays.

overlays_top := $(abspath $(dir $(lastword $(MAKEFILE_LIST)))..)
overlays_source := $(overlays_top)/dt-bindings/overlays
overlays_output := $(abspath $(or $(LEDSTRIP_BUILD),$(overlays_top)/build))/overlays

DTC ?= dtc

.PHONY: overlays overlays-compilers
overlays: $(patsubst $(overlays_source)/%.dtso,$(overlays_output)/%.dtbo,\
	$(wildcard $(overlays_source)/*.dtso))

# On Debian, whatever is missing is installed.
overlays-compilers:
	@{ command -v $(DTC) && command -v cpp; } >/dev/null || bash -c \
		'. "$$0" && need cpp device-tree-compiler' $(overlays_top)/tools/packaging/host.sh

# Three warnings do not apply: the strip has the same address as the spidev node that
# it disables, fragments have a number but no reg, and the label parameter is not a string.
overlays_flags := -@ -Wno-unique_unit_address -Wno-unit_address_vs_reg -Wno-label_is_string

$(overlays_output)/%.dtbo: $(overlays_source)/%.dtso $(wildcard $(overlays_source)/*.dtsi) \
		| overlays-compilers
	@mkdir -p $(@D)
	@echo '  DTC     $(@F)'
	@cpp -nostdinc -undef -x assembler-with-cpp -o $@.dts $<
	@$(DTC) $(overlays_flags) -i $(overlays_source) -I dts -O dtb -o $@ $@.dts
	@rm $@.dts
