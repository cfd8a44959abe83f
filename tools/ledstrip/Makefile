# SPDX-License-Identifier: GPL-2.0-only
# Builds $(O)/ledstrip, and for "make lib" $(O)/libledstrip.a, which other programs link.
# Honours CC, AR, CROSS_COMPILE, CPPFLAGS, CFLAGS and LDFLAGS.
#
# Calls go down only:
#   main.c, and a file for each subcommand
#   a folder for each subcommand that needs more files, such as serve/
#   describe/  descriptions of strips: their keys, configfs and the saved files
#   cli/  the top level that programs share: arguments, signals, and exiting on a failure
#   lib/  strips, pictures and settings; it returns errors, and never exits

src := $(dir $(lastword $(MAKEFILE_LIST)))
O ?= .

include $(src)compiler.mk

version := $(shell sed -n 's/^PACKAGE_VERSION="\(.*\)"/\1/p' $(src)../../dkms.conf)
objects := $(patsubst $(src)%.c,$(O)/objects/%.o,$(sort $(wildcard $(src)*.c $(src)*/*.c)))
lib_objects := $(filter $(O)/objects/lib/% $(O)/objects/cli/%,$(objects))

$(O)/ledstrip: $(objects)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LDLIBS)

lib: $(O)/libledstrip.a

$(O)/libledstrip.a: $(lib_objects)
	$(RM) $@
	$(AR) rcs $@ $^

$(O)/objects/%.o: $(src)%.c $(src)Makefile $(src)compiler.mk
	@mkdir -p $(@D)
	$(CC) $(required) -iquote $(src) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c -o $@ $<

versioned := $(addprefix $(O)/objects/,main.o serve/artnet.o serve/ddp.o)
$(versioned): $(src)../../dkms.conf
$(versioned): required += -DVERSION='"$(version)"'

clean:
	$(RM) -r $(O)/ledstrip $(O)/libledstrip.a $(O)/objects

.PHONY: lib clean

-include $(objects:.o=.d)
