# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Shared by the stages that run in the Debian guest.

# shellcheck source=selftests/lib/tap.sh
. /test/tap.sh
export DEBIAN_FRONTEND=noninteractive
LEDS=/sys/class/leds
STRIPS=/sys/class/ledstrip
SIM=/sys/kernel/debug/spi-sim
# A group and an LED whose names need quoting.
WALL="kid's wall"
LAMP="kid's light"

# as USER SHELL-COMMAND
as() {
	runuser -u "$1" -- bash -c "$2"
}

fails() {
	! "$@"
}

loaded() {
	grep -q '^leds_strip ' /proc/modules
}

# eventually COMMAND...: succeed as soon as COMMAND does, and fail after two minutes.
eventually() {
	local end=$((SECONDS + 120))

	until "$@"; do
		[ $SECONDS -lt $end ] || return 1
		sleep 0.5
	done
}

# was_sent CONTROLLER CHIP COLOURS: the last frame since the previous call must give these.
was_sent() {
	local seen

	seen=$(/test/replay "$2" "$(wc -w <<<"$3")" <"$SIM/$1/capture0" | tail -n 1)
	[ -z "$seen" ] || echo "$1 sent: $seen"
	[ "${seen#* }" = "$3" ]
}

# shows STRIP COLOURS: wait for the chip model to show them.
shows() {
	local seen

	for _ in {1..50}; do
		seen=$(/test/strips --hex "$1")
		[ "$seen" != "$2" ] || return 0
		sleep 0.1
	done
	echo "$1 shows '$seen', not '$2'"
	return 1
}

# lights SHELL-COMMAND STRIP COLOURS: run by a member of the group.
lights() {
	as member "$1" && shows "$2" "$3"
}

# writable USER: list the files of all LEDs and strips that USER can write.
writable() {
	as "$1" "find $LEDS/*/ $STRIPS/*/ /dev/ledstrip ! -type l ! -type d -writable" | sort
}

# check_access WHEN: the group has the strips' files, and nobody has any more.
check_access() {
	local wanted

	udevadm settle
	wanted=$(printf '%s\n' /dev/ledstrip/{shelf,desk,"$WALL"} "$STRIPS"/{shelf,desk,"$WALL"}/frame \
		"$STRIPS"/{shelf,desk}/{brightness,gamma,white_balance,dither,current_limit_ua,reset} \
		"$STRIPS/desk/high_depth" "$STRIPS/$WALL/current_limit_ua" \
		"$LEDS"/{shelf:rgb:{all,pixel-{0..3}},desk:rgb:{all,pixel-0},"$LAMP"}/{brightness,multi_intensity,trigger} |
		sort)
	expect "$1: a member can write the strips' files, and no others" "$wanted" "$(writable member)"
	expect "$1: an outsider can write none" "" "$(writable outsider)"
	check "$1: a member lights a strip" lights "ledstrip fill shelf '#010203'" \
		shelf "010203 010203 010203 010203"
}
