#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Boot a kernel in QEMU with the driver and the simulated controller loaded, run
# a shell command there and return its status. A kernel warning fails the run.
#
#   run.sh KERNEL [OPTION]... -- COMMAND
#
#   --raspi3b DTB       boot a Raspberry Pi 3 B with this device tree
#   --dts FILE          append FILE to the board's device tree
#   --acpi FILE         add the table in this ASL file; x86-64 only, in place of --dts
#   --add FILE:PATH     copy FILE to PATH in the guest
#   --module NAME       also load one of the kernel's own modules
#   --configfs          also mount configfs and load leds-strip-configfs
#   --without NAME      do not load one of the usual modules
#   --built-in          the kernel has the driver in it, and build.sh has been run
#   --with tests|bench  build those programs into /tests; tests also go in /kselftest
#   --realtime          follow the host's clock; otherwise an instruction takes 1 ns
#   --quick             no address randomisation or mitigations, which triple QEMU's work
#   --cpus N
#   --timeout SECONDS   of host time; 600 by default
#   --interactive       give the guest this terminal
#   --append PARAMETER  add to the kernel's command line
#   --qemu ARG          pass one argument to QEMU
set -euo pipefail
# shellcheck source=selftests/qemu/lib.sh
. "$(dirname "$0")/lib.sh"

name=${1:?usage: run.sh KERNEL [OPTION]... -- COMMAND}
shift
trees=() tables=() files=() targets=() extra=()
parameters=(loglevel=1 panic=-1 oops=panic log_buf_len=4M printk.devkmsg=on)
modules=(led-class-multicolor ledtrig-timer ledtrig-heartbeat ledtrig-default-on ledtrig-pattern)
[ "$name" = x86-64 ] || modules+=(fixed)
clock=(-icount "shift=0,sleep=off")
cpus=1 timeout=600 interactive=false built_in=false pi_tree='' without=

while [ $# -gt 0 ]; do
	case $1 in
	--raspi3b) pi_tree=$2 && shift ;;
	--dts) trees+=("$2") && shift ;;
	--acpi) tables+=("$2") && shift ;;
	--add) files+=("$2") && shift ;;
	--module) modules+=("$2") && shift ;;
	--configfs) modules+=(configfs) parameters+=(with_configfs=1) ;;
	--without) without=$2 && shift ;;
	--built-in) without=led-class-multicolor built_in=true ;;
	--with) targets+=("$2") && shift ;;
	--realtime) clock=() parameters+=(LEDSTRIP_REALTIME=1) ;;
	--quick) parameters+=(nokaslr norandmaps mitigations=off) ;;
	--cpus) cpus=$2 && shift ;;
	--timeout) timeout=$2 && shift ;;
	--interactive) interactive=true ;;
	--append) parameters+=("$2") && shift ;;
	--qemu) extra+=("$2") && shift ;;
	--) shift && break ;;
	*) die "unknown option $1" ;;
	esac
	shift
done

fill_userland() {
	unpack "$DEB_ARCH" "$1/debs" busybox-static device-tree-compiler libc6 libfdt1 libyaml-0-2
	mkdir -p "$1"/root/{bin,lib}
	find "$1/debs" \( -path '*/bin/busybox' -o -path '*/bin/dtc' \) -exec cp {} "$1/root/bin" \;
	find "$1/debs" \( -name 'ld-linux*' -o -name libc.so.6 -o -name libyaml-0.so.2 -o \
		-name libfdt.so.1 \) -exec cp -fL {} "$1/root/lib" \; 2>/dev/null || true
	rm -rf "$1/debs"
}

# Copies modules and what they depend on, and lists them in loading order.
add_modules() {
	local release module path

	release=$(basename "$KERNEL"/root/lib/modules/*)
	for module in "${modules[@]}"; do
		[ "$module" != "$without" ] || continue
		modprobe -d "$KERNEL/root" -S "$release" -C /dev/null --show-depends "$module"
	done | awk '$1 == "insmod" && !seen[$2]++ { print $2 }' | while read -r path; do
		module=$(basename "$path" .xz)
		xz -dcf "$path" >"$root/modules/$module"
		echo "/modules/$module"
	done >"$root/modules/order"
}

fill_qemu() {
	SUITES=bookworm-backports unpack "$(dpkg --print-architecture)" "$1" qemu-system-arm
}

# The Raspberry Pi has had an SPI controller since QEMU 9.
recent_qemu() {
	if qemu-system-aarch64 --version | grep -q 'version [0-8]\.'; then
		echo "$(cached qemu fill_qemu)/usr/bin/qemu-system-aarch64"
	else
		echo qemu-system-aarch64
	fi
}

# Its watchdog is what restarts the Pi, and so ends QEMU.
[ -z "$pi_tree" ] || modules+=(bcm2835_wdt spi-bcm2835)

[ "$name" != x86-64 ] || need qemu-system-x86 acpica-tools
need qemu-system-arm device-tree-compiler cpio kmod xz-utils
use_kernel "$name"
$built_in || "$BED/build.sh" "$name" "${targets[@]}"
userland=$(cached "userland-$DEB_ARCH" fill_userland)

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
root=$work/root
mkdir -p "$root"/{dev,proc,sys,tmp,modules}
flock "$GUESTS/$name/lock" cp -R "$userland/root" "$GUESTS/$name/root" "$work"
cp "$BED/init.sh" "$root/init"
echo "$*" >"$root/command"
add_modules
! $built_in || rm "$root/leds-strip.ko"
for file in "${files[@]}"; do
	mkdir -p "$(dirname "$root/${file#*:}")"
	cp -R "${file%%:*}" "$root/${file#*:}"
done
(cd "$root" && find . | cpio -o -H newc -R 0:0 --quiet) >"$work/initrd"

qemu=(-smp "$cpus" -display none -monitor none -nic none -no-reboot)
if [ "$name" = arm32 ]; then
	console=ttymxc1
	qemu=(qemu-system-arm -M sabrelite -m 1G -serial null "${qemu[@]}")
	cp "$KERNEL/build/arch/arm/boot/dts/nxp/imx/imx6q-sabrelite.dtb" "$work/base.dtb"
	trees+=("$BED/sabrelite.dts")
elif [ "$name" = x86-64 ]; then
	console=ttyS0
	qemu=(qemu-system-x86_64 -M q35 -vga none -m 1G "${qemu[@]}")
	for i in "${!tables[@]}"; do
		quietly iasl -we -p "$work/table$i" "${tables[i]}"
		qemu+=(-acpitable "file=$work/table$i.aml")
	done
elif [ -n "$pi_tree" ]; then
	console=ttyAMA0
	qemu=("$(recent_qemu)" -M raspi3b "${qemu[@]}" -smp 4 -audio none)
	parameters+=(initcall_blacklist=bcm2835_power_driver_init nosmp)
	cp "$pi_tree" "$work/base.dtb"
else
	console=ttyAMA0 cpu=cortex-a53
	! grep -q ^CONFIG_ARM64_16K_PAGES "$KERNEL/build/.config" || cpu=cortex-a76
	qemu=(qemu-system-aarch64 -M virt -cpu "$cpu" -m 2G "${qemu[@]}")
	quietly "${qemu[@]}" -M dumpdtb="$work/base.dtb"
fi
if [ -e "$work/base.dtb" ]; then
	dtc -q -I dtb -O dts "$work/base.dtb" | cat - "${trees[@]}" | dtc -q -o "$work/dtb"
	qemu+=(-dtb "$work/dtb")
fi

qemu+=(-kernel "$KERNEL/image" -initrd "$work/initrd" -serial stdio
	-append "console=$console ${parameters[*]}" "${clock[@]}" "${extra[@]}")

if $interactive; then
	"${qemu[@]/#stdio/mon:stdio}"
	exit
fi

timeout --foreground "$timeout" "${qemu[@]}" </dev/null | sed -un -e 's/\r//g' \
	-e "/^guest status: /{s///;w $work/status" -e 'd}' -e '/reboot: /!p' ||
	die "QEMU failed, or ran for more than $timeout s"
[ -s "$work/status" ] || die "the guest stopped before its command ended"
exit "$(cat "$work/status")"
