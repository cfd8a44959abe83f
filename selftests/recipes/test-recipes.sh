#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The code blocks of Documentation/recipes.md, in one guest. kbuild/test-in-tree.sh runs those
# that build the driver into a kernel, and test-matrix.sh those that need ffmpeg.
# shellcheck source=selftests/overlays/lib.sh
. "$(dirname "$0")/../overlays/lib.sh"

here=$TOP/selftests/recipes
blocks=$WORK/blocks

# make_tree NAME: put the strip on standard input on a simulated bus of its own, in NAME.dtb.
make_tree() {
	compile "$WORK/$1.dtb" <<-END || die "cannot compile the recipe '$1'"
		/dts-v1/;
		/ {
			aliases { spi0 = &spi0; };
			gpio: gpio { };
			spi0: $1 {
				compatible = "ledstrip,spi-sim";
				#address-cells = <1>;
				#size-cells = <0>;
			};
		};
		$(cat)
	END
}

# bus_of NAME: print the source of that bus, for the guest's tree.
bus_of() {
	echo '/ {'
	dtc -q -O dts "$WORK/$1.dtb" | sed -n -e '/phandle = /d' -e "/^\t$1 {/,/^\t};/p"
	echo '};'
}

quietly "$here/blocks.sh" "$blocks"
expect "the page has no block that the tests do not know" \
	"$(echo kernel-{1,2}.sh light-{1.dts,2.sh,3.sh} matrix-{1..4}.sh panel-{1.dts,2.sh,3.sh} \
		ring-{1.dts,2.sh,3.ini})" \
	"$(cd "$blocks" && echo *)"

for recipe in panel light ring; do
	make_tree $recipe <"$blocks/$recipe-1.dts"
done

# The Raspberry Pi's ring gets another label, since the first ring is in the same guest.
quietly make -f "$TOP/dt-bindings/overlays.mk" overlays
make_tree pi </dev/null
mapfile -t words < <(sed -E 's/^dt(overlay|param)=//; s/,/\n/g' "$blocks/ring-3.ini")
mv "$WORK/pi.dtb" "$WORK/base"
quietly "$TOP/selftests/overlays/merge.sh" "$WORK/base" "$WORK/pi.dtb" \
	"$BUILD/overlays/${words[0]}.dtbo" "${words[@]:1}" label=pi

expect "the binding accepts every recipe" "" "$(validate "$WORK"/{panel,light,ring,pi}.dtb)"
for recipe in panel light ring pi; do
	bus_of $recipe
done >"$WORK/strips.dts"

# A system loads the pattern trigger whenever it likes, so the guest does that after the driver.
use_kernel 6.12
xz -dc "$KERNEL"/root/lib/modules/*/kernel/drivers/leds/trigger/ledtrig-pattern.ko.xz \
	>"$blocks/ledtrig-pattern.ko"
nest "the recipes light their strips" "$BED/run.sh" 6.12 --quick --dts "$WORK/strips.dts" \
	--module ledtrig-netdev --without ledtrig-pattern --add "$blocks:/recipes" \
	--add "$here/guest.sh:/guest" -- /guest
finish
