# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The tests of test-bridge.sh for what a light remembers.
# shellcheck disable=SC2317 # Functions are called by name, through check and eventually.
# shellcheck disable=SC2154 # test-bridge.sh sets bridge.

SAVED=state/ledstrip-mqtt/board/output.conf
SAMPLE=$TOP/selftests/mqtt/light-1.conf
ORANGE='"color":{"r":255,"g":128,"b":0}'

# The broker restarts too, so only the file can have kept anything.
restart() {
	stop
	stop_broker
	start_broker
	KEEP=1 start
}

# start_with TEXT: as the light's file.
start_with() {
	mkdir -p "${SAVED%/*}"
	printf '%s\n' "$1" >$SAVED
	KEEP=1 start
}

test_memory() {
	local size

	start
	lights 'dim orange' '{"state":"ON","brightness":51,'"$ORANGE}" 331a00
	lights 'goes off' '{"state":"OFF"}' 000000
	restart
	reports 'and is remembered through a restart' '[.state, .brightness, .color]' \
		'["OFF",51,{"b":0,"g":128,"r":255}]'
	lights 'so that on brings it back' '{"state":"ON"}' 331a00
	lights 'black is shown' '{"state":"ON","color":{"r":0,"g":0,"b":0}}' 000000
	order '{"state":"OFF"}'
	lights 'but not remembered' '{"state":"ON"}' 331a00

	order '{"state":"ON","effect":"breathe"}'
	order '{"state":"OFF"}'
	reports 'an effect goes off' .state '"OFF"'
	size=$(wc -c <frames)
	order '{"state":"ON"}'
	check 'and returns with on' eventually has_variety "$size"
	stop
	expect 'the file is in the format of version 1' "$(cat "$SAMPLE")" "$(cat $SAVED)"

	start_with "$(cat "$SAMPLE")"
	reports 'after a reboot, a light that was on is off' '[.state, .effect]' '["OFF","breathe"]'
	expect 'and dark' '' "$(hex <frames)"
	order '{"state":"ON"}'
	check 'until on brings its effect back' eventually has_variety 0
	expect 'with its colour and brightness' '' \
		"$(frames_since 0 | awk '$1 > 51 || $3 || 2 * $2 < $1 - 2 || 2 * $2 > $1 + 2')"

	order '{"state":"ON","effect":"off","color_temp":6500}'
	check 'a change is saved without a clean exit' eventually grep -qx color=6500K $SAVED
	kill -KILL "$bridge"
	wait "$bridge" 2>/dev/null
	eventually holds "$STATUS" offline
	KEEP=1 start --output-format rgbwa
	lights 'a temperature is remembered as such, whatever the strip' '{"state":"ON"}' 0000003300
	stop
}

# Each save makes a new file, so a hard link shows whether there was one.
test_memory_files() {
	local start_s=$SECONDS saves=0 level damage

	start
	lights 'a start for saving' '{"state":"ON","brightness":9}' 090909
	eventually test -e $SAVED
	ln -f $SAVED earlier
	for level in {10..39}; do
		order '{"state":"ON","brightness":'"$level}"
		[ $SAVED -ef earlier ] || { ln -f $SAVED earlier && saves=$((saves + 1)); }
	done
	check 'a slider causes at most one save in 3 seconds' test $saves -le $(((SECONDS - start_s) / 3))
	eventually grep -qx brightness=39 $SAVED
	ln -f $SAVED earlier
	lights 'a saved light goes off' '{"state":"OFF"}' 000000
	lights 'and on' '{"state":"ON"}' 272727
	touch "${SAVED%/*}/.draft-killed"
	restart
	stop
	check 'neither that nor a restart writes its file' test $SAVED -ef earlier
	expect 'a draft that a kill left is removed' output.conf "$(ls -A "${SAVED%/*}")"

	for damage in 'version=2:newer' $'version=1\nbrightness=256:line 2: brightness takes' \
		$'version=1\neffect=disco:line 2: effect takes' $'version=1\ncolour=red:line 2: expected'; do
		start_with "${damage%%:*}"
		order '{"state":"ON","brightness":7}'
		eventually last_frame_is '070707*2'
		stop
		expect "a bad file is named and kept, and the light works: ${damage#*:}" \
			"1 ${damage%%:*} 070707070707" \
			"$(grep -c "output.conf.*${damage#*:}" log) $(cat $SAVED) $(hex <frames)"
	done
}

# saves_in NAME FOLDER [OPTION]...
saves_in() {
	start "${@:3}"
	order '{"state":"ON","brightness":7}'
	eventually last_frame_is '070707*2'
	stop
	check "$1" grep -qx brightness=7 "$2/board/output.conf"
}

test_memory_folders() {
	HOME=$PWD/home XDG_STATE_HOME='' saves_in 'by hand, it saves in the home' \
		home/.local/state/ledstrip-mqtt
	STATE_DIRECTORY=$PWD/service saves_in "as a service, in systemd's folder" service
	STATE_DIRECTORY=$PWD/service saves_in 'or where it is told to' my/own --state-dir my/own

	start --state-dir broker.conf/lights
	check 'a folder that cannot be made is named' logged 'cannot save in broker.conf/lights.*--state-dir'
	lights 'the light works all the same' '{"state":"ON","brightness":7}' 070707
	stop
}

# The bridge lacks root's right to write to any folder.
test_unwritable_folder() {
	# shellcheck disable=SC2034 # launch uses it.
	local through=(setpriv --bounding-set -dac_override)

	start_with $'version=1\nbrightness=7'
	stop
	chmod a-w "${SAVED%/*}"
	KEEP=1 start
	check 'a folder that cannot be written is named' logged 'cannot save in .*--state-dir'
	lights 'what it holds is still read' '{"state":"ON"}' 070707
	lights 'and the light works' '{"state":"ON","brightness":8}' 080808
	check 'a save that fails is logged' logged 'cannot save .*output.conf: Permission denied'
	chmod u+w "${SAVED%/*}"
	stop
	check 'it is tried again at exit' grep -qx brightness=8 $SAVED
}
