#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Panics the guest on CPU 0, while CPU 1 is busy in the driver.
set -e

# Only the guest has simulated buses, so the script stops here on any other machine.
[ -d /sys/kernel/debug/spi-sim/bus1 ]

set -- /dev/ledstrip/*
for strip; do
	echo panic >"/sys/class/leds/${strip##*/}:rgb:all/trigger"
done

# From here on, run.sh succeeds if the machine restarts before its timeout.
echo "guest status: 0"
sleep 0.2

taskset -p 1 $$ >/dev/null
echo 1 >/proc/sys/kernel/sched_rr_timeslice_ms
/fsync "$@"
sleep 1
[ "$(pidof fsync | wc -w)" = $# ]
echo c >/proc/sysrq-trigger
