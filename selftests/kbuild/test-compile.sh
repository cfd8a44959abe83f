#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Other targets and configurations, compiled with warnings as errors.
# shellcheck source=selftests/qemu/lib.sh
. "$(dirname "$0")/../qemu/lib.sh"
# shellcheck source=selftests/lib/tap.sh
. "$TOP/selftests/lib/tap.sh"

need file

# builds KERNEL WHAT-FILE-SAYS ARG...
builds() {
	use_kernel "$1"
	copy_sources "$BUILD/$1/src"
	kbuild "$BUILD/$1/src" W=1 KCFLAGS=-Werror "${@:3}" modules &&
		file "$BUILD/$1/src/leds-strip.ko" | grep "$2"
}

# This reuses the objects of the x86-64 build.
without_configfs() {
	local src=$BUILD/x86-64/src

	rm -f "$src"/*.ko
	builds x86-64 x86-64 CONFIG_CONFIGFS_FS= && [ ! -e "$src/leds-strip-configfs.ko" ] &&
		! "${CROSS_COMPILE}nm" -u "$src/leds-strip.ko" | grep -E ' config(fs|_)'
}

check "x86-64, without device tree support" builds x86-64 'LSB relocatable, x86-64'
check "without configfs, leds-strip.ko is built alone" without_configfs
check "big-endian arm64" builds big-endian 'MSB relocatable, ARM aarch64'
finish
