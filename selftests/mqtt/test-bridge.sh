#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# ledstrip-mqtt and a real mosquitto, built with sanitizers and writing to a file.
# shellcheck disable=SC2317 # Functions are called by name, through check and eventually.
# shellcheck source=selftests/serve/lib.sh
. "$(dirname "$0")/../serve/lib.sh"
# shellcheck source=selftests/mqtt/lib.sh
. "$TOP/selftests/mqtt/lib.sh"
prepare_mqtt
enter_namespace
# shellcheck source=selftests/lib/tap.sh
. "$TOP/selftests/lib/tap.sh"
# shellcheck source=selftests/command/refuses.sh
. "$TOP/selftests/command/refuses.sh"
# shellcheck source=selftests/mqtt/memory.sh
. "$TOP/selftests/mqtt/memory.sh"

CONFIG=homeassistant/light/board/output/config
STATUS=ledstrip/board/status
LIGHT=ledstrip/board/output
PASSWORD='two wörds#1'
ends=
through=() # A command that runs the bridge.
unset STATE_DIRECTORY
export XDG_STATE_HOME=$PWD/state

# launch [OPTION]...: a light of two pixels, which remembers nothing unless KEEP is set.
launch() {
	: >log
	[ -n "${KEEP:-}" ] || rm -rf state
	"${through[@]}" ledstrip-mqtt --broker 127.0.0.1 --node board --output frames --pixels 2 "$@" 2>log &
	bridge=$!
}

start() {
	launch "$@"
	eventually holds $STATUS online || cat log
}

stop() {
	kill "$bridge"
	reap "$bridge"
	ends+="$?"
	eventually holds $STATUS offline
}

logged() {
	eventually grep -q -e "$1" log || { cat log && false; }
}

order() {
	publish "$LIGHT/set" -m "$1"
}

last_frame_is() {
	tail -c "$(size_of "$1")" frames | cmp -s - <(send raw "$1")
}

# lights NAME COMMAND PIXEL
lights() {
	order "$2"
	check "$1" eventually last_frame_is "$3*2"
}

state_is() {
	[ "$(retained "$LIGHT/state" | jq -cS "$1")" = "$2" ]
}

# reports NAME FILTER JSON
reports() {
	check "$1" eventually state_is "$2" "$3"
}

# frames_since BYTES: the later RGB frames, one a line, in decimal.
frames_since() {
	od -An -v -tu1 -w6 -j "$1" frames
}

has_variety() {
	[ "$(frames_since "$1" | sort -u | wc -l)" -ge 5 ]
}

color_modes() {
	retained $CONFIG | jq -r '.supported_color_modes | join(" ")'
}

test_discovery() {
	start
	expect 'discovery is retained, in the JSON schema' "$(jq -S . <<-EOF
		{"schema": "json", "name": null, "unique_id": "ledstrip__board__output",
		 "command_topic": "$LIGHT/set", "state_topic": "$LIGHT/state",
		 "availability": [{"topic": "$STATUS"}, {"topic": "$LIGHT/status"}],
		 "availability_mode": "all", "brightness": true, "flash": false,
		 "supported_color_modes": ["rgb", "color_temp"], "color_temp_kelvin": true,
		 "min_kelvin": 2000, "max_kelvin": 6500, "effect": true,
		 "effect_list": ["off", "rainbow", "chase", "breathe", "wipe", "twinkle", "fire"],
		 "device": {"identifiers": ["ledstrip__board__output"], "name": "output",
			    "model": "ledstrip"}}
	EOF
	)" "$(retained $CONFIG | jq -S .)"
	reports 'it starts off' .state '"OFF"'
	expect 'starting writes no frame' '' "$(hex <frames)"

	publish $CONFIG -r -n
	publish homeassistant/status -m online
	expect 'it announces itself again when Home Assistant restarts' json \
		"$(retained $CONFIG | jq -r .schema)"
	stop
	check 'stopping makes it unavailable' holds $STATUS offline

	start
	kill -KILL "$bridge"
	wait "$bridge" 2>/dev/null
	check 'so does a crash' eventually holds $STATUS offline
}

# As after a reboot without one of two strips.
test_missing_strip() {
	publish ledstrip/board/gone/status -r -m online
	publish ledstrip/other/gone/status -r -m online
	publish $LIGHT/status -r -m offline
	start
	check "a missing strip's light becomes unavailable" \
		eventually holds ledstrip/board/gone/status offline
	check 'a strip that is back has its light again' holds $LIGHT/status online
	check "another board's lights are left alone" holds ledstrip/other/gone/status online
	stop
	expect 'the log names just the missing one' 'ledstrip/board/gone/status' \
		"$(grep -v 'takes commands\|connected to' log | grep -o 'ledstrip/[^:]*')"
}

test_colors() {
	start
	lights 'on is white at first' '{"state":"ON"}' ffffff
	lights 'a colour' '{"state":"ON","color":{"r":255,"g":100,"b":0}}' ff6400
	lights 'a brightness scales it' '{"state":"ON","brightness":51}' 331400
	reports 'the state has both' . \
		'{"brightness":51,"color":{"b":0,"g":100,"r":255},"color_mode":"rgb","effect":"off","state":"ON"}'
	lights 'off' '{"state":"OFF"}' 000000
	reports 'the state is off' .state '"OFF"'
	lights 'on brings both back' '{"state":"ON"}' 331400
	lights 'brightness 0 is off' '{"state":"ON","brightness":0}' 000000
	lights 'the lowest brightness is lit' '{"state":"ON","brightness":1}' 010000
	lights 'what the light lacks does not spoil the rest' \
		'{"state":"ON","brightness":255,"flash":2,"color":{"r":1,"g":2,"b":3,"w":4}}' 010203
	check 'it is named in the log' logged 'left out.*{"flash":2,"color":{"w":4}}'
	stop
	check 'exit keeps the picture' last_frame_is '010203*2'

	start --output-format rgbw
	expect 'RGBW is announced' 'rgbw color_temp' "$(color_modes)"
	lights 'RGBW has white' '{"state":"ON","color":{"r":1,"g":2,"b":3,"w":4}}' 01020304
	lights 'a colour without white turns it off' \
		'{"state":"ON","color":{"r":5,"g":6,"b":7}}' 05060700
	stop

	start --output-format rgbwa
	expect 'five channels are rgbww' 'rgbww color_temp' "$(color_modes)"
	lights 'cold is white, and warm is amber' \
		'{"state":"ON","color":{"r":1,"g":2,"b":3,"c":4,"w":5}}' 0102030405
	reports 'the state has all five' '[.color_mode, .color]' \
		'["rgbww",{"b":3,"c":4,"g":2,"r":1,"w":5}]'
	stop
}

# last_pixel_has BYTES CONDITION: on the last pixel's channels, which awk has as $1 and so on.
last_pixel_has() {
	tail -c "$1" frames | od -An -tu1 | awk "$2 { found = 1 } END { exit !found }"
}

# shellcheck disable=SC2016 # The conditions are awk's.
test_temperatures() {
	start
	# In sRGB, tables give 2700 K as 255,169,87 or 255,173,89, depending on the observer.
	order '{"state":"ON","color_temp":2700}'
	check 'three channels mix a temperature' \
		eventually last_pixel_has 3 '$1 == 255 && $2 > 165 && $2 < 178 && $3 > 83 && $3 < 94'
	reports 'the state has it, in kelvins' . \
		'{"brightness":255,"color_mode":"color_temp","color_temp":2700,"effect":"off","state":"ON"}'
	order '{"state":"ON","brightness":51}'
	reports 'dimming keeps it' '[.brightness, .color_temp]' '[51,2700]'
	lights 'a colour wins over a temperature' \
		'{"state":"ON","color":{"r":255,"g":0,"b":0},"color_temp":3000}' 330000
	check 'which is logged' logged 'left out.*{"color_temp":3000}'
	reports 'and ends that mode' '[.color_mode, .color_temp]' '["rgb",null]'
	stop

	start --output-format rgbw
	order '{"state":"ON","color_temp":2700}'
	check 'four channels use the white LED' \
		eventually last_pixel_has 4 '$1 == 255 && $2 > 120 && $2 < 135 && !$3 && $4 > 128 && $4 < 140'
	stop

	start --output-format rgbwa
	expect "with two whites, the slider's ends are the LEDs' own" '[2700,6500]' \
		"$(retained $CONFIG | jq -c '[.min_kelvin, .max_kelvin]')"
	lights 'warm white at half is half' '{"state":"ON","color_temp":2700,"brightness":128}' 0000000080
	lights 'cold white' '{"state":"ON","color_temp":6500}' 0000008000
	order '{"state":"ON","color_temp":4000}'
	check 'between them, both share that half' \
		eventually last_pixel_has 5 '!$1 && $4 > 50 && $5 > 50 && $4 + $5 > 126 && $4 + $5 < 130'
	order '{"state":"ON","color_temp":1900}'
	check '1900 K is warmer still' eventually last_pixel_has 5 '$1 && !$3 && !$4 && $5'
	stop
}

# first_frame_blue BYTES: the blue of the second pixel, in the first frame after BYTES.
first_frame_blue() {
	frames_since "$1" | awk 'NR == 1 { print $6 }'
}

test_wipe_twinkle_and_fire() {
	local size effect

	start
	order '{"state":"ON","effect":"wipe","color":{"r":0,"g":0,"b":255},"brightness":100}'
	check 'a wipe ends lit' eventually last_frame_is '000064*2'
	check 'its far end begins dark' test "$(first_frame_blue 0)" -lt 100
	order '{"state":"OFF"}'
	eventually last_frame_is '000000*2'
	size=$(wc -c <frames)
	order '{"state":"ON"}'
	eventually last_frame_is '000064*2'
	check 'it plays again at the next on' test "$(first_frame_blue "$size")" -lt 100
	size=$(wc -c <frames)
	order '{"state":"ON","brightness":50}'
	reports 'it stays chosen' '[.brightness, .effect]' '[50,"wipe"]'
	expect 'but dimming does not play it again' '' "$(frames_since "$size" | awk '$6 < 50')"

	for effect in twinkle fire; do
		order '{"state":"ON","effect":"'$effect'"}'
		reports "$effect can be chosen" .effect "\"$effect\""
		size=$(wc -c <frames)
		check 'it moves' eventually has_variety "$size"
		expect 'within the brightness' '' "$(frames_since "$size" | xargs -n 1 | awk '$1 > 50')"
	done
	lights 'a colour ends the fire' '{"state":"ON","color":{"r":0,"g":255,"b":0}}' 003200
	reports 'and the state says so' .effect '"off"'
	stop
}

test_motion() {
	local size

	start
	lights 'a start for fades' '{"state":"ON","color":{"r":200,"g":0,"b":0}}' c80000
	size=$(wc -c <frames)
	order '{"state":"ON","color":{"r":0,"g":0,"b":200},"transition":20.5}'
	check 'a transition has steps' eventually has_variety "$size"
	reports 'the state is its goal' .color.b 200
	expect 'the steps lie between the two colours, in order' '' "$(frames_since "$size" |
		awk '$1 + $3 < 199 || $1 + $3 > 201 || $2 || $3 < blue { print } { blue = $3 }')"
	lights 'a new one replaces it, and reaches its end' '{"state":"OFF","transition":0.3}' 000000

	size=$(wc -c <frames)
	order '{"state":"ON","effect":"rainbow","brightness":100}'
	check 'an effect moves' eventually has_variety "$size"
	reports 'the state names it' .effect '"rainbow"'
	expect 'it has the brightness' '' "$(frames_since "$size" |
		awk 'NF == 6 && ($1 + $2 + $3 < 99 || $1 + $2 + $3 > 101)')"
	lights 'a colour ends the rainbow' \
		'{"state":"ON","brightness":255,"color":{"r":0,"g":255,"b":0}}' 00ff00

	size=$(wc -c <frames)
	order '{"state":"ON","effect":"breathe"}'
	eventually has_variety "$size"
	expect 'other effects have the colour' '' "$(frames_since "$size" | awk '$1 || $3')"

	stop_broker
	logged 'no connection'
	check 'an effect goes on without a broker' eventually has_variety "$(wc -c <frames)"
	start_broker
	expect 'a restarted broker gets discovery, state and availability' 'json breathe online' \
		"$(retained $CONFIG | jq -r .schema) $(retained $LIGHT/state | jq -r .effect) $(
			retained $STATUS)"
	order '{"state":"ON","effect":"off"}'
	reports 'commands work again, and an effect can be ended' .effect '"off"'
	check 'that leaves its colour' eventually last_frame_is '00ff00*2'

	order '{"state":"ON","color":{"r":9,"g":9,"b":9},"transition":3600}'
	reports 'a slow fade' .color.r 9
	stop
	check 'exit finishes it' last_frame_is '090909*2'
}

# ignores NAME CAUSE PUBLISH-OPTION...
ignores() {
	local before

	before=$(wc -l <log)
	publish $LIGHT/set "${@:3}"
	eventually awk -v before="$before" 'END { exit NR == before }' log
	check "it ignores $1" grep -q "ignored a message: .*$2" <(tail -n 1 log)
}

test_bad_messages() {
	local on='{"state":"ON","brightness":9,'

	start
	lights 'a start for bad messages' '{"state":"ON","color":{"r":1,"g":2,"b":3}}' 010203
	ignores 'an empty message' 'not JSON' -n
	ignores 'a bare word' 'not JSON' -m OFF
	ignores 'half a message' 'not JSON' -m '{"state":"OFF"'
	ignores 'more after the end' 'not JSON' -m '{"state":"OFF"} x'
	ignores 'a NUL' 'not JSON' -s < <(printf '{"state":"OFF"}\0')
	ignores 'bad UTF-8' 'not JSON' -s < <(printf '{"state":"OFF","\377":1}')
	ignores 'control codes' 'not JSON' -m $'\e[2J'
	ignores 'deep nesting' 'not JSON' -m "$(printf '[%.0s' {1..1000})"
	ignores 'a repeated key' 'duplicate' -m '{"state":"ON","state":"OFF"}'
	ignores 'a list' '"state"' -m '["state"]'
	ignores 'no state' '"state"' -m '{"brightness":9}'
	ignores 'another state' '"state"' -m '{"state":true}'
	ignores 'too much brightness' '"brightness"' -m '{"state":"OFF","brightness":256}'
	ignores 'a brightness in quotes' '"brightness"' -m '{"state":"ON","brightness":"9"}'
	ignores 'a negative colour' '"g"' -m "$on"'"color":{"r":9,"g":-1,"b":9}}'
	ignores 'a missing colour' '"b"' -m "$on"'"color":{"r":9,"g":9}}'
	ignores 'a colour that is text' '"r"' -m "$on"'"color":"red"}'
	ignores 'a temperature in mireds' 'kelvins' -m "$on"'"color_temp":370}'
	ignores 'an endless transition' '"transition"' -m "$on"'"transition":1e300}'
	ignores 'an unknown effect' '"effect"' -m "$on"'"effect":"disco"}'
	ignores 'a byte too many' '1025 bytes' -m "$(printf '%-1025s' '{"state":"OFF"}')"
	ignores 'kilobytes' '60000 bytes' -s < <(printf '%-60000s' '{"state":"OFF"}')
	publish ledstrip/board/other/set -m '{"state":"OFF"}'
	check 'it ignores another light' logged 'other/set: .*no such light'

	expect 'none of them changed the picture' 010203010203 "$(hex <frames)"
	expect 'the log has no control codes' '' "$(tr -d '[:print:]\n' <log)"
	lights 'nor the state, and the longest message is taken' \
		"$(printf '%-1024s' '{"state":"ON","color":{"r":200,"g":0,"b":0}}')" c80000
	stop
}

test_retained_command() {
	publish $LIGHT/set -r -m '{"state":"ON"}'
	start
	check 'a retained command is logged' logged 'set: ignored a message: it is retained'
	expect 'and lights nothing' '' "$(hex <frames)"
	publish $LIGHT/set -r -m '{"state":"ON","brightness":255,"color":{"r":4,"g":5,"b":6}}'
	check 'a new command is obeyed, even if its sender has it retained' \
		eventually last_frame_is '040506*2'
	publish $LIGHT/set -r -n
	stop
}

peak_kib() {
	awk '$1 == "VmHWM:" { print $2 }' "/proc/$bridge/status"
}

# order_padded BYTES
order_padded() {
	{ echo '{"state":"OFF"}' && head -c $(($1 - 16)) /dev/zero | tr '\0' ' '; } >padded
	publish $LIGHT/set -f padded
}

test_huge_messages() {
	local before

	start
	lights 'a start for huge messages' '{"state":"ON","color":{"r":1,"g":2,"b":3}}' 010203
	before=$(peak_kib)
	order_padded 50000000
	# At QoS 1, Mosquitto would stop sending after 20 of these.
	for _ in {1..25}; do
		order_padded 70000
	done
	lights 'commands work after many of them' '{"state":"ON","color":{"r":3,"g":2,"b":1}}' 030201
	expect 'none was obeyed' "$(spell '010203*2 030201*2')" "$(hex <frames)"
	check 'one of 50 MB takes no memory' test $(($(peak_kib) - before)) -lt 5000
	stop
}

# with_old_broker MANNER: starts the bridge behind a front that lacks MQTT 5.
with_old_broker() {
	: >front.log
	old-broker "$1" 1885 1883 >front.log &
	front=$!
	eventually grep -q listening front.log
	start --broker 127.0.0.1:1885
	lights "a broker that ${1}s MQTT 5 gets 3.1.1" '{"state":"ON","color":{"r":1,"g":2,"b":3}}' \
		010203
}

stop_with_old_broker() {
	stop
	kill "$front"
	reap "$front" 2>/dev/null
}

test_old_brokers() {
	with_old_broker refuse
	check 'the log says so' logged 'connected to .* with MQTT 3.1.1'
	order_padded 4000000
	check 'the bridge then ignores megabytes itself' logged 'ignored a message: .*4000000 bytes'
	stop_with_old_broker

	# The service limits the memory. The sanitizer cannot run under such a limit, but has its own.
	ASAN_OPTIONS=allocator_may_return_null=1:max_allocation_size_mb=40 with_old_broker drop
	grep -q libasan "/proc/$bridge/maps" || prlimit --pid "$bridge" \
		--data="$(sed -n 's/^LimitDATA=//p' "$TOP/tools/mqtt/ledstrip-mqtt.service" |
			numfmt --from=iec)"
	order_padded 50000000
	check 'a message beyond its memory is named' logged 'no connection.*too large'
	eventually awk '/connected to/ { count++ } END { exit count < 2 }' log
	eventually holds $STATUS online
	lights 'and the bridge carries on' '{"state":"ON","color":{"r":3,"g":2,"b":1}}' 030201
	stop_with_old_broker
}

# fails NAME CAUSE OPTION...
fails() {
	launch "${@:3}"
	check "$1" logged "no connection.*$2"
	stop
}

# connects NAME OPTION...
connects() {
	start "${@:2}"
	lights "$1" '{"state":"ON"}' ffffff
	stop
}

test_connecting() {
	local login=(--username lamp --password-file password)

	printf '\357\273\277%s\r\n' "$PASSWORD" >password
	echo wrong >wrong
	connects 'a password, in a file saved on Windows' --broker 127.0.0.1:1884 "${login[@]}"
	fails 'a wrong password is explained' 'not authorised.*--password-file' \
		--broker 127.0.0.1:1884 --username lamp --password-file wrong
	if [ -e /proc/net/if_inet6 ]; then
		connects 'an IPv6 address' --broker '[::1]:1883'
	else
		skip 'an IPv6 address' 'the kernel has no IPv6'
	fi

	stop_broker
	launch
	check 'a broker that is down is named' logged 'no connection to 127.0.0.1 port 1883.*refused'
	start_broker
	check 'it is waited for' holds $STATUS online
	stop
}

test_tls() {
	local login=(--username lamp --password-file password)

	if [ -n "${LEDSTRIP_NO_TLS:-}" ]; then
		skip TLS 'this libmosquitto is built without it'
		return
	fi
	connects 'TLS, on its own port' --ca-file authority.crt "${login[@]}"
	SSL_CERT_FILE=authority.crt connects "TLS with the system's authorities" --tls "${login[@]}"
	SSL_CERT_FILE=authority.crt start --tls "${login[@]}"
	stop_broker
	start_broker
	check 'it connects again after the broker restarts' holds $STATUS online
	stop
	fails 'a certificate that the system does not trust' 'verify failed' --tls "${login[@]}"
	fails "another authority's certificate" 'verify failed' --ca-file stranger.crt "${login[@]}"
	fails "another host's certificate" 'host name' --broker 127.0.0.2 --ca-file authority.crt \
		"${login[@]}"
	fails 'TLS never falls back to plain text' '' --broker 127.0.0.1:1883 --tls
}

test_names() {
	local id=a_2f_2b_23_20_22_5c_5f_25s_c3_a9

	launch --node 'a/+# "\_%sé' --discovery-prefix my/home
	expect 'wildcards, slashes and quotes in a name stay text' "ledstrip/$id/output/set" \
		"$(retained my/home/light/$id/output/config | jq -r .command_topic)"
	LIGHT=ledstrip/$id/output lights 'that light takes commands' '{"state":"ON"}' ffffff
	stop
}

# rejects NAME STATUS MESSAGE ARGUMENT...
rejects() {
	refuses "it refuses $1" "$2" "$3" timeout 60 ledstrip-mqtt --output unused --pixels 1 "${@:4}"
}

test_mistakes() {
	local local=(--broker 127.0.0.1)

	rejects 'to guess a broker' 2 --broker
	rejects 'a URL' 2 HOST:PORT --broker mqtt://127.0.0.1:1883
	rejects 'a port out of range' 2 HOST:PORT --broker 127.0.0.1:65536
	rejects 'a password on the command line' 2 'use --password-file' "${local[@]}" --password x
	rejects 'a password without a user' 2 --username "${local[@]}" --password-file password
	rejects 'a missing password file' 1 'cannot read none' "${local[@]}" --password-file none
	rejects 'an empty one' 2 'no password' "${local[@]}" --password-file /dev/null
	rejects 'one in UTF-16' 2 UTF-8 "${local[@]}" --password-file <(printf 'a\0b\0')
	rejects 'a missing authority' 1 'cannot read none' "${local[@]}" --ca-file none
	rejects 'a wildcard in the prefix' 2 "not '#'" "${local[@]}" --discovery-prefix '#'
	rejects 'a strip and a file' 2 'not both' "${local[@]}" shelf
	rejects 'an empty folder name' 2 --state-dir "${local[@]}" --state-dir ''
	check 'a refusal writes nothing' test ! -e unused
	launch --output /dev/full
	eventually holds $STATUS online
	order '{"state":"ON"}'
	reap "$bridge"
	expect 'a file that cannot be written ends it' '1 1' "$? $(grep -c 'cannot write to /dev/full' log)"
}

configure_broker "$PASSWORD"
start_broker
test_discovery
test_missing_strip
test_colors
test_temperatures
test_motion
test_wipe_twinkle_and_fire
test_memory
test_memory_files
test_memory_folders
test_unwritable_folder
test_bad_messages
test_retained_command
test_huge_messages
test_old_brokers
test_connecting
test_tls
test_names
test_mistakes
expect 'every run ended cleanly' '' "${ends//0/}"
finish
