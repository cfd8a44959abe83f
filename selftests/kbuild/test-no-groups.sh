#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The driver as it is built without CONFIG_LEDS_STRIP_GROUP.
# shellcheck source=selftests/driver/lib.sh
. "$(dirname "$0")/../driver/lib.sh"
# shellcheck source=selftests/lib/tap.sh
. "$TOP/selftests/lib/tap.sh"

use_kernel 6.12
src=$BUILD/no-groups
copy_sources "$src"
rm -f "$src"/drivers/group/*.c

check "it builds without the group's sources" kbuild "$src" W=1 KCFLAGS=-Werror \
	CONFIG_LEDS_STRIP_GROUP=n leds-strip.ko
expect "it does not offer to drive a group" "" \
	"$(modinfo -F alias "$src/leds-strip.ko" 2>&1 | grep group)"
nest "a strip works" run_programs 6.12 --timeout 300 --add "$src/leds-strip.ko:/leds-strip.ko" -- \
	lifecycle
finish
