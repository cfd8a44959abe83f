# SPDX-License-Identifier: GPL-2.0-only
# The guest's programs that need no kernel source; build.sh calls this in selftests/.
#
#   O  the output directory

CC := $(CROSS_COMPILE)gcc
AR := $(CROSS_COMPILE)ar
CFLAGS := -std=gnu11 -O2 -Wall -Werror -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -MMD -pthread

library := $(patsubst %.c,$(O)/%.o,$(wildcard lib/*.c models/*.c))

.PHONY: base bench
base: $(O)/root/bin/strips
bench: $(addprefix $(O)/root/tests/bench-,bcm2835 commands cost latency throughput)

.SECONDARY:
$(O)/%.o: %.c
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) -c -o $@ $<

$(O)/libtest.a: $(library)
	rm -f $@
	$(AR) rcs $@ $^

link = mkdir -p $(@D) && $(CC) -static -s -pthread -o $@ $^ -lm

$(O)/root/bin/%: $(O)/demo/%.o $(O)/libtest.a
	$(link)
$(O)/root/tests/bench-%: $(O)/bench/%.o $(O)/bench/measure.o $(O)/libtest.a
	$(link)

-include $(wildcard $(O)/*/*.d)
