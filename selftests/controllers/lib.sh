# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Building the kernel's own SPI and DMA drivers, and the models that they run on.

# shellcheck source=selftests/qemu/lib.sh
. "$(dirname "${BASH_SOURCE[0]}")/../qemu/lib.sh"

DRIVER_FILES=(
	drivers/dma/{bcm2835-dma.c,dmaengine.h,virt-dma.h}
	drivers/dma/dw-axi-dmac/dw-axi-dmac{-platform.c,.h}
	drivers/spi/{internals.h,spi-dw.h}
	drivers/spi/spi-{bcm2835,dw-core,dw-dma,dw-mmio,omap2-mcspi,rockchip,sun6i}.c
)

# copy_drivers KERNEL DIRECTORY
copy_drivers() {
	local source files=("${DRIVER_FILES[@]}")

	case $1 in
	6.12 | debug)
		source=$(kernel_source) || exit
		files+=(lib/sg_split.c)
		;;
	newest) source=$("$BED/newest-source.sh") || exit ;;
	*) die "the controller drivers are built for 6.12, newest and debug, and not for $1" ;;
	esac
	(cd "$source" && rsync -tR "${files[@]}" "$2")
}

# build_controllers KERNEL: set CONTROLLERS to a directory with the modules, and
# CONTROLLER_OPTIONS to the options of run.sh for a guest. Its command starts with /controllers/load.
build_controllers() {
	local out=$GUESTS/$1/controllers

	use_kernel "$1"
	CONTROLLERS=$out/root
	# Without fw_devlink no controller's probe is deferred. A deferred one races with the
	# overlay that adds its strip, and the SPI core can crash on that.
	# shellcheck disable=SC2034
	CONTROLLER_OPTIONS=(--add "$CONTROLLERS:/controllers" --dts "$TOP/selftests/controllers/dma.dts"
		--append initcall_blacklist=bcm2835_dma_driver_init --append fw_devlink=permissive)

	mkdir -p "$CONTROLLERS" "$out/linux"
	copy_sources "$out/src"
	copy_drivers "$1" "$out/linux" || exit
	cp -p "$TOP/selftests/controllers/linux.kbuild" "$out/linux/Kbuild"
	echo 'obj-m := src/selftests/controllers/ linux/' >"$out/Kbuild"
	quietly kbuild "$out" modules
	find "$out/src" "$out/linux" -name '*.ko' -exec cp -t "$CONTROLLERS" {} +
	cp "$TOP/selftests/controllers/load.sh" "$CONTROLLERS/load"
}
