# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Mistakes in config.txt and on the boot partition.
# shellcheck source=selftests/doctor/lib.sh
. /doctor/lib.sh

# Each row is the lines of config.txt, and what the doctor must say, if anything.
while IFS='|' read -r lines wanted; do
	config "${lines//LINE/$LINE}"
	if [ -z "$wanted" ]; then
		healthy "accepts $lines"
	else
		finds "$lines" "$wanted"
	fi
done <<-'EOF'
	LINE|
	[pi5]\r\n[all]\r\n  LINE \r\ndtparam=chip=NeoPixel,order=GRB,invert=off\r|
	[pi4]\nLINE\ndtparam=audio=on\ndtoverlay=vc4-kms-v3d\ndtparam=noaudio,speed=1|
	[pi5]\ndtoverlay=ledstrip,chip=nonsense\n[all]\ndtoverlay=ledstrip:length=0x3c|
	LINE,lenght=60|config.txt:2: the overlay has no parameter 'lenght'. / Write: length=60
	LINE,chip=\e[2J|knows no chip '\\x1b\[2J'
	LINE,chain-length=60|no parameter 'chain-length'. / Write: length=60
	LINE,num_leds=30|no parameter 'num_leds'. / Write: length=30
	LINE,rgbw|no parameter 'rgbw'. / Write: order=grbw
	LINE,gpio=18|no parameter 'gpio'. / Remove it. / .*cannot use GPIO 18. Move the data wire to pin 19 \(GPIO 10\)
	LINE,gpio=18\ndtparam=bus=3|config.txt:2: .* Move the data wire to pin 3 \(GPIO 2\)
	LINE,gpio=20|no parameter 'gpio'. / Write: bus=1
	LINE,default_color=0x0010ff,default_state=on\ndtparam=default_color=red,pattern=pulse|
	LINE,default_color=ff8000|does not take the colour 'ff8000'. / Write: default_color=0xff8000
	LINE,default_color=12|does not take the colour '12'. / Write: default_color=0xRRGGBB
	LINE,pattern=breath|knows no pattern 'breath'. / Write: pattern=breathe
	LINE,map=9-0|no parameter 'map'. / Remove it, and run: sudo ledstrip change NAME map=
	LINE,sparkle|no parameter 'sparkle'. / Remove it, or choose from:.* length label
	LINE\ndtparam=Invert|config.txt:3: the overlay has no parameter 'Invert'. / Write: invert /
	LINE,chip=ws2182b|knows no chip 'ws2182b'. / Write: chip=ws2812b
	LINE,chip=fairy|knows no chip 'fairy'. / Choose from: apa102 apa102c .* neopixel
	LINE,order=Grb|knows no order 'Grb'. / Write: order=grb
	LINE,order=rgg|knows no order 'rgg'. / Write r, g and b once each
	LINE,max_ua=2A|max_ua=2A is not a plain whole number. / Write: max_ua=2000000
	LINE,max_ua=1500mA|not a plain whole number. / Write: max_ua=1500000
	LINE,max_ua=2.5|not a plain whole number. / Write digits alone.* in microamperes
	LINE,max_ua=-1|not a plain whole number. / Write digits alone
	LINE,max_ua=02000000|reads it as octal, 524288. / Write: max_ua=2000000
	LINE,max_ua=5000000000|too large, so the firmware makes it 705032704
	LINE,speed=3.2MHz|not a plain whole number. / Write: speed=3200000
	LINE,skip|skip has no value
	LINE,reversed=ON|neither on nor off. / Write: reversed=on
	dtoverlay = ledstrip, length = 60|may misread.* / Write instead: / dtoverlay=ledstrip,length=60 /
	dtoverly=led-strip|may misread.* / dtoverlay=ledstrip /
	dtoverlay=ledstrip.dtbo,chip="ws2812b" # desk|may misread.* / dtoverlay=ledstrip,chip=ws2812b /
	LINE,chip=ws2812b,order=grb,refresh_ms=1000,reset_us=500,max_ua=2000000|and drops 'a=2000000'.* / dtparam=max_ua=2000000 /
	LINE\ndtoverlay=w1-gpio\ndtparam=max_ua=2000000|:4: max_ua goes to another overlay.*below .*config.txt:2\.
	LINE\ndtoverlay=ledstrip|:3: bus=0 is taken by .*config.txt:2\. / Give each strip its own bus=
	LINE,power_gpio=4\nLINE,bus=3,power_gpio=4|power_gpio=4 is taken
	LINE,bus=2|this model has no bus 2
	dtoverlay=ledstrip,length=144|the running device tree has no such strip. / Reboot
	LINE,chip=sk6812|the running device tree has no such strip. / Reboot
	LINE\ncore_freq_fixed=0|core clock changes.* / \[all\] / core_freq_fixed=1
	LINE\ncore_freq_fixed=0\n[pi3]\nforce_turbo=1|core clock changes
	LINE\ncore_freq_fixed=0\ncore_freq=500|core clock changes
	LINE\ncore_freq_fixed=0\ncore_freq=500\ncore_freq_min=500|
	LINE\ncore_freq_fixed=0\nforce_turbo=1|
EOF

echo "$LINE" >$BOOT/config.txt
pretend compatible 'raspberrypi,5-model-b\0brcm,bcm2712'
healthy "a Pi 5 needs no fixed clock"
config "$LINE,bus=4"
finds "its bus 4 cannot be a controller" "this model has no bus 4"
umount $TREE/compatible
printf '%s\n' '# Do not modify this file!' "$LINE" >$BOOT/config.txt
finds "where Debian writes config.txt" "Add this to /etc/default/raspi-firmware-custom"

config "include strips.txt"
printf '\xef\xbb\xbf%s\n' "$LINE,max_ua=2A" >$BOOT/strips.txt
finds "an included file" "strips.txt:1: max_ua=2A"
echo "include strips.txt" >$BOOT/strips.txt
healthy "a file that includes itself"

printf '%s\r' '# Saved with CR alone' core_freq_fixed=1 "$LINE" >$BOOT/config.txt
finds "lines that end in CR alone" "$BOOT/config.txt has lines that end in CR alone[^/]* / Run: sudo"
eval "$(sed -n 's/^ *Run: sudo //p' /tmp/report)"
healthy "and the remedy works"
config "$LINE" "include strips.txt"
printf '%s\r' dtparam=invert dtparam=reversed >$BOOT/strips.txt
finds "the same in an included file" "$BOOT/strips.txt has lines that end in CR alone"
printf '\xff\xfed\0t\0' >$BOOT/strips.txt
finds "UTF-16, while the strip still works" "$BOOT/strips.txt is in UTF-16"

config "$LINE" dtoverlay=ledstrip2,own=1
touch $BOOT/overlays/ledstrip2.dtbo
healthy "another overlay with a similar name"

config "$LINE"
hide aliases
finds "Raspberry Pi's overlay on a mainline tree" "Begin the line with: dtoverlay=ledstrip-mainline"
umount $TREE/aliases

# fixed NAME PATTERN: the command that the doctor names must fix it.
fixed() {
	finds "$1" "$2. / Run: sudo $SETUP add"
	$SETUP add 2>/dev/null
	healthy "and the remedy works"
}

overlay=$BOOT/overlays/ledstrip.dtbo
rm $overlay
fixed "the overlay is missing" "$overlay is missing"
truncate -s 1000 $overlay
fixed "the overlay is cut short" "$overlay is damaged"
cp $BOOT/overlays/ledstrip-mainline.dtbo $overlay
fixed "the overlay is another" "$overlay is not the one that is installed"
config os_prefix=current/ "$LINE"
mkdir -p $BOOT/current/overlays
healthy "os_prefix without a README changes nothing"
touch $BOOT/current/overlays/README
fixed "the overlay is not below os_prefix" "$BOOT/current/overlays/ledstrip.dtbo is missing"

config "$LINE"
finish
