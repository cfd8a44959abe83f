# SPDX-License-Identifier: GPL-2.0-only
obj-$(CONFIG_LEDS_STRIP) += leds-strip.o
obj-$(CONFIG_LEDS_STRIP_CONFIGFS) += leds-strip-configfs.o
obj-$(CONFIG_LEDS_STRIP_KUNIT_TEST) += tests/

leds-strip-y := main.o strip.o
leds-strip-y += $(addprefix describe/,binding.o children.o defaults.o map.o property.o source.o \
		strip.o)
leds-strip-y += $(addprefix class/,class.o frame.o leds.o paint.o reset.o settings.o \
		statistics.o stream.o zones.o)
leds-strip-y += $(addprefix picture/,budget.o color.o current.o dither.o layout.o picture.o \
		render.o state.o supply.o turn.o white.o)
leds-strip-y += $(addprefix wire/,bus.o chips.o encode.o late.o orphan.o quirks.o rate.o \
		report.o sender.o stopwatch.o timing.o work.o)
leds-strip-$(CONFIG_LEDS_STRIP_GROUP) += describe/group.o \
		$(addprefix group/,driver.o group.o roster.o)

leds-strip-configfs-y := $(addprefix configfs/,address.o claim.o directory.o groups.o live.o \
		main.o nodes.o strips.o value.o)
