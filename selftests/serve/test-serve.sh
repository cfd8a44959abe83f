#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# "ledstrip serve" over real sockets, built with sanitizers and writing to a file.
# shellcheck disable=SC2317 # Functions are called by name, through check and eventually.
# shellcheck source=selftests/serve/server.sh
. "$(dirname "$0")/server.sh"

# A query is answered only after all earlier datagrams have been handled.
udp() {
	send udp 127.0.0.1 4048 "$@"
	send ask 127.0.0.1 4048 '42 00 00 fb 00000000 0000' >reply
}

# at_once PACKET...: however busy the machine, the server sees no pause between them.
at_once() {
	kill -STOP "$server"
	send udp 127.0.0.1 4048 "$@"
	kill -CONT "$server"
	udp </dev/null
}

tcp() {
	send tcp 127.0.0.1 7890 "$@"
}

drops() {
	echo "$(counter "$1" short) $(counter "$1" oversized) $(counter "$1" out_of_range)" \
		"$(counter "$1" unsupported)"
}

# has_accepted PROTOCOL COUNT
has_accepted() {
	kill -USR1 "$server"
	[ "$(counter "$1" accepted)" = "$2" ]
}

peak_kib() {
	awk '$1 == "VmHWM:" { print $2 }' "/proc/$server/status"
}

test_ddp_frames() {
	start 2
	udp "$(ddp 41 0b 0 'aa*6')" "$(ddp 40 0b 3 040506)" "$(ddp 40 0b 0 010203)"
	expect 'DDP: nothing shows before the push' "$(spell 'aa*6')" "$(hex <frames)"
	udp '41 00 80 01 00000000 0000' '41 00 00 ff 00000000 0000'
	shows 'DDP: a bare push shows pieces sent in any order, once' 'aa*6 010203040506'

	start 2
	udp "$(ddp 41 0b 0 010203040506)" "$(ddp 41 0b 2 aabb)"
	shows 'DDP: offsets count bytes, and other pixels stay' '010203040506 0102aabb0506'

	start 1 --listen 0.0.0.0
	udp "$(ddp 41 01 0 aaaaaa)" "$(ddp 40 01 0 010203)"
	send udp 127.255.255.255 4048 '41 00 80 01 00000000 0000'
	eventually has_written 6
	shows 'DDP: the push may be a broadcast' 'aaaaaa 010203'

	start 1
	udp '51 01 0b 01 00000000 0003 deadbeef 010203' '41 00 0b ff 00000000 0003 040506'
	shows 'DDP: a timecode is not data, and ID 255 is every display' '010203 040506'

	start 1
	for type in 00 01 08 0a 0b 0c 0d 3f 80; do
		udp "$(ddp 41 $type 0 "$type*3")"
	done
	shows 'DDP: loosely filled types are RGB' '00*3 01*3 08*3 0a*3 0b*3 0c*3 0d*3 3f*3 80*3'
	expect 'DDP: a depth of 16 bits is named, once' 1 "$(grep -c 'declares 16 bits' log)"

	start 1000
	at_once "$(ddp 40 01 0 '010203*480')" "$(ddp 40 01 1440 '040506*480')" \
		"$(ddp 41 01 2880 '070809*40')"
	shows 'DDP: three packets make one frame' '010203*480 040506*480 070809*40'

	start 1
	udp '41 00 0b 00 00000000 0003 010203' '41 00 0b 07 00000000 0003 040506' \
		"$(ddp 01 0b 0 070809)" "$(ddp c1 0b 0 0a0b0c)"
	shows 'DDP: ID 0, a custom ID and any version are taken' '010203 040506 070809 0a0b0c'
}

test_ddp_queries() {
	local config='{"config":{"ports":[{"port":0,"ts":0,"l":1000,"ss":0}]}}'
	local about version

	version=$(ledstrip --version)
	about='{"status":{"man":"Linux","mod":"ledstrip","ver":"'${version#* }'","name":"ledstrip"}}'
	start 1000
	udp "$(ddp 45 0b 0 '')"
	expect 'DDP: a status query is answered' \
		"450000fb00000000$(printf %04x ${#about}) $about" \
		"$(head -c 10 reply | hex) $(tail -c +11 reply)"
	send ask 127.0.0.1 4048 '42 00 00 fa 00000000 0000' >reply
	expect "DDP: the configuration has the strip's length" \
		"450000fa00000000$(printf %04x ${#config}) $config" \
		"$(head -c 10 reply | hex) $(tail -c +11 reply)"
	shows 'DDP: queries show nothing' ''
}

test_ddp_without_push() {
	start 1
	udp "$(ddp 40 01 0 '01*3' 1)" "$(ddp 40 01 0 '02*3' 2)" "$(ddp 40 01 0 '03*3' 3)"
	shows 'DDP: every frame of a sender that never pushes is shown' '01*3 02*3 03*3'

	start 3
	at_once "$(ddp 40 01 0 '01*3')" "$(ddp 40 01 3 '02*3')" \
		"$(ddp 40 01 0 '11*3')" "$(ddp 40 01 3 '12*3')"
	shows 'DDP: also whole frames that are shorter than the strip' \
		'01*3 02*3 00*3  11*3 12*3 00*3'

	start 1
	at_once "$(ddp 40 01 0 '01*3')" "$(ddp 40 01 3 'ff*3')" \
		"$(ddp 40 01 0 '11*3')" "$(ddp 40 01 3 'ff*3')"
	shows 'DDP: and longer ones' '01*3 11*3'

	start 2
	udp "$(ddp 40 01 0 '01*3' 5)"
	eventually has_written 6
	udp "$(ddp 40 01 0 '02*3' 5)"
	shows 'DDP: and a single one, and those whose sequence number never changes' \
		'01*3 00*3  02*3 00*3'

	start 1
	at_once "$(ddp 41 01 0 'aa*3')" "$(ddp 40 01 0 '01*3')" "$(ddp 40 01 0 '02*3')" \
		"$(ddp 40 01 0 '03*3')" "$(ddp 40 01 0 '04*3')"
	shows 'DDP: after one that pushed, they are shown from the third' 'aa*3 03*3 04*3'

	start 2
	at_once "$(ddp 40 01 0 '01*3' 7)"{,,,} "$(ddp 41 01 3 '02*3' 8)"
	shows 'DDP: copies of a packet are not taken for such a sender' '01*3 02*3'
}

test_ddp_surplus() {
	start 60
	udp "$(ddp 41 0b 0 '010203*60 ffffff')"
	at_once "$(ddp 40 0b 0 '040506*480')" "$(ddp 41 0b 1440 'ffffff*20')"
	udp "$(ddp 41 0b 0 '07*180 ff*64000')"
	shows 'DDP: surplus pixels and packets are left out, and their push counts' \
		'010203*60 040506*60 07*180'
	expect 'DDP: they are counted, and logged once' '4 1' \
		"$(counter ddp clipped) $(grep -c 'clipped a packet' log)"

	start 2
	udp '41 00 0b 01 00000000 0003 010203 ffffff'
	shows 'DDP: padding is no data' 010203000000
	expect 'DDP: it is counted' 1 "$(counter ddp oversized)"
}

test_start_channel() {
	start 2
	udp "$(ddp 41 00 1500 010203040506)"
	shows "DDP: a show's channel numbers miss the strip" ''
	check 'DDP: the log names the cure' grep -q 'outside the strip.*--start-channel' log

	start 2 --start-channel 1501
	udp "$(ddp 41 00 1500 010203040506)"
	at_once "$(ddp 40 00 0 'ff*1440')" "$(ddp 40 00 1440 'ff*60 1112')" \
		"$(ddp 41 00 1502 '13141516 ff*9')"
	tcp "$(opc 0 0 212223242526)"
	shows '--start-channel counts from 1, cuts the strip out of a longer frame, and spares OPC' \
		'010203040506 111213141516 212223242526'

	start 1 --start-channel 3 --format rgbw
	udp "$(ddp 41 00 2 01020304)"
	shows '--start-channel need not be a multiple of the pixel' 01020304
}

test_formats() {
	start 2 --output-format rgbw
	udp "$(ddp 41 1b 0 0102030405060708)" "$(ddp 40 01 0 111213 1)" "$(ddp 41 01 3 141516 2)"
	tcp "$(opc 0 0 212223242526)"
	shows 'RGB senders on RGBW turn white off' \
		'0102030405060708 1112130014151600 2122230024252600'

	start 2
	udp "$(ddp 41 1b 0 0102030405060708)" "$(ddp 41 1a 4 15161718)"
	shows 'an RGBW sender on RGB keeps its pixels in step' '010203050607 010203151617'

	start 2 --output-format rgbw
	udp "$(ddp 41 9b 0 0102030405060708)" "$(ddp 41 8b 0 111213141516)"
	shows "DDP: Hyperion's custom bit hides neither RGBW nor RGB" \
		'0102030405060708 1112130014151600'

	start 1 --format rgbw
	udp "$(ddp 41 01 0 01020304)" "$(ddp 41 0b 0 050607)"
	tcp "$(opc 1 0 11121314)"
	shows '--format rgbw applies to data that does not say' '01020304 05060700 11121314'
}

test_five_channels() {
	start 1 --output-format rgbwa
	udp "$(ddp 41 1b 0 01020304)" "$(ddp 41 0b 0 111213)"
	shows 'RGBW and RGB leave the rest of five channels off' '0102030400 1112130000'

	start 2 --format rgbwa
	udp "$(ddp 41 00 0 '0102030405 060708090a')"
	tcp "$(opc 0 0 '1112131415 161718191a')"
	shows '--format rgbwa gives all five' '0102030405060708090a 1112131415161718191a'
}

# arranges NAME ORDER OPTION...: pixels 1 to 8 must reach the wire in this order.
arranges() {
	local wired

	wired=$(fold -w 1 <<<"$2" | xargs printf '0%s*3 ')
	start 8 "${@:3}"
	udp "$(ddp 41 0b 0 "$(echo 0{1..8}'*3')")"
	tcp "$(opc 0 0 "$(echo 0{1..8}'*3')")"
	shows "$1" "$wired $wired"
}

test_layouts() {
	arranges 'a serpentine matrix, and two pixels after it' 12365478 --matrix 3x2 --serpentine
	arranges 'columns' 15263748 --matrix 4x2 --columns
	arranges '--start is the corner' 56781234 --matrix 4x2 --start bottom-left
	arranges 'two panels' 12563478 --matrix 4x2 --tiles 2x1

	start 2 --c 1 --start-c 4 --b 1h
	udp "$(ddp 41 0b 3 010203)"
	shows 'abbreviations keep their meanings' '010203000000 00*6'
}

test_ddp_drops() {
	start 2
	udp "$(ddp 41 0b 0 010203040506)"
	udp '' '41 00 0b 01 000000' '41 00 0b 01 00000000 0006 ffffff' \
		'51 00 0b 01 00000000 0003 ffffff'
	udp "$(ddp 41 0b 6 ffffff)" "$(ddp 41 0b 4294967295 ffffff)"
	udp "$(ddp 49 0b 0 ffffff)" "$(ddp 41 13 0 ffffff)" "$(ddp 41 23 0 ffffff)" \
		'41 00 0b fa 00000000 0003 ffffff'
	udp "$(ddp 45 0b 0 ffffff)" "$(ddp 41 0b 5 07)"
	shows 'DDP: bad packets leave the picture alone' '010203040506 010203040507'
	expect 'DDP: they are counted by cause' '4 0 2 4' "$(drops ddp)"
	expect 'DDP: each cause is logged once, with the sender' 3 \
		"$(grep -c 'ddp: dropped a packet from 127.0.0.1:' log)"
}

test_opc_messages() {
	start 2
	tcp "$(opc 0 0 010203040506) $(opc 1 0 111213)"
	tcp 01 00 00 06 21 2223 '242526 0000' '0003 313233'
	shows 'OPC: messages may be joined, split or short' \
		'010203040506 111213040506 212223242526 313233242526'

	start 2
	tcp "$(opc 0 2 '01ff02ff03ff 04ff05ff06ff')" "$(opc 0 0 11121314)" \
		"$(opc 1 0 '212223 242526 ff*65529')" "$(opc 1 0 313233)"
	shows 'OPC: 16-bit colours work, and surplus data is left out' \
		'010203040506 111213040506 212223242526 313233242526'
	expect 'OPC: surplus pixels are counted' 1 "$(counter opc clipped)"

	start 1
	tcp "$(opc 0 255 '0001 0002 00')" "$(opc 2 0 ffffff)" "$(opc 0 9 ffffff)" \
		"$(opc 0 0 ffff)" "$(opc 0 0 010203)" '00 00 0003 ffff'
	shows 'OPC: bad messages are skipped without losing step' 010203
	expect 'OPC: they are counted by cause' '2 0 1 1' "$(drops opc)"

	start 1
	udp "$(ddp 41 0b 0 aaaaaa)" "$(ddp 40 0b 0 ffffff)"
	tcp "$(opc 0 0 010203)"
	shows "OPC does not show DDP's unfinished frame" 'aaaaaa 010203'
}

test_opc_datagrams() {
	start 2
	send udp 127.0.0.1 7890 "$(opc 0 0 010203040506)" '00 00 0006 ffffff' '' \
		"$(opc 1 0 111213) $(opc 0 0 '212223242526 ff*60000')"
	eventually has_written 18
	shows 'OPC: datagrams hold whole messages, and a short one spoils no other' \
		'010203040506 111213040506 212223242526'
	expect 'OPC: the short datagram is counted' 1 "$(counter opc short)"

	start 1 --ddp-port 7890
	send udp 127.0.0.1 7890 "$(ddp 41 0b 0 010203)"
	eventually has_written 3
	tcp "$(opc 0 0 040506)"
	shows 'DDP may have the number of the OPC port' '010203 040506'
	check 'the log says what that costs' grep -q '7890 takes only TCP' log

	ulimit -Sn 1024
	start 1 --opc-port 9000-9254 --listen 127.0.0.1 --listen 127.0.0.2 --listen 127.0.0.3
	send udp 127.0.0.3 9254 "$(opc 0 0 010203)"
	eventually has_written 3
	shows 'OPC: the longest range of ports takes datagrams too' 010203
}

test_opc_channels() {
	start 400 --channel-pixels 170
	tcp "$(opc 3 0 '03*512') $(opc 1 0 '01*512') $(opc 2 0 '02*512')"
	shows 'OPC: three universes in any order make one frame' '01*510 02*510 03*180'

	start 3 --channel-pixels 1
	tcp "$(opc 1 0 010101) $(opc 2 0 020202) $(opc 1 0 111111) $(opc 0 0 090909)"
	shows 'OPC: a channel that comes again ends the frame, and 0 is all of them' \
		'010101020202000000 111111020202000000 09*9'

	start 2 --channel-pixels 1
	tcp "$(opc 2 0 020202)"
	check 'OPC: a frame does not wait for ever for a silent channel' eventually has_written 6
	shows 'OPC: the silent channel keeps its pixels' 000000020202
}

test_stalled_clients() {
	local stalled fd idle=()

	start 1
	exec {stalled}<>/dev/tcp/127.0.0.1/7890
	send raw '00 00 0003 aa' >&"$stalled"
	tcp "$(opc 0 0 010203)"
	udp "$(ddp 41 0b 0 040506)"
	send raw bbcc >&"$stalled"
	eventually has_written 9
	exec {stalled}>&-
	shows 'a stalled client blocks nobody, and can go on' '010203 040506 aabbcc'

	start 1
	for _ in {1..300}; do
		exec {fd}<>/dev/tcp/127.0.0.1/7890
		idle+=("$fd")
	done
	tcp "$(opc 0 0 010203)"
	check 'idle connections are bounded' test "$(find "/proc/$server/fd" | wc -l)" -lt 280
	shows 'idle connections do not lock a sender out' 010203
	for fd in "${idle[@]}"; do
		exec {fd}>&-
	done
}

# Nobody reads the pipe while 3000 frames, 18 MB, arrive; each is one value throughout.
test_slow_output() {
	local pipe before after copier

	rm frames
	mkfifo frames
	exec {pipe}<>frames
	start 2000 {pipe}>&-
	before=$(peak_kib)
	awk 'BEGIN { for (i = 1; i <= 3000; i++) printf "0000 1770 %02x*6000\n", i % 256 }' | tcp
	after=$(peak_kib)
	check 'memory does not grow behind a slow output' test $((after - before)) -lt 2048

	exec {reader}<frames {pipe}>&-
	cat <&"$reader" >taken &
	copier=$!
	exec {reader}<&-
	stop
	reap $copier
	rm frames
	expect 'the newest frame comes last' "0 $(spell 'b8*6000')" \
		"$status $(tail -c 6000 taken | hex)"
	check 'few older ones come before it' test "$(wc -c <taken)" -le $((200 * 6000))
	expect 'no frame is torn' '' "$(od -An -v -tx1 -w6000 taken |
		awk 'NF != 6000 || gsub($1, "") != 6000 { print NR }')"
	expect 'every frame is written or counted as skipped' 3000 \
		$(($(wc -c <taken) / 6000 + $(counter frames skipped)))
}

# A file has room for every frame.
test_small_messages() {
	local client

	start 65535 --matrix 255x257 --serpentine
	exec {client}<>/dev/tcp/127.0.0.1/7890
	send raw "$(opc 1 0 010203 | tr -d ' ')*8999 $(opc 1 0 040506)" >&"$client"
	exec {client}>&-
	eventually has_accepted opc 9000
	stop
	check 'of 9000 one-pixel messages in one write, few are laid out' \
		test "$(counter frames written)" -le 200
	expect 'the last one is, and the others count as skipped' '040506000000 9000' \
		"$(tail -c $((3 * 65535)) frames | head -c 6 | hex) $(($(counter frames written) +
			$(counter frames skipped)))"
}

test_blanking() {
	start 2 --blank-after 300ms
	udp "$(ddp 41 0b 0 010203040506)"
	check 'silence blanks' eventually has_written 12
	udp "$(ddp 41 0b 3 111213)"
	shows 'the old picture does not return, and exit blanks too' \
		'010203040506 00*6 000000111213 00*6'

	start 1 --restore-after 300ms
	udp "$(ddp 41 0b 0 010203)"
	eventually has_written 6
	shows "a file's earlier picture is black" '010203 00*3'
}

# A sender stops inside a frame. Packets that are meant for no pixel come after the silence.
test_unfinished_frame() {
	start 2 --restore-after 300ms
	at_once "$(ddp 41 0b 0 'aa*6')" "$(ddp 40 0b 0 ffffff)"
	eventually has_written 12
	udp '41 00 80 01 00000000 0000'
	shows 'DDP: a push for other displays does not take the strip again' 'aa*6 00*6'

	start 2
	at_once "$(ddp 41 0b 0 'aa*6')" "$(ddp 40 0b 0 ffffff)"
	sleep 2.6
	udp </dev/null
	sleep 0.5
	shows 'DDP: a query does not show what an earlier sender left' 'aa*6'
}

test_signals() {
	start 1
	udp "$(ddp 41 0b 0 010203)"
	kill -USR1 "$server"
	eventually grep -q frames: log
	expect 'SIGUSR1 prints the counters' 1 "$(counter frames written)"
	udp "$(ddp 41 0b 0 040506)"
	signal=INT stop
	expect 'it goes on afterwards, and Ctrl-C ends it cleanly' '0 010203040506' \
		"$status $(hex <frames)"
}

test_addresses() {
	start 1
	expect 'it listens on loopback alone' \
		'tcp 127.0.0.1:7890 udp 127.0.0.1:4048 udp 127.0.0.1:7890' \
		"$(sockets | sed 's/ [a-z]* \[::1\]:[0-9]*//g')"
	udp "$(ddp 41 0b 0 010203)"
	rejects 'a port in use is named' 1 '127.0.0.1:4048 is in use' --output frames --pixels 1
	shows "a second server leaves the first one's file alone" 010203

	start 1 --listen 127.0.0.2 --listen 127.0.0.3 --ddp-port off --opc-port 9000-9001
	expect '--listen and the ports choose the sockets' \
		"$(echo {tcp,udp}' '127.0.0.{2,3}:900{0,1})" "$(sockets)"
	send tcp 127.0.0.3 9001 "$(opc 0 0 010203)"
	shows 'every port of a range works' 010203

	if [ ! -e /proc/net/if_inet6 ]; then
		skip ':: takes IPv6 and IPv4' 'the kernel has no IPv6'
		return
	fi
	start 1 --listen ::
	send tcp ::1 7890 "$(opc 0 0 010203)"
	udp "$(ddp 41 0b 0 040506)" 41
	shows ':: takes IPv6 and IPv4' '010203 040506'
	check 'the log gives an IPv4 sender in its own form' grep -q 'from 127.0.0.1:' log
}

test_mistakes() {
	local file=(--output frames --pixels 1)

	rejects 'no length' 2 '--output needs --pixels' --output frames
	rejects 'no file' 2 'go with --output' --pixels 3
	rejects 'length 0' 2 "not '0'" --output frames --pixels 0
	rejects 'a strip and a file' 2 'not both' shelf "${file[@]}"
	rejects 'a port in the address' 2 'bare IP address' "${file[@]}" --listen 127.0.0.1:80
	rejects 'an address of no interface' 1 'address of this machine' "${file[@]}" \
		--listen 192.0.2.1
	rejects 'a port out of range' 2 "not '65536'" "${file[@]}" --ddp-port 65536
	rejects 'a range that runs backwards' 2 "not '9-8'" "${file[@]}" --opc-port 9-8
	rejects 'too many channels' 2 'at least 4' --output frames --pixels 1000 --channel-pixels 3
	rejects 'a bad time' 2 "not 'soon'" "${file[@]}" --blank-after soon
	rejects 'two things after a silence' 2 'not both' "${file[@]}" --blank-after 1 \
		--restore-after 2
	rejects 'channel 0' 2 "not '0'" "${file[@]}" --start-channel 0
	rejects 'a start channel without DDP' 2 'is for DDP' "${file[@]}" --start-channel 4 \
		--ddp-port off
	rejects 'a matrix that is too large' 2 2x2 "${file[@]}" --matrix 2x2
	rejects 'a file that cannot be made' 1 'cannot open no/frames' --output no/frames --pixels 1

	start 1 --output /dev/full
	send udp 127.0.0.1 4048 "$(ddp 41 0b 0 010203)"
	reap "$server"
	expect 'a full disk is an error' '1 1' "$? $(grep -c 'cannot write to /dev/full' log)"
}

test_ddp_frames
test_ddp_queries
test_ddp_without_push
test_ddp_surplus
test_start_channel
test_formats
test_five_channels
test_layouts
test_ddp_drops
test_opc_messages
test_opc_datagrams
test_opc_channels
test_stalled_clients
test_slow_output
test_small_messages
test_blanking
test_unfinished_frame
test_signals
test_addresses
test_mistakes
finish
