# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# No module, and then no strip in the tree either.
# shellcheck source=selftests/doctor/lib.sh
. /doctor/lib.sh

release=$(uname -r)
modules=/lib/modules/$release

rmmod leds_strip
mkdir -p "$modules"
finds "no headers" "not built for this kernel.* / .*sudo apt install linux-headers-${release//+/.}"
mkdir -p "$modules/build" /var/lib/dkms/ledstrip
touch "$modules/build/Makefile"
finds "DKMS has not built it" "not built for this kernel.* / .*sudo dkms autoinstall -k"
mv /usr/share/ledstrip/check-kernel .
finds "only the command is installed" "not built for this kernel.* / Install the kernel's headers"
mv check-kernel /usr/share/ledstrip
mkdir "$modules/updates"
cp /leds-strip.ko "$modules/updates"
finds "depmod has not run" "not built for this kernel.* / Run: sudo depmod"
printf 'updates/%s.ko:\n' leds-strip leds-strip-configfs >"$modules/modules.dep"
finds "not loaded" "built, but not loaded. / Run: sudo modprobe leds-strip"
echo 'blacklist leds_strip' >/etc/modprobe.d/old.conf
finds "blacklisted" "/etc/modprobe.d/old.conf keeps the leds-strip module from loading"
rm /etc/modprobe.d/old.conf

remove_devices /sys/bus/platform/devices/bus0
hide bus0
finds "not rebooted" "the running device tree has no such strip. / Reboot"
config
finds "no line, and SPI is off" \
	"no SPI bus is free.* / .*sudo dtparam spi=on / .* to $BOOT/config.txt.* / sudo ledstrip add shelf"
hide aliases
finds "on a mainline tree" "no SPI bus is free.* / dtoverlay=ledstrip-mainline,"
umount $TREE/aliases
config dtoverlay=ws2812-pio,gpio=18,num_leds=30,rgbw
finds "a line for ws2812-pio" \
	"another driver.* / dtoverlay=ledstrip,chip=ws2812b,length=30,order=grbw / .*GPIO 18. Move .* pin 19 "
config dtoverlay=ws2812-pio,gpio=20
finds "on a bus's data pin" "another driver.* / dtoverlay=ledstrip,chip=ws2812b,bus=1 /  /"
config "# $LINE"
finds "a comment" "config.txt:2: this line is a comment"
config '[cm5]' "$LINE"
finds "another model's section" "in the section \[cm5\].* / Put a line with \[all\]"
config '[none]' '[pi4]' "$LINE"
finds "no model's section" "in the section \[none\]"
printf '\xff\xfed\0t\0' >$BOOT/config.txt
finds "UTF-16" "is in UTF-16"
config
echo "$LINE" >/boot/config.txt
finds "the wrong config.txt" "/boot/config.txt:1: the firmware does not read this file.* / $LINE"

rm /boot/config.txt $BOOT/config.txt
finds "another board" "no SPI bus is free.* / Switch a bus on .* load an overlay"
hide .
finds "a PC" "no SPI bus is free.* / Plug in a USB"
sed -i /configfs/d "$modules/modules.dep"
doctor
says "a kernel without configfs" "leds-strip-configfs module is not built"
finish
