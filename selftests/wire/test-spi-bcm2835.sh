#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Strips on Debian's own spi-bcm2835 and QEMU's Raspberry Pi 3 B, with our overlay.
# shellcheck source=selftests/overlays/boards.sh
. "$(dirname "$0")/../overlays/boards.sh"

wire=$TOP/selftests/wire
need gcc libc6-dev
quietly gcc -O2 -Wall -Werror -o "$WORK/bcm2835" "$wire/bcm2835.c" "$TOP"/selftests/models/*.c -lm

board_tree "$WORK/base.dtb" arm/broadcom/bcm2837-rpi-3-b
quietly "$TOP/selftests/overlays/merge.sh" "$WORK/base.dtb" "$MERGED" \
	"$BUILD/overlays/ledstrip-mainline.dtbo" chip=ws2812b length=110 label=ws2812b

# Even values, which the seven bits of an LPD8806 can show.
picture=$(for ((i = 0; i < 330; i++)); do printf %02x $(((i * 74 + 2) % 256)); done)
basenc --base16 -d <<<"${picture^^}" >"$WORK/picture"

console=$("$BED/run.sh" 6.12 --quick --with tests --raspi3b "$MERGED" --dts "$wire/raspi3b.dts" \
	--add "$wire/raspi3b.sh:/show" --add "$WORK/picture:/picture" \
	--qemu -trace --qemu memory_region_ops_write --qemu -D --qemu "$WORK/trace" -- /show 2>&1)
tap_result $? "the guest shows its frames" "$console"
grep -q '^# # Totals: pass:15 fail:0 ' <<<"$console"
tap_result $? "the test for real boards passes, with no simulator" "$console"

while read -r chip pixels gpio; do
	expect "$chip: sent by spi-bcm2835, with no error" "strip $chip spi-bcm2835 0" \
		"$(grep "^strip $chip" <<<"$console")"
	shown=$("$WORK/bcm2835" "$chip" "$pixels" "$gpio" \
		"$(sed -n 's/^core //p' <<<"$console")" <"$WORK/trace" 2>&1)
	tap_result $? "$chip: the model can read every byte in the FIFO" "${shown##*$'\n'}"

	# The board's test comes between the second state and the last but one.
	expect "$chip: it shows black, the picture, the picture again and black" \
		"black picture picture black" "$(uniq <<<"$shown" |
			sed -e 's/^0*$/black/' -e "s/^${picture:0:6*pixels}$/picture/" |
			awk '{ state[NR] = $0 } END { print state[1], state[2], state[NR - 1], $0 }')"
done <<-EOF
	ws2812b 110 8
	apa102 70 7
	lpd8806 40 25
EOF
finish
