# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# sACN and Art-Net through the real olad and "ledstrip serve" to the chip models.
# The guest has no network card, so nothing that olad sends can leave it.
# shellcheck disable=SC2317 # Functions are called by name, through check and eventually.
# shellcheck source=selftests/command/guest/lib.sh
. /command-tests/lib.sh

ADDRESS=192.0.2.1
sequence=0

# send_sacn UNIVERSE SLOTS
send_sacn() {
	send udp $ADDRESS 5568 "$(sacn "$1" "$2" "$(size_of "$2")" $sequence)"
}

# artnet UNIVERSE SLOTS: an ArtDmx packet.
artnet() {
	send udp $ADDRESS 6454 "$(printf '%s00 0050 000e 00 00 %02x00 %04x %s' \
		"$(printf Art-Net | hex)" "$1" "$(size_of "$2")" "$2")"
}

# start 'STRIP...' ARGUMENT...: configure olad, and serve each strip as that advises.
start() {
	local strip options

	rm -rf /tmp/ola
	/ola/configure.sh "${@:2}" >advice 2>/dev/null
	for strip in $1; do
		read -ra options
		serve "$strip.log" "$strip" "${options[@]:4}"
		running+=($!)
	done <advice

	chown -R user /tmp/ola
	su user -c 'exec /ola/ld-linux-aarch64.so.1 --library-path /ola /ola/olad \
		--config-dir /tmp/ola --log-level 3 --no-http --no-register-with-dns-sd \
		--no-use-epoll' >olad.log 2>&1 &
	running+=($!)
	eventually is_connected || sed 's/^/# /' olad.log
}

is_connected() {
	[ "$(grep -c 'Connection established' olad.log)" = \
		"$(grep -c '^target =' /tmp/ola/ola-openpixelcontrol.conf)" ]
}

wall_is() {
	[ "$(lit left right)" = "$1" ]
}

stop() {
	kill "${running[@]}"
	reap "${running[@]}"
	running=()
}

ip link add eth0 type dummy 2>/dev/null || ip link set dummy0 name eth0
ip address add $ADDRESS/24 brd + dev eth0
ip link set eth0 up multicast on

# Universes 1 to 9 are the long strip, and 10 is the group.
start 'long wall' --interface eth0 /tmp/ola $ADDRESS:1400 $ADDRESS:5
for blue in 11 22; do
	wanted=
	sequence=$((sequence + 1))
	for universe in 1 2 3 4 5 6 7 8 9; do
		send_sacn $universe "0${universe}80$blue*170 ffff"
		wanted+=" $(repeat $((universe < 9 ? 170 : 40)) "0${universe}80$blue")"
	done
	send_sacn 10 "0100$blue 0200$blue 0300$blue 0400$blue 0500$blue"
	check "sACN frame $sequence: nine universes light one strip" \
		eventually is_lit long "${wanted# }"
	check "sACN frame $sequence: the tenth lights a group through a second server" \
		eventually wall_is "0100$blue 0200$blue 0300$blue 0400$blue 0500$blue"
done
stop

start lamp --artnet --rgbw --interface eth0 /tmp/ola $ADDRESS:2
artnet 1 0102030405060708
check 'Art-Net lights an RGBW strip' eventually is_lit lamp '01020304 05060708'
stop
finish
