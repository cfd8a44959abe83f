#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The pins that switch vdd-supply, through a real reboot.
# shellcheck source=selftests/qemu/lib.sh
. "$(dirname "$0")/../qemu/lib.sh"
# shellcheck source=selftests/lib/tap.sh
. "$TOP/selftests/lib/tap.sh"

trace=$(mktemp)
trap 'rm -f "$trace"' EXIT

# levels PIN: those that it took from its first rise on.
levels() {
	awk -v pin="$1" '/pl061_set_output/ && $(NF - 2) == pin && (risen += $NF) { print $NF }' \
		"$trace" | xargs
}

console=$("$BED/run.sh" 6.12 --quick --dts "$TOP/selftests/supply/pins.dts" --qemu -trace \
	--qemu pl061_set_output --qemu -D --qemu "$trace" -- \
	'dmesg -n 5 && ledstrip fill retained red && ledstrip fill blanked red')
tap_result $? "the guest lights both strips and reboots" "$console"
expect "a retained strip's supply stays on" 1 "$(levels 0)"
expect "another's is switched off" "1 0" "$(levels 1)"
expect "the kernel does not warn on its way down" "" "$(grep -A20 WARNING <<<"$console")"
finish
