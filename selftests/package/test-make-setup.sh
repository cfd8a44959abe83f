#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# What "make setup" installs, and when it stops. The real apt decides, on made-up package
# lists that are shaped like each distribution's, but only simulates the installation.
# shellcheck source=selftests/qemu/lib.sh
. "$(dirname "$0")/../qemu/lib.sh"
# shellcheck source=selftests/lib/tap.sh
. "$TOP/selftests/lib/tap.sh"

need make bsdutils
work=$(mktemp -d) || exit
trap 'rm -rf "$work"' EXIT
root=$work/root
export DPKG_ROOT=$root DPKG_ADMINDIR=$root/var/lib/dpkg APT_CONFIG=$work/apt.conf SUDO_USER=pi
export NATIVE RUNNING CHANGES=$work/changes
# A service that runs it, such as cloud-init, may have no HOME.
unset HOME

mkdir "$work/bin"
cat >"$work/bin/stand-in" <<-'EOF'
	#!/bin/bash
	set -o pipefail
	case "${0##*/} $*" in
	uname*) echo "$RUNNING" ;;
	sudo*) "$@" ;;
	usermod*) echo "usermod $*" >>"$CHANGES" ;;
	"dpkg --print-architecture") echo "$NATIVE" ;;
	"apt-get install"*)
		echo "apt starts"
		LC_ALL=C /usr/bin/apt-get --simulate "$@" |
			awk '$1 == "Inst" { print $2 } $1 == "Remv" { print "-" $2 }' |
			LC_ALL=C sort >>"$CHANGES"
		;;
	*) "/usr/bin/${0##*/}" "$@" ;;
	esac
EOF
chmod +x "$work/bin/stand-in"
for name in uname sudo usermod dpkg apt-get; do
	ln -s stand-in "$work/bin/$name"
done

# stanza NAME[:ARCHITECTURE] VERSION [FIELD]...
stanza() {
	local architecture=$NATIVE

	[[ $1 != *:* ]] || architecture=${1#*:}
	printf '%s\n' "Package: ${1%:*}" "Architecture: $architecture" "Version: $2" \
		"Maintainer: nobody" "Description: made up" "${@:3}" ""
}

offer() {
	stanza "$@" "Filename: $1.deb" "Size: 1" >>"$root/archive/Packages"
}

have() {
	stanza "$@" "Status: install ok installed" >>"$DPKG_ADMINDIR/status"
}

# build_package FIELD
build_package() {
	stanza ledstrip 1 "$1" >"$root/package/DEBIAN/control"
	quietly dpkg-deb --root-owner-group -b "$root/package" "$work/ledstrip.deb"
}

# system ARCHITECTURE RELEASE: start anew, with a compiler and that kernel running.
system() {
	NATIVE=$1 RUNNING=$2
	rm -rf "$root"
	mkdir -p "$root"/{archive,bin,etc/apt/preferences.d,"lib/modules/$2",package/DEBIAN} \
		"$root"/var/{cache/apt,lib/apt/lists/partial} "$DPKG_ADMINDIR"
	printf '\177ELF%b' "\\0$([ "$1" = armhf ] && echo 1 || echo 2)" >"$root/bin/sh"
	cat >"$APT_CONFIG" <<-EOF
		Dir "$root";
		Dir::State::status "$DPKG_ADMINDIR/status";
		APT::Architecture "$1";
		APT::Architectures { "armhf"; "arm64"; };
		APT::Sandbox::User "$(id -un)";
	EOF
	echo "deb [trusted=yes] file:$root/archive ./" >"$root/etc/apt/sources.list"

	build_package "Depends: dkms"
	have gcc 1
	have libjansson4 1
	offer libmosquitto1 1
	offer dkms:all 1 "Recommends: linux-headers-generic"
	offer linux-headers-generic 1
}

# make_setup [ANSWER]: with an answer, it runs on a terminal. Prints the changes, after
# "stopped" if it failed.
make_setup() {
	local command="make -s -f ${TOP@Q}/tools/packaging/packaging.mk setup DEB=$work/ledstrip.deb"
	local shell=(bash -c "$command")

	[ $# = 0 ] || shell=(script -qec "$command" /dev/null)
	: >"$CHANGES"
	PATH=$work/bin:$PATH timeout 120 "${shell[@]}" <<<"${1:-}" >"$work/said" 2>&1 ||
		echo stopped
	awk '!seen[$0]++' "$CHANGES"
}

# installs NAME 'PACKAGE...' [ANSWER]: these are installed besides the usual ones.
installs() {
	expect "$1" "dkms libmosquitto1 ${2:+$2 }ledstrip usermod -aG leds pi" \
		"$(make_setup "${@:3}" | xargs)"
}

# stops NAME PATTERN [ANSWER]
stops() {
	expect "$1: it stops, and changes nothing" stopped "$(make_setup "${@:3}" | xargs)"
	check "$1: it explains" grep -E "$2" "$work/said"
}

while read -r release flavour; do
	system arm64 "$release"
	offer "linux-headers-$release" 1
	offer "linux-headers-$flavour" 1
	installs "the headers of $release" "linux-headers-$release linux-headers-$flavour"
done <<-EOF
	6.12.47+rpt-rpi-v8 rpi-v8
	6.1.0-rpi7-rpi-2712 rpi-2712
	6.1.0-28-arm64 arm64
	6.12.48+deb13-arm64 arm64
	6.17.0-1003-raspi raspi
EOF
expect "no kernel upgrade is announced" "" "$(grep upgrades "$work/said")"

system arm64 6.12.9+rpt-rpi-2712
mkdir "$root"/lib/modules/6.12.47+rpt-rpi-{2712,v8}
for release in 6.12.{9,47}+rpt-rpi-{2712,v8}; do
	offer "linux-headers-$release" 1
done
installs "a Pi 5 also gets the headers of its next kernel, and not the Pi 4's" \
	"$(echo linux-headers-6.12.{47,9}+rpt-rpi-2712)"

system arm64 6.12.58-current-sunxi64
have linux-image-current-sunxi64 25.11
offer linux-headers-current-sunxi64 25.11
offer linux-headers-current-sunxi64 26.2 "Depends: the-wrong-version"
installs "Armbian gets the version of the headers that fits its kernel" linux-headers-current-sunxi64

# The headers of the 64-bit kernel need the 64-bit compiler, which replaces the system's.
pi_os_32() {
	system armhf "$1"
	mkdir -p "$root"/lib/modules/6.12.47+rpt-rpi-{v7,v8}
	offer gcc:arm64 1
	offer linux-headers-rpi-v8:arm64 1 "Depends: gcc"
	offer linux-headers-rpi-v7 1
}

pi_os_32 6.12.47+rpt-rpi-v8
stops "a 32-bit system on a Pi 4" '64-bit kernel.*32-bit system.*Install a 64-bit system\.$'
check "it has not even updated the lists" test ! -e "$root/var/lib/apt/lists/lock"
pi_os_32 6.12.47+rpt-rpi-v7
installs "the same system works on a Pi 3" linux-headers-rpi-v7

system armhf 6.12.58-current-sunxi64
mkdir "$root/boot"
printf '%s\n' CONFIG_{SPI_MASTER,64BIT}=y >"$root/boot/config-$RUNNING"
stops "another 64-bit kernel under a 32-bit system" '64-bit kernel'

system arm64 6.12.1-custom
stops "no headers" 'no headers for Linux 6.12.1-custom'
install -D /dev/null "$root/lib/modules/$RUNNING/build/Makefile"
installs "headers that apt does not know will do" ""
NATIVE=armhf stops "a package for another architecture" 'is for arm64, but this system is armhf'
echo text >"$work/ledstrip.deb"
stops "a file that is no package" 'not a Debian package'

system arm64 5.15.0-1-arm64
stops "an old kernel" '6.1 or later'

system arm64 6.12.48+deb13-arm64
offer linux-headers-arm64 1 "Conflicts: gcc"
stops "headers that would cost a package" 'apt would remove gcc'

system arm64 6.12.48+deb13-arm64
offer linux-headers-arm64 1 "Depends: lost"
stops "headers that cannot be installed" 'Depends: lost'

system arm64 6.12.48+deb13-arm64
offer linux-headers-arm64 1
build_package "Conflicts: gcc"
expect "nor does the package itself remove one" "stopped dkms libmosquitto1 linux-headers-arm64" \
	"$(make_setup | xargs)"

# Debian 13's headers depend on their kernel, and the archive has only the newest.
system arm64 6.12.48+deb13-arm64
have linux-image-arm64 48
offer linux-headers-arm64 57 "Depends: linux-image-6.12.57+deb13-arm64"
offer linux-image-6.12.57+deb13-arm64 57
upgrade="linux-headers-arm64 linux-image-6.12.57+deb13-arm64"
stops "a kernel upgrade that the user declines" 'upgrades the kernel \(linux-image-6.12.57' n
installs "one that the user accepts" "$upgrade" y
installs "without a terminal it does not ask" "$upgrade"
expect "but says so first" "upgrades the kernel" \
	"$(grep -o -m 1 'upgrades the kernel\|apt starts' "$work/said")"
have linux-headers-arm64 48
installs "installed headers are not upgraded" ""
finish
