# shellcheck shell=bash disable=SC2034
# What the guest's scripts share. Each starts with nothing added, and with spi11 as the only
# free bus.

# shellcheck source=selftests/lib/tap.sh
. /tests/tap.sh
# shellcheck source=selftests/command/refuses.sh
. /tests/refuses.sh

SIM=/sys/kernel/debug/spi-sim
CLASS=/sys/class/ledstrip
CONFIG=/sys/kernel/config/ledstrip
SAVED=/etc/ledstrip/strips
BUSES=/sys/bus/platform/drivers/spi-sim

# works NAME ARGUMENT...: the command must succeed without a warning.
works() {
	local said

	said=$(ledstrip "${@:2}" 2>&1 >/dev/null)
	expect "$1" 0 "$?$said"
}

# shows BUS CHIP PIXELS [ORDER]: what such a strip on chip select 0 makes of the latest frames.
shows() {
	sleep 0.1
	replay --last "${@:2}" <"$SIM/$1/capture0" | xargs
}

# saved NAME: the keys in its file, on one line.
saved() {
	grep -v -e '^#' -e ^version= "$SAVED/$1.conf" | xargs
}

listed() {
	ledstrip list 2>/dev/null | awk 'NR > 1 && !/^ / { print $1 ":" $2 ":" $3 }' | xargs
}

device_of() {
	basename "$(realpath "$CLASS/$1/device")"
}

plug() {
	echo "$1" >$BUSES/bind
}

unplug() {
	[ ! -e "$BUSES/$1" ] || echo "$1" >$BUSES/unbind
}

# Takes away what a reboot would: all of configfs, but not the saved files.
forget() {
	local folder

	for folder in "$CONFIG"/groups/*/ "$CONFIG"/strips/*/*/ "$CONFIG"/strips/*/; do
		[ ! -d "$folder" ] || rmdir "$folder"
	done
}

start_afresh() {
	forget
	rm -rf /etc/ledstrip /var/lib/ledstrip
	unplug north
	unplug south
	echo >$SIM/adapter
	cat $SIM/bus[12]/capture0 >/dev/null
}

cd "$(mktemp -d)" || exit
start_afresh
