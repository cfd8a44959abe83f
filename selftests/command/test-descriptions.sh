#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Reading saved descriptions as people edit them, seen through "ledstrip export".
# shellcheck source=selftests/command/mock.sh
. "$(dirname "$0")/mock.sh"
enter_mock grep
# shellcheck source=selftests/lib/tap.sh
. "$TOP/selftests/lib/tap.sh"
# shellcheck source=selftests/command/refuses.sh
. "$TOP/selftests/command/refuses.sh"

SAMPLES=$TOP/selftests/add/strips-1
FILE=/etc/ledstrip/strips/x.conf

mkdir -p mock/etc/ledstrip/strips
mount --bind mock/etc /etc || exit

# Each row has lines of a file, and the property that they must give.
while IFS='|' read -r lines property; do
	[[ $lines == strip=* ]] || lines="spi=spi0.0\n$lines"
	[[ $lines == strip=* || $lines == *chip* ]] || lines+='\nchip=ws2812b'
	printf 'version=1\n%b\n' "$lines" >$FILE
	check "$lines" grep -F "$property;" <(ledstrip export x 2>&1)
done <<-'END'
	chip = NeoPixel|compatible = "worldsemi,ws2812b"
	chip="opsco,SK6812"|compatible = "opsco,sk6812"
	Chain_Length = 0144\r|chain-length = <144>
	order=GRBAW # two whites|color-mapping = <2 1 3 4 0>
	max_ua=1.1 A|strip-max-microamp = <1100000>
	max-ua=4294967295|strip-max-microamp = <4294967295>
	channel_ua=12mA; 12 mA, 16.7mA|channel-microamp = <12000 12000 16700>
	speed=3.2mhz|spi-max-frequency = <3200000>
	refresh_ms=1.5m|refresh-interval-ms = <90000>
	reset_us=0.3ms|reset-delay-us = <300>
	period_ns=1.25\xc2\xb5s|bit-period-ns = <1250>
	map=0, 4 - 2;7-9|pixel-map = <0 0>, <4 2>, <7 9>
	pattern=Pulse|led-pattern = <0 500 255 500>
	invert=Yes|invert-data
	strip=a\npixels=10 \xe2\x80\x93 19|span = <10>
	strip=a\npixels=0\npattern=0 500 255  500|led-pattern = <0 500 255 500>
	strip=a\npixels=0\ndefault_color=#f80|default-color = <255 136 0>
	strip=a\npixels=0\ndefault_state=1|default-state = "on"
END

while IFS='|' read -r lines message; do
	printf 'version=1\n%b\n' "$lines" >$FILE
	refuses "$lines" 1 "$message" ledstrip export x
done <<-'END'
	length=1,000|line 2: length takes a whole number
	length=-1|line 2: length takes a whole number
	max_ua=4295A|line 2: max_ua takes
	chip=ws2811,ws2812b|line 2: chip takes
	order=grba|line 2: order takes
	spi=spi0.0.0|line 2: spi takes
	pixels=9-1|line 2: pixels takes
	pixels=9-|needs its last pixel
	map=0,4-|line 2: map takes
	strips=a,,b|line 2: strips takes
	length=1\nchain-length=2|line 3: chain-length is given twice
	label=y|the same as the file's name
	strips=a\nlength=1|a group has no length
	length=\e[2J|line 2: length=\x1b[2J has a control character
	trigger=a\xc2\x9b|line 2: trigger=a\xc2\x9b has a control character
END

mv $FILE "${FILE%x.conf}"$'\e[2J.conf'
refuses "an escape sequence in a file's name" 1 '/\x1b[2J.conf has a control character' ledstrip doctor
rm "${FILE%x.conf}"*

# A damaged sample may be refused, but must not crash the command or trip the sanitizers.
RANDOM=1
marks=(',' '-' '=' '#' '"' ' ' '.' 9999999999 $'\n' $'\xff' none '')
crashes=
for sample in "$SAMPLES"/*; do
	for round in {1..30}; do
		text=$(<"$sample")
		at=$((RANDOM % ${#text}))
		echo "${text:0:at}${marks[RANDOM % ${#marks[@]}]}${text:at+RANDOM%4}" >$FILE
		ledstrip export x >said 2>&1
		[ $? -le 1 ] && ! grep -aq 'Sanitizer\|runtime error' said || crashes+=" ${sample##*/}:$round"
	done
done
expect 'damaged samples crash nothing' '' "$crashes"
finish
