#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# deb.sh [ARCHITECTURE]: build the Debian package and print its path.
set -euo pipefail
# shellcheck source=tools/packaging/host.sh
. "$(dirname "$0")/host.sh"

libraries=(libmosquitto-dev libmosquitto1 libjansson-dev libjansson4)

fill_libraries() {
	unpack "$target" "$1" "${libraries[@]}"
}

need dpkg-dev debhelper dh-dkms cpp device-tree-compiler
native=$(dpkg --print-architecture)
target=${1:-$native}
if [ "$target" = "$native" ]; then
	need gcc libc6-dev "${libraries[@]}"
else
	[ -n "$(cross_prefix "$target")" ] ||
		die "cannot build for DEB_ARCH=$target: choose arm64, armhf or amd64"
	need_compiler "$target"
	# The target's libraries are unpacked without their dependencies, only to link against.
	foreign=$(cached "mqtt-libraries-$target" fill_libraries)
	triplet=$(cross_prefix "$target")
	export DEB_CPPFLAGS_APPEND="-isystem $foreign/usr/include"
	export DEB_LDFLAGS_APPEND="-L$foreign/usr/lib/${triplet%-} -Wl,--allow-shlib-undefined"
fi

version=$(sed -n 's/^PACKAGE_VERSION="\(.*\)"/\1/p' "$TOP/dkms.conf")
date=${SOURCE_DATE_EPOCH:-$(git -C "$TOP" log -1 --format=%ct 2>/dev/null || date +%s)}
mkdir -p "$BUILD"
work=$(mktemp -d "$BUILD/deb.XXXXXX")
trap 'rm -rf "$work"' EXIT

# debhelper wants debian/ at the top of a tree that it may write to.
mkdir "$work/ledstrip"
cd "$work/ledstrip"
cp -r "$TOP"/{Kbuild,dkms.conf,README.md,Documentation,drivers,dt-bindings,tools} .
mv tools/packaging/debian .
cat >debian/changelog <<-EOF
	ledstrip ($version) unstable; urgency=medium

	  * Version $version.

	 -- $(sed -n 's/^Maintainer: //p' debian/control)  $(date -Ru -d "@$date")
EOF

# Build dependencies are not checked, since a cross build would ask for the target's.
quietly env -u LEDSTRIP_BUILD -u CROSS_COMPILE -u CC \
	DEB_BUILD_OPTIONS="noautodbgsym ${DEB_BUILD_OPTIONS:-}" \
	dpkg-buildpackage --build=binary --no-sign --no-check-builddeps --host-arch "$target"
mv "$work/ledstrip_${version}_$target.deb" "$BUILD"
echo "$BUILD/ledstrip_${version}_$target.deb"
