#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Put one kernel in the cache and print its directory. Called by use_kernel.
#
#   6.1, 6.12   Debian's stock arm64 kernels
#   6.18        the same, from Debian 13's backports
#   newest      the latest of those backports, with 16 KiB pages
#   newest-rt   the latest, with PREEMPT_RT
#   x86-64      Debian's amd64 6.12, which has ACPI and no device tree
#   debug       arm64 with the sanitizers, built from source
#   kcsan       arm64 with the data race detector for modules, built from source
#   arm32       i.MX6, built from source
#   big-endian  arm64 headers prepared from source, to compile against
set -euo pipefail
# shellcheck source=selftests/qemu/lib.sh
. "$(dirname "$0")/lib.sh"

name=$1
host_arch=$(dpkg --print-architecture)
host_suite=$(host_suite)

# dependency PACKAGE PATTERN: the dependency of PACKAGE that matches PATTERN.
dependency() {
	apt_for "$DEB_ARCH" apt-cache depends "$1" 2>/dev/null |
		sed -n "s/.*Depends: <\?\($2[^ >:]*\).*/\1/p" | sed -n 1p
}

# latest headers|image: exact versions leave the archive, so ask it for today's.
latest() {
	apt_for "$DEB_ARCH" apt-cache pkgnames "linux-$1-$series" |
		sed -En "s/^linux-$1-([0-9][^-]*(-[0-9]+)?-$flavor)$/\1/p" | sort -V | tail -n 1 |
		grep . || die "Debian has no package linux-$1-$series*-$flavor"
}

# The headers of another Debian release name its compiler, and what that can do.
use_host_compiler() {
	sed -i 's/gcc-[0-9]*$/gcc/' "$1/.kernelvariables"
	sed -Ei '/CONFIG_CC_(HAS_ASSUME|HAS_.*_FUNCTION_ALIGNMENT|OPT_INLINE_MEMSET)\b/d' \
		"$1"/include/{config/auto.conf,generated/autoconf.h}
}

# Its build tools may need its C library.
use_own_libc() {
	local loader tool

	need patchelf
	unpack "$host_arch" "$1/libc" libc6
	loader=$(find "$1/libc" -type f -name 'ld-linux*')
	find "$1"/root/usr/lib/linux-kbuild-* -type f -executable | while read -r tool; do
		! patchelf --print-interpreter "$tool" >/dev/null 2>&1 ||
			patchelf --set-interpreter "$loader" --force-rpath \
				--set-rpath "${loader%/*}" "$tool"
	done
}

fill_headers() {
	local root=$1/root headers

	release=$(latest headers)
	headers=linux-headers-$release
	say "fetching Linux $release"
	need libelf-dev
	unpack "$DEB_ARCH" "$root" "$headers" "$(dependency "$headers" linux-headers-)"
	unpack "$host_arch" "$root" "$(dependency "$headers" linux-kbuild-)"
	sed -i "s|\([ =]\)/usr/src/|\1$root/usr/src/|" "$root/usr/src/$headers/Makefile"
	ln -s "root/usr/src/$headers" "$1/build"

	[[ ${SUITES:-$host_suite} == "$host_suite"* ]] || use_host_compiler "$1/build"
	[[ $host_suite != bookworm || ${SUITES:-} != trixie* ]] || use_own_libc "$1"
}

fill_image() {
	local packages

	need kmod xz-utils
	packages=$(image_packages "$release")
	# shellcheck disable=SC2086 # One word for each package.
	unpack "$DEB_ARCH" "$1/root" $packages
	[ -d "$1/root/lib/modules/$release/kernel" ] || {
		rm -rf "${1:?}/root/lib"
		ln -s usr/lib "$1/root/lib"
	}
	# No guest uses these, and depmod would take a minute to unpack them.
	find "$1/root/lib/modules/$release/kernel/fs" -type f ! -name 'configfs.ko*' -delete
	rm -rf "$1/root/lib/modules/$release"/kernel/{net,sound} \
		"$1/root/lib/modules/$release"/kernel/drivers/{gpu,iio,infiniband,media,net/*/,scsi}
	depmod -b "$1/root" "$release"
	ln -sr "$(find "$1/root" -type f -name 'vmlinuz*')" "$1/image"
}

fill_stock() {
	fill_headers "$1"
	fill_image "$1"
}

# Debian keeps the image and upstream source of a superseded backport, but not its headers.
fill_superseded() {
	local version

	need flex bison bc libssl-dev libelf-dev pahole
	release=$(latest image)
	say "fetching Linux $release, and preparing its headers from source"
	fill_image "$1"
	version=$(apt_for "$DEB_ARCH" apt-cache show "linux-image-$release" |
		sed -n 's/^Version: //p')
	cd "$1"
	quietly apt_for "$DEB_ARCH" apt-get source --only-source --tar-only "linux=$version"
	mkdir source build
	tar -xf linux_*.orig.tar.xz -C source --strip-components=1 \
		--exclude '*/drivers/*.[ch]' --exclude '*/boot/dts/*.dts*' --exclude '*.yaml'
	rm linux_*
	cp "$(find root -type f -name "config-$release")" build/.config
	quietly make -C source O="$1/build" -j"$(nproc)" KERNELRELEASE="$release" \
		olddefconfig modules_prepare
}

fill_from_source() {
	local source kmake option

	need flex bison bc kmod libssl-dev libelf-dev
	source=$(kernel_source)
	kmake=(make -C "$source" O="$1/build" -j"$(nproc)")
	# Only the driver is to be watched for races, which also keeps the guest fast enough.
	[ "$name" != kcsan ] || kmake+=(KCSAN_SANITIZE=n)
	say "building the $name kernel, once"
	cat "${configs[@]}" >"$1/config"
	quietly "${kmake[@]}" KCONFIG_ALLCONFIG="$1/config" allnoconfig
	while read -r option; do
		grep -qxF "$option" "$1/build/.config" || die "$name: Kconfig dropped $option"
	done < <(grep ^CONFIG_ "$1/config")

	case $name in
	big-endian)
		quietly "${kmake[@]}" modules_prepare
		return
		;;
	arm32)
		quietly "${kmake[@]}" zImage modules nxp/imx/imx6q-sabrelite.dtb
		ln -s build/arch/arm/boot/zImage "$1/image"
		;;
	debug | kcsan)
		quietly "${kmake[@]}" Image modules
		ln -s build/arch/arm64/boot/Image "$1/image"
		;;
	esac
	quietly "${kmake[@]}" INSTALL_MOD_PATH="$1/root" modules_install
}

series=$name. flavor=$DEB_ARCH
case $name in
6.1) [ "$host_suite" = bookworm ] || SUITES=bookworm ;;
6.18 | newest*) SUITES='trixie trixie-backports' ;;
esac

# A stock kernel that an older version of this script cached has no configfs.
[ ! -e "$CACHE/kernel-$name/.complete" ] ||
	grep -qs fs/configfs/ "$CACHE/kernel-$name"/root/lib/modules/*/modules.{dep,builtin} ||
	rm -f "$CACHE/kernel-$name/.complete"

case $name in
6.1 | 6.12) cached "kernel-$name" fill_stock ;;
6.18) cached "kernel-$name" fill_superseded ;;
newest) series='' flavor=arm64-16k cached "kernel-$name" fill_stock ;;
newest-rt) series='' flavor=rt-arm64 cached "kernel-$name" fill_stock ;;
x86-64) series=6.12. cached "kernel-$name" fill_stock ;;
debug | kcsan | arm32 | big-endian)
	configs=("$BED/configs/common.config" "$BED/configs/$name.config")
	cached "kernel-$name-$(cat "${configs[@]}" | sha256sum | cut -c1-8)" fill_from_source
	;;
*) die "unknown kernel '$name': choose 6.1, 6.12, 6.18, newest, newest-rt, x86-64, debug, kcsan or arm32" ;;
esac
