# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# What off and the effects do to the LEDs: triggers, brightnesses and intensities.
# shellcheck source=selftests/command/guest/lib.sh
. /command-tests/lib.sh

LEDS=/sys/class/leds

# states STRIP...: each LED's trigger, brightness and intensities.
states() {
	local strip led

	for strip; do
		for led in "$CLASS/$strip"/device/leds/*; do
			echo "$(grep -o '\[.*\]' "$led/trigger") $(<"$led/brightness")" \
				"$(<"$led/multi_intensity")"
		done
	done
}

# led NAME INTENSITIES BRIGHTNESS [TRIGGER]
led() {
	echo "$2" >"$LEDS/$1/multi_intensity"
	echo "$3" >"$LEDS/$1/brightness"
	[ -z "${4:-}" ] || echo "$4" >"$LEDS/$1/trigger"
}

ledstrip fill panel 000010
panel_frames >/dev/null
ledstrip off panel
expect 'off does not flash' "$(repeat 6 000000)" "$(panel_frames | cut -d' ' -f2- | uniq)"
expect 'it leaves the LEDs as after probe' '[none] 0 255 255 255' "$(states panel | uniq)"
echo 255 >$LEDS/panel:rgb:pixel-1/brightness
check 'so a brightness lights one' eventually is_lit panel "000000 ffffff $(repeat 4 000000)"
ledstrip fill lamp 1,2,3,4
ledstrip off lamp
expect 'on RGBW too' '[none] 0 255 255 255 255' "$(states lamp | uniq)"

for name in yard --all; do
	led status '9 0 0' 255 heartbeat
	led tail '0 9 0' 255 timer
	led wan '1 2 3' 255 default-on
	ledstrip off $name
	expect "off $name ends the triggers of pixels, zones and OpenWrt's nodes" \
		'[none] 0 255 255 255' "$(states zoned wrt | uniq)"
	sleep 1.1
	expect 'and they stay dark' "$(repeat 6 000000)" "$(lit zoned wrt)"
done
led tail '0 9 0' 255 timer
ledstrip off zoned --fade 100ms
expect 'a fade ends the same way' '[none] 0 255 255 255' "$(states zoned | uniq)"

led tail '0 0 200' 51
led zoned:rgb:pixel-3 '0 255 0' 7
led status '255 128 0' 100
led wan '1 2 3' 255 default-on
before=$(states zoned wrt)
for name in zoned yard; do
	lights "an effect on $name puts back the colours" zoned '643200 000000 000028 000700' \
		rainbow $name --duration 100ms
	expect 'and the brightnesses and intensities' "$before" "$(states zoned wrt)"
done

led status '9 8 7' 255 timer
echo 60000 >$LEDS/status/delay_off
eventually grep -qx 0 $LEDS/status/brightness
ledstrip rainbow zoned --duration 50ms
expect 'a pixel that had blinked off keeps its colour and its trigger' '[timer] 0 9 8 7' \
	"$(states zoned | grep timer)"

ledstrip off panel
led panel:rgb:pixel-1 '0 0 255' 16
panel_frames >/dev/null
ledstrip chase panel 000001 --duration 50ms
expect 'putting back does not flash' '000000 000001 000010' \
	"$(panel_frames | cut -d' ' -f2- | tr ' ' '\n' | sort -u | xargs)"

add_strip few worldsemi,ws2812b 'chain-length = <3>; pixel-leds = <1>;'
ledstrip fill few red
lights 'off, with pixel-leds' few "$(repeat 3 000000)" off few
echo 9 >$LEDS/few:rgb:all/brightness
check 'the LED of the whole strip then lights every pixel' \
	eventually is_lit few "$(repeat 3 090909)"
led few:rgb:pixel-0 '255 0 0' 5
before=$(states few)
lights 'an effect puts back pixels that have no LED' few '050000 090909 090909' \
	rainbow few --duration 50ms
expect 'and the brightness of the whole' "$before" "$(states few)"
ledstrip set few 2 blue
lights 'also where a frame had set one' few '050000 090909 0000ff' rainbow few --duration 50ms
led few:rgb:all '0 9 0' 255 default-on
lights "an effect under the whole strip's trigger" few "$(repeat 3 000900)" \
	rainbow few --duration 50ms
ledstrip off few
expect 'off ends that too' '[none] 0 255 255 255' "$(states few | uniq)"

add_strip lights worldsemi,ws2812b 'chain-length = <2>; #address-cells = <1>; #size-cells = <0>;
	led@0 { reg = <0>; label = "power"; default-color = <0 255 0>;
		linux,default-trigger = "default-on"; };'
ledstrip fill lights red
lights 'off darkens a status pixel' lights '000000 000000' off lights
echo 255 >$LEDS/power/brightness
check 'which then lights in its own colour' eventually is_lit lights '00ff00 000000'
ledstrip fill lights blue
start lights ledstrip rainbow lights
ledstrip reset lights
reap $!
check 'reset ends an effect, and brings back the colours' eventually is_lit lights '00ff00 000000'
check 'and the trigger' grep -F '[default-on]' $LEDS/power/trigger
ledstrip fill wall red
lights "a group's strips are reset" right "$(repeat 3 000000)" reset wall

chmod a+w /dev/ledstrip/shelf
refuses 'without the right to write LEDs, reset fails' 1 'Join the leds group' \
	su user -c 'ledstrip reset shelf'
ledstrip fill shelf red
refuses 'without the right to write LEDs, off says so' 0 'shelf is black, but' \
	su user -c 'ledstrip off shelf'
expect 'and the strip is black' "$(repeat 6 000000)" "$(lit shelf)"
chmod go-w /dev/ledstrip/shelf
finish
