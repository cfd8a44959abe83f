# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# ledstrip-mqtt on strips and groups, checked on the chip models. It runs in the guest,
# which has no network card.
# shellcheck disable=SC2317 # Functions are called by name, through check and eventually.
# shellcheck source=selftests/command/guest/lib.sh
. /command-tests/lib.sh
# shellcheck source=selftests/mqtt/guest-lamp.sh
. /mqtt/guest-lamp.sh
# shellcheck source=selftests/mqtt/guest-hue.sh
. /mqtt/guest-hue.sh

RUN=(/mqtt/ld-linux-aarch64.so.1 --library-path /mqtt)

# publish TOPIC OPTION...
publish() {
	timeout 60 "${RUN[@]}" /mqtt/mosquitto_pub -h 127.0.0.1 -q 1 -t "$@"
}

# order LIGHT COMMAND
order() {
	publish "ledstrip/board/$1/set" -m "$2"
}

# has TOPIC TEXT: its retained message must contain TEXT.
has() {
	[[ $("${RUN[@]}" /mqtt/mosquitto_sub -h 127.0.0.1 -C 1 -W 60 -t "$1") == *"$2"* ]]
}

# reports NAME LIGHT TEXT
reports() {
	check "$1" eventually has "ledstrip/board/$2/state" "$3"
}

# paints NAME LIGHT COMMAND STRIP PIXELS
paints() {
	order "$2" "$3"
	eventually is_lit "$4" "$5"
	expect "$1" "$5" "$(lit "$4")"
}

# run_effect LIGHT STRIP
run_effect() {
	start "$2" order "$1" '{"state":"ON","effect":"breathe"}'
	eventually has "ledstrip/board/$1/state" breathe
}

# start_bridge [STRIP]...
start_bridge() {
	"${RUN[@]}" /mqtt/ledstrip-mqtt --broker 127.0.0.1 --node board --state-dir state "$@" 2>log &
	bridge=$!
	eventually has ledstrip/board/status online
}

stop_bridge() {
	kill $bridge
	eventually has ledstrip/board/status offline
	reap $bridge
}

printf '%s\n' 'user root' 'listener 1883 127.0.0.1' 'allow_anonymous true' >broker.conf
"${RUN[@]}" /mqtt/mosquitto -c broker.conf 2>broker.log &
broker=$!
eventually grep -qs running broker.log

ledstrip fill shelf 0,0,51
start_bridge
reports 'a lit strip starts as on' shelf '"ON","brightness":51,"color_mode":"rgb","color":{"r":0,"g":0,"b":255}'
check 'a label with a quote stays text' \
	has homeassistant/light/board/tv_222/config '"name":"tv\"2","model":"ws2811"'

paints 'its light takes commands' tv_222 '{"state":"ON"}' 'tv"2' ffffff
paints 'RGBW' lamp '{"state":"ON","color":{"r":1,"g":2,"b":3,"w":4}}' lamp '01020304 01020304'
paints 'a fade on a slow strip reaches its end' long \
	'{"state":"ON","color":{"r":9,"g":8,"b":7},"transition":0.3}' long "$(repeat 1400 090807)"
paints 'a group' wall '{"state":"ON","color":{"r":255,"g":0,"b":0}}' right "$(repeat 3 ff0000)"
reports 'its members follow' left '"ON","brightness":255,"color_mode":"rgb","color":{"r":255,"g":0'

run_effect wall right
paints "a member ends its group's effect" left \
	'{"state":"ON","brightness":255,"color":{"r":0,"g":255,"b":0}}' left '00ff00 00ff00'
reports 'the group says so' wall '"effect":"off"'

start shelf ledstrip rainbow shelf --duration 100
effect=$!
order shelf '{"state":"ON","brightness":255,"color":{"r":255,"g":2,"b":3}}'
reap $effect
check "a light ends the command's effect" eventually is_lit shelf "$(repeat 6 ff0203)"

run_effect shelf shelf
lights "the command ends a light's effect" shelf "$(repeat 6 00ff00)" fill shelf 0,255,0
reports 'the light follows' shelf '"color":{"r":0,"g":255,"b":0},"effect":"off"'

run_effect shelf shelf
ledstrip rainbow shelf --duration 100ms
expect "after a passing effect, the light's colour is back" "$(repeat 6 00ff00)" "$(lit shelf)"

echo default-on >/sys/class/leds/shelf:rgb:pixel-0/trigger
paints 'off' shelf '{"state":"OFF"}' shelf "$(repeat 6 000000)"
check 'off ends triggers' eventually grep -qF '[none]' /sys/class/leds/shelf:rgb:pixel-0/trigger
paints 'on brings the colour back' shelf '{"state":"ON"}' shelf "$(repeat 6 00ff00)"

add_strip late worldsemi,ws2805 'chain-length = <1>;'
check 'a strip that appears later is announced' has homeassistant/light/board/late/config rgbww
paints 'five channels' late '{"state":"ON","color":{"r":1,"g":2,"b":3,"c":4,"w":5}}' late 0102030405
expect 'no light waited in vain for another' '' "$(grep -v 'takes commands\|connected to' log)"

test_zones
test_interruptions
test_room
test_dim_light
test_status_pixel
test_restarts
test_failing_bus

unbind late
check 'the light of a strip that goes is unavailable' eventually has ledstrip/board/late/status offline
paints 'the others go on' shelf '{"state":"ON","brightness":255}' shelf "$(repeat 6 0000ff)"
stop_bridge
expect 'a signal ends the program cleanly' 0 $?
check 'the lights are then unavailable' has ledstrip/board/status offline

publish ledstrip/board/late/status -r -m online
start_bridge
check 'after a new start, only the light of the strip that went stays so' \
	eventually has ledstrip/board/late/status offline
check 'the others are back' has ledstrip/board/shelf/status online
stop_bridge

test_hue
test_names
kill $broker
finish
