# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# One source at a time, and fades.
# shellcheck source=selftests/command/guest/lib.sh
. /command-tests/lib.sh

# takes_over NAME STRIP PIXELS ARGUMENT...: the command ends $!, and its picture stays.
takes_over() {
	local said status

	said=$(ledstrip "${@:4}" 2>&1)
	reap $!
	status=$?
	sleep 0.1
	expect "$1" "0 $3" "$status$said $(lit "$2")"
}

send raw '01*18 02*18' >two
dark=$(repeat 6 000000)

ledstrip fill shelf blue
start shelf ledstrip rainbow shelf
takes_over 'off ends an effect, whose earlier picture stays away' shelf "$dark" off shelf
start shelf ledstrip play shelf two --loop
takes_over 'fill ends play' shelf "$(repeat 6 ff0000)" fill shelf red
start shelf ledstrip chase shelf --fps 20
takes_over 'an effect ends another, and puts back what was there before both' shelf \
	"$(repeat 6 ff0000)" breathe shelf --duration 100ms
start shelf ledstrip breathe shelf
takes_over 'play ends an effect' shelf "$(repeat 6 020202)" play shelf two
start shelf ledstrip fill shelf white --fade 1m
takes_over 'off ends a fade' shelf "$dark" off shelf
start shelf ledstrip set shelf 1 white --fade 1m
takes_over "and set's" shelf "$dark" off shelf

mkfifo idle
exec {writer}<>idle
cat two two >&"$writer"
start shelf ledstrip play shelf idle
takes_over 'off ends play on a silent pipe' shelf "$dark" off shelf

start right ledstrip rainbow wall
takes_over "a member ends its group's effect" right "$(repeat 3 00ff00)" fill right green
start right ledstrip rainbow right
takes_over "a group ends its member's" right "$(repeat 3 000000)" off wall
start right ledstrip rainbow wall
takes_over 'off --all ends a group' right "$(repeat 3 000000)" off --all

start shelf ledstrip rainbow shelf
ledstrip off lamp
ledstrip set shelf 0 red
check 'set, and other strips, leave an effect running' \
	eventually has_sent shelf $(($(frame_count shelf) + 20))
refuses 'so does a user who may not light the strip' 1 'cannot open' \
	su user -c 'ledstrip fill shelf red'
chmod a+w /dev/ledstrip/shelf
su user -c 'ledstrip fill shelf green'
reap $!
status=$?
expect "a user who may ends root's effect" "0 $(repeat 6 00ff00)" "$status $(lit shelf)"
chmod go-w /dev/ledstrip/shelf
chmod a+w /dev/ledstrip/wall
su user -c 'ledstrip fill wall blue && ledstrip chase wall --duration 50ms'
status=$?
expect "a group's own device is enough" "0 $(repeat 5 0000ff)" "$status $(lit left right)"
chmod go-w /dev/ledstrip/wall

start shelf ledstrip rainbow shelf
kill -STOP $!
refuses 'a suspended effect is named' 0 'does not answer' ledstrip fill shelf red
expect 'and passed over' "$(repeat 6 ff0000)" "$(lit shelf)"
{ kill -KILL $! && wait $!; } 2>/dev/null
lights 'a killed one leaves nothing behind' shelf "$dark" off shelf

# fades PIXEL ARGUMENT...: what the panel's pixel goes through.
fades() {
	panel_frames >/dev/null
	ledstrip "${@:2}"
	panel_frames | cut -d' ' -f$(($1 + 2)) | uniq | xargs
}

ledstrip fill panel 0000f0
expect 'fill --fade' '2800c8 5000a0 780078 a00050 c80028 f00000' \
	"$(fades 0 fill panel f00000 --fade 99.999ms)"
expect 'set --fade' 'f02800 f05000 f07800 f0a000 f0c800 f0f000' \
	"$(fades 1 set panel 1 f0f000 --fade 99.999ms)"
expect 'it leaves the rest' "f00000 f0f000 $(repeat 4 f00000)" \
	"$(ledstrip show panel | tail -n 1 | cut -c7-)"
expect 'off --fade' 'c80000 a00000 780000 500000 280000 000000' \
	"$(fades 0 off panel --fade 99.999ms)"
expect '--fade 0 is none' 010203 "$(fades 0 fill panel 010203 --fade 0)"
ledstrip fill --all 040506 --fade 0.3
expect 'fill --all' '04050600 04050600 040506 040506 040506' "$(lit lamp left red)"
screen=$(ctrl_c shelf fill shelf white --fade 1h)
status=$?
expect 'Ctrl-C stops a fade where it is' "130 $(repeat 6 040506)" "$status${screen#^C} $(lit shelf)"

refuses 'a fade without a time' 2 '--fade takes a time' ledstrip off shelf --fade slow
refuses 'fill --all with a strip' 2 'not both' ledstrip fill --all shelf red
refuses 'fill --all with a white that some lack' 2 'left has no white' \
	ledstrip fill --all 0,0,0,9
expect 'that lights none' '04050600 04050600' "$(lit lamp)"
finish
