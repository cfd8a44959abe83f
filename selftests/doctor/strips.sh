# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# A strip that the driver has, and that does not work.
# shellcheck source=selftests/doctor/lib.sh
. /doctor/lib.sh

SIM=/sys/kernel/debug/spi-sim/bus0
DEVICE=/sys/bus/spi/devices/spi10.0

rebind() {
	remove_devices $DEVICE
	echo spi10.0 >/sys/bus/spi/drivers_probe
}

echo 0 >/sys/class/ledstrip/shelf/brightness
finds "no brightness" "brightness of shelf is 0.* / Run: ledstrip config 'shelf' brightness=100%"
echo 255 >/sys/class/ledstrip/shelf/brightness

remove_devices $DEVICE
finds "a strip that was unbound" "not bound to spi10.0 .* / To try again: echo spi10.0 \| sudo tee"
echo spidev >$DEVICE/driver_override
rebind
finds "another driver has the strip" "the driver spidev has taken spi10.0 .*driver_override"
echo >$DEVICE/driver_override
rebind
healthy "bound again"

echo 3 >$SIM/fail
ledstrip fill shelf red 2>/dev/null
finds "transfers fail" "failed to send [1-3] frames of shelf. / .*dmesg"
echo 0 >$SIM/fail
rebind

echo 50 >$SIM/rate_percent
for level in 1 2 3 4 5 6 7 8; do
	ledstrip fill shelf 0 0 $level
done
finds "the clock has slowed" "[1-9] of [0-9]+ frames of shelf were late.* / Put core_freq_fixed=1"
echo 100 >$SIM/rate_percent
rebind
finish
