#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# sACN and Art-Net by unicast. What depends on the clock is in test-fuzz.sh.
# shellcheck disable=SC2317 # Functions are called by name, through check and eventually.
PACKAGES=(tshark wireshark-common)
# shellcheck source=selftests/serve/server.sh
. "$(dirname "$0")/server.sh"

SYNC=$(artnet 5200 0000)
POLL=$(artnet 2000 0200)

to_sacn() {
	together send udp 127.0.0.1 5568 "$@"
}

to_artnet() {
	together send udp 127.0.0.1 6454 "$@"
}

has_shown() {
	hex <frames | grep -q "$1"
}

# in_hex PACKET...: a line for each.
in_hex() {
	local packet

	for packet; do
		spell "$packet"
		echo
	done
}

test_the_tests_packets() {
	expect "tshark reads the tests' sACN as it is meant" '300 7 150 128 221 513' \
		"$(in_hex "$(priority=150 options=80 code='dd' e131 300 7 '01*512')" |
			dissect 5568 acn.dmx.{universe,seq_number,priority,options,start_code2,count} \
				_ws.malformed)"
	expect 'and their Art-Net' '0x5000 7 300 4,0x5200,0x2000' \
		"$(in_hex "$(artdmx 300 01020304 7)" "$SYNC" "$POLL" |
			dissect 6454 artnet.header.opcode artnet.output.{sequence,universe,length} |
			paste -sd,)"
}

test_universes() {
	local universe packets=() frame=

	start 400 --sacn 7
	to_sacn "$(e131 9 1 '09*512')" "$(e131 7 1 '07*510 0000')" "$(e131 8 1 '08*510')"
	shows 'sACN: universes of 170 pixels, in any order, make one frame' '07*510 08*510 09*180'
	expect 'sACN: padding and slots after the strip are no mistake' 3 "$(counter sacn accepted)"

	for universe in {0..6}; do
		packets+=("$(artdmx "$universe" "1$universe*510")")
		frame+=" 1$universe*$((universe < 6 ? 510 : 12))"
	done
	start 1024 --artnet 0 --matrix 32x32
	to_artnet "${packets[@]}"
	shows 'Art-Net: a 32x32 panel takes seven universes' "$frame"

	start 130 --artnet 255 --format rgbw
	to_artnet "$(artdmx 255 '01020304*128')" "$(artdmx 256 '05060708*128')"
	shows 'a universe holds 128 RGBW pixels' '01020304*128 05060708*2'

	start 103 --sacn 1 --format rgbwa
	to_sacn "$(e131 1 1 '01*510')" "$(e131 2 1 '02*510')"
	shows 'and 102 of five channels' '01*510 02*5'

	start 1 --sacn 1 --output-format rgbw
	to_sacn "$(e131 1 1 01020304)"
	shows 'RGB universes on RGBW turn white off' 01020300

	start 5 --sacn 1 --universe-pixels 2 --start-channel 2
	to_sacn "$(e131 1 1 'ff 01*6')" "$(e131 2 1 '02*6')" "$(e131 3 1 '03*6')"
	shows '--universe-pixels, and --start-channel in the first universe alone' '01*6 02*6 03*3'

	start 3 --artnet 0 --start-channel 508 --ddp-port off --opc-port off
	kill -STOP "$server"
	send udp 127.0.0.1 6454 "$(artdmx 0 'ff*507 010203 0000')" "$(artdmx 1 '040506 070809')"
	kill -CONT "$server"
	eventually has_written 9
	shows 'no pixel is split between universes, and DDP and OPC may be off' 010203040506070809

	start 171 --sacn 1
	to_sacn "$(e131 1 1 '01*512')" "$(e131 2 1 '01*3')"
	shows 'channels 511 and 512 are left out' '01*513'
	check 'the log says that the sender uses them' \
		grep -q 'sacn: clipped.*510 channels.*--universe-pixels' log

	start 2 --artnet 0
	to_artnet "$(artdmx 0 010203040506)" "$(artdmx 0 1112)" "$(artdmx 0 212223 0 4)"
	shows "a short universe leaves the rest, and Hyperion's may lack its padding" \
		'010203040506 111203040506 212223040506'
}

test_frames_without_sync() {
	start 3 --sacn 1 --universe-pixels 1
	to_sacn "$(e131 1 1 '01*3')" "$(e131 3 1 '03*3')" \
		"$(e131 1 2 '11*3')" "$(e131 2 2 '12*3')" "$(e131 3 2 '13*3')"
	shows 'a universe that comes again ends the frame' '01*3 00*3 03*3  11*3 12*3 13*3'

	start 3 --sacn 1 --universe-pixels 1
	to_sacn "$(e131 1 1 '01*3')" "$(e131 1 2 '01*3')" "$(e131 3 1 '03*3')" \
		"$(e131 1 3 '01*3')" "$(e131 3 2 '03*3')" "$(e131 2 1 '02*3')"
	shows 'but not with the same bytes, as from QLC+ when it is late' '01*3 02*3 03*3'

	start 2 --artnet 0 --universe-pixels 1
	to_artnet "$(artdmx 1 '02*3')"
	check 'a frame does not wait for ever for a silent universe' eventually has_written 6
	shows 'the silent universe keeps its pixels' '00*3 02*3'

	start 1 --sacn 1
	to_sacn "$(sync=50 e131 1 1 '01*3')" "$(sacn_sync 51 1)" "$(sync=50 e131 1 2 '02*3')"
	shows 'sACN: a sync address without sync packets holds nothing back' '01*3 02*3'

	start 2 --sacn 1 --artnet 1 --universe-pixels 1
	to_sacn "$(sacn_sync 9 1)" "$(sync=9 e131 1 1 'ff*3')"
	to_artnet "$(artdmx 2 '02*3')"
	check "one protocol does not show another's unfinished frame" eventually has_shown 000000020202
	stop
}

test_sync() {
	start 2 --sacn 1 --universe-pixels 1
	sync=9
	to_sacn "$(e131 1 1 '01*3')" "$(e131 2 1 '02*3')" "$(sacn_sync 9 1)" \
		"$(e131 1 2 'ff*3')" "$(e131 2 2 'ff*3')" "$(e131 1 3 '11*3')" \
		"$(sacn_sync 8 2)" "$(sacn_sync 9 2 bb)" "$(sacn_sync 9 0)" \
		"$(e131 2 3 '12*3')" "$(sacn_sync 9 3)" "$(sacn_sync 9 4)" \
		"$(e131 2 4 '22*3')" "$(sacn_sync 9 5)" \
		"$(sync=0 e131 1 5 '31*3')" "$(sync=0 e131 2 5 '32*3')"
	unset sync
	shows "sACN: after one sync packet, only the source's own end its frames" \
		'01*3 02*3  11*3 12*3  11*3 22*3  31*3 32*3'

	start 2 --sacn 1 --universe-pixels 1
	to_sacn "$(sacn_sync 9 1)" "$(sync=9 e131 1 1 '01*3')" "$(cid=bb e131 2 1 '02*3')" \
		"$(sacn_sync 9 2)" "$(sync=9 e131 1 2 '11*3')" "$(sacn_sync 9 3)"
	shows "even if another source's universe comes in between" '01*3 02*3  11*3 02*3'

	start 2 --artnet 0 --universe-pixels 1
	together send_with_artsync
	shows "Art-Net: likewise, from any port of the sender's address" '01*3 02*3  11*3 12*3'
}

send_with_artsync() {
	send udp 127.0.0.1 6454 "$(artdmx 0 '01*3')" "$(artdmx 1 '02*3')" "$SYNC" \
		"$(artdmx 0 'ff*3')" "$(artdmx 1 'ff*3')" "$(artdmx 0 '11*3')"
	send -s 127.0.0.9 udp 127.0.0.1 6454 "$SYNC"
	send udp 127.0.0.1 6454 "$(artdmx 1 '12*3')"
	send udp 127.0.0.1 6454 "$SYNC"
}

# desk CID PRIORITY SEQUENCE VALUE
desk() {
	cid=$1 priority=$2 e131 1 "$3" "$4*3"
}

backup_is_shown() {
	echo $((($(cat sequence) + 1) % 256)) >sequence
	to_sacn "$(desk aa 50 "$(cat sequence)" 02)"
	has_written 6
}

test_priorities() {
	start 1 --sacn 1
	to_sacn "$(desk aa 100 1 01)" "$(desk bb 101 1 02)" "$(desk aa 100 2 ff)" \
		"$(desk cc 0 1 ff)" "$(desk bb 101 2 03)" "$(options=40 desk bb 101 3 ff)" \
		"$(desk cc 0 2 ff)" "$(desk aa 100 3 04)" "$(desk dd 100 1 05)" \
		"$(desk aa 100 4 ff)" "$(desk dd 99 2 ff)" "$(desk aa 100 5 06)"
	shows 'the highest priority has a universe until it terminates; of equals, the newest' \
		'01*3 02*3 03*3 04*3 05*3 06*3'
	expect 'the others are counted, and logged once' '5 1' \
		"$(counter sacn overruled) $(grep -c 'higher priority' log)"

	start 2 --sacn 1 --universe-pixels 1
	to_sacn "$(desk bb 200 1 01)" "$(desk aa 100 1 ff)" "$(cid=aa e131 2 1 '02*3')"
	shows 'each universe has its own priorities' '01*3 02*3'

	start 1 --sacn 1
	to_sacn "$(desk bb 200 1 01)"
	echo 0 >sequence
	eventually backup_is_shown
	shows 'a source that falls silent times out' '01*3 02*3'

	start 1 --artnet 0
	together send_from_two_desks
	shows 'Art-Net: the newer of two senders has the universe' '01*3 02*3 03*3'
}

send_from_two_desks() {
	send -s 127.0.0.8 udp 127.0.0.1 6454 "$(artdmx 0 '01*3' 9)"
	send -s 127.0.0.9 udp 127.0.0.1 6454 "$(artdmx 0 '02*3' 1)"
	send -s 127.0.0.8 udp 127.0.0.1 6454 "$(artdmx 0 'ff*3' 10)"
	send -s 127.0.0.9 udp 127.0.0.1 6454 "$(artdmx 0 '03*3' 2)"
}

test_termination() {
	start 1 --sacn 1
	to_sacn "$(e131 1 1 '01*3')" "$(options=40 e131 1 2 '')"
	shows 'the last frame stays when the source terminates' '01*3'

	start 2 --sacn 1 --universe-pixels 1 --blank-after 1h
	to_sacn "$(e131 1 1 '01*3')" "$(e131 2 1 '02*3')" "$(options=40 e131 1 2 'ff*3')" \
		"$(cid=bb options=40 e131 2 2 '')"
	expect '--blank-after waits while a universe has a source' 010101020202 "$(hex <frames)"
	stop

	start 1 --sacn 1 --blank-after 1h
	to_sacn "$(e131 1 1 '01*3')" "$(options=40 e131 1 2 'ff*3')"
	check 'and does not wait once the last has terminated' eventually has_written 6
	shows 'the slots of that packet are not shown' '01*3 00*3'
}

test_sequence_numbers() {
	start 1 --sacn 1
	to_sacn "$(e131 1 254 '01*3')" "$(e131 1 254 'ff*3')" "$(e131 1 1 '02*3')" \
		"$(e131 1 255 'ff*3')" "$(e131 1 238 'ff*3')" "$(options=40 e131 1 0 '')" \
		"$(e131 1 237 '03*3')"
	shows 'sACN: a copy, or a packet up to 19 behind, is dropped' '01*3 02*3 03*3'
	expect 'they are counted' 4 "$(counter sacn out_of_order)"

	start 1 --artnet 0
	to_artnet "$(artdmx 0 '01*3' 255)" "$(artdmx 0 '02*3' 2)" "$(artdmx 0 'ff*3' 1)" \
		"$(artdmx 0 '03*3' 0)" "$(artdmx 0 '04*3' 0)" "$(artdmx 0 '05*3' 250)"
	shows 'Art-Net: a late packet is dropped, and number 0 is never late' \
		'01*3 02*3 03*3 04*3 05*3'
}

test_unshown_data() {
	local discovery='0010 0000 4153432d45312e3137 00*3 706a 00000008 5a*16 7054 00000002'

	start 1 --sacn 1 --artnet 0
	to_sacn "$(options=80 desk bb 200 1 ff)" "$(code='dd' desk bb 200 2 ff)" \
		"$discovery 00*68 700a 00000001 00 00 0001" "$(desk aa 1 1 01)"
	to_artnet "$(artnet 5100 '00 dd 0000 0004 ff*4')" "$(artnet 8000 '00*44')"
	shows 'preview data and other start codes are not shown, and overrule nobody' '01*3'
	expect 'they and other traffic are counted, and not logged' '3 2 0' \
		"$(counter sacn ignored) $(counter artnet ignored) $(grep -c dropped log)"
}

test_bad_packets() {
	local good

	good=$(e131 2 2 'ff*3')
	start 1 --sacn 2 --artnet 2
	to_sacn "$(e131 2 1 010203)" '' "${good%% 02 a1*}" "${good% *} ffff" \
		"${good/4153/4253}" "${good/7071/7070}" "${good/705b/705c}" "${good/700e/700d}" \
		"${good/02 a1/02 a2}" "$(priority=201 e131 2 2 'ff*3')" "$(e131 2 2 'ff*513')" \
		"$(sacn_sync 0 1)" "${good/00000004/00000003}" "$(e131 1 2 'ff*3')" \
		"$(e131 3 2 'ff*3')" "$(e131 2 2 04) ff"
	good=$(artdmx 2 'ff*4')
	to_artnet '' "${good%% 0200*}" "${good% *} ffff" "$(artnet 5200 '')" "${good/4172/4272}" \
		"$(artdmx 2 '')" "$(artdmx 2 'ff*514')" "$(artdmx 258 'ff*4')" \
		"$(artdmx 1 'ff*4')" "$(artdmx 2 0506) ff"
	shows 'bad packets change nothing' '010203 040203 050600'
	expect 'sACN: they are counted by cause' '3 8 1 2 1' \
		"$(counters sacn short malformed unsupported out_of_range oversized)"
	expect 'Art-Net: likewise' '4 3 2 1' \
		"$(counters artnet short malformed out_of_range oversized)"
	expect 'each cause is logged once, with the sender' '4 3' \
		"$(grep -c 'sacn: dropped a packet from 127' log) $(grep -c 'artnet: dropped' log)"
}

# listed: the universes in the ArtPollReplies on standard input, by the specification's offsets.
listed() {
	local reply port

	while read -r reply; do
		for ((port = 0; port < 0x${reply:346:2}; port++)); do
			echo $((0x${reply:36:2} << 8 | 0x${reply:38:2} << 4 | 0x${reply:381+2*port:1}))
		done
	done | xargs
}

datagrams_sent() {
	awk '$1 == "Udp:" { count = $5 } END { print count }' /proc/net/snmp
}

test_polls() {
	local version before

	version=$(ledstrip --version)
	start 400 --artnet 271
	send -s 127.0.0.9 -p 6454 -r 3 udp 127.0.0.1 6454 "$POLL" >replies
	expect 'ArtPoll: tshark finds the address, the name and each universe, on port 6454' \
		"$(for i in 1 2 3; do
			echo "127.0.0.1 6454 ledstrip ledstrip #0001 [0001] $version 1 0x80" \
				"$((270 + i)) 0x0$i"
		done)" "$(dissect 6454 artnet.poll_reply.{ip_address,port_nr,short_name,long_name} \
			artnet.poll_reply.{node_report,num_ports,port_types_1,swout_1_universe} \
			artnet.poll_reply.bind_index _ws.malformed <replies)"
	expect 'OLA finds the sub-net beside the universe' '0f 10 11' "$(cut -c381-382 replies | xargs)"

	to_artnet "$(artdmx 272 0000)"
	send -r 6 udp 127.0.0.1 6454 "$(artnet 2000 '2000 010e 0000')" \
		"$(artnet 2000 '2000 7fff 0112')" "$(artnet 2000 '2000 010f 0000')" \
		"$(artnet 2000 '2000 0111 0111')" >replies
	send -r 1 udp 127.0.0.1 6454 "$POLL" >>replies
	expect 'the port that polled gets a copy, and a targeted poll needs one of the universes' \
		"271 272 273 271 272 273 271 $(printf '[0004]' | hex)" \
		"$(listed <replies) $(tail -n 1 replies | cut -c229-240)"
	stop

	start 300 --artnet 14 --universe-pixels 1
	expect 'more than 255 universes go four to a reply' "$(echo {14..313})" \
		"$(send -r 76 udp 127.0.0.1 6454 "$POLL" | listed)"
	stop

	start 1021 --artnet 0 --universe-pixels 1
	check 'the log says when they do not all fit' grep -q 'first 1020 of the 1021' log
	before=$(datagrams_sent)
	together send udp 127.0.0.1 6454 < <(yes "$POLL" | head -n 60)
	check 'a flood of polls does not get 255 replies each' \
		test $(($(datagrams_sent) - before)) -lt $((60 * 255))
	stop
}

dmx_sockets() {
	sockets | grep -o '[^ ]*:\(5568\|6454\)' | grep -v '^\[::1\]' | xargs
}

test_listening() {
	start 1
	expect 'both are off unless asked for' '' "$(dmx_sockets)"
	stop

	start 1 --sacn 1 --artnet 0
	expect 'without --listen, both are on loopback alone' '127.0.0.1:5568 127.0.0.1:6454' \
		"$(dmx_sockets)"
	rejects 'a second server is refused' 1 '127.0.0.1:5568 is in use' --output other --pixels 1 \
		--sacn 2 --ddp-port off --opc-port off
	together send -s 0.0.0.0 -p 6454 udp 127.0.0.1 6454 "$(artdmx 0 010203)"
	shows 'a sender on the board can bind the port too, and takes no packet away' 010203

	if [ "$(cat /proc/sys/net/core/rmem_max 2>/dev/null || echo 0)" -ge 72000000 ]; then
		skip 'a buffer that is too small' 'net.core.rmem_max is too high'
		return
	fi
	start 60000 --sacn 1 --universe-pixels 1
	check 'the log says what to raise when a frame outgrows the buffer' \
		grep -q 'raise net.core.rmem_max to [0-9]' log
	stop
}

test_mistakes() {
	local file=(--output frames --pixels 171)

	rejects 'sACN has no universe 0' 2 "from 1 to 63999, not '0'" "${file[@]}" --sacn 0
	rejects 'Art-Net has 15 bits' 2 "from 0 to 32767, not '32768'" "${file[@]}" --artnet 32768
	rejects 'a strip that runs past the last universe' 2 'universes 63999-64000' "${file[@]}" \
		--sacn 63999
	rejects 'a universe for each strip' 2 'give --sacn once' left --sacn 1 right --sacn 5
	rejects 'a size without a protocol' 2 'goes with --sacn' "${file[@]}" --universe-pixels 9
	rejects 'a size that does not fit' 2 'at most 128 RGBW pixels' "${file[@]}" --sacn 1 \
		--format rgbw --universe-pixels 129
	rejects 'a start channel with no room for a pixel' 2 '510 at most' "${file[@]}" --artnet 0 \
		--start-channel 511
}

test_the_tests_packets
test_universes
test_frames_without_sync
test_sync
test_priorities
test_termination
test_sequence_numbers
test_unshown_data
test_bad_packets
test_polls
test_listening
test_mistakes
finish
