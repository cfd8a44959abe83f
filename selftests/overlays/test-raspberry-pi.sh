#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The Raspberry Pi overlays and their parameters, on the kernel's board trees.
# shellcheck source=selftests/overlays/boards.sh
. "$(dirname "$0")/boards.sh"

declare -A boards=([0]=arm/broadcom/bcm2835-rpi-zero-w [1]=arm/broadcom/bcm2835-rpi-b-plus
	[2]=arm/broadcom/bcm2836-rpi-2-b [3]=arm/broadcom/bcm2837-rpi-3-b
	[4]=arm/broadcom/bcm2711-rpi-4-b [5]=arm64/broadcom/bcm2712-rpi-5-b)
ready="bus okay, spidev disabled, worldsemi,ws2812b"
strip='&spi0/led-controller@0'

# merge BASE OVERLAY [NAME=VALUE]...
merge() {
	rm -f "$MERGED"
	"$TOP/selftests/overlays/merge.sh" "$WORK/$1.dtb" "$MERGED" "$BUILD/overlays/$2.dtbo" "${@:3}"
}

refusal() {
	merge "$@" >/dev/null 2>&1 && echo applied || echo refused
}

# wiring BUS: print the chip select's GPIO, the pins and their function.
wiring() {
	local pins select

	pins=$(pin_node "$1")
	select=$(get "$1" cs-gpios)
	echo "select ${select#"$(get '&gpio' phandle) "}," \
		"pins $(get "$pins" brcm,pins) function $(get "$pins" brcm,function)"
}

command -v dtmerge >/dev/null ||
	skip "parameters through Raspberry Pi's dtmerge" "not installed; a model of it is used"

for model in 0 1 2 3 4 5; do
	board_tree "$WORK/os$model.dtb" "${boards[$model]}" \
		"#define MODEL $model\n#include \"pi-os.dtsi\""
	merge "os$model" ledstrip chip=ws2812b length=144
	expect "Pi $model: a strip takes spidev's place" "$ready 144" \
		"$(strip_on '&spi0') $(get "$strip" chain-length)"
	keep_strip
done

merge os4 ledstrip bus=0
expect "bus 0 keeps its second chip select" "6 absent" \
	"$(get '&spi0' cs-gpios | wc -w) $(get '&spi0/spidev@1' status)"
expect "without parameters, the chip's defaults stand" "chain-length compatible phandle reg" \
	"$(fdtget -p "$MERGED" spi0/led-controller@0 | sort | xargs)"

# Each row is a parameter, the property that it sets, and its value there.
parameters=$(
	cat <<-EOF
		chip=ws2813 compatible worldsemi,ws2813
		length=300 chain-length 300
		label=shelf label shelf
		order=grbw color-mapping 2 1 3 0
		speed=3200000 spi-max-frequency 3200000
		max_ua=2500000 strip-max-microamp 2500000
		channel_ua=12000 channel-microamp 12000
		invert invert-data
		skip=1 skip-pixels 1
		reversed=on reversed
		fast=1 fast-timing
		refresh_ms=500 refresh-interval-ms 500
		reset_us=600 reset-delay-us 600
		t0h_ns=300 t0h-ns 300
		t1h_ns=900 t1h-ns 900
		period_ns=1300 bit-period-ns 1300
		retain=yes retain-state-shutdown
		retain_suspended retain-state-suspended
		trigger=pattern linux,default-trigger pattern
		pattern=breathe led-pattern 0 2000 255 2000
		default_color=0x12fe56 default-color 18 254 86
		default_state=on default-state on
		off_delay_ms=5000 power-off-delay-ms 5000
		pixel_leds=0 pixel-leds 0
	EOF
)
mapfile -t settings < <(cut -d ' ' -f 1 <<<"$parameters")
merge os4 ledstrip "${settings[@]}" power_gpio=17
while read -r setting property value; do
	expect "$setting sets $property" "$value" "$(get "$strip" "$property")"
done <<<"$parameters"
keep_strip
merge os4 ledstrip invert=off reversed=0 fast=no retain=false retain_suspended=off
expect "a switch that is off sets nothing" "chain-length compatible phandle reg" \
	"$(fdtget -p "$MERGED" spi0/led-controller@0 | sort | xargs)"

while read -r setting property value; do
	merge os4 ledstrip "$setting"
	expect "$setting sets $property" "$value" "$(get "$strip" "$property")"
done <<-EOF
	pattern=pulse led-pattern 0 500 255 500
	pattern=flash led-pattern 255 100 255 0 0 1900 0 0
	default_state=off default-state off
EOF

merge os4 ledstrip default_color=white default_color=0x000100
expect "a second default_color replaces the first" "0 1 0" "$(get "$strip" default-color)"

# The command's table begins with the everyday colours, and an empty line ends them.
colors=$(sed -n '/"black"/,/^$/p' "$TOP/tools/ledstrip/lib/color-names.c" |
	grep -oE '"[a-z]+", 0x[0-9a-f]{6}' | tr -d '",')
while read -r name rgb; do
	merge os4 ledstrip "default_color=$name"
	expect "default_color=$name is the command's $name" \
		"$((rgb >> 16)) $((rgb >> 8 & 255)) $((rgb & 255))" "$(get "$strip" default-color)"
done <<<"$colors"

# supply STRIP GPIO: print how STRIP is switched, if by the regulator named after GPIO.
supply() {
	local node pin

	node=$(printf /ledstrip-power@%x "$2")
	pin=$(get "$node" gpio)
	[ "$(get "$1" vdd-supply)" = "$(get "$node" phandle)" ] &&
		echo "$(get "$node" compatible) on ${pin#"$(get '&gpio' phandle) "}," \
			"high '$(get "$node" enable-active-high)', $(get "$node" startup-delay-us) us"
}

for model in 3 5; do
	merge "os$model" ledstrip power_gpio=17
	cp "$MERGED" "$WORK/powered.dtb"
	merge powered ledstrip power_low settle_us=900000 power_gpio=27 bus=1
	expect "Pi $model: power_gpio gives a strip a supply" \
		"regulator-fixed on 17 0, high '', 100000 us" "$(supply "$strip" 17)"
	expect "Pi $model: and a second strip another" \
		"regulator-fixed on 27 0, high 'absent', 900000 us" \
		"$(supply '&spi1/led-controller@0' 27)"
done

for chip in $(compatibles) neopixel=worldsemi,ws2812b dotstar=apa,apa102; do
	name=${chip%=*}
	name=${name#*,}
	found=$(for spelling in "$name" "${name^^}"; do
		merge os4 ledstrip "chip=$spelling" && get "$strip" compatible
	done | xargs)
	expect "chip=$name, in either case" "${chip#*=} ${chip#*=}" "$found"
done

# orders LETTERS [START]: list every order of LETTERS.
orders() {
	local i

	[ -n "$1" ] || echo "$2"
	for ((i = 0; i < ${#1}; i++)); do
		orders "${1:0:i}${1:i+1}" "${2-}${1:i:1}"
	done
}

wanted=$(for letters in rgb rgbw rgbwa RGB RGBW RGBWA; do orders $letters; done | sort)
expect "order knows every order of three, four and five colours, in either case" \
	"$(paste -d = <(echo "$wanted") <(tr wrgbaWRGBA 0123401234 <<<"$wanted"))" \
	"$(grep -aoE 'color-mapping\[\{[^}]*' "$BUILD/overlays/ledstrip.dtbo" |
		grep -oE '\b[a-zA-Z]{3,5}=(0000000. ?)+' |
		sed 's/0000000\(.\) \?/\1/g' | sort -t = -k 1,1 -u)"
for order in rgb GRB wbgr GRBW grbaw ABWGR; do
	merge os4 ledstrip "order=$order"
	expect "order=$order" "$(tr wrgba 01234 <<<"${order,,}")" \
		"$(get "$strip" color-mapping | tr -d ' ')"
done

while read -r model bus select; do
	merge "os$model" ledstrip "bus=$bus"
	expect "Pi $model: bus=$bus" "$ready; $(get '&gpio' phandle) $select 1; disabled" \
		"$(strip_on "&spi$bus"); $(get "&spi$bus" cs-gpios); $(get '&spi0' status)"
	if [ "$bus" = 1 ]; then
		expect "Pi $model: bus 1 has pins" "select 18 1, pins 20 21 function 3" \
			"$(wiring '&spi1')"
	else
		expect "Pi $model: bus 1 is left alone" absent \
			"$(get '&gpio/ledstrip1-pins' brcm,pins)"
	fi
done <<-EOF
	3 1 18
	4 3 0
	4 4 4
	4 5 12
	4 6 18
	5 1 18
	5 2 24
	5 3 0
	5 5 12
EOF

merge os4 ledstrip label=left
cp "$MERGED" "$WORK/one-strip.dtb"
merge one-strip ledstrip label=right bus=4
expect "two lines make two strips" "left right" \
	"$(get "$strip" label) $(get '&spi4/led-controller@0' label)"

for wrong in chip=ws9999 order=rrb order=rgw order=rgba order=00 length=many bus=7 colour=red \
	max_ua=2A max_ua=2000mA max_ua=1.5 max_ua=2e6 invert=maybe power_gpio=GPIO17 \
	default_color=bleu default_color=ff8000 default_state=dim pattern=100; do
	expect "$wrong is refused" refused "$(refusal os4 ledstrip "$wrong")"
done
expect "a bus that the model lacks is refused" refused "$(refusal os3 ledstrip bus=4)"

for model in 0 3 4; do
	board_tree "$WORK/mainline$model.dtb" "${boards[$model]}"
	rm -f "$MERGED"
	fdtoverlay -i "$WORK/mainline$model.dtb" -o "$MERGED" "$BUILD/overlays/ledstrip-mainline.dtbo"
	expect "mainline Pi $model: applies as a plain overlay" \
		"$ready; select 8 1, pins 10 11 function 4" "$(strip_on '&spi'); $(wiring '&spi')"
	keep_strip
done
while read -r bus wires; do
	merge mainline4 ledstrip-mainline "bus=$bus" chip=apa102
	expect "mainline Pi 4: bus=$bus" "bus okay, spidev disabled, apa,apa102; $wires" \
		"$(strip_on "&spi${bus#0}"); $(wiring "&spi${bus#0}")"
done <<-EOF
	0 select 8 1, pins 10 11 function 4
	1 select 18 1, pins 20 21 function 3
	3 select 0 1, pins 2 3 function 7
	4 select 4 1, pins 6 7 function 7
	5 select 12 1, pins 14 15 function 7
	6 select 18 1, pins 20 21 function 7
EOF

# pins_of BUS: print the driver of a bus, its data and clock GPIOs, and its strip's chip.
pins_of() {
	echo "$(get "$1" compatible) $(get "$1" mosi-gpios), $(get "$1" sck-gpios)," \
		"$(get "$1/led-controller@0" compatible)"
}

for base in os3 os5 mainline4; do
	merge "$base" ledstrip-gpio
	keep_strip
	cp "$MERGED" "$WORK/one-strip.dtb"
	merge one-strip ledstrip-gpio data_gpio=5 clock_gpio=6 chip=lpd8806 power_gpio=4
	gpio=$(get '&gpio' phandle)
	expect "$base: a strip on two GPIOs" "spi-gpio $gpio 23 0, $gpio 24 0, apa,apa102" \
		"$(pins_of /ledstrip-spi@17)"
	expect "$base: and a second on others" "spi-gpio $gpio 5 0, $gpio 6 0, greeled,lpd8806" \
		"$(pins_of /ledstrip-spi@5)"
	check "$base: with a supply" supply /ledstrip-spi@5/led-controller@0 4
done

check_kept_strips
finish
