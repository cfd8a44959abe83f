# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The tests of guest.sh for the floor that keeps a dim colour's hue.
# shellcheck disable=SC2317 # Functions are called by name, through check and eventually.

# dims NAME STRIP RED,GREEN,BLUE BRIGHTNESS PIXEL: after off, so that an earlier PIXEL cannot pass.
dims() {
	local r g b pixels

	IFS=, read -r r g b <<<"$3"
	pixels=$(cat "$CLASS/$2/pixels")
	ledstrip off "$2"
	paints "$1" "$2" "{$PLAIN,\"color\":{\"r\":$r,\"g\":$g,\"b\":$b},\"brightness\":$4}" \
		"$2" "$(repeat "$pixels" "$5")"
}

# keeps NAME STRIP BRIGHTNESS: orange must reach the driver at just that brightness.
keeps() {
	local led=/sys/class/leds/$2:rgb:pixel-0/brightness

	ledstrip off "$2"
	order "$2" "{$PLAIN,$ORANGE,\"brightness\":3}"
	eventually grep -qvx '0\|255' "$led"
	expect "$1" "$3" "$(cat "$led")"
}

test_hue_colors() {
	dims 'at gamma 2.2, orange at the lowest brightness is orange' right 255,165,0 1 020100
	dims 'it is not yellow where red and green round alike' right 255,165,0 24 020100
	dims 'above its floor it is as the driver has it' right 255,165,0 40 040200
	dims 'a deep orange needs more steps' right 255,100,0 3 040100
	dims 'warm white keeps its blue' right 255,173,89 3 050201
	dims 'a nearly white colour is not red' right 255,240,240 3 010101
	dims 'a channel that would need many steps does not count' right 255,60,0 3 010000
	dims 'white is not raised' right 255,255,255 3 010101
	dims 'nor is a primary' right 0,0,255 3 000001

	echo 128 >"$CLASS/right/brightness"
	dims "the strip's brightness counts" right 255,165,0 3 020100
	echo 255 >"$CLASS/right/brightness"
	echo 255 64 255 >"$CLASS/right/white_balance"
	dims 'so does its white balance' right 255,165,0 3 050100
	echo 255 255 255 >"$CLASS/right/white_balance"
	echo 2.2 3 2.2 >"$CLASS/right/gamma"
	dims 'and a gamma for each channel' right 255,165,0 3 070100
	echo 1 >"$CLASS/right/gamma"
	dims 'at gamma 1.0, a faint channel does not raise 1%' right 255,40,0 3 030000
	echo 2.2 >"$CLASS/right/gamma"
}

# Orange's red reaches a second step at 255 * (light / 255) ^ (1 / 2.2), where an 8-bit chip
# needs a light of 1.5, and an eighth of that with dithering. Its green is lit by then.
test_hue_chips() {
	keeps 'an 8-bit chip is raised no further than it must be' left 25
	echo 1 >"$CLASS/left/dither"
	keeps 'with dithering, less' left 10
	echo 0 >"$CLASS/left/dither"
	echo 1 >"$CLASS/left/high_depth"
	keeps 'with high depth, not at all' left 3
	ledstrip off wall
	paints 'each member of a group has its own floor' wall "{$PLAIN,$ORANGE,\"brightness\":3}" \
		right "$(repeat 3 020100)"
	expect 'and a member without one is left alone' 3 "$(cat /sys/class/leds/left:rgb:pixel-0/brightness)"
	echo 0 >"$CLASS/left/high_depth"

	add_strip deep worldsemi,ws2816 'chain-length = <1>;'
	echo 2.2 >"$CLASS/deep/gamma"
	eventually has ledstrip/board/deep/status online
	keeps 'a 16-bit chip is not raised' deep 3

	# Its red needs a light of 15.5 for a second step, and its green 7.5 for a first.
	add_strip coarse greeled,lpd6803 'chain-length = <1>;'
	echo 2.2 >"$CLASS/coarse/gamma"
	eventually has ledstrip/board/coarse/status online
	keeps 'a 5-bit chip is raised further' coarse 80
}

test_hue_motion() {
	local led=/sys/class/leds/panel:rgb:pixel-0/brightness

	ledstrip off panel
	panel_frames >/dev/null
	order panel "{$PLAIN,$ORANGE,\"brightness\":3,\"transition\":0.3}"
	eventually grep -qx 25 $led
	order panel '{"state":"OFF","transition":0.3}'
	eventually grep -qvx 25 $led
	expect 'fades from and to off go between black and the floor, and never through red' \
		'2 1 0,0 0 0' "$(panel_pixels | uniq | sed '1{/^0 0 0$/d}' | paste -sd ,)"

	paints 'a wipe ends at the floor' panel '{"state":"ON","effect":"wipe"}' panel "$(repeat 6 020100)"
	order panel '{"state":"ON","effect":"chase"}'
	eventually has ledstrip/board/panel/state chase
	moves panel
	panel_frames >/dev/null
	moves panel
	expect "a chase's head is at the floor, and its tail below" '0 0 0,1 0 0,2 1 0' \
		"$(panel_pixels | sort -u | paste -sd ,)"
	order panel '{"state":"OFF"}'
}

# The shelf has the zones sink and hob.
test_hue_states() {
	local dim='020100 020100 000000 000001 000001 000000'

	ledstrip off shelf
	order sink "{$PLAIN,$ORANGE,\"brightness\":255}"
	order hob "{$PLAIN,$BLUE,\"brightness\":255}"
	paints 'each colour of a picture has its own floor' shelf '{"state":"ON","brightness":3}' shelf "$dim"
	dims 'a light at its floor' right 255,165,0 13 020100
	reports 'has the brightness that was asked for' right '"ON","brightness":13,'
	stop_bridge
	publish ledstrip/board/right/state -r -n
	publish ledstrip/board/shelf/state -r -n
	start_bridge
	reports 'also after a restart' right '"ON","brightness":13,"color_mode":"rgb","color":{"r":255,"g":165,"b":0}'
	reports 'and so has a picture' shelf '"ON","brightness":3,'
	paints 'which brightens evenly again' shelf '{"state":"ON","brightness":128}' shelf \
		'381500 381500 000000 000038 000038 000000'

	ledstrip fill shelf 0,0,255 && ledstrip set shelf 5 10,6,0
	paints 'dimming does not brighten the shadows of a picture' shelf '{"state":"ON","brightness":128}' \
		shelf "$(repeat 5 000038) 010000"
}

test_hue() {
	echo 2.2 | tee "$CLASS"/{shelf,panel,left,right}/gamma >/dev/null
	start_bridge
	test_hue_colors
	test_hue_chips
	test_hue_motion
	test_hue_states
	stop_bridge
	echo 1 | tee "$CLASS"/{shelf,panel,left,right}/gamma >/dev/null
}
