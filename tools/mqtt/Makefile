# SPDX-License-Identifier: GPL-2.0-only
# Builds $(O)/ledstrip-mqtt, on libmosquitto, Jansson and the command's cli/ and lib/.
# Honours CC, AR, CROSS_COMPILE, CPPFLAGS, CFLAGS and LDFLAGS.

src := $(dir $(lastword $(MAKEFILE_LIST)))
O ?= .

include $(src)../ledstrip/compiler.mk

required += -pthread
inputs := $(sort $(wildcard $(src)*.c)) $(O)/libledstrip.a

$(O)/ledstrip-mqtt: $(inputs) $(wildcard $(src)*.h) $(src)Makefile
	$(CC) $(required) -iquote $(src)../ledstrip $(CPPFLAGS) $(CFLAGS) $(LDFLAGS) -o $@ \
		$(inputs) -lmosquitto -ljansson -lm $(LDLIBS)

$(O)/libledstrip.a: FORCE
	$(MAKE) -C $(src)../ledstrip O=$(abspath $(O)) lib

clean:
	$(RM) -r $(O)/ledstrip-mqtt $(O)/libledstrip.a $(O)/objects

.PHONY: clean FORCE
