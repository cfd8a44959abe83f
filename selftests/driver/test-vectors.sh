#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The driver against frames captured from other libraries' encoders, if
# LEDSTRIP_VECTORS names files of them, separated by colons; see
# Documentation/testing.md.
# shellcheck source=selftests/driver/lib.sh
. "$(dirname "$0")/lib.sh"

if [ -z "${LEDSTRIP_VECTORS:-}" ]; then
	echo "1..0 # SKIP LEDSTRIP_VECTORS names no captures from other libraries"
	exit 0
fi

need jq
IFS=: read -ra files <<<"$LEDSTRIP_VECTORS"
mkdir -p "$BUILD"
jq -r '
	(.layer == "spi" and (.chip | test("ws2812|sk6812|apa106"))) as $symbols | [
		.chip, .n, (.wire_order | join("")), .input_bits, .input_hex,
		if $symbols then .pixel_bits / 8 / (.wire_order | length) else 0 end,
		.wire_hex[.header_bits / 4:(.header_bits + .n * .pixel_bits) / 4], .peer
	] | join(" ")' "${files[@]}" >"$BUILD/vectors" || exit
run_programs 6.12 --add "$BUILD/vectors:/vectors" -- vectors
