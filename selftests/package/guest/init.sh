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
	find /sys/kernel/config/ledstrip -depth -mindepth 2 -type d -exec rmdir {} +
	rmmod leds_strip_configfs leds_strip
	umount /sys/kernel/config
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
echo 7 dln2 >$SIM/adapter
check 'a strip is added' ledstrip add stick spi="$(basename /sys/devices/platform/dln2-spi.7/spi_master/*).0" chip=apa102 length=2
ledstrip config stick startup=070809 >/dev/null

forget
cat $SIM/bus7/capture0 >/dev/null
check 'so does the next' openwrt_start
expect 'a strip and a group have their startup colours' "$(repeat 6 010203) $(repeat 5 040506)" \
	"$(lit shelf left right)"
expect 'another strip has its setting' 2.2 "$(cat "$CLASS/lamp/gamma")"
expect 'the added strip is back, with its colour' '070809 070809' \
	"$(replay apa102 2 <$SIM/bus7/capture0 | tail -n 1 | cut -d ' ' -f 2-)"
check 'it can be started twice' openwrt_start

echo nonsense >/etc/ledstrip/settings/lamp.conf
ledstrip off shelf
refuses 'a damaged file is reported' 1 lamp.conf /usr/libexec/ledstrip.init start
expect 'and does not stop the others' "$(repeat 6 010203)" "$(lit shelf)"
check 'stopping succeeds' /usr/libexec/ledstrip.init stop
finish
