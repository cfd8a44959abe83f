#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The BeagleBone, Allwinner and Rockchip overlays, on the kernel's board trees,
# each with spidev holding the chip select.
# shellcheck source=selftests/overlays/boards.sh
. "$(dirname "$0")/boards.sh"

# pins BUS: print the pins of BUS in the terms of its pin controller.
pins() {
	local node

	node=$(pin_node "$1")
	{
		get "$node" pinctrl-single,pins
		get "$node" pins
		get "$node" function
		get "$node" rockchip,pins | xargs -n 4 | cut -d ' ' -f 1-2
	} | grep -vx absent | xargs
}

while read -r overlay bus board wanted; do
	board_tree "$WORK/base.dtb" "$board" \
		"&$bus { spidev@0 { compatible = \"rohm,dh2228fv\"; reg = <0>; }; };"
	rm -f "$MERGED"
	fdtoverlay -i "$WORK/base.dtb" -o "$MERGED" "$BUILD/overlays/ledstrip-$overlay.dtbo"
	expect "${board##*/}: a strip takes spidev's place" \
		"bus okay, spidev disabled, worldsemi,ws2812b" "$(strip_on "&$bus")"
	expect "${board##*/}: pins" "$wanted" "$(pins "&$bus")"
	expect "${board##*/}: nothing else is on the bus" "led-controller@0 spidev@0" \
		"$(fdtget -l "$MERGED" "$(get /__symbols__ "$bus")" | grep -v channel@0 | sort | xargs)"
	if [ "$overlay" = beaglebone ]; then
		expect "${board##*/}: UART2 gives up its pin" disabled "$(get '&uart2' status)"
	fi
	keep_strip
done <<-EOF
	beaglebone spi0 arm/ti/omap/am335x-boneblack 336 32 0 344 0 0
	beaglebone spi0 arm/ti/omap/am335x-bonegreen 336 32 0 344 0 0
	beaglebone spi0 arm/ti/omap/am335x-pocketbeagle 336 32 0 344 0 0
	allwinner-h3 spi0 arm/allwinner/sun8i-h3-orangepi-pc PC0 PC2 spi0
	allwinner-h3 spi0 arm/allwinner/sun8i-h3-nanopi-neo PC0 PC2 spi0
	allwinner-h3-spi1 spi1 arm/allwinner/sun8i-h2-plus-orangepi-zero PA14 PA15 spi1
	allwinner-h3-spi1 spi1 arm64/allwinner/sun50i-h5-orangepi-zero-plus PA14 PA15 spi1
	allwinner-h616 spi1 arm64/allwinner/sun50i-h616-orangepi-zero2 PH6 PH7 spi1
	allwinner-h616 spi1 arm64/allwinner/sun50i-h618-orangepi-zero2w PH6 PH7 spi1
	allwinner-h616 spi1 arm64/allwinner/sun50i-h618-orangepi-zero3 PH6 PH7 spi1
	rockchip-rk356x spi3 arm64/rockchip/rk3566-radxa-zero-3w 4 18 4 21 4 19
	rockchip-rk356x spi3 arm64/rockchip/rk3568-rock-3a 4 18 4 21 4 19
	rockchip-rk3588 spi0 arm64/rockchip/rk3588-rock-5b 1 11 1 9 1 10
EOF

# What the manual tells users to do: edit strip.dtsi, and compile with dtc alone.
cp -r "$TOP/dt-bindings/overlays" "$WORK/edited"
sed -i 's|^\t// |\t|; s|<60>|<144>|' "$WORK/edited/strip.dtsi"
rm -f "$MERGED"
dtc -q -@ -I dts -O dtb -o "$WORK/edited.dtbo" "$WORK/edited/ledstrip-rockchip-rk3588.dtso"
board_tree "$WORK/base.dtb" arm64/rockchip/rk3588-rock-5b
fdtoverlay -i "$WORK/base.dtb" -o "$MERGED" "$WORK/edited.dtbo"
for pair in chain-length=144 "color-mapping=2 1 3" strip-max-microamp=2000000; do
	expect "an edited overlay sets ${pair%=*}" "${pair#*=}" \
		"$(get '&spi0/led-controller@0' "${pair%=*}")"
done
keep_strip

check_kept_strips
finish
