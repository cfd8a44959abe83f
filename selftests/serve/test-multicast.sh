#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# sACN's multicast and Art-Net's broadcast. The board and the desk each have a network
# namespace, and the cables between them lead nowhere else. Neither has a default route.
# shellcheck disable=SC2317 # Functions are called by name, through check and eventually.
PACKAGES=(tshark wireshark-common)
# shellcheck source=selftests/serve/server.sh
. "$(dirname "$0")/server.sh"

SYNC=$(artnet 5200 0000)
POLL=$(artnet 2000 0200)

at_desk() {
	nsenter --target "$desk" --net "$@"
}

desk_is_apart() {
	[ "$(readlink "/proc/$desk/ns/net")" != "$(readlink /proc/self/ns/net)" ]
}

has_ipv6() {
	[ -e /proc/net/if_inet6 ]
}

is_up() {
	ip link show "$1" | grep -q 'state UP' && at_desk ip link show "$1" | grep -q 'state UP'
}

# cable N: ethN on both sides. The board is 10.0.N.1 and fd00:N::1, and the desk ends in 2.
cable() {
	ip link add "eth$1" address "02:00:00:00:00:0$1" type veth peer name "eth$1" netns "$desk"
	at_desk ip address add "10.0.$1.2/24" dev "eth$1"
	ip address add "10.0.$1.1/24" dev "eth$1"
	if has_ipv6; then
		at_desk ip address add "fd00:$1::2/64" dev "eth$1" nodad
		ip address add "fd00:$1::1/64" dev "eth$1" nodad
	fi
	at_desk ip link set "eth$1" up
	ip link set "eth$1" up
	eventually is_up "eth$1"
}

# over N ADDRESS PORT PACKET...
over() {
	at_desk send -d "eth$1" udp "${@:2}"
}

# cast N UNIVERSE PACKET...
cast() {
	over "$1" "239.255.$(($2 / 256)).$(($2 % 256))" 5568 "${@:3}"
}

cast6() {
	over "$1" "ff18::8300:$(printf %x "$2")" 5568 "${@:3}"
}

# joined DEVICE: the sACN groups there.
joined() {
	ip maddress show dev "$1" | grep -o '239\.255\.[0-9.]*\|ff18:[0-9a-f:]*' | sort | xargs
}

has_joined() {
	[[ " $(joined "$1") " == *" $2 "* ]]
}

has_left() {
	! has_joined "$@"
}

descriptors() {
	find "/proc/$server/fd" -mindepth 1 | wc -l
}

has_descriptors() {
	[ "$(descriptors)" = "$1" ]
}

# arrives COMMAND...: wait until the packet that COMMAND sends has made a frame.
arrives() {
	local size

	size=$(wc -c <frames)
	"$@"
	eventually has_written $((size + 1))
}

test_everywhere() {
	start 1 --listen 0.0.0.0 --sacn 258 --artnet 0
	expect '0.0.0.0 joins the IPv4 group on every interface' '239.255.1.2 239.255.1.2' \
		"$(joined eth1) $(joined eth2)"
	arrives cast 1 258 "$(e131 258 1 '01*3')"
	arrives cast 2 258 "$(e131 258 2 '02*3')"
	arrives over 1 10.0.1.255 6454 "$(artdmx 0 '03*3')"
	arrives over 2 255.255.255.255 6454 "$(artdmx 0 '04*3')"
	shows 'multicast and broadcast arrive on each' '01*3 02*3 03*3 04*3'

	start 1 --sacn 1
	expect 'without --listen, no group is joined' '' "$(joined eth1)$(joined lo)"
	stop
}

test_ipv6() {
	if ! has_ipv6; then
		skip 'multicast over IPv6' 'the kernel has no IPv6'
		return
	fi
	start 1 --listen :: --sacn 258 --artnet 0
	arrives cast6 1 258 "$(e131 258 1 '01*3')"
	arrives cast6 2 258 "$(e131 258 2 '02*3')"
	arrives cast 1 258 "$(e131 258 3 '03*3')"
	arrives over 1 fd00:1::1 5568 "$(e131 258 4 '04*3')"
	arrives over 2 10.0.2.255 6454 "$(artdmx 0 '05*3')"
	polled ':: answers a poll over IPv4' 2 255.255.255.255 10.0.2.1
	shows ':: takes the groups of both versions, unicast and broadcast' '01*3 02*3 03*3 04*3 05*3'

	start 1 --listen fd00:1::1 --sacn 1
	expect 'an IPv6 address joins only its own version and interface' 'ff18::8300:1,' \
		"$(joined eth1),$(joined eth2)"
	neighbour fd00:2::1
	cast6 2 1 "$(e131 1 1 'ff*3')"
	arrives cast6 1 1 "$(e131 1 2 '01*3')"
	shows 'and gets nothing from a group that another program joined elsewhere' '01*3'
	stop_neighbour
}

# neighbour ADDRESS: another server on the board, for the same universes.
neighbour() {
	: >neighbour.log
	ledstrip serve --output neighbour --pixels 1 --listen "$1" --sacn 1 --artnet 0 2>neighbour.log &
	neighbour=$!
	eventually grep -q serving neighbour.log || cat neighbour.log
}

stop_neighbour() {
	kill "$neighbour"
	reap "$neighbour"
}

neighbour_has() {
	[ "$(hex <neighbour)" = "$(spell "$1")" ]
}

test_one_address() {
	start 1 --listen 10.0.1.1 --sacn 1 --artnet 0
	expect 'an address joins only on its interface' '239.255.0.1,' "$(joined eth1),$(joined eth2)"
	expect 'no socket is bound to every address' '' "$(sockets | grep -o '\(0\.0\.0\.0\|\*\)[%:]')"
	neighbour 10.0.2.1
	cast 2 1 "$(e131 1 1 'f1*3')"
	eventually neighbour_has 'f1*3'
	over 2 255.255.255.255 6454 "$(artdmx 0 'f2*3')"
	over 2 10.0.2.255 6454 "$(artdmx 0 'f3*3')"
	arrives cast 1 1 "$(e131 1 2 '01*3')"
	arrives over 1 10.0.1.1 5568 "$(e131 1 3 '02*3')"
	arrives over 1 10.0.1.255 6454 "$(artdmx 0 '03*3')"
	arrives over 1 255.255.255.255 6454 "$(artdmx 0 '04*3')"
	shows "it gets that interface's multicast, unicast and broadcast alone" '01*3 02*3 03*3 04*3'
	check 'a second server gets those of its own' eventually neighbour_has 'f1*3 f2*3 f3*3'
	stop_neighbour
}

# The first packet of each frame is shown only if the server misses the sync before it.
three_synced_frames() {
	local frame

	over 1 10.0.1.255 6454 "$SYNC"
	for frame in 1 2 3; do
		over 1 10.0.1.1 6454 "$(artdmx 0 'ff*3')" "$(artdmx 0 "${frame}1*3")" \
			"$(artdmx 1 "${frame}2*3")"
		over 1 10.0.1.255 6454 "$SYNC"
	done
}

three_multicast_frames() {
	local frame

	for frame in 1 2 3; do
		cast 1 1 "$(e131 1 "$frame" "${frame}1*3")"
		cast 1 2 "$(e131 2 "$frame" "${frame}2*3")"
	done
}

# The packets wait in several sockets, and would make torn frames if read socket by socket.
test_order() {
	local query_address=10.0.1.1 frames='11*3 12*3  21*3 22*3  31*3 32*3'

	start 2 --listen 10.0.1.1 --artnet 0 --universe-pixels 1
	together three_synced_frames
	shows 'unicast ArtDmx and broadcast ArtSync keep their order' "$frames"

	start 2 --listen 10.0.1.1 --sacn 1 --universe-pixels 1
	together three_multicast_frames
	shows "and so do the universes' groups" "$frames"
}

# heard_twice ADDRESS PORT PACKET...: as from one sender on a network that both cables reach.
heard_twice() {
	local packet cable

	for packet in "${@:3}"; do
		for cable in 1 2; do
			at_desk send -d "eth$cable" -s 10.0.1.2 udp "$1" "$2" "$packet"
		done
	done
}

test_copies() {
	local frames='01*3 02*3  11*3 12*3'

	echo 0 | tee /proc/sys/net/ipv4/conf/{all,eth2}/rp_filter >/dev/null
	start 2 --listen 0.0.0.0 --sacn 1 --artnet 0 --universe-pixels 1
	together heard_twice 255.255.255.255 6454 "$(artdmx 0 '01*3')" "$(artdmx 1 '02*3')" \
		"$(artdmx 0 '11*3')" "$(artdmx 1 '12*3')"
	together heard_twice 239.255.0.1 5568 "$(e131 1 1 '01*3')" "$(e131 2 1 '02*3')" \
		"$(e131 1 2 '11*3')" "$(e131 2 2 '12*3')"
	shows 'copies that come over a second interface tear no frame' "$frames $frames"
	expect 'they are counted, and not logged' '4 4 0' \
		"$(counter artnet ignored) $(counter sacn ignored) $(grep -c dropped log)"
}

test_two_addresses() {
	local query_address=10.0.1.1 frames='11*3 12*3  21*3 22*3  31*3 32*3'
	local both=(--listen 10.0.1.11 --listen 10.0.1.1 --universe-pixels 1)

	ip address add 10.0.1.11/24 dev eth1
	start 2 "${both[@]}" --sacn 1 --artnet 0
	together over 1 10.0.1.255 6454 "$(artdmx 0 '01*3')" "$(artdmx 1 '02*3')"
	together three_multicast_frames
	shows 'two addresses on one interface show each frame once' "01*3 02*3  $frames"
	expect 'their copies are counted, and not logged' '2 6 0' \
		"$(counter artnet ignored) $(counter sacn ignored) $(grep -c dropped log)"

	start 2 "${both[@]}" --artnet 0
	together over 1 10.0.1.1 6454 "$(artdmx 0 '00*3')" "$(artdmx 1 '00*3')"
	together three_synced_frames
	shows 'a broadcast ArtSync ends the frames that go to the second' "00*6  $frames"
	ip address del 10.0.1.11/24 dev eth1
}

two_frames_and_one_sync() {
	cast 1 63999 "$(sacn_sync 63999 1)"
	over 1 10.0.1.1 5568 "$(e131 1 2 'ff*3')" "$(e131 1 3 '02*3')"
	cast 1 63999 "$(sacn_sync 63999 2)"
}

names_sync_address_9() {
	over 1 10.0.1.1 5568 "$(cid=$(printf %02x $((RANDOM % 256))) sync=9 e131 1 1 '03*3')"
	has_joined eth1 239.255.0.9
}

test_sync_group() {
	local query_address=10.0.1.1 sync=63999 address

	for address in 0.0.0.0 10.0.1.1; do
		start 1 --listen $address --sacn 1
		arrives over 1 10.0.1.1 5568 "$(e131 1 1 '01*3')"
		eventually has_joined eth1 239.255.249.255
		together two_frames_and_one_sync
		expect "$address joins the sync group that the data names" 010101020202 \
			"$(hex <frames)"
		eventually names_sync_address_9
		check 'and leaves it for the next' eventually has_left eth1 239.255.249.255
		stop
	done
}

# polled NAME N ADDRESS WANTED: a poll to ADDRESS over cable N must find the board at WANTED.
polled() {
	expect "$1" "$4 02:00:00:00:00:0$2" \
		"$(at_desk send -d "eth$2" -s "10.0.$2.2" -p 6454 -r 1 udp "$3" 6454 "$POLL" |
			dissect 6454 artnet.poll_reply.{ip_address,mac})"
}

test_polls() {
	ip address add 10.0.1.11/24 dev eth1
	start 1 --listen 0.0.0.0 --artnet 0
	polled 'a broadcast poll gets the addresses of its interface' 2 10.0.2.255 10.0.2.1
	stop
	start 1 --listen 10.0.1.11 --artnet 0
	polled "or the one of --listen, if that is not the interface's first" 1 255.255.255.255 \
		10.0.1.11
	stop
	ip address del 10.0.1.11/24 dev eth1
}

test_late_network() {
	local before

	start 1 --listen 0.0.0.0 --sacn 1
	before=$(descriptors)
	cable 3
	eventually has_joined eth3 239.255.0.1
	arrives cast 3 1 "$(e131 1 1 '01*3')"
	ip link del eth3
	check "an interface's sockets go with it" eventually has_descriptors "$before"
	shows 'an interface that comes late is joined' '01*3'

	cable 3
	start 1 --listen 10.0.3.1 --sacn 1 --artnet 0
	ip link del eth3
	cable 3
	eventually has_joined eth3 239.255.0.1
	arrives cast 3 1 "$(e131 1 1 '01*3')"
	arrives over 3 10.0.3.255 6454 "$(artdmx 0 '02*3')"
	shows 'an address is followed to a new interface' '01*3 02*3'
	ip link del eth3
}

test_group_limit() {
	local limit=/proc/sys/net/ipv4/igmp_max_memberships

	start 64 --listen 0.0.0.0 --sacn 1 --universe-pixels 1
	expect "64 groups need no more than the kernel's default of 20 a socket" '20 64' \
		"$(cat $limit) $(joined eth1 | wc -w)"
	arrives cast 1 64 "$(e131 64 1 '01*3')"
	shows 'the last of them arrives' '00*189 01*3'

	echo 0 >$limit
	start 1 --listen 0.0.0.0 --sacn 1
	check 'when the kernel refuses a group, the log names it' \
		grep -q 'cannot join 239.255.0.1:5568 on eth1' log
	check 'and says what to raise' grep -q 'Raise net.ipv4.igmp_max_memberships' log
	arrives over 1 10.0.1.1 5568 "$(e131 1 1 '01*3')"
	shows 'unicast still works' '01*3'
	echo 20 >$limit
}

unshare --net sleep infinity &
desk=$!
eventually desk_is_apart || exit
cable 1
cable 2

test_everywhere
test_ipv6
test_one_address
test_order
test_copies
test_two_addresses
test_sync_group
test_polls
test_late_network
test_group_limit
finish
