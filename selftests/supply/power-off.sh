#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Powers the guest off under a stream and a trigger. The controllers print their last transfers.
set -e

for bus in /sys/kernel/debug/spi-sim/bus*; do
	echo 1 >"$bus/print_last"
done
cd /sys/class/leds/blanked:rgb:pixel-0
echo timer >trigger
echo 4 >delay_on
echo 4 >delay_off
yes >/dev/ledstrip/blanked &
sleep 1

printf ABCDEF >/sys/class/ledstrip/retained/frame
echo "guest status: 0"
poweroff -f
