#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The last transfer before a real power-off.
# shellcheck source=selftests/qemu/lib.sh
. "$(dirname "$0")/../qemu/lib.sh"
# shellcheck source=selftests/lib/tap.sh
. "$TOP/selftests/lib/tap.sh"

here=$TOP/selftests/supply

last_on() {
	sed -n "s/.*last on $1: //p" <<<"$console" | tr -d '\n'
}

for kernel in 6.12 6.1; do
	console=$("$BED/run.sh" $kernel --dts "$here/power-off.dts" \
		--add "$here/power-off.sh:/power-off" -- /power-off)
	tap_result $? "$kernel powers off" "$console"
	check "$kernel: the last transfer is whole and black" \
		grep -Ex '(00){150}(88){240}(00){150}' <<<"$(last_on bus0)"
	expect "$kernel: a retained strip keeps the last write" 414243444546 "$(last_on bus1)"
done
finish
