# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Compiling device trees and validating them, for the binding and overlay suites.

# shellcheck source=selftests/qemu/lib.sh
. "$(dirname "${BASH_SOURCE[0]}")/../qemu/lib.sh"
# shellcheck source=selftests/lib/tap.sh
. "$TOP/selftests/lib/tap.sh"

need dt-schema device-tree-compiler cpp make || exit
LINUX=$(kernel_source) || exit
WORK=$(mktemp -d)
trap 'rm -rf "$WORK"' EXIT

SCHEMAS=$WORK/schemas

# use_schemas SOURCE: collect our bindings, and the schemas of that kernel that they refer to.
use_schemas() {
	rm -rf "$SCHEMAS" "$WORK/schema.json"
	mkdir "$SCHEMAS"
	cp -r "$TOP/dt-bindings/leds" "$SCHEMAS"
	(
		cd "$1/Documentation/devicetree/bindings" &&
			cp --parents leds/common.yaml spi/*-peripheral-props.yaml "$SCHEMAS"
	) || die "cannot copy the kernel's schemas"
}

use_schemas "$LINUX"

# compile OUTPUT [DTC-OPTION]...: compile the source on standard input.
compile() {
	cpp -nostdinc -undef -D__DTS__ -x assembler-with-cpp -I "$TOP/selftests/overlays" \
		-I "$LINUX/scripts/dtc/include-prefixes" -I "$LINUX/include" - |
		dtc -q -@ -I dts -O dtb -o "$@"
}

# validate DTB...: print what the bindings object to, a line for each fault.
validate() {
	[ -e "$WORK/schema.json" ] ||
		quietly dt-mk-schema -j -o "$WORK/schema.json" "$SCHEMAS"
	dt-validate -s "$WORK/schema.json" -l led-strip "$@" 2>&1 || echo "dt-validate failed"
}

# compatibles: list the chips in the binding, without Zephyr's aliases.
compatibles() {
	sed -n '/^  compatible:/,/^$/s/^ *- \([a-z]*,[a-z0-9]*\)$/\1/p' "$SCHEMAS/leds/led-strip.yaml"
}
