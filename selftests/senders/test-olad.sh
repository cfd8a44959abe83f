#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The real olad sends a 32 x 32 panel to "ledstrip serve", by sACN and by Art-Net.
# It sends a universe once for each change, so these tests know every packet.
# shellcheck disable=SC2317 # Functions are called by name, through check and eventually.
# shellcheck source=selftests/senders/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=selftests/ola/lib.sh
. "$TOP/selftests/ola/lib.sh"
fetch_ola
enter_namespace
# shellcheck source=selftests/lib/tap.sh
. "$TOP/selftests/lib/tap.sh"

# plays HOST UNIVERSE PICTURE: send the picture once, in seven universes from this one on.
plays() {
	od -An -v -tu1 -w510 "$3" | awk -v OFS=, -v universe="$2" '
		BEGIN { print "OLA Show" }
		{ $1 = $1; print universe++ " " $0 "\n" 0 }' >show
	on "$1" timeout 60 ola_recorder --playback show >/dev/null
	# The player does not wait for olad to send.
	olad_answers "$1"
}

# has_found_board HOST UNIVERSE
has_found_board() {
	on "$1" timeout 60 ola_artnet --device 1 --universe "$2" | grep -qx "$BOARD"
}

# start_controller HOST FIRST LAST: an olad for these Art-Net universes. It sends each only to
# the nodes that list it in their answer to its ArtPoll.
start_controller() {
	local universes

	mapfile -t universes < <(seq "$2" "$3")
	configure_desk "$1" artnet "${universes[@]}"
	printf '%s\n' "net = $(($2 / 256))" "subnet = $(($2 / 16 % 16))" >>"$1/ola-artnet.conf"
	start_olad "$1" "$1"
	check "Art-Net: olad finds the board's universe $3" eventually has_found_board "$1" "$3"
}

add_network
picture 01 >first
picture 02 >second
picture 03 >third

configure_desk desk e131 {300..306}
configure_desk spare e131 {300..306}
printf '11-1-O-%s_priority_value = 150\n' {0..6} >>spare/ola-port.conf
start_olad desk desk
start_olad spare spare

start_board --listen :: --sacn 300
plays desk 300 first
check 'sACN by multicast: seven universes make the picture' shows first

# The server is held while the packets gather, so that a slow host puts no time between them.
hold_board
plays spare 300 second
plays desk 300 third
release_board
stop $board
check 'sACN: a lower priority does not replace a higher one' is_showing second
check 'sACN: its packets are counted as overruled' grep -q 'sacn:.* overruled=7$' board.log
expect 'sACN: no packet is bad' 0 "$(faults sacn)"

start_board --listen :: --sacn 300
hold_board
plays spare 300 second
stop "${olads[1]}"
unset 'olads[1]'
plays desk 300 third
release_board
check 'sACN: once the higher one has terminated, the lower one is shown' shows third
stop $board
expect 'sACN: a packet that terminates a stream is not bad' 0 "$(faults sacn)"
stop_olads

# One olad sends four Art-Net universes at most, so the panel takes two. From 284 on, the
# universes lie in two sub-nets of net 1.
for universe in 0 284; do
	start_board --listen :: --artnet $universe
	start_controller desk $universe $((universe + 3))
	start_controller spare $((universe + 4)) $((universe + 6))
	plays desk $universe first
	plays spare $universe first
	check "Art-Net by unicast: the panel is shown from universe $universe on" shows first
	stop $board
	expect "Art-Net: no packet is bad from universe $universe on" 0 "$(faults artnet)"
	stop_olads
done
finish
