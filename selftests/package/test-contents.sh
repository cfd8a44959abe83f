#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The Debian package's contents, and "make install" and "make uninstall" into a
# directory. "make test-package" tries them on a running system.
# shellcheck source=selftests/qemu/lib.sh
. "$(dirname "$0")/../qemu/lib.sh"
# shellcheck source=selftests/lib/tap.sh
. "$TOP/selftests/lib/tap.sh"

use_kernel 6.12
need file kmod python3
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

files() {
	(cd "$1" && find . -type f | sort)
}

# has ROOT FILE...
# shellcheck disable=SC2317 # Called by check.
has() {
	cd "$1" && ls "${@:2}"
}

# runs_script FOLDER: the Python package in FOLDER must light a pixel.
# shellcheck disable=SC2317 # Called by check.
runs_script() {
	cd "$work" || return
	echo 'import board, neopixel; neopixel.NeoPixel(board.D18, 1).fill((65, 66, 67))' >script.py
	rm -f pixel
	env -u PYTHONDONTWRITEBYTECODE PYTHONPATH="$1" \
		python3 -m ledstrip --output pixel --pixels 1 script.py && grep -x ABC pixel
}

# dkms_modules KERNEL-DIRECTORY
dkms_modules() {
	kernel_source_dir=$1 bash -c '. "$0" && echo "${BUILT_MODULE_NAME[@]}"' "$TOP/dkms.conf"
}

# check_files WHAT PREFIX-DIRECTORY LIB-DIRECTORY ROOT
check_files() {
	check "$1 has the command, its manual and the overlays" has "$2" bin/ledstrip \
		share/bash-completion/completions/ledstrip lib/{sysusers,tmpfiles}.d/ledstrip.conf \
		share/ledstrip/overlays/{ledstrip{,-mainline,-gpio,-beaglebone}.dtbo,strip.dtsi} \
		share/ledstrip/ola/configure.sh "$2"/share/man/man1/ledstrip.1*
	check "$1 has the kernel hooks" has "$4" etc/kernel/{postinst,postrm}.d/zzzz-ledstrip
	check "$1 has the udev rule and the services" has "$3" \
		udev/rules.d/60-ledstrip.rules systemd/system/ledstrip-{serve,serve@,add@}.service
}

for pair in "armhf:ARM," arm64:aarch64; do
	arch=${pair%:*}
	deb=$(DEB_BUILD_OPTIONS=noopt "$TOP/tools/packaging/deb.sh" "$arch") || exit
	dpkg-deb -x "$deb" "$work/$arch"
	expect "a package for $arch" "$arch" "$(dpkg-deb -f "$deb" Architecture)"
	check "with a command for $arch" grep "${pair#*:}" <(file -b "$work/$arch/usr/bin/ledstrip")
	check "and ledstrip-mqtt" grep "${pair#*:}" <(file -b "$work/$arch/usr/bin/ledstrip-mqtt")
	expect "that depends on what it uses" "dkms libc6 udev" \
		"$(dpkg-deb -f "$deb" Depends | grep -owE 'dkms|lib[a-z0-9]*|udev' | sort | xargs)"
	expect "and recommends the libraries of ledstrip-mqtt" \
		"$(dpkg-deb -f "$deb" Recommends | tr -d ,)" \
		"$(readelf -d "$work/$arch/usr/bin/ledstrip-mqtt" |
			sed -n '/\[lib[cm]\./d; s/.*NEEDED.*\[\(lib.*\)\.so\.\(.*\)\]/\1\2/p' | sort | xargs)"
done
usr=$work/arm64/usr
lib=$usr/lib
[ "$(host_suite)" != bookworm ] || lib=$work/arm64/lib
check_files "the package" "$usr" "$lib" "$work/arm64"
check "the package has the unit and manual of ledstrip-mqtt" has "$usr" \
	"$lib/systemd/system/ledstrip-mqtt.service" share/man/man1/ledstrip-mqtt.1.gz
check "and enables no unit that was not enabled before" grep -c "debian-installed 'ledstrip-mqtt" \
	<(dpkg-deb -I "$deb" postinst)
check "its postinst gives DKMS the version" grep -E 'dkms install.* -v "[0-9.]+"' \
	<(dpkg-deb -I "$deb" postinst)
check "the package runs a Python script" runs_script "$usr/lib/python3/dist-packages"

# The packaged DKMS source becomes the module that "make install" installs.
mv "$usr"/src/ledstrip-* "$work/tree"
check "the package has dkms.conf" cmp "$TOP/dkms.conf" "$work/tree/dkms.conf"
expect "DKMS expects both modules" "leds-strip leds-strip-configfs" "$(dkms_modules "$KERNEL/build")"
echo '# CONFIG_CONFIGFS_FS is not set' >"$work/.config"
expect "or one, without configfs" leds-strip "$(dkms_modules "$work")"
cp -r "$TOP"/{Makefile,tools,dt-bindings} "$work/tree"
make=(env -u LEDSTRIP_BUILD make -C "$work/tree" -j"$(nproc)" KDIR="$KERNEL/build"
	CFLAGS=-O0 CONFIG_DEBUG_INFO_BTF_MODULES= DESTDIR="$work/stage dir" PREFIX=/opt/leds)
check "make install works, from the packaged source" "${make[@]}" install
check_files "the installation" "$work/stage dir/opt/leds" "$work/stage dir/opt/leds/lib" \
	"$work/stage dir"
expect "its rule, unit and hook name the PREFIX" "/opt/leds/bin/ledstrip /opt/leds/share/ledstrip" \
	"$(cd "$work/stage dir" && grep -ohE '/(usr|opt/leds)/[a-z]*/ledstrip' \
		opt/leds/lib/{udev/rules.d/*,systemd/system/ledstrip-add*} etc/kernel/postinst.d/* |
		sort -u | xargs)"
check "the module is where its kernel looks" grep 'Cworldsemi,ws2812b$' \
	<(modinfo "$work/stage dir/lib/modules/$(ls "$KERNEL/root/lib/modules")/updates/leds-strip.ko")
check "so is the second module" grep '^depends:.*leds-strip' \
	<(modinfo "$work/stage dir"/lib/modules/*/updates/leds-strip-configfs.ko)
check "the installation runs a Python script" runs_script \
	"$work/stage dir/opt/leds/lib/python3/dist-packages"
echo mine >"$work/stage dir/opt/leds/share/ledstrip/overlays/mine.dtso"
check "make uninstall works" "${make[@]}" uninstall
expect "and leaves only the user's file" ./opt/leds/share/ledstrip/overlays/mine.dtso \
	"$(files "$work/stage dir")"
check "make clean works" "${make[@]}" clean
expect "and leaves nothing that was built" "" "$(find "$work/tree" -name '*.o' -o -name '*.ko')"
check "a relative PREFIX is refused by name" \
	grep 'PREFIX must be an absolute' <("${make[@]}" PREFIX=here uninstall 2>&1)
finish
