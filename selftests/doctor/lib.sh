# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2034
# What the guest's scripts share. Each breaks a healthy system, in one way at a time.

# shellcheck source=selftests/lib/tap.sh
. /tests/tap.sh

TREE=/sys/firmware/devicetree/base
BOOT=/boot/firmware
SETUP=/usr/share/ledstrip/setup
LINE=dtoverlay=ledstrip,length=60,label=shelf

# config LINE...: write config.txt, below a line that fixes the core clock.
config() {
	printf '%b\n' core_freq_fixed=1 "$@" >$BOOT/config.txt
}

# [user=NAME] doctor: set $report to its lines, joined by " / ", and then its status.
doctor() {
	local line status=0

	if [ -n "${user:-}" ]; then
		su "$user" -c 'ledstrip doctor'
	else
		ledstrip doctor
	fi >/tmp/report 2>&1 || status=$?
	report=
	while read -r line; do
		report+="$line / "
	done </tmp/report
	report+="status $status"
}

# says NAME PATTERN: about the last report.
says() {
	local status=0

	[[ $report =~ $2 ]] || status=1
	tap_result $status "$1" "$report"
}

# finds NAME PATTERN: that must be the one problem.
finds() {
	doctor
	says "$1" "Problem: .*$2.* 1 problem found.*status 1$"
}

# healthy NAME
healthy() {
	doctor
	says "$1" "No problem found.*status 0$"
}

# pretend PROPERTY VALUE: make the board another model, until the property is unmounted.
pretend() {
	local file

	file=$(mktemp)
	printf '%b\0' "$2" >"$file"
	chmod a+r "$file"
	mount --bind "$file" "$TREE/$1"
}

# hide NODE...: take nodes out of the tree that programs see.
hide() {
	local node

	for node; do
		mount -t tmpfs none "$TREE/$node"
	done
}

# remove_devices DEVICE...: unbind controllers, and with them their strips.
remove_devices() {
	local device

	for device; do
		[ ! -e "$device/driver" ] || echo "${device##*/}" >"$device/driver/unbind"
	done
}

cd /tmp || exit
