# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Building board trees and looking into $MERGED, a tree with an overlay applied.

# shellcheck source=selftests/overlays/lib.sh
. "$(dirname "${BASH_SOURCE[0]}")/lib.sh"

quietly make -f "$TOP/dt-bindings/overlays.mk" overlays
MERGED=$WORK/merged.dtb
KEPT=0

# board_tree OUTPUT BOARD [SOURCE]: compile a board of the kernel's, and SOURCE.
board_tree() {
	printf '#include <%s.dts>\n%b\n' "$2" "${3-}" |
		compile "$1" -i "$LINUX/scripts/dtc/include-prefixes/${2%/*}" || die "cannot compile $2"
}

# get NODE PROPERTY: print a property of $MERGED, or "absent". NODE may begin
# with &label.
get() {
	local node=$1 label=${1%%/*}

	[[ $node != '&'* ]] || node=$(fdtget "$MERGED" /__symbols__ "${label#&}")${node#"$label"}
	fdtget "$MERGED" "$node" "$2" 2>/dev/null || echo absent
}

# pin_node BUS: print the path of the first pin configuration of BUS in $MERGED.
pin_node() {
	local handle

	handle=$(get "$1" pinctrl-0)
	dtc -q -O dts "$MERGED" | awk -v handle="$(printf '<0x%02x>;' "${handle%% *}")" '
		$NF == "{" { path[++depth] = $1 }
		$1 == "};" { depth-- }
		$1 == "phandle" && $3 == handle {
			for (i = 2; i <= depth; i++)
				printf "/%s", path[i]
		}'
}

# strip_on BUS: print the states of the bus, spidev and strip in $MERGED.
strip_on() {
	echo "bus $(get "$1" status), spidev $(get "$1/spidev@0" status)," \
		"$(get "$1/led-controller@0" compatible)"
}

# keep_strip: set the strip node of $MERGED aside, for check_kept_strips.
# A tree with only that node validates much faster than a whole board.
keep_strip() {
	KEPT=$((KEPT + 1))
	{
		echo '/dts-v1/; / { spi { #address-cells = <1>; #size-cells = <0>;'
		dtc -q -O dts "$MERGED" | sed -n '/^\t*led-controller@0 {/,/};/p'
		echo '}; };'
	} | dtc -q -o "$WORK/kept-$KEPT.dtb"
}

check_kept_strips() {
	local tree

	expect "the binding finds no fault in the strip nodes" "" "$(validate "$WORK"/kept-*.dtb)"
	# A node that the binding does not match would pass too, so spoil each one.
	for tree in "$WORK"/kept-*.dtb; do
		fdtput "$tree" /spi/led-controller@0 chain-length 0
	done
	expect "and it matches all $KEPT" "$KEPT" \
		"$(validate "$WORK"/kept-*.dtb | grep -o 'kept-[0-9]*\.dtb.*chain-length' |
			cut -d: -f1 | sort -u | wc -l)"
}
