#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Property tests of encoding and timing, inside the debug kernel.
# shellcheck source=selftests/driver/lib.sh
. "$(dirname "$0")/../driver/lib.sh"

use_kernel debug
copy_sources "$BUILD/kunit"
tests=$BUILD/kunit/drivers/tests
quietly kbuild "$tests" CONFIG_LEDS_STRIP_KUNIT_TEST=m modules
"$BED/run.sh" debug --quick --realtime --append kunit.enable=1 \
	--add "$tests/leds-strip-kunit.ko:/leds-strip-kunit.ko" \
	--add "$TOP/selftests/kunit/run.sh:/kunit" -- /kunit
