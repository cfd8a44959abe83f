#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The wire as sigrok reads it: the pins of the kernel's own spi-gpio controller,
# and one-wire captures.
# shellcheck source=selftests/qemu/lib.sh
. "$(dirname "$0")/../qemu/lib.sh"
# shellcheck source=selftests/lib/tap.sh
. "$TOP/selftests/lib/tap.sh"

need sigrok-cli
wire=$TOP/selftests/wire
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# decode HZ DECODERS ANNOTATION: reads samples of two channels, one to a line.
decode() {
	cat >"$work/samples"
	sigrok-cli -i "$work/samples" -I "csv:header=false:samplerate=$1" -P "$2" -A "$3" |
		cut -d' ' -f2-
}

# pins CLOCK: a sample for each change of that pin and the next, which has the data.
pins() {
	awk -v clock="$1" '/pl061_set_output/ {
		level[$(NF - 2)] = $NF
		print level[clock] + 0 "," level[clock + 1] + 0
	}' "$work/trace"
}

spi_bytes() {
	pins "$1" | decode 1000000 spi:clk=0:mosi=1 spi=mosi-data | xargs
}

# one_wire LABEL DECODERS ANNOTATION: with four samples to an SPI bit.
one_wire() {
	awk -v label="$1" '$1 == label {
		for (i = 3; i <= NF; i++)
			for (n = 0; n < 32; n++)
				print int($i / 2 ^ (7 - int(n / 4))) % 2 ",0"
	}' <<<"$console" | decode "$(awk -v l="$1" '$1 == l { print 4 * $2 }' <<<"$console")" "$2" "$3"
}

# times COUNT WORDS
times() {
	yes "$2" | head -n "$1" | xargs
}

console=$("$BED/run.sh" 6.12 --dts "$wire/sigrok.dts" --module spi-gpio \
	--add "$wire/sigrok.sh:/show" --qemu -trace --qemu pl061_set_output \
	--qemu -D --qemu "$work/trace" -- /show)
tap_result $? "the guest shows its frames" "$console"

# Black at probe, the frame, and black at shutdown.
black="00 00 00 00 $(times 8 'FF 00 00 00') 00 00 00 00 00"
expect "APA102 on spi-gpio" \
	"$black 00 00 00 00 $(times 4 'FF 02 80 FF FF 56 34 12') 00 00 00 00 00 $black" \
	"$(spi_bytes 0)"

black="$(times 6 80) 00 00 00"
expect "LPD8806 on spi-gpio" "00 00 00 $black C0 FF 81 9A 89 AB 00 00 00 $black" "$(spi_bytes 4)"

expect "WS2801 on spi-gpio" "#000000 #000000 #ff8002 #123456 #000000 #000000" \
	"$(pins 6 | decode 1000000 spi:clk=0:mosi=1,rgb_led_spi rgb_led_spi | xargs)"

# Unlike a chip, this decoder wants a one to be high for over half of its period.
expect "WS2812B with long ones" "#ff8002 #123456" \
	"$(one_wire long-ones rgb_led_ws281x:din=0 rgb_led_ws281x=rgb | xargs)"

# The default ones are high for exactly half, so sigrok measures them instead.
expect "WS2812B with the default pulses" 80ff02341256 \
	"$(one_wire default timing:data=0 timing=time | awk 'NR % 2 {
		bit = $2 != "ns" ? 99 : $1 >= 250 && $1 <= 380 ? 0 : $1 >= 650 && $1 <= 750 ? 1 : 99
		digit = 2 * digit + bit
		if (++bits % 4 == 0) {
			printf "%x", digit
			digit = 0
		}
	}')"
finish
