#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Run an awk program on each row of the driver's table of chips.
#
#   table.sh PROGRAM
#
# The program sees vendor, part, compatible, format, order, ua, bits and inverted, and the
# row's options: has("T0H") tests for one, and arg("T0H", 2) is its second argument.
# field("spare_bytes") is a number from the chip's format.
set -euo pipefail
wire=$(dirname "$0")/../../drivers/wire

# shellcheck disable=SC2016 # The dollars are awk's.
reader='
function has(option) { return option in at }
function arg(option, n) { return has(option) ? $(at[option] + n) : "" }
function field(name) { return fields[format, "." name] + 0 }

# The formats in encode.c come first.
/^const struct ledstrip_format / { format = substr($4, length("ledstrip_format_") + 1) }
$1 == ".depth" { depths[format] = $3 + 0 }
$1 ~ /^\./ && $2 == "=" { fields[format, $1] = $3 }
$1 == ".inverted" { inverts[format] = $3 == "true," }
$1 != "CHIP" { next }

{
	gsub(/[(),"]/, " ")
	vendor = $2; part = $3; compatible = vendor "," part; format = $4; order = $5; ua = $6
	if (!($4 in depths)) {
		print "chip-table.h: " part " has the unknown format " $4 >"/dev/stderr"
		exit 1
	}
	bits = depths[$4]; inverted = inverts[$4]

	# Backwards, so that the pulses of ONE_WIRE win over those of FAST_TIMING.
	split("", at)
	for (i = NF; i > 6; i--)
		at[$i] = i
}
'

cpp -P -undef -D'CHIP(...)=CHIP __VA_ARGS__' "$wire/chip-table.h" |
	awk "$reader$1" "$wire/encode.c" -
