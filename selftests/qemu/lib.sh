# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Paths and helpers shared by the tests that run on the host.

# shellcheck source=tools/packaging/host.sh
. "$(dirname "${BASH_SOURCE[0]}")/../../tools/packaging/host.sh"

# Suites that run side by side have a BUILD each, but share what build.sh makes.
GUESTS=${LEDSTRIP_GUESTS:-$BUILD}
BED=$TOP/selftests/qemu
export GUESTS BED

# names_in DIRECTORY SUFFIX EXCEPTION...: print the files' names, without SUFFIX.
names_in() {
	basename -s "$2" "$1"/*"$2" | grep -vxF "$(printf '%s\n' "${@:3}")"
}

# rerun_in_namespace mount|net: run the calling script again as the root of a new namespace,
# and exit with its status. Only that run has LEDSTRIP_SCRATCH, an empty directory.
rerun_in_namespace() {
	if ! unshare --map-root-user "--$1" true; then
		echo "1..0 # SKIP this user cannot make $1 namespaces"
		exit 0
	fi
	LEDSTRIP_SCRATCH=$(mktemp -d)
	export LEDSTRIP_SCRATCH
	trap 'rm -rf "$LEDSTRIP_SCRATCH"' EXIT
	unshare --map-root-user "--$1" "$(realpath "$0")"
	exit
}

# image_packages RELEASE: print the packages that hold a kernel and its modules.
# Debian publishes the signed image later than the rest; until then, take the unsigned one.
image_packages() {
	local known images=("linux-image-$1"{,-unsigned}) image

	known=$(apt_for "${DEB_ARCH:-arm64}" apt-cache pkgnames linux-) || return
	if grep -qxF "linux-modules-$1" <<<"$known"; then
		printf '%s\n' linux-{base,modules}-"$1"
		images=(linux-binary{,-unsigned}-"$1")
	fi
	for image in "${images[@]}"; do
		grep -xF "$image" <<<"$known" && return
	done
	die "Debian has no image of Linux $1"
}

fill_kernel_source() {
	need xz-utils
	say "fetching the Linux 6.12 source"
	unpack arm64 "$1/deb" linux-source-6.12
	tar -xf "$1/deb/usr/src/linux-source-6.12.tar.xz" -C "$1" --strip-components=1
	rm -rf "$1/deb"
}

# kernel_source: print the path of a Linux 6.12 source tree.
kernel_source() {
	cached linux-source fill_kernel_source
}

# use_kernel NAME: fetch or build a kernel, and set KERNEL (its directory, with
# image, build/ and root/lib/modules), DEB_ARCH, ARCH and CROSS_COMPILE.
use_kernel() {
	case $1 in
	arm32) DEB_ARCH=armhf ARCH=arm ;;
	x86-64) DEB_ARCH=amd64 ARCH=x86 ;;
	*) DEB_ARCH=arm64 ARCH=arm64 ;;
	esac
	CROSS_COMPILE=$(cross_prefix "$DEB_ARCH")
	export DEB_ARCH ARCH CROSS_COMPILE
	need_compiler "$DEB_ARCH" || exit
	KERNEL=$("$BED/kernel.sh" "$1") || exit
	export KERNEL
	# Headers that were only prepared have no symbols to link against.
	KBUILD_MODPOST_WARN=$([ -e "$KERNEL/build/Module.symvers" ] || echo 1)
	export KBUILD_MODPOST_WARN
}

# copy_sources DIRECTORY: kbuild writes beside the sources, so each kernel gets a copy.
copy_sources() {
	need rsync
	mkdir -p "$1"
	rsync -rtm --delete --include '*/' --exclude '*.mod.c' --include '*.[ch]' \
		--include Kbuild --include Makefile --exclude '*' \
		"$TOP/Kbuild" "$TOP/drivers" "$TOP/selftests" "$1"
}

# kbuild DIRECTORY ARG...: build the modules in DIRECTORY for the kernel in use.
kbuild() {
	make -s -j"$(nproc)" -C "$KERNEL/build" M="$1" CONFIG_DEBUG_INFO= \
		CONFIG_DEBUG_INFO_BTF_MODULES= "${@:2}"
}
