# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The init scripts of the embedded recipes, on a system that has only BusyBox.
# shellcheck source=selftests/command/guest/lib.sh
. /command-tests/lib.sh

modules=/lib/modules/$(uname -r)
mkdir -p "$modules"
cp /leds-strip*.ko "$modules"
depmod

# forget: lose what a reboot would lose on OpenWrt.
forget() {
	rmmod leds_strip
	rm -rf /var/lib
}

# OpenWrt's rc.common reads the script, and calls its function.
openwrt_start() {
	sh -c '. /openwrt.init && start'
}

forget
check 'the first boot loads the driver' openwrt_start
ledstrip config shelf startup=010203 >/dev/null
ledstrip config wall startup=040506 >/dev/null
ledstrip config lamp gamma=2.2 >/dev/null

forget
check 'so does the next' openwrt_start
expect 'a strip and a group have their startup colours' "$(repeat 6 010203) $(repeat 5 040506)" \
	"$(lit shelf left right)"
expect 'another strip has its setting' 2.2 "$(cat "$CLASS/lamp/gamma")"
check 'it can be started twice' openwrt_start

echo nonsense >/etc/ledstrip/settings/lamp.conf
ledstrip off shelf
refuses 'a damaged file is reported' 1 lamp.conf /usr/libexec/ledstrip.init start
expect 'and does not stop the others' "$(repeat 6 010203)" "$(lit shelf)"
check 'stopping succeeds' /usr/libexec/ledstrip.init stop
finish
