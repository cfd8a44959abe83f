#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Check the kernels that the board boots: the running one, and the newest of its flavour.
# ROOT is empty for the running system. In an image or a chroot, all kernels count.
#
#   check-kernel ROOT [RELEASE]   If a kernel has no module, say why and fail. DKMS
#                                 itself skips such a kernel with hardly a word.
#   check-kernel --usable ROOT    Print "RELEASE FLAVOUR" for each kernel that the module
#                                 can be built for. If there is none, say why and fail.
set -eu

only_usable=false
if [ "$1" = --usable ]; then
	only_usable=true
	shift
fi
root=$1
running=$(uname -r)
[ -z "$root" ] || [ -d "$root/lib/modules/$running" ] || running=

# flavour RELEASE: 6.12.47+rpt-rpi-v8 is rpi-v8, and 6.1.0-28-arm64 is arm64.
flavour() {
	echo "$1" | sed -E 's/^[^-]*(-(rpi)?[0-9]+)?(-|$)//'
}

booted_kernels() {
	for directory in "$root"/lib/modules/*/; do
		[ ! -d "$directory" ] || basename "$directory"
	done | sort -V | if [ -n "$running" ] && [ -d "$root/lib/modules/$running" ]; then
		echo "$running"
		while read -r other; do
			[ "$(flavour "$other")" != "$(flavour "$running")" ] || echo "$other"
		done | tail -n 1
	else
		cat
	fi | uniq
}

is_pi_kernel() {
	flavour "$1" | grep -Eqx '(rpi-)?(v6|v7|v7l|v8|v8-16k|2712)\+?'
}

# Raspberry Pi OS installs the kernels of all models, and the firmware picks one.
is_for_another_model() {
	is_pi_kernel "$release" && is_pi_kernel "$running" &&
		[ "$(flavour "$release")" != "$(flavour "$running")" ]
}

has_module() {
	[ -n "$(find "$modules/" -name 'leds-strip.ko*' | head -n 1)" ] ||
		grep -qs '/leds-strip\.ko$' "$modules/modules.builtin"
}

# Print the path of the kernel's configuration, or fail.
kernel_config() {
	for config in "$modules/build/.config" "$root/boot/config-$release"; do
		[ ! -f "$config" ] || { echo "$config" && return; }
	done
	return 1
}

lacks_spi() {
	config=$(kernel_config) && ! grep -q '^CONFIG_SPI_MASTER=y' "$config"
}

is_64_bit_kernel() {
	case $release in
	*-v8* | *-2712* | *arm64* | *amd64*) ;;
	*) config=$(kernel_config) && grep -q '^CONFIG_64BIT=y' "$config" ;;
	esac
}

# The fifth byte of an ELF file is 1 for 32 bits. Libraries would not tell, since a
# 32-bit system can have 64-bit ones too.
is_32_bit_system() {
	[ "$(od -An -j4 -N1 -tu1 "$root/bin/sh" 2>/dev/null | tr -d ' ')" = 1 ]
}

# has_pi_kernel IMAGE FLAVOUR: an upgrade can leave an image behind without its modules.
has_pi_kernel() {
	[ -f "$root/boot/firmware/$1" ] || [ -f "$root/boot/$1" ] || return
	for directory in "$root"/lib/modules/*-"$2" "$root"/lib/modules/*-"$2"+; do
		[ ! -d "$directory/kernel" ] || return 0
	done
	return 1
}

# Without its 32-bit kernel, a Pi 4 does not boot with arm_64bit=0.
advise_on_width() {
	printf 'Install a 64-bit system.'
	! has_pi_kernel kernel7l.img v7l ||
		printf ' On a Pi 4, you can instead put arm_64bit=0 in config.txt and reboot.'
	if has_pi_kernel kernel7.img v7 &&
		grep -qs '^arm_64bit=1' "$root/boot/firmware/config.txt" "$root/boot/config.txt"; then
		printf ' On a Pi 3 or Zero 2 W, you can instead remove arm_64bit=1 from config.txt.'
	fi
}

# Print why no installation can give this kernel the module, or fail.
why_unusable() {
	if echo "$release" | grep -Eq '^([0-5]|6\.0)\.'; then
		echo "the driver needs Linux 6.1 or later. Upgrade the kernel."
	elif lacks_spi; then
		echo "it was built without CONFIG_SPI_MASTER. Install a kernel that has it."
	elif is_64_bit_kernel && is_32_bit_system; then
		echo "it is a 64-bit kernel, and this 32-bit system cannot build modules for it." \
			"$(advise_on_width)"
	else
		return 1
	fi
}

why_unbuilt() {
	headers=linux-headers-$release
	[ ! -e "$root/etc/armbian-release" ] || headers=linux-headers-$(flavour "$release")

	if [ ! -e "$modules/build/Makefile" ]; then
		echo "its headers are missing. Install them: sudo apt install $headers"
	elif [ -d "$root/var/lib/dkms/ledstrip" ]; then
		echo "it was not built. To build it or see why not: sudo dkms autoinstall -k $release"
	else
		echo "it was not built. In the source: sudo make install KDIR=/lib/modules/$release/build"
	fi
}

list_usable() {
	found=false
	for release; do
		modules=$root/lib/modules/$release
		why_unusable >/dev/null || { echo "$release $(flavour "$release")" && found=true; }
	done
	if $found || [ $# = 0 ]; then
		return
	fi
	echo "ledstrip: the driver cannot work on Linux $release: $(why_unusable)" >&2
	return 1
}

# "ledstrip doctor" shows the text after "on it: ".
explain_missing() {
	status=0
	for release; do
		modules=$root/lib/modules/$release
		if [ -d "$modules" ] && ! has_module && ! is_for_another_model; then
			echo "ledstrip: Linux $release has no leds-strip module, so no strip will" \
				"work on it: $(why_unusable || why_unbuilt)" >&2
			status=1
		fi
	done
	return $status
}

# shellcheck disable=SC2046 # A release has no spaces.
if $only_usable; then
	list_usable $(booted_kernels)
elif [ $# -gt 1 ]; then
	explain_missing "$2"
else
	explain_missing $(booted_kernels)
fi
