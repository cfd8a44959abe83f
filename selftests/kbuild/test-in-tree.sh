#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# drivers/ as drivers/leds/strip of a kernel tree: as a module, and built in.
# The steps come from Documentation/recipes.md.
#
# Copies of the debug kernel's build and of drivers/leds are mounted over the
# cached ones, in a namespace of this script's own. So the cache stays as it is,
# and make, which sees the paths that it knows, builds only what is new.
# shellcheck source=selftests/qemu/lib.sh
. "$(dirname "$0")/../qemu/lib.sh"

use_kernel debug
source=$(kernel_source) || exit

cache_sum() {
	cksum "$KERNEL"/{build/.config,image} "$source/drivers/leds/Kconfig"
}

work=${LEDSTRIP_SCRATCH:-}
if [ -z "$work" ]; then
	"$BED/build.sh" debug || exit
	before=$(cache_sum)
	(rerun_in_namespace mount) || exit
	[ "$(cache_sum)" = "$before" ] || die "the test changed the cache: delete $KERNEL and $source"
	exit
fi

# shellcheck source=selftests/lib/tap.sh
. "$TOP/selftests/lib/tap.sh"

for dir in "$KERNEL" "$source/drivers/leds"; do
	# If this is a link, a copy of the link would lead back into the cache.
	quietly cp -aH "$dir" "$work"
	quietly mount --bind "$work/${dir##*/}" "$dir"
done
quietly "$TOP/selftests/recipes/blocks.sh" "$work/recipes"
quietly env -C "$source" LEDSTRIP="$TOP" sh -e "$work/recipes/kernel-1.sh"
cd "$source/drivers/leds" || exit

kmake() {
	make -s -j"$(nproc)" -C "$source" O="$KERNEL/build" "$@"
}

# configure y|m: with the options of .kunitconfig, the driver, its class and configfs as given.
configure() {
	printf 'CONFIG_%s=y\n' CONFIGFS_FS LEDS_STRIP_CONFIGFS | cat strip/tests/.kunitconfig - |
		sed -E "/STRIP|MULTICOLOR|CONFIGFS/s/y$/$1/" | tee "$work/wanted" \
		>>"$KERNEL/build/.config"
	kmake olddefconfig && ! grep -vxFf "$KERNEL/build/.config" "$work/wanted"
}

as_modules() {
	configure m && kmake modules &&
		ls "$KERNEL"/build/drivers/leds/strip/{leds-strip{,-configfs},tests/leds-strip-kunit}.ko
}

# The recipe builds inside the source tree. This kernel has a build directory, with the .config.
switch_on() {
	ln -s "$source/scripts/config" "$KERNEL/build/scripts" &&
		env -C "$KERNEL/build" sh -e "$work/recipes/kernel-2.sh" &&
		grep -x CONFIG_LEDS_STRIP=y "$KERNEL/build/.config"
}

built_in() {
	configure y && kmake Image
}

out_of_tree() {
	copy_sources "$work/outside" && kbuild "$work/outside" modules &&
		ls "$work/outside/leds-strip.ko"
}

check "it builds as a module" as_modules
check "the recipe makes it built in" switch_on
check "it builds into the kernel" built_in
check "it still builds out of tree for such a kernel" out_of_tree
nest "built in, it passes KUnit at boot, lights a strip and changes it" "$BED/run.sh" debug \
	--quick --built-in --append kunit.enable=1 --dts "$TOP/selftests/demo/demo.dts" \
	--add "$TOP/selftests/kunit/run.sh:/kunit" -- '/kunit &&
	ledstrip fill ws2812b blue && strips --hex ws2812b | grep -Eqx "(0000ff ?){24}" &&
	mount -t configfs config /sys/kernel/config && cd /sys/kernel/config/ledstrip/strips &&
	mkdir ws2812b && realpath /sys/class/ledstrip/ws2812b/device | xargs basename >ws2812b/device &&
	echo 7 >ws2812b/chain-length && echo 1 >ws2812b/live &&
	grep -qx 7 /sys/class/ledstrip/ws2812b/pixels && rmdir ws2812b'
finish
