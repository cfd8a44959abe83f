#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The bindings pass dt-schema, accept good nodes and reject wrong ones.
#
#   test-bindings.sh [6.12|newest]    the kernel whose schemas they refer to
# shellcheck source=selftests/overlays/lib.sh
. "$(dirname "$0")/../overlays/lib.sh"

case ${1:-6.12} in
6.12) ;;
newest)
	source=$("$BED/newest-source.sh") || exit
	use_schemas "$source"
	;;
*) die "usage: test-bindings.sh [6.12|newest]" ;;
esac

names=() faults=() sources=()

# compile_tree OUTPUT SOURCE: SOURCE goes into the root node of a tree.
compile_tree() {
	compile "$1" <<-EOF || die "cannot compile: $2"
		#define N chain-length = <8>;
		#define CHILD(...) led@0 { reg = <0>; __VA_ARGS__ };
		/dts-v1/;
		/ { supply: supply { }; a: a { }; b: b { }; $2 };
	EOF
}

# add_case NAME FAULT SOURCE: FAULT is the property that the binding must object to, or "ok".
add_case() {
	local source=$3

	while [[ $source =~ x\*([0-9]+) ]]; do
		source=${source/"${BASH_REMATCH[0]}"/$(printf "%${BASH_REMATCH[1]}s" | tr ' ' x)}
	done
	compile_tree "$WORK/case-${#names[@]}.dtb" "$source"
	names+=("$1")
	faults+=("$2")
	sources+=("$source")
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

# Print cases in the form of nodes.txt, for what each row of the driver's table allows.
chip_cases() {
	"$TOP/tools/chips/table.sh" '
	function add(property, value, allowed) {
		if (allowed)
			good = good " " property value ";"
		else
			print compatible " | " property " | N " property value ";"
	}
	function colors(count, mapping) {
		allowed = count == length(order) || count == length(order) + has("OPTIONAL_WHITE")
		fault = allowed ? "ok" : "color-mapping"
		print compatible " | " fault " | N color-mapping = " mapping
	}
	{
		good = "N"
		add("fast-timing", "", has("FAST_TIMING"))
		add("t0h-ns", " = <300>", has("ONE_WIRE"))
		add("reset-delay-us", " = <500>", has("ONE_WIRE") || has("LATCH_US"))
		longest = has("REFRESH_MS") ? arg("REFRESH_MS", 2) : 3600000
		add("refresh-interval-ms", " = <" longest ">", 1)
		if (has("REFRESH_MS"))
			add("refresh-interval-ms", " = <" (longest + 1) ">", 0)
		print compatible " | ok | " good
		colors(3, "<1 2 3>;")
		colors(4, "<1 2 3 0>;")
		colors(5, "<1 2 3 0 4>;")
	}'
}

# blamed: print the properties that the messages on standard input object to. A message reads
# "FILE: NODE: [CHILD:][PROPERTY:][INDEX:] TEXT". Without a PROPERTY, the text quotes it first.
blamed() {
	local messages causes

	messages=$(sed -E 's/^.*\.dtb: [^:]*: ([^ :]*@[0-9a-f]+: ?)?//')
	# A property that broke a rule may also be called unevaluated, and so may its neighbours.
	causes=$(grep -v '^Unevaluated' <<<"$messages") || causes=$messages
	sed -E -e 's/^False schema.*/(unnamed)/;t' -e 's/^([^ :]+):.*/\1/;t' \
		-e "s/^[^']*'([^']*)'.*/\\1/" <<<"$causes" | sort -u | paste -sd ' '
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
	"$("$TOP/tools/chips/table.sh" '{ print compatible }' | sort)" "$(compatibles | sort)"
chip_cases >"$WORK/chips.txt" || die "cannot read the table of chips"
while IFS='|' read -r chip fault body; do
	fault=${fault# }
	add_strip "${chip% }" "${fault% }" "${body# }"
done < <(grep -h '^[a-z]' "$WORK/chips.txt" "$TOP/selftests/bindings/nodes.txt")
# Linux 7.3 took this name for something else, so only the driver still reads it.
add_strip apa,apa102 default-intensity 'N CHILD(default-intensity = <255 64 0>;)'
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

# Newer validators do not name a property that is forbidden outright. It is the expected one
# if the same node passes without it.
for i in "${!names[@]}"; do
	found[i]=$(grep -F "/case-$i.dtb:" "$WORK/verdicts" | blamed)
	[ "${found[i]}" != '(unnamed)' ] || compile_tree "$WORK/without-$i.dtb" \
		"$(sed -E "s/([ (])${faults[i]}( = [^;]*)?;/\\1/" <<<"${sources[i]}")"
done
! compgen -G "$WORK/without-*.dtb" >/dev/null || validate "$WORK"/without-*.dtb >>"$WORK/verdicts"
expect "the validator runs" "" "$(grep -x 'dt-validate failed' "$WORK/verdicts")"

for i in "${!names[@]}"; do
	if [ "${found[i]}" = '(unnamed)' ] && ! grep -qF "/without-$i.dtb:" "$WORK/verdicts"; then
		found[i]=${faults[i]}
	fi
	if [ "${faults[i]}" = ok ]; then
		expect "accepts ${names[i]}" "" "$(grep -F "/case-$i.dtb:" "$WORK/verdicts")"
	else
		expect "rejects ${names[i]}" "${faults[i]}" "${found[i]}"
	fi
done
finish
