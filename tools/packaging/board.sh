#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# board.sh [PACKAGE]: "make setup", for a board that runs Debian or a derivative. It installs
# the kernel's headers and the package, and adds the user to the leds group. Without PACKAGE
# it builds one.
#
# Every check comes before the first change, and apt is never allowed to remove a package.
set -euo pipefail
here=$(dirname "$0")
# shellcheck source=tools/packaging/host.sh
. "$here/host.sh"

root=${DPKG_ROOT:-}
package=${1:-}
user=${SUDO_USER:-$(id -un)}
# DKMS recommends Debian's generic headers, which can bring a kernel that the board cannot boot.
install=(install -y --no-install-recommends)
wanted=()

stop() {
	[ $# = 0 ] || say "$@"
	die "nothing was installed."
}

as_root() {
	if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

installed_version() {
	dpkg-query -W -f '${db:Status-Status} ${Version}\n' "$1" 2>/dev/null |
		sed -n 's/^installed //p' | grep .
}

# is_available PACKAGE[=VERSION]: another architecture's package does not count.
is_available() {
	apt-cache -o APT::Cmd::Pattern-Only=true show "$1" 2>/dev/null |
		grep -Ex "Architecture: (all|$(dpkg --print-architecture))" >/dev/null
}

# want PACKAGE [VERSION]: add it to the list unless it is installed; fail if apt lacks it.
want() {
	if installed_version "$1" >/dev/null; then
		return
	elif [ -n "${2:-}" ] && is_available "$1=$2"; then
		wanted+=("$1=$2")
	else
		is_available "$1" && wanted+=("$1")
	fi
}

check_package() {
	local built native

	built=$(dpkg-deb -f "$package" Architecture) || stop "$package is not a Debian package."
	native=$(dpkg --print-architecture)
	[ "$built" = "$native" ] ||
		stop "$package is for $built, but this system is $native. Run make setup without DEB=."
}

# Besides each kernel's own headers, take the package that follows its upgrades, such as
# linux-headers-rpi-v8; Armbian has only that one. A newer version of it than the kernel's
# would not fit on Armbian, and would upgrade the kernel on Debian 13.
choose_headers() {
	local release flavour found=false

	while read -r release flavour; do
		[ ! -e "$root/lib/modules/$release/build/Makefile" ] || found=true
		! want "linux-headers-$release" || found=true
		! want "linux-headers-$flavour" "$(installed_version "linux-image-$flavour")" ||
			found=true
	done <<<"$1"
	$found || stop "apt has no headers for Linux ${1%% *}, and the module cannot be built" \
		"without them. Install those of your kernel, and run make setup again."
}

choose_libraries() {
	local library

	for library in $(sed -n 's/^Recommends://p' "$here/debian/control" | tr -d ,); do
		want "$library" || say "apt has no $library, so ledstrip-mqtt will not run"
	done
}

# Simulate the installation, to see what else apt would do.
check_plan() {
	local plan removed kernels answer

	plan=$(LC_ALL=C apt-get --simulate "${install[@]}" "${wanted[@]}" 2>&1) ||
		stop "apt cannot install ${wanted[*]}:"$'\n'"$plan"
	removed=$(awk '$1 == "Remv" { print $2 }' <<<"$plan" | sort | xargs)
	[ -z "$removed" ] || stop "to install ${wanted[*]}, apt would remove $removed."

	kernels=$(awk '$1 == "Inst" && $2 ~ /^linux-(image|binary)-/ { print $2 }' <<<"$plan" |
		sort | xargs)
	[ -n "$kernels" ] || return 0
	say "installing the headers also upgrades the kernel ($kernels)." \
		"The board will run the new one from its next boot."
	[ -t 0 ] || return 0
	read -rp "Continue? [y/N] " answer || true
	[[ $answer == [yY]* ]] || stop
}

command -v apt-get >/dev/null ||
	die "this needs apt. On other systems: make modules overlays tools; sudo make install"
kernels=$("$here/check-kernel.sh" --usable "$root") || stop
[ -z "$package" ] || check_package

as_root apt-get -q update || say "some package lists are out of date"
[ -z "$kernels" ] || choose_headers "$kernels"
want dkms || stop "apt has no dkms, which builds the module."
choose_libraries

# DKMS builds only for headers that are there before it starts.
if [ ${#wanted[@]} != 0 ]; then
	mapfile -t wanted < <(printf '%s\n' "${wanted[@]}" | sort -u)
	check_plan
	as_root apt-get "${install[@]}" --no-remove "${wanted[@]}"
fi
[ -n "$package" ] || package=$("$here/deb.sh")
as_root apt-get "${install[@]}" --no-remove --reinstall "$(realpath "$package")"
[ "$user" = root ] || as_root usermod -aG leds "$user"
say "installed. Switch SPI on, and run 'sudo ledstrip test' to find and add your strip."
