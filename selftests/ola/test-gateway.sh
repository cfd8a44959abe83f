#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# sACN and Art-Net through the real olad, configured by tools/ola/configure.sh.
# A desk (another olad), the gateway and two boards each have a network namespace.
# shellcheck disable=SC2317 # Functions are called by name, through check and eventually.
# shellcheck source=selftests/serve/lib.sh
. "$(dirname "$0")/../serve/lib.sh"
# shellcheck source=selftests/ola/lib.sh
. "$TOP/selftests/ola/lib.sh"
fetch_ola
enter_namespace
# shellcheck source=selftests/lib/tap.sh
. "$TOP/selftests/lib/tap.sh"
# shellcheck source=selftests/command/refuses.sh
. "$TOP/selftests/command/refuses.sh"

configure=$TOP/tools/ola/configure.sh
declare -A boards
sequence=0

# start_board NAME LINE PIXELS: with the options on that line of configure.sh's advice.
start_board() {
	local options

	read -ra options < <(sed -n "$2s/.*ledstrip serve //p" advice)
	start_on "$1" "$1.log" ledstrip serve "${options[@]}" --output "$1.frames" --pixels "$3"
	boards[$1]=$!
	eventually grep -q serving "$1.log" || cat "$1.log"
}

# restart_board NAME LINE PIXELS
restart_board() {
	kill "${boards[$1]}"
	reap "${boards[$1]}"
	start_board "$@"
}

start_reconnect() {
	start_on gateway reconnect.log "$TOP/tools/ola/reconnect.sh" gateway gateway.pid
	reconnect=$!
}

stop_all() {
	stop_olads
	kill "${boards[@]}"
	reap "${boards[@]}"
	boards=()
}

# last_frame_is BOARD WORDS
last_frame_is() {
	tail -c "$(size_of "$2")" "$1.frames" | cmp -s - <(send raw "$2")
}

# A desk repeats its universes, which also covers the time that olad takes to connect.
sacn_arrives() {
	desk_sends 1 "$1*170 ffff"
	desk_sends 2 '040506*170 ffff'
	desk_sends 3 '070809*170 ffff'
	desk_sends 4 "$2*170 ffff"
	last_frame_is left "$1*170 040506*170 070809*60" && last_frame_is right "$2*100"
}

artnet_arrives() {
	desk_sends 0 '01020304*128'
	desk_sends 1 '05060708*128'
	desk_sends 2 '090a0b0c*128'
	last_frame_is left '01020304*128 05060708*72' && last_frame_is right '090a0b0c*10'
}

# A program on the gateway itself sends these.
client_arrives() {
	send raw '010203*170' | olad_sends gateway 7
	send raw 040506 | olad_sends gateway 8
	send raw '070809*2' | olad_sends gateway 9
	last_frame_is left '010203*170 040506' && last_frame_is right '070809*2'
}

desk_arrives() {
	desk_sends 9 '0a0b0c*2'
	last_frame_is right '0a0b0c*2'
}

has_connections() {
	[ "$(on gateway ss -Htn state established 'dport >= 7890 and dport < 9000' | wc -l)" = "$1" ]
}

gateway_has_read() {
	[ "$(on gateway ss -Hlun 'sport = 5568' | awk '{ print $2 }')" = 0 ]
}

# all_arrive VALUE: each of 512 universes is one pixel long, and holds its number
# and VALUE. They go in bursts that olad's socket has room for.
all_arrive() {
	local universe slots pixels=()

	for universe in {1..512}; do
		printf -v slots '%04x%s' "$universe" "$1"
		pixels+=("$slots 00*507")
		sacn "$universe" "$slots" 3 $((sequence % 256)) >>burst
		((universe % 64 == 0)) || continue
		on desk send udp 192.0.2.3 5568 <burst
		rm burst
		(eventually gateway_has_read)
	done
	sequence=$((sequence + 1))
	last_frame_is left "${pixels[*]:0:255}" && last_frame_is right "${pixels[*]:255:255}" &&
		last_frame_is third "${pixels[*]:510}"
}

started_plugins() {
	sed -n 's/.*: Started //p' gateway.log | sort -u | paste -sd,
}

# rejects NAME MESSAGE ARGUMENT...
rejects() {
	refuses "configure.sh refuses $1" 2 "$2" "$configure" "${@:3}"
}

add_switch
add_host desk 192.0.2.2
add_host gateway 192.0.2.3
add_host left 192.0.2.11
add_host right 192.0.2.12

"$configure" gateway 192.0.2.11:400 192.0.2.12:100 >advice 2>warning
check 'configure.sh says how to start olad' grep -q -e --no-use-epoll warning
start_board left 1 400
start_board right 2 100
start_olad gateway gateway
start_desk e131 1 2 3 4
check 'sACN: one source drives two boards, one of three universes' \
	eventually sacn_arrives 010203 0a0b0c
check 'sACN: both follow a change' eventually sacn_arrives 111213 1a1b1c
restart_board right 2 100
start_reconnect
check 'reconnect.sh brings back a board that restarted' eventually sacn_arrives 212223 2a2b2c
kill "$reconnect"
expect 'it does so for that board alone' "reloading olad's plugins for 192.0.2.12:7890" \
	"$(sort -u reconnect.log)"
expect 'sACN: only the plugins needed run' 'E1.31 (sACN),Open Pixel Control' "$(started_plugins)"
stop_olads

start_olad gateway gateway /dev/null
eventually has_connections 4
restart_board right 2 100
start_reconnect
check 'reconnect.sh names the cure for an olad that uses epoll' \
	eventually grep -q 'without --no-use-epoll.*/etc/default/ola' reconnect.log
kill "$reconnect"
stop_all

rejects 'to overwrite a configuration' 'not empty' gateway 192.0.2.11:1
rm -r gateway
"$configure" --artnet --rgbw --universe 0 --interface eth0 gateway 192.0.2.11:200 192.0.2.12:10 \
	>advice 2>warning
start_board left 1 200
start_board right 2 10
start_olad gateway gateway
start_desk artnet 0 1 2
check 'Art-Net: one source drives two RGBW boards' eventually artnet_arrives
expect 'Art-Net: only the plugins needed run' 'ArtNet,Open Pixel Control' "$(started_plugins)"
stop_all

# Over sACN, olad needs neither reconnect.sh nor --no-use-epoll. Art-Net's universe 0 has
# to get another number on the way.
rm -r gateway
"$configure" --send sacn --artnet --rgbw --universe 0 gateway 192.0.2.11:200 192.0.2.12:10 \
	>advice 2>warning
expect 'to boards by sACN: configure.sh has nothing to warn of' '' "$(cat warning)"
start_board left 1 200
start_board right 2 10
start_olad gateway gateway /dev/null
start_desk artnet 0 1 2
check 'to boards by sACN: an Art-Net desk drives two RGBW boards' eventually artnet_arrives
rm right.frames
restart_board right 2 10
check 'to boards by sACN: a board that restarted lights again by itself' eventually artnet_arrives
expect 'to boards by sACN: only the plugins needed run' 'ArtNet,E1.31 (sACN)' "$(started_plugins)"
stop_all

rm -r gateway
"$configure" --send sacn --universe 7 --interface eth0 gateway 192.0.2.11:171 192.0.2.12:2 \
	>advice 2>warning
check 'to boards by sACN: configure.sh says that olad does not receive sACN too' \
	grep -q 'does not receive sACN' warning
start_board left 1 171
start_board right 2 2
start_olad gateway gateway /dev/null
check "to boards by sACN: olad's client drives two boards" eventually client_arrives
stop_olads
start_desk e131 9
check 'to boards by sACN: a desk reaches a board without the gateway' eventually desk_arrives
stop_all

# The limits are raised as configure.sh advises. Before Linux 6.8, optmem_max is not the
# namespace's own, and is missing here.
rm -r gateway
add_host third 192.0.2.13
"$configure" gateway 192.0.2.11:43350 192.0.2.12:43350 192.0.2.13:340 >advice 2>warning
on gateway sysctl -qe -w net.core.optmem_max=20480
sed -n 's/.*raise \(net[a-z0-9._]*\) to \([0-9]*\).*/\1=\2/p' advice | on gateway sysctl -qe -p -
start_board left 1 43350
start_board right 2 43350
start_board third 3 340
start_olad gateway gateway
eventually has_connections 512
check '512 universes all arrive' eventually all_arrive 01
restart_board left 1 43350
restart_board third 3 340
start_reconnect
eventually grep -q Reloading gateway.log
eventually has_connections 512
check 'they all arrive after two boards restart' eventually all_arrive 02
kill "$reconnect"
if on gateway test -e /proc/sys/net/core/optmem_max; then
	expect 'olad has joined the multicast group of each' 512 \
		"$(on gateway ip -4 maddress show eth0 | grep -c ' 239\.255\.')"
else
	skip 'olad has joined the multicast group of each' 'optmem_max cannot be set'
fi
highest=$(find "/proc/${olads[0]}/fd" -mindepth 1 -printf '%f\n' | sort -n | tail -n 1)
check "its descriptors stay well within select()'s 1024" test "$highest" -lt 600
echo "# the highest is $highest"
stop_all

expect 'two strips on one board get ports of their own' \
	'--listen 192.0.2.11 --opc-port 7892 --ddp-port off --channel-pixels 170' \
	"$("$configure" shared 192.0.2.11:171 192.0.2.11:1 2>warning | sed -n '2s/.*serve //p')"
rejects 'an unknown protocol' "sacn or opc, not 'ddp'" --send ddp new 192.0.2.11:1
rejects 'two sACN servers on one board' 'total length' --send sacn new 192.0.2.11:{1,2}
rejects '513 universes by sACN' 'not 513' --send sacn new 192.0.2.{11,12}:43350 192.0.2.13:341
rejects 'a host name' 'ADDRESS:PIXELS' new board:10
rejects 'a missing length' 'needs a length' new 192.0.2.11
rejects 'five Art-Net universes' 'not 5' --artnet new 192.0.2.11:681
rejects 'two Art-Net subnets' 'subnets' --artnet --universe 15 new 192.0.2.11:171
rejects 'sACN universe 0' "not '0'" --universe 0 new 192.0.2.11:1
refuses 'reconnect.sh refuses a directory without a configuration' 2 'cannot read' \
	"$TOP/tools/ola/reconnect.sh" new gateway.pid
check 'a refusal writes nothing' test ! -e new
finish
