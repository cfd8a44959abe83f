#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# x86-64 without a device tree, booted with the ACPI table from the manual.
set -e
# shellcheck source=selftests/qemu/lib.sh
. "$(dirname "$0")/../qemu/lib.sh"

here=$TOP/selftests/acpi
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# shellcheck disable=SC2016 # The backquotes are Markdown's.
sed -n '/^```asl/,/^```$/{/^```/!p}' "$TOP/Documentation/device-tree.md" >"$work/manual.asl"

use_kernel x86-64
"$BED/build.sh" x86-64
"${CROSS_COMPILE}gcc" -static -pthread -Wall -Werror -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 \
	-isystem "$(kernel_source)/tools/testing/selftests" -o "$work/guest" "$here/guest.c" \
	"$GUESTS/$DEB_ARCH/libtest.a" -lm

"$BED/run.sh" x86-64 --quick --configfs --acpi "$here/board.asl" --acpi "$work/manual.asl" \
	--add "$work/guest:/guest" -- /guest
