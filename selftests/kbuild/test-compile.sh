#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Targets that are compiled for, with warnings as errors, but not booted.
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

check "x86-64, without device tree support" builds x86-64 'LSB relocatable, x86-64'
check "big-endian arm64" builds big-endian 'MSB relocatable, ARM aarch64'
finish
