#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# What an installation does to the boot partition, and says about the kernel, on
# directories laid out like each distribution.
# shellcheck source=selftests/qemu/lib.sh
. "$(dirname "$0")/../qemu/lib.sh"
# shellcheck source=selftests/lib/tap.sh
. "$TOP/selftests/lib/tap.sh"

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
root="$work/a board"
boot=$root/boot/firmware
data=$root/usr/share/ledstrip

# The command has no part in this, so an empty file stands for it.
export LEDSTRIP_BUILD=$work/build
install -D /dev/null "$LEDSTRIP_BUILD/tools/ledstrip"
quietly make -f "$TOP/dt-bindings/overlays.mk" overlays
DESTDIR=$work/installed PREFIX=/usr quietly "$TOP/tools/packaging/install.sh" userspace

# board CONFIG [PATH]...: start anew, with this config.txt and these files or folders/.
board() {
	local path

	rm -rf "$root"
	cp -al "$work/installed" "$root"
	mkdir -p "$boot"
	printf '%b' "$1" >"$boot/config.txt"
	for path in "${@:2}"; do
		mkdir -p "$root/${path%/*}"
		touch "$root/$path"
	done
}

setup() {
	"$data/setup" "$1" "$root"
}

# copies: list the true copies of the overlay, from the boot partition.
copies() {
	(cd "$root" && find boot etc -name '*ledstrip.dtbo' \
		-exec cmp -s {} "$data/overlays/ledstrip.dtbo" \; -print) |
		sed 's|^boot/firmware/||' | sort | xargs
}

# places NAME WANTED CONFIG [PATH]...
places() {
	board "${@:3}"
	setup add
	expect "$1" "$2" "$(copies)"
	setup remove
	expect "and removal leaves none" "" "$(find "$root"/{boot,etc} -name '*.dtbo')"
}

board "" boot/firmware/overlays/
rm "$boot/config.txt"
setup add
expect "only a Raspberry Pi gets overlays in /boot" "" "$(copies)"
touch "$root/boot/config.txt"
setup add
expect "an older system boots from /boot" boot/overlays/ledstrip.dtbo "$(copies)"

places "Raspberry Pi OS" overlays/ledstrip.dtbo '#os_prefix=old/\n' boot/firmware/old/overlays/README
places "Ubuntu: the running slot, and flash-kernel's folder" \
	"current/overlays/ledstrip.dtbo etc/flash-kernel/dtbs/overlays/ledstrip.dtbo" \
	'[all]\nos_prefix=current/\n[tryboot]\nos_prefix=new/\n' \
	boot/firmware/current/overlays/README etc/flash-kernel/
check "a slot that is not there is not made" test ! -e "$boot/new"
places "a slot that waits for the next boot gets it too" \
	"current/overlays/ledstrip.dtbo new/overlays/ledstrip.dtbo" \
	'os_prefix=current/\n[tryboot]\nos_prefix=new/\n' boot/firmware/{current,new}/overlays/README
places "both prefixes, as Windows saves them" os/extra/ledstrip.dtbo \
	'\xef\xbb\xbfos_prefix=os/ \r\noverlay_prefix=extra/\r\n' boot/firmware/os/extra/README
places "without a README the firmware looks in the shared folder" \
	"os/overlays/ledstrip.dtbo overlays/ledstrip.dtbo" 'os_prefix=os/' boot/firmware/os/overlays/
places "a prefix that is no folder" ov-ledstrip.dtbo 'overlay_prefix=ov-\n'
board 'include more.txt\r\n' boot/firmware/os/overlays/README
echo os_prefix=os/ >"$boot/more.txt"
setup add
expect "a prefix in an included file" os/overlays/ledstrip.dtbo "$(copies)"

board "" boot/firmware/overlays/
echo mine >"$boot/overlays/ledstrip.dtbo"
setup add 2>/dev/null
expect "the overlay that was there is kept" "overlays/ledstrip.dtbo mine" \
	"$(copies) $(cat "$boot/overlays/ledstrip.dtbo.old")"
echo changed >"$boot/overlays/ledstrip-mainline.dtbo"
setup remove
expect "removal spares a changed copy" "ledstrip-mainline.dtbo ledstrip.dtbo.old" \
	"$(cd "$boot/overlays" && echo *)"
echo newer >"$boot/overlays/ledstrip.dtbo"
setup add 2>/dev/null
expect "a kept overlay is never overwritten" "mine newer" \
	"$(cat "$boot"/overlays/ledstrip.dtbo.old{,.old} | xargs)"

# hooks postinst|postrm RELEASE: what a kernel's package runs.
hooks() {
	DPKG_ROOT=$root run-parts --exit-on-error --arg "$2" "$root/etc/kernel/$1.d"
}

# Armbian's own hooks, under their names.
board "" lib/modules/6.12.1-current-bcm2711/updates/dkms/leds-strip.ko.xz etc/armbian-release
for hook in postinst.d/zzz-copy-new-files postrm.d/zzz-remove-old-files; do
	printf '#!/bin/sh\nrm -rf "%s"\n' "$boot/overlays" >"$root/etc/kernel/$hook"
	chmod +x "$root/etc/kernel/$hook"
done
setup add
for stage in postinst postrm; do
	expect "Armbian: the overlay outlasts a kernel's $stage, in silence" \
		"0 overlays/ledstrip.dtbo" "$(hooks $stage 6.12.1-current-bcm2711 2>&1)$? $(copies)"
done
mkdir "$root/lib/modules/6.12.2-current-bcm2711"
expect "a new kernel without a module does not stop the upgrade" 0 \
	"$(hooks postinst 6.12.2-current-bcm2711 2>"$work/said")$?"
check "but is named, with Armbian's headers" \
	grep 'Linux 6.12.2-.* no leds-strip.*install linux-headers-current-bcm2711$' "$work/said"
rm -r "$data"
expect "the hook of a removed package does nothing" "0 " "$(hooks postinst 6.12.2 2>&1)$? $(
	find "$boot" -name '*.dtbo')"

# obstacle NAME WORDS RELEASE OPTIONS [PATH]...: a kernel with those options, and no module.
obstacle() {
	board "" "lib/modules/$3/" "${@:5}"
	xargs -n 1 <<<"$4" >"$root/boot/config-$3"
	check "the installation says: $1" grep "Linux $3 has no leds-strip module.*$2" \
		<(setup add 2>&1 || echo failed >&2)
}

sound=CONFIG_SPI_MASTER=y
obstacle "an old kernel" "6.1 or later" 5.15.84-v7l+ "$sound"
obstacle "no SPI" "without CONFIG_SPI_MASTER" 6.12.1 CONFIG_LEDS_CLASS=y
obstacle "no headers" "apt install linux-headers-6.12.1$" 6.12.1 "$sound"
obstacle "DKMS has not built it" "dkms autoinstall -k 6.12.1$" 6.12.1 "$sound" \
	lib/modules/6.12.1/build/Makefile var/lib/dkms/ledstrip/
obstacle "nor has make" "make install" 6.12.1 "$sound" lib/modules/6.12.1/build/Makefile

# narrow CONFIG [PATH]...: 32-bit Raspberry Pi OS, with its 64-bit kernel and a 64-bit library.
narrow() {
	board "$1" lib/modules/6.12.47+rpt-rpi-v8/ lib/ld-linux-aarch64.so.1 bin/ "${@:2}"
	printf '\177ELF\1' >"$root/bin/sh"
}

advice() {
	"$data/check-kernel" "$root" 6.12.47+rpt-rpi-v8 2>&1 | sed 's/.*32-bit system cannot[^.]*\. //'
}

narrow "" boot/firmware/kernel7.img lib/modules/6.12.47+rpt-rpi-v7/kernel/
expect "without a 32-bit kernel for the Pi 4, arm_64bit=0 is not advised" \
	"Install a 64-bit system." "$(advice)"
echo arm_64bit=1 >"$boot/config.txt"
check "a Pi 3 can go back to its 32-bit kernel" grep 'Pi 3.*remove arm_64bit=1' <(advice)
narrow "" boot/firmware/kernel7l.img
expect "an image without its modules does not count" "Install a 64-bit system." "$(advice)"
narrow "" boot/firmware/kernel7l.img lib/modules/6.12.47+rpt-rpi-v7l/kernel/
check "with that kernel, arm_64bit=0 is advised" grep 'On a Pi 4.*arm_64bit=0' <(advice)

# From here on, uname reports $RUNNING, and dkms only prints the kernels that it builds for.
mkdir "$work/bin"
cat >"$work/bin/uname" <<-'EOF'
	#!/bin/sh
	echo "$RUNNING"
EOF
cat >"$work/bin/dkms" <<-'EOF'
	#!/bin/sh
	module=$DPKG_ROOT/lib/modules/$7/leds-strip.ko
	case $1 in
	status) [ ! -e "$module" ] || echo "ledstrip/$5, $7, aarch64: installed" ;;
	install) echo "$7" && touch "$module" ;;
	esac
EOF
chmod +x "$work"/bin/{uname,dkms}
PATH=$work/bin:$PATH

export RUNNING=6.12.47+rpt-rpi-v7
narrow "" lib/modules/{"$RUNNING"/leds-strip.ko,6.12.50+rpt-rpi-{v6,v7,v8}/}
expect "a Pi 3 says nothing about other models' new kernels" "" \
	"$(for model in v6 v8; do hooks postinst 6.12.50+rpt-rpi-$model; done 2>&1)"
check "but names its own" grep 'rpi-v7 has no leds-strip' <(hooks postinst 6.12.50+rpt-rpi-v7 2>&1)
expect "and so does the installation" "Linux 6.12.50+rpt-rpi-v7" \
	"$(setup add 2>&1 | grep -o 'Linux [^ ]*')"
RUNNING=6.1.0-28-arm64
board "" lib/modules/{"$RUNNING",6.1.0-28-rt-arm64}/
check "elsewhere, a kernel of another flavour is named" \
	grep 'rt-arm64 has no leds-strip' <(hooks postinst 6.1.0-28-rt-arm64 2>&1)

configure() {
	DPKG_ROOT=$root sh "$TOP/tools/packaging/debian/postinst" configure
}

# Debian 12's DKMS has built for the running kernel, and for the newest of the Pi 4.
RUNNING=6.12.9+rpt-rpi-2712
board "" lib/modules/6.12.{1,9,47}+rpt-rpi-{2712,v8}/build/Makefile \
	lib/modules/{"$RUNNING",6.12.47+rpt-rpi-v8}/leds-strip.ko
install -D /dev/null "$root/etc/dkms/no-autoinstall"
expect "DKMS builds nothing where that is switched off" "" "$(configure 2>/dev/null)"
rm "$root/etc/dkms/no-autoinstall"
expect "otherwise it builds for the kernel that a Pi 5 boots next" 6.12.47+rpt-rpi-2712 \
	"$(configure 2>&1)"

board "" lib/modules/6.12.1/updates/leds-strip.ko
echo "leds:x:$(id -g):" >"$root/etc/group"
expect "with a module, it says nothing" "" "$(setup add 2>&1)"
expect "the group can save settings" "2775 $(id -g)" "$(stat -c '%a %g' "$root/var/lib/ledstrip")"
finish
