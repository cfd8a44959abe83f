# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The nodes below /broken, which this script then takes away.
# shellcheck source=selftests/doctor/lib.sh
. /doctor/lib.sh

doctor
says "a strip is listed with its chip" "shelf: 60 ws2812b pixels on spi10.0 at [0-9.]+ MHz, with DMA"
says "and with the driver's warnings" \
	"clocked: 8 apa102 [^/]* /( It[^/]* /)+ The kernel says: [^/]*colour-mapping"
says "and with its data pin" "shelf: [^/]* / Its data wire belongs on pin 19 \(GPIO 10\)\. / [^I]"
says "on another bus" "full: [^/]* / Its data wire belongs on pin 3 \(GPIO 2\)\."
says "on two GPIOs" "pins: [^/]* / [^/]* on pin 28 \(GPIO 1\), and its clock on pin 3 \(GPIO 2\)\."
says "on a bus whose pins are not known" "five: [^/]* / [^/]* on the MOSI pin of spi15\."
says "another device on the bus is named" "five: [^/]* / [^/]* / It shares its bus with spi15.1 \(spidev\)"
says "also one with a driver of its own" "pio: [^/]* / [^/]* / [^/]* spi24.1 \(leds-strip\), and [^/]* gates"
says "a refusal, and its parameter" \
	"bus4/led-controller@0\). / The kernel says: strip-max-microamp: found 2,[^/]* / Change max_ua= "
says "a disabled bus" "/broken/bus10, is disabled. / Remove dtparam=spi=off"
says "a bus without a driver" "/broken/driverless, has no driver. / [^/]*modprobe [^ ]* /sys/[^ ]*/modalias"
says "spidev on the chip select" "bus11/spidev@0 has the strip's chip select. / Remove its dtoverlay"
says "a chip select that the bus lacks" "no device for /broken/bus11/led-controller@99. / Give it a reg"
says "a misspelt chip" "bus12/led-controller@0 names no chip. The nearest is ws2812b. / Change chip="
says "a supply that never comes" "bus13/led-controller@0\). / It may wait for its vdd-supply"
says "a group whose strip is missing" "/broken/waiting\). / A group waits"
says "a group where no device is made" "the group /broken/no-bus/lost. / Move it to the root"
says "a one-wire strip without DMA" "pio has no DMA[^/]* / Use bus=0"
says "and nothing else" " 11 problems found"

echo 1 >/proc/sys/kernel/dmesg_restrict
user=pi doctor
says "a user who may not read the log is told so" "bus4/led-controller@0\). / Only root[^/]*sudo ledstrip"
dmesg | sed -n 's/^\[[^]]*\] \(leds-strip .*found.*\)/\1/p' >/tmp/journal
printf '#!/bin/sh\ncat /tmp/journal\n' >/bin/journalctl
chmod 755 /bin/journalctl
user=pi doctor
says "unless the journal has it" "The kernel says: strip-max-microamp: found 2,"
rm /bin/journalctl

pretend compatible 'raspberrypi,5-model-b\0brcm,bcm2712'
doctor
says "a Pi 5 has bus 3 on other pins" "full: [^/]* / Its data wire belongs on pin 31 \(GPIO 6\)\."
umount $TREE/compatible

pretend compatible 'ti,am335x-bone-black\0ti,am335x-bone'
doctor
says "a BeagleBone's pin" "shelf: [^/]* / Its data wire belongs on P9_18\."
says "another board gets the property" "Change label in the node /broken/bus12/led-controller@1,"
says "and the status to set" 'is disabled. / Give that node status = "okay"'
umount $TREE/compatible

remove_devices /sys/bus/platform/devices/broken:*
hide broken
finish
