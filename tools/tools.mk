# SPDX-License-Identifier: GPL-2.0-only
# Included by the top-level Makefile: "make tools" builds the ledstrip command, on the
# C library alone, and "make mqtt" ledstrip-mqtt too.

tools_source := $(abspath $(dir $(lastword $(MAKEFILE_LIST))))
tools_output := $(abspath $(or $(LEDSTRIP_BUILD),$(tools_source)/../build))/tools

# $(call tools_need,HEADERS,PACKAGES): on Debian, a native build installs what is missing.
tools_need = @if [ -e /etc/debian_version ] && [ -z '$(CROSS_COMPILE)' ] && \
	! $(CC) $(CPPFLAGS) $(addprefix -include ,$(1)) -E -x c /dev/null >/dev/null 2>&1; then \
	bash -c '. "$$0" && need $(2)' $(tools_source)/packaging/host.sh; fi

.PHONY: tools mqtt
tools:
	$(call tools_need,stdio.h,gcc libc6-dev)
	$(MAKE) -C $(tools_source)/ledstrip O=$(tools_output)

mqtt: tools
	$(call tools_need,mosquitto.h jansson.h,libmosquitto-dev libjansson-dev)
	$(MAKE) -C $(tools_source)/mqtt O=$(tools_output)
