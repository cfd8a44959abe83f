#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The bindings pass dt-schema, accept good nodes and reject wrong ones.
# shellcheck source=selftests/overlays/lib.sh
. "$(dirname "$0")/../overlays/lib.sh"

names=() faults=()

# add_case NAME FAULT SOURCE: SOURCE goes into the root node of a tree.
add_case() {
	local source=$3

	while [[ $source =~ x\*([0-9]+) ]]; do
		source=${source/"${BASH_REMATCH[0]}"/$(printf "%${BASH_REMATCH[1]}s" | tr ' ' x)}
	done
	compile "$WORK/case-${#names[@]}.dtb" <<-EOF || die "cannot compile: $1"
		#define N chain-length = <8>;
		#define CHILD(...) led@0 { reg = <0>; __VA_ARGS__ };
		/dts-v1/;
		/ { supply: supply { }; a: a { }; b: b { }; $source };
	EOF
	names+=("$1")
	faults+=("$2")
}

add_strip() {
	add_case "$1 { $3 }" "$2" "spi {
		#address-cells = <1>; #size-cells = <0>;
		led-controller@0 {
			compatible = \"$1\"; reg = <0>;
			#address-cells = <1>; #size-cells = <0>;
			$3
		};
	};"
}

add_group() {
	add_case "group { ${2:0:60} }" "$1" "group { compatible = \"led-strip-group\"; $2 };"
}

# members COUNT: a strips property, and the nodes that it lists.
members() {
	echo "strips = <$(seq -f '&m%g' -s ' ' "$1")>; }; others {"
	for member in $(seq "$1"); do
		echo "m$member: m$member { };"
	done
}

need yamllint
for binding in led-strip led-strip-group; do
	schema=$SCHEMAS/leds/$binding.yaml
	expect "$binding: yamllint" "" \
		"$(yamllint -c "$LINUX/Documentation/devicetree/bindings/.yamllint" "$schema" 2>&1)"
	expect "$binding: meta-schema" "" "$(dt-doc-validate -u "$SCHEMAS" "$schema" 2>&1)"
	dt-extract-example "$schema" | compile "$WORK/example.dtb"
	expect "$binding: examples" "" "$(validate "$WORK/example.dtb")"
	rm -f "$WORK/example.dtb"
done

expect "the binding has the driver's chips" \
	"$(sed -n 's/^CHIP(\([a-z]*\), \([a-z0-9]*\),.*/\1,\2/p' "$TOP/drivers/wire/chip-table.h" | sort)" \
	"$(compatibles | sort)"
for chip in $(compatibles); do
	add_strip "$chip" ok N
done
while IFS='|' read -r chip fault body; do
	fault=${fault# }
	add_strip "${chip% }" "${fault% }" "${body# }"
done < <(grep '^[a-z]' "$TOP/selftests/bindings/nodes.txt")
add_group ok 'strips = <&a>;'
add_group ok 'label = "wall"; strips = <&a &b>;'
add_group ok "$(members 32 | xargs)"
add_group strips "$(members 33 | xargs)"
add_group strips 'strips = <&a &a>;'
add_group strips 'label = "wall";'
add_group label 'label = "a/b"; strips = <&a>;'
add_group ok 'label = "x*63"; strips = <&a>;'
add_group label 'label = "x*64"; strips = <&a>;'
add_group chain-length 'N strips = <&a>;'

validate "$WORK"/case-*.dtb >"$WORK/verdicts"
for i in "${!names[@]}"; do
	verdict=$(grep -F "/case-$i.dtb:" "$WORK/verdicts")
	if [ "${faults[i]}" = ok ]; then
		expect "accepts ${names[i]}" "" "$verdict"
	else
		check "rejects ${names[i]}" grep -qF -e "${faults[i]}" -e 'False schema' <<<"$verdict"
	fi
done
finish
