#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The driver on the kernel's own SPI and DMA controller drivers.
#
#   test-controllers.sh 6.12|newest|debug [OPTION OF strips.c]...
# shellcheck source=selftests/controllers/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=selftests/lib/tap.sh
. "$TOP/selftests/lib/tap.sh"

kernel=${1:?usage: test-controllers.sh KERNEL [OPTION]...}
shift

build_controllers "$kernel"
"$BED/build.sh" "$kernel" || exit
source=$(kernel_source) || exit
quietly "${CROSS_COMPILE}gcc" -std=gnu11 -O1 -Wall -Werror -D_GNU_SOURCE -pthread -static -s \
	-isystem "$source/tools/testing/selftests" -o "$CONTROLLERS/strips" \
	"$TOP/selftests/controllers/strips.c" "$GUESTS/$DEB_ARCH/libtest.a" -lm

# guest COMMAND [RUN OPTION]...
guest() {
	"$BED/run.sh" "$kernel" --quick --timeout 1800 "${CONTROLLER_OPTIONS[@]}" "${@:2}" -- "$1"
}

# With bounce buffers, the wire gets what was mapped for DMA and not the CPU's copy.
options=()
[ "$kernel" != newest ] || options=(--append swiotlb=force)
# The checkers are slow, and learn nothing from further chips.
[ "$kernel" != debug ] || [ $# -gt 0 ] || set -- -T every_chip_is_in_spec
nest "strips on the kernel's controllers" guest \
	"/controllers/load && /controllers/strips $*" "${options[@]}"

if [ "$kernel" = 6.12 ] && [ $# = 0 ]; then
	# The new symbol has no version, so the copy goes without any.
	quietly "${CROSS_COMPILE}objcopy" --redefine-sym spi_async=planted_spi_async \
		--rename-section __versions=.unused \
		"$GUESTS/$kernel/root/leds-strip.ko" "$CONTROLLERS/faulty.ko"
	said=$(guest 'rmmod leds-strip && insmod /controllers/planted.ko &&
		insmod /controllers/faulty.ko && /controllers/load &&
		/controllers/strips -t a_stream_under_load_shows_every_frame' 2>&1)
	[ "$(grep -c '^not ok' <<<"$said") $(grep -c ': pixel .* shows ' <<<"$said")" = "5 5" ]
	tap_result $? "a planted write to a buffer in flight is caught on every controller" "$said"
fi
finish
