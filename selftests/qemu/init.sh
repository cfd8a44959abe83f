#!/bin/busybox sh
# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# The guest's first process: runs /command, then looks for trouble in the kernel.

/bin/busybox --install -s /bin
export PATH=/bin HOME=/
mount -t devtmpfs dev /dev
mount -t proc proc /proc
mount -t sysfs sys /sys
mount -t debugfs debug /sys/kernel/debug
chmod 1777 /tmp
ln -s /proc/self/fd/1 /dev/stdout
exec </dev/console >/dev/console 2>&1

status=0
# The driver comes after its buses, since insmod waits for its own probes only.
driver=$(ls /leds-strip.ko 2>/dev/null)
for module in $(xargs </modules/order) /spi-sim.ko $driver; do
	insmod "$module" || status=1
done
if [ -n "${with_configfs:-}" ]; then
	mount -t configfs config /sys/kernel/config
	[ -z "$driver" ] || insmod /leds-strip-configfs.ko || status=1
fi
# This returns once deferred probes, such as a group's, have run too.
echo >/sys/kernel/debug/spi-sim/tree

[ $status != 0 ] || sh /command || status=$?

leaks=/sys/kernel/debug/kmemleak
if [ -e $leaks ]; then
	echo >/sys/kernel/debug/spi-sim/tree
	if [ -n "$driver" ] && [ -d /sys/module/leds_strip_configfs ]; then
		find /sys/kernel/config/ledstrip -depth -mindepth 2 -type d -exec rmdir {} +
		rmmod leds-strip-configfs || status=1
	fi
	rmmod spi-sim ${driver:+leds-strip} || status=1
	# Only objects older than 5 s that two scans have missed are reported.
	sleep 6
	echo scan >$leaks
	echo scan >$leaks
	! sed 's/^/# /' $leaks | grep . || status=1
fi

trouble='WARNING:|BUG:|UBSAN:|Call trace:|Backtrace:|DMA-API: [^pd]|INFO: task|OF: ERROR|turning off'
if dmesg | grep -Eq "$trouble"; then
	dmesg | grep -E -B3 -A70 -m3 "$trouble" | sed 's/^/# /'
	status=1
fi

echo "guest status: $status"
# stty waits until the console has sent that line, which the kernel's last words could cut in two.
stty -echo
reboot -f
