# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The effects. The guest counts instructions, so times are exact.
# shellcheck source=selftests/command/guest/lib.sh
. /command-tests/lib.sh

earlier='000000 010203 000000 000000 000000 000000'
ledstrip set panel 1 010203

# effect ARGUMENT...: its frames on the chip model, without their times or repeats.
effect() {
	panel_frames >/dev/null
	ledstrip "$@"
	panel_frames | cut -d' ' -f2- | uniq
}

expect 'rainbow moves its hues along, and the picture returns' \
	"ff0000 807f00 00ff00 00807f 0000ff 7f0080
00807f 0000ff 7f0080 ff0000 807f00 00ff00
$earlier" "$(effect rainbow panel --period 1 --fps 2 --duration 1)"

expect 'chase runs a head and tail round the strip' "0000ff 000000 000000 000000 00001c 000071
000071 0000ff 000000 000000 000000 00001c
000000 00001c 000071 0000ff 000000 000000
000000 000000 00001c 000071 0000ff 000000
$earlier" "$(effect chase panel blue --period 2s --fps 2 --duration 2)"

expect 'breathe rises to its colour and falls' \
	"$(for level in 000000 402000 ff8000 402000; do repeat 6 $level; done)
$earlier" "$(effect breathe panel orange --period 400ms --fps 10 --duration 0.4)"

expect 'the colour is white unless given' "$(repeat 6 ffffff)" \
	"$(effect breathe panel --period 1 --fps 2 --duration 1 | sed -n 2p)"
expect 'the rate is 60 unless given' 30 \
	"$(effect rainbow panel --duration 495ms | grep -vc "$earlier")"

expect '--reverse' "000071 00001c 000000 000000 000000 0000ff
00001c 000000 000000 000000 0000ff 000071
$earlier" "$(effect chase panel blue --period 2s --fps 2 --duration 1 --reverse)"

expect 'wipe covers the picture pixel by pixel, and stays' "$earlier
ff0000 ff0000 000000 000000 000000 000000
ff0000 ff0000 ff0000 ff0000 000000 000000
$(repeat 6 ff0000)" "$(effect wipe panel red --period 300ms --fps 10)"
expect 'wipe off darkens it again, from the far end' "$(repeat 6 ff0000)
ff0000 ff0000 ff0000 000000 000000 000000
$(repeat 6 000000)" "$(effect wipe panel off --reverse --duration 1 --fps 2)"
lights 'wipe on a group' right "$(repeat 3 0000ff)" wipe wall blue --period 50ms
lights 'and on RGBW' lamp '01020304 01020304' wipe lamp 1,2,3,4 --period 50ms

ledstrip fill shelf 000009
screen=$(ctrl_c shelf wipe shelf red --period 1h)
status=$?
expect 'Ctrl-C stops a wipe where it is' "130 $(repeat 6 000009)" "$status${screen#^C} $(lit shelf)"
start shelf ledstrip wipe shelf red --period 1h
ledstrip fill shelf green
reap $!
status=$?
expect 'a wipe that another source ends writes no more' "0 $(repeat 6 00ff00)" "$status $(lit shelf)"

ledstrip fill wall 040506
for name in rainbow chase breathe twinkle fire; do
	screen=$(ctrl_c right $name wall)
	status=$?
	expect "Ctrl-C ends $name cleanly, on a group" "0 $(repeat 5 040506)" \
		"$status${screen#^C} $(lit left right)"
done

ledstrip fill shelf 070809
for signal in TERM HUP; do
	enough=$(($(frame_count shelf) + 8))
	ledstrip rainbow shelf &
	eventually has_sent shelf $enough
	kill -$signal $!
	reap $!
	status=$?
	expect "so does SIG$signal" "0 $(repeat 6 070809)" "$status $(lit shelf)"
done

add_strip kitchen worldsemi,ws2812b 'chain-length = <7>; #address-cells = <1>; #size-cells = <0>;
	led@1 { reg = <1>; span = <2>; label = "sink"; };
	led@4 { reg = <4>; span = <2>; label = "hob"; };'
ledstrip fill kitchen 000009
start kitchen ledstrip fire sink
fire=$!
ledstrip wipe hob green --period 200ms
check 'two zones run effects side by side, and keep to their pixels' \
	grep -Ex '000009( [^0].....){2} 000009 00ff00 00ff00 000009' <(lit kitchen)
ledstrip play hob < <(send raw '01*6 02*6')
check 'play leaves the other zone running too' \
	eventually has_sent kitchen $(($(frame_count kitchen) + 20))
kill $fire
reap $fire
status=$?
expect 'an effect puts back only its own zone' \
	"0 $(repeat 4 000009) 020202 020202 000009" "$status $(lit kitchen)"

refuses 'a rate of 0' 2 "--fps takes a rate" ledstrip rainbow panel --fps 0
refuses 'a rate with a comma' 2 "not '29,97'" ledstrip rainbow panel --fps 29,97
refuses 'a time in days' 2 "--duration takes a time" ledstrip chase panel --duration 1d
refuses 'a period of 0' 2 "--period takes a time" ledstrip breathe panel --period 0
finish
