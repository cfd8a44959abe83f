# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# ledstrip serve on strips, groups and zones.
# shellcheck source=selftests/command/guest/lib.sh
. /command-tests/lib.sh

stop() {
	kill "$server"
	reap "$server"
}

serve log long --blank-after 10
server=$!
send udp 127.0.0.1 4048 "$(ddp 40 01 0 '010203*480')" "$(ddp 40 01 1440 '040506*480')" \
	"$(ddp 41 01 2880 '070809*440')"
check 'DDP: three packets light a long strip' \
	eventually is_lit long "$(repeat 480 010203) $(repeat 480 040506) $(repeat 440 070809)"
send tcp 127.0.0.1 7890 "$(opc 0 0 '0a0b0c*1400')"
check 'OPC lights it too' eventually is_lit long "$(repeat 1400 0a0b0c)"

# The wire takes 40 ms for a frame, and these come in far less.
before=$(frame_count long)
awk 'BEGIN { for (i = 1; i <= 100; i++) printf "41 00 0b 01 00000000 0003 0000%02x\n", i }' |
	send udp 127.0.0.1 4048
sleep 1
expect 'when senders outrun the wire, the newest frame is shown' 000064 "$(lit long | cut -c-6)"
check 'the frames in between are skipped' test $(($(frame_count long) - before)) -le 4

sleep 10
check 'silence blanks the strip' is_lit long "$(repeat 1400 000000)"
stop

serve log lamp
server=$!
send udp 127.0.0.1 4048 "$(ddp 41 01 0 010203040506)" "$(ddp 41 01 9 ffffff)"
eventually grep -q dropped log
stop
expect 'RGB lights RGBW, a bad packet does not, and exit keeps the picture' \
	'0 01020300 04050600' "$? $(lit lamp)"

serve log wall
server=$!
send tcp 127.0.0.1 7890 "$(opc 1 0 '010101 020202 030303 040404 050505')"
stop
expect 'a group' '010101 020202 030303 040404 050505' "$(lit left right)"

serve log left --listen :: --sacn 1
server=$!
send udp 127.0.0.1 5568 "$(sacn 1 '0a*6' 6 1)"
check ':: works whether or not the kernel has IPv6' eventually is_lit left '0a0a0a 0a0a0a'
stop

film() {
	send udp 127.0.0.1 4048 "$(ddp 41 0b 0 "$1*6")"
}

# ends_effect NAME PIXEL: a rainbow starts, and a frame of PIXEL comes.
ends_effect() {
	local effect

	start shelf ledstrip rainbow shelf --duration 100
	effect=$!
	film "$2"
	reap $effect
	eventually is_lit shelf "$(repeat 6 "$2")"
	expect "$1" "$(repeat 6 "$2")" "$(lit shelf)"
}

serve log shelf
server=$!
ends_effect 'the first frame ends an effect, and stays' 010203
ends_effect 'a later frame ends a later effect' 040506
stop

# The silence is so long that only exit ends it.
ledstrip fill shelf blue
echo 40 >/sys/class/leds/shelf:rgb:pixel-0/brightness
earlier="000028 $(repeat 5 0000ff)"
serve log shelf --restore-after 1h
server=$!
ends_effect '--restore-after ends an effect too' 010203
stop
expect 'exit brings back the picture from before the effect, with its brightnesses' \
	"$earlier 40" "$(lit shelf) $(cat /sys/class/leds/shelf:rgb:pixel-0/brightness)"

# after_film COMMAND...: run it in the silence, and stop the server.
after_film() {
	serve log shelf --restore-after 1h
	server=$!
	film 010203
	eventually is_lit shelf "$(repeat 6 010203)"
	"$@"
	before_stop=$(lit shelf)
	stop
}

after_film ledstrip rainbow shelf --duration 0.2
expect 'an effect in the silence ends on the earlier picture' "$earlier" "$before_stop"
after_film ledstrip set shelf 0 red
expect 'set does not cancel the earlier picture' "$earlier" "$(lit shelf)"
after_film ledstrip off shelf
expect 'off in the silence holds' "$(repeat 6 000000)" "$(lit shelf)"

fill_between_frames() {
	local sender

	while [ ! -e over ]; do film 040506; done &
	sender=$!
	eventually is_lit shelf "$(repeat 6 040506)"
	ledstrip fill shelf blue 2>warning
	eventually is_lit shelf "$(repeat 6 040506)"
	touch over
	reap "$sender"
}

after_film fill_between_frames
expect 'a fill during the stream shows after it' "$(repeat 6 0000ff)" "$(lit shelf)$(cat warning)"
echo 40 >/sys/class/leds/shelf:rgb:pixel-0/brightness

# returns PIXELS: the strip must get a frame, and then show these again.
returns() {
	local enough=$(($(frame_count shelf) + 2))

	film 010203
	eventually has_sent shelf "$enough" && eventually is_lit shelf "$1"
}

serve log shelf --restore-after 200ms
server=$!
check 'silence brings back the earlier picture' returns "$earlier"
kill -USR1 $server
eventually grep -q frames: log
ledstrip fill shelf red
check 'the next stream saves the picture afresh' returns "$(repeat 6 ff0000)"
stop

# has_errors STRIP COUNT
has_errors() {
	[ "$(cat "$CLASS/$1/statistics/errors")" -ge "$2" ]
}

# fail_transfers COUNT: so many of the next transfers of "right" fail, while a frame is sent.
fail_transfers() {
	local enough=$(($(cat $CLASS/right/statistics/errors) + $1))

	echo "$1" >$SIM/bus3/fail
	film 010203
	eventually has_errors right $enough
}

serve log right
server=$!
fail_transfers 4
film 040506
eventually is_lit right "$(repeat 3 040506)"
stop
expect 'a frame that the bus loses does not end the server' "0 $(repeat 3 040506)" \
	"$? $(lit right)"

for failures in 1 4; do
	ledstrip fill right blue
	serve log right --restore-after 200ms
	server=$!
	fail_transfers $failures
	sleep 1
	check "after $failures failed transfers, silence brings back the earlier picture" \
		eventually is_lit right "$(repeat 3 0000ff)"
	film 040506
	eventually is_lit right "$(repeat 3 040506)"
	shown=$?
	stop
	expect 'and the server carries on' "0 0 $(repeat 3 0000ff)" "$? $shown $(lit right)"
done

serve log right left
server=$!
echo 1000 >$SIM/bus3/fail
for value in 01 02 03 04 05; do
	film "$value$value$value"
done
check 'a strip whose bus keeps failing does not hold up the next' \
	eventually is_lit left '050505 050505'
echo 0 >$SIM/bus3/fail
check 'and catches up when it recovers' eventually is_lit right "$(repeat 3 050505)"
stop

# serves NAME STRIP DATA PIXELS OPTION...
serves() {
	serve log "$2" "${@:5}"
	server=$!
	send tcp 127.0.0.1 7890 "$(opc 0 0 "$3")"
	stop
	expect "$1" "$4" "$(lit "$2")"
}

upright='010101 020202 030303 040404 050505 060606'
mkdir -p /var/lib
ledstrip config panel matrix=3x2 serpentine=1
serves 'the saved layout applies' panel "$upright" '010101 020202 030303 060606 050505 040404'
serves '--matrix sets it aside' panel "$upright" "$upright" --matrix 1x1
serve log left panel
server=$!
send tcp 127.0.0.1 7890 "$(opc 0 0 "aaaaaa bbbbbb $upright")"
stop
expect 'each of several strips has its own saved layout' \
	'aaaaaa bbbbbb 010101 020202 030303 060606 050505 040404' "$(lit left panel)"
rm -r /var/lib/ledstrip

add_strip five worldsemi,ws2805 'chain-length = <1>;'
serves 'five channels' five 0102030405 0102030405 --format rgbwa
serves 'RGB turns the other two off' five 111213 1112130000

serve log right lamp left --sacn 1 --format rgbw --universe-pixels 4
server=$!
send udp 127.0.0.1 5568 "$(sacn 1 '01*4 02*4 03*4 04*4' 16 1)" "$(sacn 2 '05*4 06*4 07*4' 12 1)"
eventually is_lit left '060606 070707'
stop
expect 'several strips lie end to end, and each shows the channels that it has' \
	'010101 020202 030303 04040404 05050505 060606 070707' "$(lit right lamp left)"
expect 'each has its counters' 'right lamp left' "$(sed -n 's/.*frames: .* on //p' log | xargs)"

serve log left panel --matrix 4x2 --start bottom-left
server=$!
send tcp 127.0.0.1 7890 "$(opc 0 0 "$upright 070707 080808")"
stop
expect '--matrix spans them all' '050505 060606 070707 080808 010101 020202 030303 040404' \
	"$(lit left panel)"

serve log 'tv"2' left long --artnet 0
server=$!
expect "DDP's status has the strips' names, as JSON" '"name":"tv\u00222+left+long"}}' \
	"$(send ask 127.0.0.1 4048 '42 00 00 fb 00000000 0000' | tail -c +11 | sed 's/.*,//')"
expect "and so has ArtPollReply, as its short and its long name" \
	"$(spell "$(printf 'tv"2+left+long' | hex) 00*4 $(printf 'tv"2+left+long' | hex) 00*50")" \
	"$(send -r 1 udp 127.0.0.1 6454 "$(artnet 2000 0000)" | cut -c53-216)"
stop

refuses 'a strip cannot be served twice' 2 'left and left have pixels in common' \
	ledstrip serve left left
refuses 'nor beside its group' 2 'wall and right have' ledstrip serve wall right
refuses 'nor beside its zone' 2 'tail and zoned have' ledstrip serve tail zoned
refuses 'every name must exist' 1 "no strip is named 'lfet'" ledstrip serve right lfet

ledstrip fill wall blue
serve log left right --restore-after 1h
server=$!
film 010203
eventually is_lit right "$(repeat 3 010203)"
ledstrip fill right red 2>warning
check 'a command on one strip gives the other its picture back' \
	eventually is_lit left '0000ff 0000ff'
film 040506
eventually is_lit right "$(repeat 3 040506)"
stop
expect 'the next frame saves both afresh' '0000ff 0000ff ff0000 ff0000 ff0000' \
	"$(lit left right)$(cat warning)"

ledstrip fill zoned blue
serve log tail --restore-after 1h
server=$!
film 010203
check 'a zone is served by its name' eventually is_lit zoned '0000ff 0000ff 010203 010203'
ledstrip set zoned 1 red
stop
expect 'and only its own pixels are put back' '0000ff ff0000 0000ff 0000ff' "$(lit zoned)"

add_strip kitchen worldsemi,ws2812b 'chain-length = <7>; #address-cells = <1>; #size-cells = <0>;
	led@0 { reg = <0>; span = <2>; label = "sink"; };
	led@2 { reg = <2>; span = <2>; label = "hob"; };
	led@5 { reg = <5>; span = <2>; label = "door"; };'
ledstrip fill kitchen blue
serve log hob sink
server=$!
before=$(frame_count kitchen)
send tcp 127.0.0.1 7890 "$(opc 0 0 "$upright")"
stop
expect 'zones that touch change in one transfer, in whichever order they are given' \
	"1 030303 040404 010101 020202 $(repeat 3 0000ff)" \
	"$(($(frame_count kitchen) - before)) $(lit kitchen)"

serve log door sink --blank-after 1h
server=$!
send tcp 127.0.0.1 7890 "$(opc 0 0 "$upright")"
check 'zones that do not touch leave the pixels between them alone' eventually is_lit kitchen \
	'030303 040404 010101 020202 0000ff 010101 020202'
stop
expect 'also when they go dark' '000000 000000 010101 020202 0000ff 000000 000000' "$(lit kitchen)"
finish
