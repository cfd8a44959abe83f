# SPDX-License-Identifier: GPL-2.0-only
include $(src)/drivers/Makefile
leds-strip-y := $(addprefix drivers/,$(leds-strip-y))
leds-strip-configfs-y := $(addprefix drivers/,$(leds-strip-configfs-y))

# Out of tree these are modules, whatever the kernel's configuration says. Cleaning reads obj- too.
obj- :=
obj-y :=
obj-m := leds-strip.o
obj-$(if $(CONFIG_CONFIGFS_FS),m) += leds-strip-configfs.o
