#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# checkpatch on all C, shellcheck on all shell, and flake8 on all Python.
# shellcheck source=selftests/qemu/lib.sh
. "$(dirname "$0")/../qemu/lib.sh"
# shellcheck source=selftests/lib/tap.sh
. "$TOP/selftests/lib/tap.sh"

need perl shellcheck flake8
source=$(kernel_source) || exit
cd "$TOP" || exit

# [only=NAME] checkpatch 'PATH...' [OPTION]...: compat.h is checked only by name.
checkpatch() {
	local files=(-name '*.[ch]' ! -name '*.mod.c' ! -name compat.h)

	[ -z "${only:-}" ] || files=(-name "$only")
	# shellcheck disable=SC2086 # The paths are words.
	find $1 "${files[@]}" -print0 |
		xargs -0 -n 8 -P "$(nproc)" \
		"$source/scripts/checkpatch.pl" --no-tree --strict --terse --quiet \
		--no-summary --show-types --file "${@:2}"
}

scripts() {
	grep -rlZE '^(#!/bin/(ba|busybox )?sh|# shellcheck shell=)' .ci dt-bindings selftests tools
}

unlisted_suites() {
	(cd selftests && ls -- */test-*.sh) | grep -vxFf <(awk '{ print $2 }' selftests/tiers)
}

expect "selftests/tiers lists every suite" "" "$(unlisted_suites)"

# User space has no u8 or u32.
user_space=(--ignore PREFER_KERNEL_TYPES)

# One table of IDs has no use for the vendor in a row of chip-table.h.
check "checkpatch: drivers" checkpatch drivers --ignore MACRO_ARG_UNUSED
only=compat.h check "checkpatch: version checks" checkpatch "drivers selftests" \
	--ignore LINUX_VERSION_CODE,CONSTANT_COMPARISON
check "checkpatch: tools" checkpatch tools "${user_space[@]}"
check "checkpatch: selftests" checkpatch selftests "${user_space[@]}"
check "shellcheck" xargs -0 -n 12 -P "$(nproc)" shellcheck -x < <(scripts)
# Another python3 may come first in PATH, and lack Debian's modules.
check "flake8" /usr/bin/python3 -B -m flake8 --max-line-length 100 selftests tools
finish
