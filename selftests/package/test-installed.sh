#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Install the arm64 package in a Debian guest, reboot, and use it without root. Then add
# strips, and reboot with other bus numbers.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
# shellcheck source=selftests/command/host.sh
. "$here/../command/host.sh"
# shellcheck source=selftests/package/boot.sh
. "$here/boot.sh"

need qemu-system-arm e2fsprogs device-tree-compiler
guest=$("$here/image.sh")
deb=$("$TOP/tools/packaging/deb.sh" arm64)
"$BED/build.sh" 6.1
guest_program replay "$TESTS/command/replay.c" "$TESTS/lib/capture.c" "$TESTS"/models/*.c
quietly make -f "$TOP/dt-bindings/overlays.mk" overlays
work=$(mktemp -d "$BUILD/package.XXXXXX")
trap 'rm -rf "$work"' EXIT

# make_tree FRONT BACK: give those two controllers these bus numbers, and apply the packaged
# overlay as a Raspberry Pi's firmware would.
make_tree() {
	quietly "${BOARD[@]}" -M "dumpdtb=$work/virt.dtb"
	{
		dtc -q -O dts "$work/virt.dtb"
		cat "$here/board.dtsi"
		echo "/ { aliases { spi$1 = &front; spi$2 = &back; }; };"
	} | dtc -q -@ -I dts -O dtb -o "$work/base.dtb"
	dpkg-deb -x "$deb" "$work/contents"
	"$TOP/selftests/overlays/merge.sh" "$work/base.dtb" "$work/board.dtb" \
		"$work/contents/usr/share/ledstrip/overlays/ledstrip.dtbo" \
		chip=ws2812b length=4 label=shelf
}

# /test has the package, the test bed and a built tree for "make install".
make_disk() {
	local files=$work/test built=$GUESTS/6.1/root

	mkdir -p "$files/source/build/tools"
	cp "$deb" "$built"/{spi-sim.ko,bin/strips} "$TOP/selftests/lib/tap.sh" \
		"$GUEST_PROGRAMS/replay" "$here"/guest/{checks,install,use,reboot}.sh "$files"
	cp -r "$TOP"/{tools,dt-bindings} "$built"/leds-strip{,-configfs}.ko "$files/source"
	cp -r "$BUILD/overlays" "$files/source/build"
	cp "$built/bin/ledstrip" "$files/source/build/tools"
	tar -C "$work" --owner=0 --group=0 --mode=a+rX -cf "$work/test.tar" test

	cp --sparse=always "$guest/disk" "$work/disk"
	printf '%s\n' "write $work/test.tar test.tar" "cd /etc/systemd/system" \
		"write $here/guest/stage.service stage.service" |
		quietly debugfs -w -f - "$work/disk"
}

# stage NAME: boot, and run guest/NAME.sh.
# shellcheck disable=SC2317 # Called by nest.
stage() {
	local log=$BUILD/package-$1.log

	boot_debian "$guest" "$work/disk" "systemd.wants=stage.service systemd.setenv=STAGE=$1 \
		systemd.mask=serial-getty@ttyAMA0.service systemd.show_status=0" \
		-dtb "$work/board.dtb" -no-reboot | sed -u 's/\r//g' | tee "$log"
	grep -q '^1\.\.[1-9]' "$log" && ! grep -q '^not ok' "$log"
}

make_tree 4 5
make_disk
# shellcheck source=selftests/lib/tap.sh
. "$TOP/selftests/lib/tap.sh"
nest "installation" stage install
nest "use, after a reboot" stage use
make_tree 5 4
nest "added strips, after a reboot with other bus numbers" stage reboot
finish
