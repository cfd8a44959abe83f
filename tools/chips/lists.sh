#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Write the lists that follow from the driver's table of chips: the ledstrip command's, the
# Python package's, the chip parameter of the Raspberry Pi overlays, and the tables in the manual.
#
#   lists.sh          update them ("make chip-lists")
#   lists.sh --check  print what is out of date, and fail if anything is
set -euo pipefail
shopt -s inherit_errexit
cd "$(dirname "$0")/../.."

command_list() {
	cat <<-'EOF'
		/* SPDX-License-Identifier: GPL-2.0-only */
		/* Do not edit: "make chip-lists" writes this from drivers/wire/chip-table.h. */
	EOF
	tools/chips/table.sh '{
		printf "{ \"%s\", \"%s\", \"%s\", %d, CHIP_%s, %s },\n", part, compatible,
			tolower(order), bits,
			has("ONE_WIRE") ? "ONE_WIRE" : has("LATCH_US") ? "TIMED_LATCH" : "CLOCKED",
			has("COUNTERPART") ? "\"" arg("COUNTERPART", 1) "\"" : "NULL"
	}' | LC_ALL=C sort
}

python_list() {
	cat <<-'EOF'
		# SPDX-License-Identifier: GPL-2.0-only
		"""Do not edit: "make chip-lists" writes this from drivers/wire/chip-table.h."""

		# The columns are the fields of Chip, in chips.py.
		ROWS = (
	EOF
	tools/chips/table.sh '
	function truth(value) { return value ? "True" : "False" }

	{
		printf "    (\"%s\", \"%s\", \"%s\", %s, %d, %d, %d, %d, %s, %d, %d, %d),\n", part,
			format, order, truth(has("OPTIONAL_WHITE")), bits,
			arg("RESET_US", 1) + arg("LATCH_US", 1), arg("T0H", 2), arg("T1H", 1),
			truth(inverted), field("settings_before"), field("settings_after"),
			field("spare_bytes")
	}' | LC_ALL=C sort
	echo ')'
}

overlay() {
	cat <<-'EOF'
		// SPDX-License-Identifier: GPL-2.0-only OR BSD-2-Clause
		/*
		 * Do not edit: "make chip-lists" writes this from drivers/wire/chip-table.h.
		 *
		 * CHIP_TABLE maps the chip parameter to a compatible. It is a single string, in
		 * which a space would be part of a key, so its lines cannot be indented.
		 */

		#define CHIP_TABLE "compatible{\
	EOF
	tools/chips/table.sh '{
		value = "=\047" compatible "\047,"
		print part value toupper(part) value "\\"
	}' | LC_ALL=C sort -t = -k 1,1
	cat <<-'EOF'
		dotstar='apa,apa102',DOTSTAR='apa,apa102',DotStar='apa,apa102',\
		neopixel='worldsemi,ws2812b',NEOPIXEL='worldsemi,ws2812b',NeoPixel='worldsemi,ws2812b'}"
	EOF
}

clocked_table() {
	echo '| Compatible | Bits | Order | mA | Default clock (MHz) | Fastest clock (MHz) |'
	echo '| --- | --- | --- | --- | --- | --- |'
	# shellcheck disable=SC2016 # The backquotes are Markdown's.
	tools/chips/table.sh 'has("CLOCKED") {
		printf "| `%s` | %d | %s | %.3g | %d | %d |\n", compatible, bits, order, ua / 1000,
			arg("CLOCKED", 1), arg("CLOCKED", 2)
	}'
}

one_wire_table() {
	echo '| Compatible | Bits | Order | mA | 0 pulse (ns) | 1 pulse (ns) | Shortest bit (ns) |' \
		'Reset (µs) | Notes |'
	echo '| --- | --- | --- | --- | --- | --- | --- | --- | --- |'
	# shellcheck disable=SC2016 # The backquotes are Markdown's.
	tools/chips/table.sh '
	function note(applies, text) { if (applies) notes = notes (notes ? ", " : "") text }
	function range(option) { return arg(option, 1) "–" arg(option, 2) }

	has("ONE_WIRE") {
		notes = ""
		note(has("OPTIONAL_WHITE"), "also RGBW")
		note(has("FAST_TIMING"), "fast timing")
		note(inverted, "inverted")
		note(has("REFRESH_MS"), "refreshed every " arg("REFRESH_MS", 1) " ms (" \
			arg("REFRESH_MS", 2) " ms)")
		printf "| `%s` | %d | %s | %.3g%s | %s | %s | %d | %d | %s |\n", compatible, bits,
			order, ua / 1000, has("IN_SERIES") ? " for the whole pixel" : "",
			range("T0H"), range("T1H"), arg("PERIOD", 1), arg("RESET_US", 1), notes
	}'
}

# Print the manual's page, with new tables between its markers.
manual() {
	local line in_table=false

	while IFS= read -r line; do
		[ "$line" != '<!-- End of the table. -->' ] || { in_table=false && echo; }
		$in_table || printf '%s\n' "$line"
		case $line in
		'<!-- '*'writes the clocked table'*) in_table=true; echo; clocked_table ;;
		'<!-- '*'writes the one-wire table'*) in_table=true; echo; one_wire_table ;;
		esac
	done <Documentation/chips.md
	! $in_table || { echo "Documentation/chips.md: a table has lost its end marker" >&2; exit 1; }
}

# update FILE GENERATOR
update() {
	local text

	text=$("$2")
	if ! $check; then
		printf '%s\n' "$text" >"$1"
	elif ! diff "$1" - <<<"$text"; then
		echo "$1 is out of date; run \"make chip-lists\"" >&2
		exit 1
	fi
}

case $* in
'') check=false ;;
--check) check=true ;;
*) echo "usage: lists.sh [--check]" >&2; exit 2 ;;
esac
update tools/ledstrip/cli/chip-list.h command_list
update tools/python/ledstrip/chip_list.py python_list
update dt-bindings/overlays/raspberry-pi-chips.dtsi overlay
update Documentation/chips.md manual
