# SPDX-License-Identifier: GPL-2.0-only

# Build with CONFIG_LEDS_STRIP_GROUP=n to leave groups out.
CONFIG_LEDS_STRIP_GROUP ?= y
ccflags-$(CONFIG_LEDS_STRIP_GROUP) += -DCONFIG_LEDS_STRIP_GROUP=1

include $(src)/drivers/Makefile
leds-strip-y := $(addprefix drivers/,$(leds-strip-y))
leds-strip-configfs-y := $(addprefix drivers/,$(leds-strip-configfs-y))

# Out of tree these are modules, whatever the kernel's configuration says. Cleaning reads obj- too.
obj- :=
obj-y :=
obj-m := leds-strip.o
obj-$(if $(CONFIG_CONFIGFS_FS),m) += leds-strip-configfs.o
