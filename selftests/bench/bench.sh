#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The driver's benchmark; see Documentation/performance.md.
#
#   bench.sh KERNEL [bcm2835|latency|throughput|cost|commands]...
set -euo pipefail
# shellcheck source=selftests/controllers/lib.sh
. "$(dirname "$0")/../controllers/lib.sh"

kernel=$1
shift
[ $# -gt 0 ] || set -- bcm2835 latency throughput cost commands

# guest CONTROLLER COMMANDS [RUN OPTION]...: spidev needs a buffer that holds the longest frame.
guest() {
	"$BED/run.sh" "$kernel" --with bench --append spidev.bufsiz=400000 --timeout 3600 \
		"${@:3}" -- "set -e
		echo \"Linux \$(uname -r) in QEMU, $1, 1 ns an instruction\"
		$2"
}

simulated=()
for part; do
	if [ "$part" != bcm2835 ]; then
		simulated+=("/tests/bench-$part;")
	elif [[ $kernel == @(6.12|newest) ]]; then
		build_controllers "$kernel"
		guest "its own spi-bcm2835 on a register model" \
			'/controllers/load; /tests/bench-bcm2835; echo' "${CONTROLLER_OPTIONS[@]}"
	else
		say "the figures for spi-bcm2835 need GUEST=6.12 or GUEST=newest, and are left out"
	fi
done

[ ${#simulated[@]} = 0 ] || guest "simulated SPI controller" \
	"insmod /leds-blocking.ko; insmod /irq-watch.ko; ${simulated[*]}"
