#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# "ledstrip doctor" on a broken system, and the lines of "ledstrip test", in one
# boot. The guest's tree is made by the Raspberry Pi overlays.
# shellcheck source=selftests/command/host.sh
. "$(dirname "$0")/../command/host.sh"

need cpp device-tree-compiler
bash=$(cached bash-arm64 fill_bash) || exit
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# add_strip OVERLAY PARAMETER...
add_strip() {
	quietly "$TESTS/overlays/merge.sh" "$work/board.dtb" "$work/merged.dtb" \
		"$BUILD/overlays/$1.dtbo" "${@:2}"
	mv "$work/merged.dtb" "$work/board.dtb"
}

parameters=(chip=ws2812b length=5 order=brg label=full bus=3 speed=8000000 max_ua=2000000
	channel_ua=15000 skip=0 reversed fast refresh_ms=900000 reset_us=500 retain trigger=none
	pixel_leds=2 power_gpio=4 power_low settle_us=2000 off_delay_ms=60000
	default_color=0x010203 default_state=off pattern=flash retain_suspended)

quietly make -f "$TOP/dt-bindings/overlays.mk" overlays
cpp -nostdinc -undef -x assembler-with-cpp "$TESTS/doctor/board.dts" |
	dtc -q -@ -o "$work/board.dtb" || exit
add_strip ledstrip label=shelf
add_strip ledstrip bus=4 max_ua=2
add_strip ledstrip "${parameters[@]}"
add_strip ledstrip-gpio label=pins length=2 data_gpio=1 clock_gpio=2

# The simulator has no use for a chip select's GPIO. QEMU's key refers to the old phandle.
{
	dtc -q -O dts "$work/board.dtb" | grep -v -e /dts-v1/ -e cs-gpios
	echo '/ { /delete-node/ gpio-keys; /delete-node/ __symbols__; };'
} >"$work/board.dts"

cp -r "$TESTS/doctor" "$work"
echo "${parameters[*]}" >"$work/doctor/parameters"
install -D "$TOP/tools/packaging/setup.sh" "$work/data/setup"
install "$TOP/tools/packaging/check-kernel.sh" "$work/data/check-kernel"
cp -r "$BUILD/overlays" "$work/data"

"$BED/run.sh" 6.12 --quick --dts "$work/board.dts" --module spidev --module spi-gpio \
	--add "$bash/bash:/bin/bash" --add "$work/doctor:/doctor" \
	--add "$work/data:/usr/share/ledstrip" -- /doctor/run.sh
