#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Runs the recipes' commands, and checks what the chip models show, in the order of the wire.
# shellcheck source=selftests/lib/tap.sh
. /tests/tap.sh

any=......
dark=000000

# shows STRIP PICTURE...: the strip shows each picture in turn, each within 5 s.
# A picture is an extended regular expression.
shows() {
	strip=$1
	shift
	for picture; do
		tries=200
		while seen=$(strips --hex "$strip") || return; ! echo "$seen" | grep -Eqx "$picture"; do
			tries=$((tries - 1))
			[ "$tries" -gt 0 ] || { echo "wanted $picture, but saw $seen" && return 1; }
			usleep 25000
		done
	done
}

# keeps STRIP PICTURE: the strip shows only that for 1.5 s, which is longer than a heartbeat.
keeps() {
	shows "$1" "$2" || return
	for _ in $(seq 30); do
		strips --hex "$1"
		usleep 50000
	done | { ! grep -Evx "$2"; }
}

# breathes STRIP: all 12 pixels fade up to full blue, and down again.
breathes() {
	shows "$1" '(00000. ?){12}' '(0000[78]. ?){12}' '(0000f. ?){12}' '(0000[78]. ?){12}' \
		'(00000. ?){12}'
}

run() {
	check "$1 runs" sh -e "/recipes/$1"
}

expect "the driver ignores nothing" "" "$(dmesg | grep ignored:)"
check "the pattern trigger loads" insmod /recipes/ledtrig-pattern.ko

check "panel: power is white, and the heartbeat is red" shows panel \
	"ffffff ff0000 $dark $dark" "ffffff $dark $dark $dark" "ffffff ff0000 $dark $dark"

# The loopback interface stands in for the uplink.
ip link set lo name eth0
ip link set eth0 up
run panel-2.sh
check "panel: the uplink is green while it is idle" keeps panel "ffffff $any 00ff00 $dark"
ping -q 127.0.0.1 >/dev/null &
check "panel: it flickers with traffic" shows panel \
	"ffffff $any $dark $dark" "ffffff $any 00ff00 $dark" "ffffff $any $dark $dark"
kill $!
ip link set eth0 down
check "panel: it is dark without a link" keeps panel "ffffff $any $dark $dark"

run panel-3.sh
check "panel: the pairing pixel flashes blue" shows panel \
	"ffffff $any $dark 0000ff" "ffffff $any $dark $dark" "ffffff $any $dark 0000ff"
echo none >/sys/class/leds/blue:wps/trigger
check "panel: until its trigger is taken away" keeps panel "ffffff $any $dark $dark"

warm='( ffa040){15}'
dim='( 33200d){15}'
check "case: a green heartbeat is beside warm white" \
	shows case "00ff00$warm" "$dark$warm" "00ff00$warm"
run light-2.sh
check "case: a red heartbeat is beside a dim light" \
	shows case "ff0000$dim" "$dark$dim" "ff0000$dim"
check "case: the heartbeat leaves the light alone" keeps case "(ff0000|$dark)$dim"
run light-3.sh
check "case: both are as they were at boot" shows case "00ff00$warm" "$dark$warm" "00ff00$warm"

check "ring: it breathes blue" breathes ring
run ring-2.sh
check "ring: pixel 0 is the fourth on the wire" keeps ring "($dark ){3}ff0000( $dark){8}"
check "ring: it breathes blue with the Raspberry Pi's overlay too" breathes pi
finish
