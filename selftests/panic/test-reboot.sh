#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The panic trigger does not keep a machine from rebooting.
#
#   test-reboot.sh KERNEL BOOTS
#
# A panic stops the other CPUs wherever they are, perhaps inside one of the driver's locks, and
# then blinks the LED. Where a task stops is a matter of chance, so each strip is one more try.
# PREEMPT_RT gives the best chance, because its spinlocks leave interrupts on.
# shellcheck source=selftests/qemu/lib.sh
. "$(dirname "$0")/../qemu/lib.sh"
# shellcheck source=selftests/lib/tap.sh
. "$TOP/selftests/lib/tap.sh"

[ $# = 2 ] || die "usage: test-reboot.sh KERNEL BOOTS"
here=$TOP/selftests/panic
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

use_kernel "$1"
quietly "${CROSS_COMPILE}gcc" -O2 -Wall -Werror -D_GNU_SOURCE -static -s -o "$work/fsync" \
	"$here/fsync.c"
for bus in $(seq 16); do
	cat <<-END
		/ {
			bus$bus {
				compatible = "ledstrip,spi-sim";
				#address-cells = <1>;
				#size-cells = <0>;

				led-controller@0 {
					compatible = "worldsemi,ws2812b";
					reg = <0>;
					chain-length = <1>;
				};
			};
		};
	END
done >"$work/strips.dts"

# The trigger blinks only while the kernel waits to reboot, so panic= must be above 0.
panic_and_reboot() {
	"$BED/run.sh" "$1" --quick --realtime --cpus 2 --timeout 240 --append panic=1 \
		--dts "$work/strips.dts" --add "$work/fsync:/fsync" --add "$here/guest.sh:/guest" \
		-- /guest >"$work/console"
	status=$?
	cat "$work/console"
	[ "$status" = 0 ] && grep -q 'Kernel panic.*sysrq triggered crash' "$work/console" &&
		grep -q 'Rebooting in 1 seconds' "$work/console"
}

for boot in $(seq "$2"); do
	check "$1 reboots after panic $boot" panic_and_reboot "$1"
	# Each hang costs the whole timeout.
	[ "$tap_failed" = 0 ] || break
done
finish
