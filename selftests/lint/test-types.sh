#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The compiler's extra warnings, sparse and mypy, as errors; and calls that go down only.
# shellcheck source=selftests/qemu/lib.sh
. "$(dirname "$0")/../qemu/lib.sh"
# shellcheck source=selftests/lib/tap.sh
. "$TOP/selftests/lib/tap.sh"

need sparse mypy libmosquitto-dev libjansson-dev
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# silent COMMAND...: kernel-doc, and kbuild about sparse, only warn.
silent() {
	local said

	said=$("$@" 2>&1) && [ -z "$said" ] && return
	echo "$said"
	return 1
}

for kernel in 6.12 6.1; do
	use_kernel $kernel
	copy_sources "$work/$kernel"
	check "W=1 and sparse on $kernel" silent kbuild "$work/$kernel" W=1 C=1 KCFLAGS=-Werror modules
done
check "kernel-doc of the headers" silent find "$TOP/drivers" -name '*.h' \
	-exec "$(kernel_source)/scripts/kernel-doc" -none {} +
layers=$TOP/selftests/lint/layers.sh
check "the driver's calls go down only" "$layers" "$work/6.12/drivers" group describe class picture wire

# The rest is built for the host, which has the bridge's libraries.
unset CROSS_COMPILE
for tool in ledstrip mqtt; do
	check "tools/$tool with -Wall -Wextra" silent make -s -j"$(nproc)" -C "$TOP/tools/$tool" \
		O="$work/tools" CFLAGS='-O2 -Wall -Wextra -Werror'
done
check "mypy --strict" /usr/bin/python3 -B -m mypy --strict --python-version 3.9 \
	--cache-dir /dev/null "$TOP/tools/python/ledstrip"

check "the command's calls go down only" "$layers" "$work/tools/objects" describe cli lib

# object OBJECT OWN CALLED
object() {
	mkdir -p "$(dirname "$work/$1")"
	gcc -x c -c -o "$work/$1.o" - <<<"void $3(void); void $2(void) { $3(); }"
}

# refuses NAME MESSAGE DIRECTORY [LAYER]...
refuses() {
	local said

	! said=$("$layers" "$work/$3" "${@:4}" 2>&1) && [[ $said == *"$2"* ]]
	tap_result $? "$1" "$said"
}

object ring/a a b && object ring/b b c && object ring/c c a
refuses "a ring would be found" 'contains a loop' ring
object up/high/a a elsewhere && object up/low/b b a
refuses "so would a call upward" 'low/b.o calls upward: a in high/a.o' up high low
finish
