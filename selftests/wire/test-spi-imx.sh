#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# A WS2812B strip on the kernel's own spi-imx driver and QEMU's ECSPI block.
# shellcheck source=selftests/qemu/lib.sh
. "$(dirname "$0")/../qemu/lib.sh"
# shellcheck source=selftests/lib/tap.sh
. "$TOP/selftests/lib/tap.sh"

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

console=$("$BED/run.sh" arm32 --dts "$TOP/selftests/wire/imx.dts" --qemu -trace \
	--qemu m25p80_transfer --qemu -D --qemu "$work/trace" -- "set -e
	yes | head -c 90 | dd of=/dev/ledstrip/s conv=fsync
	cd /sys/class/ledstrip/s/statistics
	echo statistics \$(cat speed_hz frames errors)")
tap_result $? "the guest shows a frame" "$console"
expect "at 60 MHz / 20, with no errors" "statistics 3000000 2 0" "$(grep ^statistics <<<"$console")"

# Two pixels of "y\n" are 79 0a 79 and 0a 79 0a. In GRB order, with 8 for a 0 and c for a 1:
y=8cccc88c n=8888c8c8
reset='(00){150}'
black="$reset(88){360}$reset"
check "the bus carried the dark probe, black, the frame and black" \
	grep -Ex "(00)+$black$reset($n$y$y$y$n$n){15}$reset$black" \
	<<<"$(awk '/m25p80_transfer/ { printf "%s", substr("0" substr($NF, 3), length($NF) - 2) }' \
		"$work/trace")"
finish
