# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The tests of guest.sh for zones, dimming and restarts. Those on the panel read every frame.
# shellcheck disable=SC2317 # Functions are called by name, through check and eventually.
# shellcheck disable=SC2154 # guest.sh sets bridge.

RED='"color":{"r":255,"g":0,"b":0}'
BLUE='"color":{"r":0,"g":0,"b":255}'
ORANGE='"color":{"r":255,"g":165,"b":0}'
WHITE='"color":{"r":255,"g":255,"b":255}'
PLAIN='"state":"ON","effect":"off"'

# starts_with STRIP PIXELS
starts_with() {
	[[ $(lit "$1") == "$2"* ]]
}

# has_no TOPIC: the marker comes after any retained message.
has_no() {
	publish marker -r -m marker
	[ "$("${RUN[@]}" /mqtt/mosquitto_sub -h 127.0.0.1 -C 1 -W 60 -t "$1" -t marker)" = marker ]
}

# moves STRIP: it is sent 10 more frames.
moves() {
	eventually has_sent "$1" $(($(frame_count "$1") + 10))
}

# The panel's pixels since the last call, one a line, as decimal red, green and blue.
panel_pixels() {
	local pixel

	for pixel in $(panel_frames | grep -oE '\b[0-9a-f]{6}\b' | uniq); do
		echo $((0x${pixel:0:2})) $((0x${pixel:2:2})) $((0x${pixel:4:2}))
	done
}

# The shelf gets the zones sink, at pixels 0 and 1, and hob, at 3 and 4.
test_zones() {
	ledstrip add sink strip=shelf pixels=0-1 >/dev/null
	ledstrip add hob strip=shelf pixels=3-4 >/dev/null
	check 'a new zone is a light with its name' \
		has homeassistant/light/board/hob/config '"name":"hob","unique_id":"ledstrip__board__hob"'
	check "of its strip's device" \
		has homeassistant/light/board/sink/config '"identifiers":["ledstrip__board__shelf"],"name":"shelf"'
	eventually has ledstrip/board/hob/status online
	paints 'the strip is back after being bound anew' shelf '{"state":"OFF"}' shelf "$(repeat 6 000000)"
	check 'a named pixel is not a light' has_no homeassistant/light/board/status/config

	paints 'a zone lights alone' sink "{$PLAIN,$RED}" shelf "ff0000 ff0000 $(repeat 4 000000)"
	paints 'and so does the next' hob "{$PLAIN,$BLUE}" shelf 'ff0000 ff0000 000000 0000ff 0000ff 000000'
	paints 'dimming one leaves the other' sink '{"state":"ON","brightness":100}' shelf \
		'640000 640000 000000 0000ff 0000ff 000000'
	reports 'and its state' hob '"ON","brightness":255'
	expect "and the strip's own brightness" 255 "$(cat "$CLASS/shelf/brightness")"

	paints 'dimming the strip keeps its picture' shelf '{"state":"ON","brightness":1}' shelf \
		'010000 010000 000000 000001 000001 000000'
	paints 'and loses none of it' shelf '{"state":"ON","brightness":255,"transition":0.2}' shelf \
		'640000 640000 000000 0000ff 0000ff 000000'
	paints 'off leaves the other zone' hob '{"state":"OFF"}' shelf "640000 640000 $(repeat 4 000000)"
	paints 'on lights all of a strip that is partly lit, in its own colour' shelf '{"state":"ON"}' \
		shelf "$(repeat 6 00ff00)"
	paints 'off for the strip' shelf '{"state":"OFF"}' shelf "$(repeat 6 000000)"
	paints 'leaves a zone its own colour' sink '{"state":"ON"}' shelf "640000 640000 $(repeat 4 000000)"

	ledstrip fill shelf 200,100,0 && ledstrip set shelf 5 0,0,40
	paints "another program's picture is dimmed too" shelf '{"state":"ON","brightness":100}' shelf \
		"$(repeat 5 643200) 000014"

	order sink '{"state":"ON","effect":"rainbow"}'
	order hob '{"state":"ON","effect":"chase"}'
	reports 'zones run effects side by side' hob chase
	order hob "{$PLAIN,$BLUE,\"brightness\":255}"
	eventually has ledstrip/board/hob/state '"effect":"off"'
	check 'one goes on when the other ends' moves shelf
	reports 'and its state has not changed' sink rainbow

	ledstrip add spare strip=shelf pixels=5-5 >/dev/null
	eventually has ledstrip/board/spare/status online
	reports 'an effect carries on after the strip is bound anew' sink rainbow
	check 'with frames' moves shelf
	ledstrip remove spare >/dev/null
	check 'a zone that is removed leaves Home Assistant' eventually has_no homeassistant/light/board/spare/config
	check 'and the others stay' has ledstrip/board/sink/status online
	order shelf '{"state":"OFF"}'
}

# Home Assistant switches a room by sending the same command to the strip and to its zones.
test_interruptions() {
	order shelf "{$PLAIN,$WHITE,\"brightness\":255,\"transition\":600}"
	paints "a zone interrupts its strip's fade, which ends on the other pixels" hob '{"state":"ON"}' \
		shelf 'ffffff ffffff ffffff 0000ff 0000ff ffffff'
	order shelf '{"state":"OFF","transition":600}'
	paints 'so that none stays lit' hob '{"state":"OFF"}' shelf "$(repeat 6 000000)"

	order shelf "{\"state\":\"ON\",\"effect\":\"chase\",$RED}"
	paints "a strip's effect leaves its colour beside a zone, not a stray frame" hob '{"state":"OFF"}' \
		shelf 'ff0000 ff0000 ff0000 000000 000000 ff0000'
	order hob '{"state":"ON","effect":"twinkle"}'
	paints "dimming a strip does the same to a zone's effect" shelf '{"state":"ON","brightness":51}' \
		shelf '330000 330000 330000 000033 000033 330000'
}

# room COMMAND: the bridge is held meanwhile, so that it gets all three at once.
room() {
	local light

	kill -STOP "$bridge"
	for light in shelf sink hob; do
		order $light "$1"
	done
	kill -CONT "$bridge"
}

test_room() {
	local wanted='ff0000 ff0000 ffffff 0000ff 0000ff ffffff'

	order shelf "{$PLAIN,$WHITE,\"brightness\":255}"
	order sink "{$PLAIN,$RED,\"brightness\":255}"
	paints 'a room has three colours' hob "{$PLAIN,$BLUE,\"brightness\":255}" shelf "$wanted"
	room '{"state":"OFF"}'
	eventually is_lit shelf "$(repeat 6 000000)"
	room '{"state":"ON"}'
	check 'its zones keep theirs through off and on' eventually is_lit shelf "$wanted"
	order shelf '{"state":"OFF"}'
}

# shellcheck disable=SC2016 # The conditions are awk's.
test_dim_light() {
	local row gamma level pixel

	# The table in the manual: gamma, brightness and pixel.
	for row in 1.0:128:805300 1.0:28:1c1200 1.0:13:0d0800 1.0:3:030200 \
		2.2:128:381500 2.2:13:020100 2.2:28:020100 2.2:3:020100; do
		IFS=: read -r gamma level pixel <<<$row
		echo "$gamma" >"$CLASS/shelf/gamma"
		paints "orange at gamma $gamma and brightness $level" shelf \
			"{$PLAIN,$ORANGE,\"brightness\":$level}" shelf "$(repeat 6 "$pixel")"
	done

	# The light of orange's green is (165 / 255) ^ gamma of its red's.
	for row in 1.0:0.647 2.2:0.384; do
		gamma=${row%:*}
		echo "$gamma" >"$CLASS/panel/gamma"
		order panel "{$PLAIN,$ORANGE,\"brightness\":255}"
		eventually has ledstrip/board/panel/state '"brightness":255'
		panel_frames >/dev/null
		order panel '{"state":"ON","brightness":3,"transition":0.5}'
		eventually grep -qx 3 /sys/class/leds/panel:rgb:pixel-0/brightness
		expect "at gamma $gamma, a fade to 1% stays lit and keeps its hue to within a step" ok \
			"$(panel_pixels | awk -v share="${row#*:}" '
				!$1 || $3 || $2 < $1 * share - 1 || $2 > $1 * share + 1 { print }
				END { if (NR) print "ok" }')"

		order panel '{"state":"ON","effect":"rainbow"}'
		moves panel
		expect "at gamma $gamma, every pixel of a rainbow at 1% is lit" ok \
			"$(panel_pixels | awk '!($1 + $2 + $3) || $1 + $2 + $3 > 4; END { if (NR > 6) print "ok" }')"
	done
	order panel '{"state":"OFF"}'

	echo 2.2 >"$CLASS/late/gamma"
	paints 'at gamma 2.2, white at 5% is lit' shelf "{$PLAIN,$WHITE,\"brightness\":13}" shelf \
		"$(repeat 6 010101)"
	paints 'so is a colour that is dark already' shelf '{"state":"ON","color":{"r":0,"g":90,"b":0}}' \
		shelf "$(repeat 6 000100)"
	ledstrip off shelf
	paints 'and a darker one at full brightness' shelf \
		'{"state":"ON","color":{"r":0,"g":10,"b":0},"brightness":255}' shelf "$(repeat 6 000100)"
	paints 'a temperature at 1% is lit' late '{"state":"ON","color_temp":2700,"brightness":3}' late 0000000001

	# 2700 K is 255,173,88, whose light is 1, 0.426 and 0.096. White takes the 0.096 from each.
	echo 2.2 >"$CLASS/lamp/gamma"
	paints 'the white LED takes the light that the colours share, after gamma' lamp \
		'{"state":"ON","color_temp":2700,"brightness":255}' lamp "$(repeat 2 ff5d001b)"
	echo 1 | tee "$CLASS"/{shelf,late,lamp}/gamma >/dev/null
	paints 'and at half it is half' late '{"state":"ON","brightness":128}' late 0000000080
	echo 3000 >"$CLASS/late/warm_white_kelvin"
	check "the slider follows the LEDs' temperatures" \
		eventually has homeassistant/light/board/late/config '"min_kelvin":3000,"max_kelvin":6500'
}

# On the strip zoned, pixel 0 is the named pixel status.
test_status_pixel() {
	echo default-on >/sys/class/leds/status/trigger
	eventually starts_with zoned ffffff
	paints 'a status pixel is no picture to be dimmed' zoned "{\"state\":\"ON\",\"brightness\":9}" zoned \
		"ffffff $(repeat 3 090909)"
	paints 'a zone leaves it alone' tail '{"state":"OFF"}' zoned 'ffffff 090909 000000 000000'
	ledstrip off zoned
}

test_restarts() {
	order late '{"state":"ON","color_temp":4000}'
	order hob "{$PLAIN,$ORANGE,\"brightness\":51}"
	run_effect sink shelf
	stop_bridge
	start_bridge
	reports 'a lit light has its temperature after a restart' late \
		'"ON","brightness":128,"color_mode":"color_temp","color_temp":4000'
	reports 'an effect that was running goes on' sink '"effect":"breathe"'
	check 'with frames' moves shelf

	# As after a reboot, with a command that someone left on the broker.
	stop_bridge
	ledstrip off shelf
	publish ledstrip/board/hob/set -r -m '{"state":"ON"}'
	start_bridge
	check 'a retained command is logged' eventually grep -q 'hob/set: .*retained' log
	expect 'a dark strip stays dark' "$(repeat 6 000000)" "$(lit shelf)"
	publish ledstrip/board/hob/set -r -n
	paints 'until it is told' hob '{"state":"ON"}' shelf '000000 000000 000000 332100 332100 000000'

	run_effect sink shelf
	stop_bridge
	ledstrip fill shelf 0,0,9
	start_bridge
	reports 'a colour that was set meanwhile stays' sink '"ON","brightness":9,'
	expect 'on the strip too' "$(repeat 6 000009)" "$(lit shelf)"
}

has_errors() {
	[ "$(cat "$CLASS/right/statistics/errors")" -ge "$1" ]
}

test_failing_bus() {
	run_effect right right
	echo 1000 >"$SIM/bus3/fail"
	eventually has_errors 4
	order right "{$PLAIN,$BLUE,\"brightness\":255}"
	check 'a failed transfer is logged' eventually grep -q 'right did not show a frame' log
	paints 'other lights go on' lamp "{$PLAIN,$RED}" lamp 'ff000000 ff000000'
	echo 0 >"$SIM/bus3/fail"
	check 'the colour arrives once the bus works' eventually is_lit right "$(repeat 3 0000ff)"
	paints 'and the light goes on too' right "{$PLAIN,$RED}" right "$(repeat 3 ff0000)"
}

test_names() {
	start_bridge zoned wan
	expect 'a named strip brings its zones, and a pixel must be named itself' 'tail wan zoned' \
		"$(awk '/takes commands/ { print $2 }' log | sort | xargs)"
	paints "that pixel's light works" wan "{$PLAIN,$RED}" wrt 'ff0000 000000'
	stop_bridge

	start_bridge
	add_strip twin worldsemi,ws2812b 'chain-length = <2>; #address-cells = <1>; #size-cells = <0>;
		led@1 { reg = <1>; span = <1>; label = "tail"; };'
	check 'two zones of one name get those of their strips too' \
		has homeassistant/light/board/zoned_2ftail/config '"name":"tail"'
	check 'the ambiguous light goes' has_no homeassistant/light/board/tail/config
	paints 'each takes its own commands' twin_2ftail "{$PLAIN,$RED}" twin '000000 ff0000'
	stop_bridge
}
