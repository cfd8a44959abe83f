# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Zones by name, sources that keep to them, and sources that outlive a failed transfer.
# shellcheck source=selftests/command/guest/lib.sh
. /command-tests/lib.sh

LEDS=/sys/class/leds
D=000000 R=ff0000 B=0000ff S=000700

# The status pixel is 1, inside "sink". Pixel 7 is in no zone, and "bar" overlaps both others.
add_strip kitchen worldsemi,ws2812b 'chain-length = <8>; #address-cells = <1>; #size-cells = <0>;
	a { reg = <0>; span = <4>; label = "sink"; };
	b { reg = <1>; label = "alive"; default-color = <0 7 0>;
		linux,default-trigger = "default-on"; };
	c { reg = <4>; span = <3>; label = "hob"; };
	d { reg = <3>; span = <2>; label = "bar"; };
	e { reg = <6>; span = <1>; label = "tail"; };
	f { reg = <6>; span = <1>; label = "blue"; };
	g { reg = <6>; span = <1>; label = "lamp"; };'

is_running() {
	kill -0 "$1" && eventually has_sent kitchen $(($(frame_count kitchen) + 10)) && kill -0 "$1"
}

# pixels FIRST-LAST: what the model shows there, counted from 1.
pixels() {
	lit kitchen | cut -d' ' -f"$1"
}

# has_changed PIXEL COLOUR
has_changed() {
	[ "$(pixels "$1")" != "$2" ]
}

expect 'list --json gives the zones' \
	'"zones": [{"name": "status", "first": 0, "pixels": 1}, {"name": "tail", "first": 2, "pixels": 2}]}' \
	"$(ledstrip list --json | sed -n 's/.*"zoned".*\("zones"\)/\1/p')"

lights 'fill leaves the status pixel and the rest' kitchen "$R $S $R $R $D $D $D $D" fill sink red
lights 'another zone' kitchen "$R $S $R $R $B $B $B $D" fill hob 0 0 255
lights 'set counts from the start of the zone' kitchen "$R $S $R $R $B $R $B $D" set hob 1 red
refuses 'and ends at its end' 2 'hob has pixels 0 to 2' ledstrip set hob 3 red
expect 'show' "hob: 3 RGB pixels 0 $B $R $B" "$(ledstrip show hob | xargs)"
lights 'a fade' kitchen "$R $S $R $B $B $R $B $D" fill bar blue --fade 100ms
lights 'off' kitchen "$R $S $R $B $D $D $D $D" off hob
check 'it leaves the triggers of other pixels' grep -F '[default-on]' $LEDS/alive/trigger
send raw '01*9 02*9' >two
lights 'play' kitchen "$R $S $R $B 020202 020202 020202 $D" play hob two
lights 'off with a fade ends the triggers in the zone' kitchen \
	"$D $D $D $D 020202 020202 020202 $D" off sink --fade 100ms
ledstrip reset sink
check 'reset brings them back' eventually is_lit kitchen "$D $S $D $D 020202 020202 020202 $D"
lights 'a named pixel takes a colour, trigger or not' kitchen \
	"$D $B $D $D 020202 020202 020202 $D" fill alive blue
ledstrip reset kitchen

refuses 'a name that two strips have' 1 'kitchen/tail' ledstrip fill tail red
lights 'is told apart by its strip' kitchen "$D $S $D $D $D $D $R $D" fill kitchen/tail red
lights "a strip's name comes before a zone's" lamp 'ff000000 ff000000' fill lamp red
refuses 'and so does a colour' 1 'name one after the command' ledstrip chase blue
refuses 'a mistyped zone' 1 ' kitchen sink alive bar hob' ledstrip fill snik red
refuses 'settings belong to the strip' 1 'sink is a zone' ledstrip config sink brightness=1

ledstrip fill sink red
ledstrip fill hob blue
echo 9 >$LEDS/kitchen:rgb:pixel-7/brightness
before=$(lit kitchen)
start kitchen ledstrip rainbow sink
first=$!
expect 'an effect keeps to its zone' "$S $B $B $B 090909" "$(pixels 2,5-8)"
ledstrip breathe hob 1,1,1 &
second=$!
eventually has_changed 5 $B
ledstrip set kitchen 7 090909 --fade 100ms
check 'effects on two zones run side by side' is_running $first
check 'both of them' is_running $second
kill $first
reap $first
expect 'each puts back only its own zone' "$R $S $R $R" "$(pixels 1-4)"
check 'and the other goes on' is_running $second
kill $second
reap $second
expect 'until it ends too' "$before" "$(lit kitchen)"

# ends NAME FIRST PIXELS ARGUMENT...: the command ends a rainbow on FIRST.
ends() {
	ledstrip fill sink red
	ledstrip fill hob blue
	start kitchen ledstrip rainbow "$2"
	ledstrip "${@:4}"
	reap $!
	expect "$1" "0 $3" "$? $(pixels 1,3-7)"
}

ends 'a source ends the one on its zone' hob "$R $R $R $D $D $D" off hob
ends 'and one that overlaps it, which puts its other pixels back' hob "$R $R $D $D $B $B" off bar
ends 'and one on the whole strip' kitchen "$R $R $R $D $D $D" off hob
ends 'the whole strip ends one on a zone' hob "$D $D $D $D $D $D" fill kitchen black
ends 'an effect puts back what was there before the one that it ended' bar "$R $R $R $B $B $B" \
	chase hob --duration 100ms

start kitchen ledstrip set kitchen 5 white --fade 1m
ledstrip fill sink red
check "a zone leaves a fade of other pixels running" is_running $!
ledstrip fill hob blue
reap $!
expect 'and ends one of its own' "0 $B $B $B" "$? $(pixels 5-7)"

# A fade watches for signals once it has begun.
is_fading() {
	[[ $(ls -l "/proc/$1/fd") = *signalfd* ]]
}

# fading PIXELS: in the background, with its process in $!.
fading() {
	ledstrip set kitchen "$1" white --fade 10m &
	eventually is_fading $!
}

# ends_fade NAME PROCESS: filling "hob" ends that fade.
ends_fade() {
	ledstrip fill hob blue
	check "$1" eventually test ! -e "/proc/$2/fd/0"
	kill "$2" 2>/dev/null
	reap "$2"
}

start kitchen ledstrip rainbow sink
first=$!
fading 3-5
ends_fade 'a zone ends a fade that runs beside an effect on other pixels' $!
check 'and leaves that effect running' is_running $first
fading 2-3
second=$!
fading 3-5
ends_fade 'also beside another fade' $!
check 'which goes on' is_running $second
kill $first $second
reap $first
reap $second

start kitchen ledstrip rainbow kitchen
first=$!
fading 5
second=$!
kill $first
reap $first
is_running $second
ends_fade 'and one that has outlived an effect on the whole strip' $second

# shows_other ZONE TEXT
shows_other() {
	[ "$(ledstrip show "$1")" != "$2" ]
}

# merges NAME ARGUMENT...: on a stalled bus, more frames reach "hob" than the queue has room for.
merges() {
	local changes=0

	ledstrip off hob
	echo 1 >$SIM/bus9/stall
	ledstrip "${@:2}" &
	while ((changes < 4)) && eventually shows_other hob "$(ledstrip show hob)"; do
		((changes++))
	done
	echo 0 >$SIM/bus9/stall
	kill $!
	reap $!
	expect "$1" 4 $changes
}

merges "a zone's fade takes no turns, so that zones do not slow each other" fill hob white --fade 1m
merges "nor does a zone's effect" rainbow hob
ledstrip off hob

serve log hob
send udp 127.0.0.1 4048 "$(ddp 41 01 0 '03*9')"
check 'serve' eventually is_lit kitchen "$R $D $R $R 030303 030303 030303 $D"
kill $!
reap $!

# Five failures in a row make the driver drop a frame, which the next fsync reports.
ledstrip fill shelf 4,5,6
start shelf ledstrip rainbow shelf
echo 5 >$SIM/bus0/fail
eventually grep -qx 0 $SIM/bus0/fail
kill $!
reap $!
expect 'an effect outlives failed transfers, and puts the picture back' "0 $(repeat 6 040506)" \
	"$? $(lit shelf)"

start shelf ledstrip chase shelf --period 1h --fps 1
echo 1 >$SIM/bus0/fail
kill $!
reap $!
expect 'also if the transfer that puts it back fails' "0 $(repeat 6 040506)" "$? $(lit shelf)"
finish
