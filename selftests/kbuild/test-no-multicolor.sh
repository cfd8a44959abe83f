#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The driver as it is built for kernels without the multicolor LED class.
# shellcheck source=selftests/driver/lib.sh
. "$(dirname "$0")/../driver/lib.sh"
# shellcheck source=selftests/lib/tap.sh
. "$TOP/selftests/lib/tap.sh"

run_bare() (
	set -o pipefail
	run_programs 6.12 --timeout 300 --without led-class-multicolor \
		--add "$src/leds-strip.ko:/leds-strip.ko" -- bare | tee "$src.log"
)

use_kernel 6.12
src=$BUILD/no-multicolor
copy_sources "$src"
[ -e "$src.h" ] || echo '#undef CONFIG_LEDS_CLASS_MULTICOLOR_MODULE' >"$src.h"

check "it builds" kbuild "$src" W=1 KCFLAGS="-Werror -include $src.h" \
	CONFIG_LEDS_CLASS_MULTICOLOR= modules
expect "it needs no other module" "" "$(modinfo -F depends "$src/leds-strip.ko" 2>&1)"
nest "it runs" run_bare
check "and the test was not skipped" grep -E '^ *ok 1 global\.[a-z_]*$' "$src.log"
finish
